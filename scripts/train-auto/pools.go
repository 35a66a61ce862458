package main

import (
	"path/filepath"
	"strings"

	"github.com/rovertune/rovertune/internal/config"
	"github.com/rovertune/rovertune/internal/dataset"
	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/words/normalize"
	"github.com/rovertune/rovertune/internal/words/pairing"
)

// A pool is the output of many systems for recordings that have references.
type pool struct {
	name string
	// panels is how many of the training panels are drawn from it.
	panels int
	data   *method.Data
}

func readPools(dir string) []*pool {
	read := func(name, folder, ending, preset string, panels int) *pool {
		files := filesIn(filepath.Join(dir, folder), ending)
		files.Ref = must(filepath.Glob(filepath.Join(dir, folder, "ref.*")))[0]
		return &pool{name, panels, readData(files, normalize.Config{Preset: preset}, score.Options{})}
	}
	return []*pool{
		read("primock", "pools/primock", ".txt.gz", "english", 150),
		read("svarah", "pools/svarah", ".txt.gz", "english", 150),
		read("crowd", "pools/crowd", ".txt.gz", "english", 50),
		read("earnings21", "earnings21/train", ".ctm.gz", "", 60),
		read("arctic", "arctic/train", ".ctm", "", 10),
	}
}

func filesIn(folder, ending string) (files dataset.Files) {
	for _, path := range must(filepath.Glob(filepath.Join(folder, "*"+ending))) {
		if name := strings.TrimSuffix(filepath.Base(path), ending); name != "ref" {
			files.Systems = append(files.Systems, config.System{Name: name, Hyp: path})
		}
	}
	return files
}

func readData(files dataset.Files, rules normalize.Config, scoring score.Options) *method.Data {
	normalizer := must(dataset.NewNormalizer(rules, "", scoring))
	split := must(must(files.Read(normalizer)).Pair("", dataset.Options{Scoring: scoring, Normalizer: normalizer}))
	all := make([]int, len(files.Systems))
	for i := range all {
		all[i] = i
	}
	return split.Data(all)
}

// draw returns some systems' output for recordings that hold about so many words.
func (p *pool) draw(systems, recordings []int, words int) *method.Data {
	data := new(method.Data)
	for _, system := range systems {
		data.Systems = append(data.Systems, p.data.Systems[system])
		data.OmitsSilence = append(data.OmitsSilence, p.data.OmitsSilence[system])
	}
	for _, i := range recordings {
		r := p.data.Recordings[i]
		row := &pairing.Row{ID: r.ID, Channel: r.Channel, Ref: r.Ref}
		for _, system := range systems {
			row.Hyps = append(row.Hyps, r.Hyps[system])
		}
		data.Recordings = append(data.Recordings, row)
		words -= len(r.Ref.Words)
		if words <= 0 {
			break
		}
	}
	return data
}

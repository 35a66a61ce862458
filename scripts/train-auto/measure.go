package main

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/montanaflynn/stats"

	"github.com/rovertune/rovertune/internal/dataset"
	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/internal/methods/rover"
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/vote/agreement"
	"github.com/rovertune/rovertune/internal/words/normalize"
	"github.com/rovertune/rovertune/internal/words/style"
	"github.com/rovertune/rovertune/transcript"
	"github.com/rovertune/rovertune/wer"
)

const (
	// Each panel is measured on both halves of two shuffles of its pool.
	halves    = 4
	testWords = 14_000
)

// An outcome holds a panel's errors on one half, as shares of its best system's.
type outcome struct {
	systems                        int
	average, plain, weighted, auto float64
	// confidence and right are the mean confidence of auto's words, and the share of right ones.
	confidence, right float64
}

func measure(dir string, pools []*pool, set *trainingSet) {
	listed := map[string][][]string{}
	for line := range strings.Lines(string(must(os.ReadFile(filepath.Join(dir, "pools", "panels.tsv"))))) {
		if fields := strings.Fields(line); len(fields) > 2 {
			listed[fields[0]] = append(listed[fields[0]], fields[1:])
		}
	}
	var all []outcome
	fmt.Println("pool, systems: plain, weighted and auto over the best system; auto's mean confidence and share of right words")
	report := func(p *pool, model *agreement.Model, names []string) []outcome {
		outcomes := make([]outcome, halves)
		inParallel(halves, func(i int) { outcomes[i] = try(model, p.half(names, i)) })
		fmt.Printf("%-10s %2d: %.3f %.3f %.3f; %.3f %.3f\n", p.name, len(names),
			mean(outcomes, func(o outcome) float64 { return o.plain }), mean(outcomes, func(o outcome) float64 { return o.weighted }),
			mean(outcomes, func(o outcome) float64 { return o.auto }),
			mean(outcomes, func(o outcome) float64 { return o.confidence }), mean(outcomes, func(o outcome) float64 { return o.right }))
		return outcomes
	}
	for _, p := range pools {
		if listed[p.name] == nil && p.name != "earnings21" {
			continue
		}
		model := set.train(p.name)
		for _, names := range listed[p.name] {
			all = append(all, report(p, model, names)...)
		}
		if p.name == "crowd" {
			measureWorkers(dir, model)
		}
		if p.name == "earnings21" {
			six := []string{"rev-kaldi", "rev-espnet", "speechmatics", "microsoft", "google", "amazon"}
			for _, names := range [][]string{six[:3], six[3:], six} {
				report(p, model, names)
			}
			measureRanking(dir, model)
		}
	}
	many := slices.DeleteFunc(slices.Clone(all), func(o outcome) bool { return o.systems == 2 })
	summarize("plain vote", many, func(o outcome) float64 { return o.plain })
	summarize("weighted vote", many, func(o outcome) float64 { return o.weighted })
	summarize("auto", many, func(o outcome) float64 { return o.auto })
	summarize("auto over the plain vote", many, func(o outcome) float64 { return o.auto / o.plain })
	two := slices.DeleteFunc(all, func(o outcome) bool { return o.systems > 2 })
	summarize("two systems: auto over their average", two, func(o outcome) float64 { return o.auto / o.average })
}

func (p *pool) half(names []string, i int) *method.Data {
	var systems []int
	for _, name := range names {
		systems = append(systems, slices.Index(p.data.Systems, name))
	}
	recordings := rand.New(rand.NewPCG(uint64(i/2), 2)).Perm(len(p.data.Recordings))
	n := len(recordings) / 2
	return p.draw(systems, recordings[i%2*n:][:n], testWords)
}

func try(model *agreement.Model, data *method.Data) outcome {
	ctx := context.Background()
	count := func(hyp func(i int) *transcript.Recording) (counts score.Counts) {
		for i, r := range data.Recordings {
			counts = counts.Add(score.Total(score.Recording(r.Ref, hyp(i), data.Scoring, score.CountsOnly)))
		}
		return counts
	}
	best, sum := math.Inf(1), 0.0
	for system := range data.Systems {
		errors := float64(count(func(i int) *transcript.Recording { return data.Recordings[i].Hyps[system] }).Errors())
		best = min(best, errors)
		sum += errors
	}
	o := outcome{systems: len(data.Systems), average: sum / float64(len(data.Systems)) / best}
	apply := func(c method.Combiner) float64 {
		out := must(c.Combine(ctx, data))
		counts := count(func(i int) *transcript.Recording { return &out.Recordings[i] })
		words := float64(counts.Words - counts.Del + counts.Ins)
		o.right = float64(counts.Words-counts.Del-counts.Sub) / words
		o.confidence = 0
		for _, r := range out.Recordings {
			for _, w := range r.Words {
				o.confidence += float64(w.Confidence) / float64(transcript.Certain) / words
			}
		}
		return float64(counts.Errors()) / best
	}
	profile := must(agreement.Estimate(ctx, data))
	o.plain = apply(must(rover.Plain(data.Systems)))
	o.weighted = apply(new(agreement.Model).Combiner(profile, ""))
	o.auto = apply(model.Combiner(profile, ""))
	return o
}

// mean is geometric.
func mean(outcomes []outcome, of func(outcome) float64) float64 {
	sum := 0.0
	for _, o := range outcomes {
		sum += math.Log(of(o))
	}
	return math.Exp(sum / float64(len(outcomes)))
}

func summarize(name string, outcomes []outcome, of func(outcome) float64) {
	losing, worst := 0, 0.0
	for _, o := range outcomes {
		worst = max(worst, of(o))
		if of(o) > 1.02 {
			losing++
		}
	}
	fmt.Printf("%s: mean %.3f, over 1.02 in %.0f%%, worst %.3f\n", name, mean(outcomes, of), float64(100*losing)/float64(len(outcomes)), worst)
}

// measureRanking sets survey's estimates beside the published error rates.
func measureRanking(dir string, model *agreement.Model) {
	var correlations []float64
	for _, folder := range must(filepath.Glob(filepath.Join(dir, "pools", "fleurs_*"))) {
		files := filesIn(folder, ".txt.gz")
		chosen := style.Choose(nil, must(files.Read(nil)).Hyps()...)
		data := readData(files, chosen.Normalize, score.Options{Unit: strings.TrimPrefix(chosen.Unit, "word")})
		profile := must(agreement.Estimate(context.Background(), data))
		rates := agreement.ErrorRates(len(data.Systems), must(model.Expect(context.Background(), profile, data)))
		var estimated, published []float64
		for line := range strings.Lines(string(must(os.ReadFile(filepath.Join(folder, "published.tsv"))))) {
			fields := strings.Fields(line)
			if system := slices.Index(data.Systems, fields[0]); system >= 0 {
				estimated = append(estimated, rates[system])
				published = append(published, must(strconv.ParseFloat(fields[1], 64)))
			}
		}
		correlation := must(stats.Spearman(estimated, published))
		correlations = append(correlations, correlation)
		fmt.Printf("%s: Spearman %.2f\n", filepath.Base(folder), correlation)
	}
	fmt.Printf("survey: mean Spearman %.3f\n", must(stats.Mean(correlations)))
}

// measureWorkers combines CrowdSpeech as it is published, where workers have names.
func measureWorkers(dir string, model *agreement.Model) {
	stem := filepath.Join(dir, "as-published", "crowdspeech", "crowdspeech-dev-clean-")
	given := must(dataset.Files{Ref: stem + "gt.txt.gz"}.ReadArguments([]string{stem + "crowd.tsv.gz"}, ""))
	normalizer := must(normalize.New(normalize.Config{Preset: "basic"}, ""))
	var systems []*transcript.Transcript
	for _, arg := range given.Systems {
		systems = append(systems, dataset.Normalized(arg.Hyp, normalizer, false, false))
	}
	ref := dataset.Normalized(given.Ref, normalizer, true, false)
	data, _, err := dataset.Gather(ref, systems)
	check(err)
	ctx := context.Background()
	out := must(model.Combiner(must(agreement.Estimate(ctx, data)), "").Combine(ctx, data))
	fmt.Printf("crowdspeech, %d workers: WER %.2f\n", len(systems), must(wer.Score(ref, out, wer.Options{})).WER())
}

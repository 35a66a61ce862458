package tfe

import (
	"slices"

	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/internal/words/pairing"
	"github.com/rovertune/rovertune/lattice"
	"github.com/rovertune/rovertune/transcript"
)

// WithLists makes a combiner from BestPath give each recording the n best word
// sequences of its lattice, as an N-best list whose scores are log posteriors.
func WithLists(bestPath method.Combiner, n int) method.Combiner {
	with := *bestPath.(*combiner)
	with.listLength = n
	return &with
}

// list follows decode, which gave best.
func (d *decoder) list(data *method.Data, r *pairing.Row, best *transcript.Recording, n int) []transcript.Hypothesis {
	if d.voters == 0 {
		return nil
	}
	system := &d.systems[d.leader()]
	l := system.lattice
	paths := system.bestPaths(n, n)
	if len(paths) < 2 {
		return nil
	}
	list := []transcript.Hypothesis{{Words: slices.Clone(best.Words), HasScore: true}}
	for _, path := range paths[1:] {
		var chosen []choice
		for _, arc := range path.Arcs {
			if text := l.Words[l.Arcs[arc].Word]; !lattice.IsSilence(text) {
				chosen = append(chosen, choice{text: text})
			}
		}
		behind := (path.Score - paths[0].Score) / system.posteriorScale
		list = append(list, transcript.Hypothesis{Words: transcribe(data, r, chosen, false).Words, Score: behind, HasScore: true})
	}
	for _, h := range list {
		for i, w := range h.Words {
			h.Words[i] = transcript.Word{Text: w.Text, Kind: w.Kind}
		}
	}
	return list
}

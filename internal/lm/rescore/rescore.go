// Package rescore gives a lattice the scores of an n-gram model, and weighs and
// caps those that back off as Chase, Rosenfeld and Ward (1994) do.
package rescore

import (
	"math"
	"slices"

	"github.com/rovertune/rovertune/internal/lm/ngram"
	"github.com/rovertune/rovertune/lattice"
)

// rounding is how far the model's score may be from the lattice's own for that to
// stay. The two are then the same but for the digits that the files keep, and
// a model that made the lattice changes no path, not even at a near tie.
const rounding = 0.01

// A Lattice has one history a node, and the model's scores as its arcs' LM.
type Lattice struct {
	*lattice.Lattice
	// pruned is set if arcs had to go to keep the expansion within its limit.
	pruned bool

	model *ngram.Model
	// transitions holds what differs among the arcs, and taken each arc's index.
	transitions []transition
	taken       []int32
}

// A transition takes a history past an arc's word, and perhaps the sentence's end.
type transition struct {
	from  ngram.History
	words []ngram.Word
	to    ngram.History
	// logP sums all lookups, and backedOff those that backed off.
	logP, backedOff float64
}

// ended is the history after </s>.
const ended ngram.History = -1

func newTransition(m *ngram.Model, from ngram.History, words []ngram.Word, q float64) transition {
	t := transition{from: from, words: words, to: from}
	for _, w := range words {
		if t.to == ended {
			if w == m.End() {
				continue
			}
			t.to = m.Start()
		}
		step := m.Capped(t.to, w, q)
		t.logP += step.LogP
		if step.Kind != ngram.T {
			t.backedOff += step.LogP
		}
		t.to = step.Next
		if w == m.End() {
			t.to = ended
		}
	}
	return t
}

// Weights are what an arc's total score depends on.
type Weights struct {
	LMScale, WordPenalty float64
	// BackoffScale takes the place of LMScale on lookups that back off.
	BackoffScale float64
	// Q caps those lookups; see [ngram.Model.Capped].
	Q float64
}

// Weigh returns each arc's total score, in dst if that has room. With a
// BackoffScale of LMScale and a Q of 0 these are exactly the lattice's Scores.
func (l *Lattice) Weigh(dst []float64, w Weights) []float64 {
	scores := l.Scores(dst, w.LMScale, w.WordPenalty)
	changes := make([]float64, len(l.transitions))
	for i, t := range l.transitions {
		capped := t.backedOff
		if w.Q > 0 && t.backedOff != 0 {
			capped = newTransition(l.model, t.from, t.words, w.Q).backedOff
		}
		changes[i] = float64(w.BackoffScale*capped) - float64(w.LMScale*t.backedOff)
	}
	for i, t := range l.taken {
		scores[i] += changes[t]
	}
	return scores
}

// HasLMScores tells whether any arc has a language model score of its own.
func HasLMScores(l *lattice.Lattice) bool {
	return slices.ContainsFunc(l.Arcs, func(a lattice.Arc) bool { return a.LM != 0 })
}

// AwaitsModel tells whether a lattice has acoustic scores and no LM scores, as
// PocketSphinx's have. An n-best list's one score, without times, holds both.
func AwaitsModel(l *lattice.Lattice) bool {
	return l.Timed && !HasLMScores(l) && slices.ContainsFunc(l.Arcs, func(a lattice.Arc) bool { return a.Acoustic != 0 })
}

func keepIfRounded(own, logP float64) float64 {
	if own != 0 && math.Abs(own-logP) <= rounding {
		return own
	}
	return logP
}

package tfe

import (
	"cmp"

	"github.com/rovertune/rovertune/grid"
	"github.com/rovertune/rovertune/internal/lm/rescore"
	"github.com/rovertune/rovertune/lattice"
)

// A system is one recognizer's lattice of the utterance at hand, with what has
// been computed from it. Each result stays until an axis that it hangs on changes.
type system struct {
	lattice *lattice.Lattice // nil if it is missing or empty
	// rescored is nil, or holds lattice as expanded for a language model.
	rescored *rescore.Lattice

	scored    bool
	scoreAxes scoreAxes
	scores    []float64
	lmScale   float64 // as a number
	best      []int32
	nbest     []lattice.Path
	asked     int // how many paths nbest was asked for

	posteriorScale float64
	posteriors     []float64 // empty if out of date
	network        *network
}

// score forms each arc's total score. It is the one place that does: every rule
// sees the acoustic and language model scores only through s.scores. A new axis
// for it belongs in scoreAxes and in comparePoints.
func (s *system) score(a scoreAxes) {
	s.lmScale = numberOr(a.lmScale, s.lattice.LMScale)
	penalty := numberOr(a.wordPenalty, s.lattice.WordPenalty)
	if s.rescored == nil {
		s.scores = s.lattice.Scores(s.scores, s.lmScale, penalty)
		return
	}
	s.scores = s.rescored.Weigh(s.scores, rescore.Weights{
		LMScale: s.lmScale, WordPenalty: penalty, BackoffScale: numberOr(a.bolw, s.lmScale), Q: a.q.Float(),
	})
}

func numberOr(v grid.Value, named float64) float64 {
	if v.Name != "" {
		return named
	}
	return v.Float()
}

// moveTo drops what does not hold at p.
func (s *system) moveTo(p *point) {
	changed := !s.scored || s.scoreAxes != p.scoreAxes
	if changed {
		s.score(p.scoreAxes)
		s.scored = true
		s.scoreAxes = p.scoreAxes
		s.best = nil
		s.nbest = nil
		s.asked = 0
	}
	// An lm_scale of 0 cannot divide.
	scale := max(numberOr(p.posteriorScale, cmp.Or(s.lmScale, 1)), 1e-6)
	if changed || scale != s.posteriorScale {
		s.posteriorScale = scale
		s.posteriors = s.posteriors[:0]
		s.network = nil
	}
}

func (s *system) arcPosteriors() []float64 {
	if len(s.posteriors) == 0 {
		s.posteriors = s.lattice.Posteriors(s.posteriors, s.scores, s.posteriorScale)
	}
	return s.posteriors
}

func (s *system) bestPath() []int32 {
	if s.best == nil {
		s.best = s.lattice.BestPath(nil, s.scores)
	}
	return s.best
}

// bestPaths returns the n best. It finds up to most, for the points to come.
func (s *system) bestPaths(n, most int) []lattice.Path {
	if s.asked < n {
		s.asked = max(n, most)
		s.nbest = s.lattice.NBest(s.scores, s.asked)
	}
	return s.nbest[:min(n, len(s.nbest))]
}

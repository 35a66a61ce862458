package candidate

import (
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/score/align"
	"github.com/rovertune/rovertune/internal/vote"
	"github.com/rovertune/rovertune/internal/words/vocab"
)

// A Verdict says how a slot's word is scored.
type Verdict uint8

const (
	Unscored Verdict = iota
	Correct
	Wrong
)

// Verdicts scores a path, which has a word or NULL for each slot of s.
func Verdicts(s *vote.Sheet, path []vocab.ID, scorer *score.Scorer) []Verdict {
	verdicts, pieces := make([]Verdict, len(path)), s.Pieces()
	for piece := range pieces.Len() {
		from, to := pieces.Bounds[piece], pieces.Bounds[piece+1]
		for _, step := range scorer.Align(pieces, piece, align.Text{IDs: path[from:to]}) {
			if step.Hyp < 0 {
				continue
			}
			verdicts[from+int(step.Hyp)] = Wrong
			if step.Op == align.Correct {
				verdicts[from+int(step.Hyp)] = Correct
			}
		}
	}
	return verdicts
}

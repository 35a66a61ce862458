package learned

import (
	"context"

	"github.com/rovertune/rovertune/internal/methods/learned/internal/feature"
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/vote"
	"github.com/rovertune/rovertune/internal/vote/candidate"
	"github.com/rovertune/rovertune/internal/vote/choice"
)

// A slot's best candidate may still be wrong, and so may a word that all systems
// have. So confidences have a model of their own, which learns from the winners
// of cross-validation.
var confidenceSchedule = choice.Schedule{Epochs: 2, Rate: 0.04, Damping: 1}

// calibrate returns that model, and the held-out winners with their held-out confidences.
func (c *trainingSet) calibrate(ctx context.Context, features feature.Set, posteriors func(recording int) []float32) (*choice.Linear, [][]vote.Pick, error) {
	picks, verdicts := make([][]vote.Pick, len(c.tables)), make([][]candidate.Verdict, len(c.tables))
	scorers := make([]score.Scorer, max(c.workers, 1))
	e, err := c.describe(ctx, func(worker int, d *feature.Describer, i int, out *choice.Examples) {
		t, posteriors := c.tables[i], posteriors(i)
		picks[i] = make([]vote.Pick, t.Slots())
		t.PickWinners(posteriors, picks[i])
		verdicts[i] = candidate.Verdicts(t.Sheet, t.Path(posteriors), &scorers[worker])
		d.Winners(features, t, posteriors, out)
	})
	if err != nil {
		return nil, nil, err
	}
	parts, next := new(division), int32(0)
	for i := range picks {
		for slot, pick := range picks[i] {
			if pick.Column != vote.Nobody {
				e.Right = append(e.Right, verdicts[i][slot] == candidate.Correct, verdicts[i][slot] == candidate.Wrong)
				parts.add(next, c.folds[i][slot], e.Informative(next))
				next++
			}
		}
	}
	whole, scores, err := c.trainLinear(ctx, e, parts, confidenceSchedule)
	if err != nil {
		return nil, nil, err
	}
	for i := range picks {
		scores = candidate.SetConfidences(picks[i], scores)
	}
	return whole, picks, nil
}

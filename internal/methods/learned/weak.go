package learned

import (
	"context"
	"slices"

	"github.com/rovertune/rovertune/internal/base/parallel"
	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/vote"
)

// A system is weak if its error rate is over weakRatio times that of the
// quorum-th best. It disputes most of what the others agree on, which blurs all
// that is learned from agreement. Among fewer systems it still breaks ties.
const (
	weakRatio = 2.5
	quorum    = 3
)

// weakSystems marks the weak ones. Each is judged on the recordings that it has.
func weakSystems(ctx context.Context, data *method.Data) ([]bool, error) {
	weak, rates := make([]bool, len(data.Systems)), make([]float64, len(data.Systems))
	if len(weak) <= quorum {
		return weak, nil
	}
	err := parallel.For(ctx, data.Workers, len(rates), func(_, system int) error {
		var counts score.Counts
		for _, r := range data.Recordings {
			if hyp := r.Hyps[system]; hyp != nil {
				for _, segment := range score.Recording(r.Ref, hyp, data.Scoring, score.CountsOnly) {
					counts = counts.Add(segment.Counts)
				}
			}
		}
		const smoothing = 10 // errors, so that a handful decides nothing
		rates[system] = float64(counts.Errors()+smoothing) / float64(counts.Words+smoothing)
		return nil
	})
	limit := weakRatio * slices.Sorted(slices.Values(rates))[quorum-1]
	for system, rate := range rates {
		weak[system] = rate > limit
	}
	return weak, err
}

// A modelSystem is one of the systems that a model was trained on.
type modelSystem struct {
	name    string
	dropped bool
	// alternatives counts the entries of its N-best lists, after the first, that the network has.
	alternatives int
}

// A systemList is all of them, in merge order.
type systemList []modelSystem

// names returns those of the members, or of the dropped ones alone.
func (p systemList) names(droppedOnly bool) (names []string) {
	for _, m := range p {
		if m.dropped || !droppedOnly {
			names = append(names, m.name)
		}
	}
	return names
}

// columns counts those of the network.
func (p systemList) columns() (n int) {
	for _, m := range p {
		if !m.dropped {
			n += 1 + m.alternatives
		}
	}
	return n
}

// narrow takes the dropped members out of a layout of all of the model's systems.
func (p systemList) narrow(whole vote.Layout) vote.Layout {
	var order []int
	for i, system := range whole.Order() {
		if !p[i].dropped {
			order = append(order, system)
		}
	}
	return whole.WithOrder(order)
}

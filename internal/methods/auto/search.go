package auto

import (
	"context"
	"time"

	"github.com/rovertune/rovertune/grid"
	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/vote/agreement"
)

// A search fits nothing. It shows what a config gains over no training at all.
type search struct{ data *method.Data }

func prepare(_ context.Context, task *method.Task) (method.Search, error) {
	return search{task.Train}, nil
}

func (s search) Count(ctx context.Context, blocks []grid.Block, recordings []int, out []score.Counts) error {
	profile, err := agreement.ProfileOf(ctx, s.data)
	if err != nil {
		return err
	}
	part := *s.data
	part.Workers = 1
	part.Recordings = nil
	for _, i := range recordings {
		part.Recordings = append(part.Recordings, s.data.Recordings[i])
	}
	for _, block := range blocks {
		for k := range block.Size() {
			combiner, err := open(&method.Settings{Point: block.Point(k)})
			if err != nil {
				return err
			}
			combined, err := combiner.(*Combiner).WithProfile(profile).Combine(ctx, &part)
			if err != nil {
				return err
			}
			for i, hyp := range combined.Recordings {
				hyp.Segments = nil // as the run folder stores it
				out[k] = out[k].Add(score.Total(score.Recording(part.Recordings[i].Ref, &hyp, part.Scoring, score.CountsOnly)))
			}
		}
		out = out[block.Size():]
	}
	return nil
}

func (s search) Cost(grid.Point) (setup, each time.Duration) {
	const ofWord = time.Microsecond
	for _, r := range s.data.Recordings {
		setup += time.Duration(len(r.Ref.Words)*len(s.data.Systems)) * ofWord
	}
	return setup, setup + 1
}

func (search) Fit(context.Context, grid.Point) (*method.Fitted, error) {
	return new(method.Fitted), nil
}

package jobs

import (
	"context"
	"slices"

	"github.com/rovertune/rovertune/grid"
	"github.com/rovertune/rovertune/internal/base/parallel"
	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/internal/methods/rover"
	"github.com/rovertune/rovertune/internal/methods/tfe"
	"github.com/rovertune/rovertune/internal/vote/speakers"
	"github.com/rovertune/rovertune/jobs/internal/outcome"
)

// What a search is measured against: each system alone, and the plain vote.

// scoreSystems fills in split.Systems, unless that has been done.
func (e *experiment) scoreSystems(ctx context.Context, split *outcome.Split) error {
	if split.Systems != nil {
		return nil
	}
	split.Systems = make([]*outcome.Output, len(e.config.Systems))
	err := parallel.For(ctx, e.workers, len(split.Systems), func(_, i int) (err error) {
		if hyp := split.Hyp(i); hyp != nil {
			split.Systems[i], err = split.Score(hyp, e.config.Score)
		} else {
			split.Systems[i], err = e.bestPaths(ctx, split, i)
		}
		return err
	})
	if err != nil {
		return err
	}
	for i, output := range split.Systems {
		if e.config.Systems[i].Hyp != "" {
			e.warnAll(output.Warnings)
		}
	}
	return nil
}

// bestPaths gives the own output of a system that has only lattices. The
// decoder's scales are those that a search fixes, or else the lattices' own.
func (e *experiment) bestPaths(ctx context.Context, split *outcome.Split, system int) (*outcome.Output, error) {
	var scales []grid.Setting
	for _, axis := range []string{"lm_scale", "word_penalty"} {
		if v, ok := outcome.DecoderSetting(e.config, system, axis); ok {
			scales = append(scales, grid.Setting{Axis: axis, Value: v})
		}
	}
	combiner, err := tfe.BestPath(e.config.Systems[system].Name, scales...)
	if err != nil {
		return nil, err
	}
	return e.untuned(ctx, split, []int{system}, combiner)
}

// plainVote returns the majority vote of those of the systems that can vote,
// or nil if they are fewer than two.
func (e *experiment) plainVote(ctx context.Context, split *outcome.Split, systems []int) (*outcome.Output, error) {
	systems = slices.DeleteFunc(slices.Clone(systems), func(i int) bool { return e.config.Systems[i].Hyp == "" && !e.config.VotesBestPath(i) })
	if len(systems) < 2 {
		return nil, nil
	}
	combiner, err := rover.Plain(e.config.SystemNames(systems))
	if err != nil {
		return nil, err
	}
	return e.untuned(ctx, split, systems, combiner)
}

func (e *experiment) untuned(ctx context.Context, split *outcome.Split, systems []int, combiner method.Combiner) (*outcome.Output, error) {
	t, err := speakers.Combiner{Words: combiner, BySpeaker: e.config.Score.BySpeaker()}.Combine(ctx, split.Data(systems))
	if err != nil {
		return nil, err
	}
	return split.ScoreCombined(t, e.config.Score)
}

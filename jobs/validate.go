package jobs

import (
	"context"
	"slices"

	"github.com/rovertune/rovertune/grid"
	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/internal/methods/auto"
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/vote/speakers"
	"github.com/rovertune/rovertune/internal/words/pairing"
	"github.com/rovertune/rovertune/jobs/internal/choose"
	"github.com/rovertune/rovertune/jobs/internal/folds"
	"github.com/rovertune/rovertune/jobs/internal/outcome"
	"github.com/rovertune/rovertune/transcript"
)

// validate fills in a search's cross-validated errors: on each fold, those of the
// point that was best on the other folds.
func (e *experiment) validate(ctx context.Context, found storedStage, result *outcome.Search) error {
	if e.config.Data.Folds == 0 {
		return nil
	}
	s, own := found.search, result.Outputs[0]
	tally := folds.NewTally(e.splits[0].Systems[0].Words)
	points := found.foldPoints(found.stored)
	result.Validation = &outcome.Validation{Tally: tally, Cut: s.folds != nil && s.folds.Cut}
	if len(points) < 2 {
		result.Validation.Optimistic = s.folds != nil
		tally.Add(own.Segments, nil)
		return nil
	}
	done := make([]bool, len(points))
	for first, p := range points {
		// Folds that chose the same point share its fit.
		var held []int
		for fold := first; fold < len(points); fold++ {
			if !done[fold] && slices.Equal(points[fold].point, p.point) {
				held = append(held, fold)
				done[fold] = true
			}
		}
		if held == nil {
			continue
		}
		segments, err := e.scorePoint(ctx, s, p.point, held)
		if err != nil {
			return err
		}
		tally.Add(segments, func(recording, channel string, word int) bool {
			return slices.Contains(held, s.folds.Of(recording, channel, word))
		})
	}
	return nil
}

// scorePoint applies a point to the whole training recordings that reach into some folds.
func (e *experiment) scorePoint(ctx context.Context, s *searchRun, p grid.Point, held []int) ([]score.Segment, error) {
	fitted, err := s.prepared.Fit(ctx, p)
	if err != nil {
		return nil, err
	}
	systems := s.Systems
	settings := &method.Settings{Point: p, Ranking: s.ranking, Models: fitted.Models}
	if sets, chooses := s.prepared.(*choose.Search); chooses {
		set := sets.Set(p[0].Value)
		narrow := sets.Narrow(set)
		systems = narrow.Systems
		settings.Point, settings.Ranking = choose.NarrowPoint(narrow, p), sets.Ranking(set)
	}
	settings.Systems = e.config.SystemNames(systems)
	train := e.splits[0]
	data := *train.Data(systems)
	combined := fitted.HeldOut
	// The method auto judges the systems from its whole input.
	if combined == nil && s.Method != auto.Method {
		data.Recordings = slices.DeleteFunc(slices.Clone(data.Recordings), func(r *pairing.Row) bool {
			return !slices.ContainsFunc(held, func(fold int) bool { return s.folds.Touches(r.ID, r.Channel, fold) })
		})
	}
	if combined == nil {
		words, err := s.Method.Open(settings)
		if err != nil {
			return nil, err
		}
		combiner := speakers.Combiner{Words: words, Ranking: settings.Ranking, BySpeaker: e.config.Score.BySpeaker() && !s.Method.Lattices}
		combined, err = combiner.Combine(ctx, &data)
		if err != nil {
			return nil, err
		}
	}
	part := outcome.Split{Ref: &transcript.Transcript{Path: train.Ref.Path, Format: train.Ref.Format}}
	for _, r := range data.Recordings {
		part.Ref.Recordings = append(part.Ref.Recordings, *r.Ref)
	}
	output, err := part.ScoreCombined(combined, e.config.Score)
	if err != nil {
		return nil, err
	}
	return output.Segments, nil
}

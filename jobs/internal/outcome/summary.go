package outcome

import (
	"context"

	"github.com/rovertune/rovertune/grid"
	"github.com/rovertune/rovertune/internal/base/version"
	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/results"
	"github.com/rovertune/rovertune/wer"
)

func (r *Run) summary(ctx context.Context) (*results.Summary, error) {
	summary := &results.Summary{
		Format: version.Format, Partial: r.Partial, Unit: r.Config.Score.Unit, Metric: r.Config.Score.Metric, Winner: r.Winner().Name,
		Systems: map[string]map[string]results.Counts{}, Searches: map[string]results.Search{},
		SystemStatistics: map[string]map[string]results.SystemStatistics{},
		SplitNames:       r.Config.Data.Splits, SystemNames: r.Config.SystemNames(nil),
		Version: version.Release(), ConfigDigest: r.Identity.ConfigDigest(), InputDigests: r.Identity.InputDigests(),
	}
	for i, name := range summary.SystemNames {
		summary.Systems[name] = r.bySplit(func(split int) *Output { return r.Splits[split].Systems[i] })
		summary.SystemStatistics[name] = map[string]results.SystemStatistics{}
	}
	summary.PlainVote = r.bySplit(func(split int) *Output { return r.Splits[split].PlainVote })
	for _, s := range r.Searches {
		summary.SearchNames = append(summary.SearchNames, s.Name)
		found := results.Search{
			Method: s.Method.Name, Systems: s.Params.Settings.Systems,
			Points: s.Result.Points, Plateau: s.Result.Plateau, Best: s.best(),
			Splits:         r.bySplit(func(split int) *Output { return s.Outputs[split] }),
			Statistics:     map[string]results.SearchStatistics{},
			CrossValidated: s.Fitted.HeldOut != nil, ScoredOnPieces: s.Fitted.Pieces || s.countedOnParts(),
			Validation: r.validation(s),
		}
		if s.Frontier != nil {
			if err := r.addFrontier(ctx, s, &found); err != nil {
				return nil, err
			}
		}
		summary.Searches[s.Name] = found
		summary.Warnings = append(summary.Warnings, r.advice(s, summary)...)
	}
	combiners := make([]method.Combiner, len(r.Searches))
	for i, s := range r.Searches {
		var err error
		combiners[i], err = s.Method.Open(&s.Params.Settings)
		if err != nil {
			return nil, err
		}
	}
	for split := range r.Splits {
		if err := r.addStatistics(ctx, summary, split, combiners); err != nil {
			return nil, err
		}
	}
	summary.Selection = r.selection()
	summary.Advice = instead(summary)
	return summary, nil
}

func (s *Search) countedOnParts() bool { return s.Validation != nil && s.Validation.Cut }

func (s *Search) best() map[string]grid.Value {
	best := map[string]grid.Value{}
	for _, setting := range s.Params.Shown {
		best[setting.Axis] = setting.Value
	}
	return best
}

func (r *Run) bySplit(output func(split int) *Output) map[string]results.Counts {
	counts := map[string]results.Counts{}
	for i, split := range r.Splits {
		if o := output(i); o != nil {
			counts[split.Name()] = results.Counts{Counts: wer.Counts(o.Counts)}
		}
	}
	return counts
}

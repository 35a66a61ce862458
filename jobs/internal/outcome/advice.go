package outcome

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rovertune/rovertune/grid"
	"github.com/rovertune/rovertune/internal/config"
	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/internal/methods/auto"
	"github.com/rovertune/rovertune/results"
)

// advice returns what a user should know before trusting a search's result.
func (r *Run) advice(s *Search, summary *results.Summary) []string {
	var warnings []string
	warnf := func(format string, args ...any) {
		warnings = append(warnings, fmt.Sprintf("search %q: ", s.Name)+fmt.Sprintf(format, args...))
	}
	// Cross-validation has put the losers aside, so their faults need no warning.
	if s.Validation != nil && s != r.Winner() {
		return nil
	}
	for i, taken := range s.valuesAtBest() {
		axis := s.Axes[i]
		switch best := s.Result.Best[i].Value; {
		case slices.Contains(s.Result.Inert, axis.Name):
			warnf("the axis %s changes nothing: all its values give the same counts%s", axis.Name, r.whyInert(s, axis))
		case strings.HasPrefix(axis.Name, method.WeightAxis("")) && len(taken) == 2 && (taken[0].Fixed == 0 || s.Validation != nil):
			// Two weights pick or favour systems, and are no range.
		case len(taken) > 1 && best == taken[0] && best.Float() > axis.Min:
			warnf("the best %s, %v, is at the lower edge of its range; widen the range to see whether less is better", axis.Name, best)
		case len(taken) > 1 && best == taken[len(taken)-1] && best.Float() < axis.Max:
			warnf("the best %s, %v, is at the upper edge of its range; widen the range to see whether more is better", axis.Name, best)
		}
	}
	if s.Grid.Size() == 1 && s.Frontier == nil && s.Method != auto.Method && len(s.Fitted.Models) == 0 && !slices.ContainsFunc(s.Axes, func(a config.Axis) bool { return a.Given }) {
		warnf("it names no axis, so nothing was tuned; rovertune init writes a search with the axes that suit the files")
	}
	if row, whole := s.Result.Counts, s.Outputs[0].Counts; row != whole && !s.countedOnParts() {
		warnf("its best row in grid.csv has %d errors, counted on pieces; scored whole, the same output has %d", row.Errors(), whole.Errors())
	}
	for i, split := range r.Splits {
		if i == 0 {
			continue
		}
		own := s.Outputs[i]
		name := summary.BestSystem(split.Name(), s.Params.Settings.Systems...)
		if single := summary.Systems[name][split.Name()]; own.Errors() > single.Errors() {
			warnf("on %s it loses to the single system %s (%.2f%% against %.2f%%)", split.Name(), name, own.WER(), single.WER())
		}
		if plain := s.PlainVotes[i]; plain != nil && own.Errors() > plain.Errors() {
			warnf("on %s it loses to the plain vote (%.2f%% against %.2f%%): what suits %s does not carry over",
				split.Name(), own.WER(), plain.WER(), r.Splits[0].Name())
		}
	}
	return warnings
}

// valuesAtBest returns the numbers that each axis takes under the best point's selectors.
func (s *Search) valuesAtBest() [][]grid.Value {
	numbers := make([][]grid.Value, len(s.Axes))
	s.Grid.Choose(func(axis int, values []grid.Value) int {
		if first := slices.IndexFunc(values, func(v grid.Value) bool { return v.Name == "" }); first >= 0 {
			numbers[axis] = values[first:]
		}
		return slices.Index(values, s.Result.Best[axis].Value)
	})
	return numbers
}

// whyInert names the usual cause of an axis that changes nothing, if it holds.
func (r *Run) whyInert(s *Search, axis config.Axis) string {
	if len(s.Systems) == 1 && !s.Method.Lattices {
		return " (there is only one system)"
	}
	with, without := false, false
	for _, i := range s.Systems {
		for _, recording := range r.Splits[0].Systems[i].Transcript.Recordings {
			for _, w := range recording.Words {
				with, without = with || w.HasConfidence, without || !w.HasConfidence
			}
		}
	}
	switch {
	case !s.Method.Lattices && !with:
		return " (the input has no confidences)"
	case axis.Name == "missing_conf" && !without:
		return " (every word has a confidence)"
	}
	return ""
}

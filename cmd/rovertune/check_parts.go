package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rovertune/rovertune/cmd/rovertune/internal/leaderboard"
	"github.com/rovertune/rovertune/internal/base/phrase"
	"github.com/rovertune/rovertune/internal/config"
	"github.com/rovertune/rovertune/internal/dataset"
	"github.com/rovertune/rovertune/internal/gate"
	"github.com/rovertune/rovertune/internal/gate/scorecard"
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/score/slicing"
	"github.com/rovertune/rovertune/internal/score/terms"
	"github.com/rovertune/rovertune/internal/words/normalize"
)

// addParts gives the last side the slices that were asked for, and no others, and
// each side that has words its counts of terms. The list is nil without --terms.
func (f *checkFlags) addParts(cmd *cobra.Command, sides []gate.Side) (*terms.List, error) {
	log := &warningLog{Writer: cmd.ErrOrStderr()}
	cmd.SetErr(log)
	defer cmd.SetErr(log.Writer)
	now := &sides[len(sides)-1]
	if err := f.addSlices(cmd, sides[0], *now); err != nil {
		return nil, err
	}
	list, err := f.addTerms(cmd, sides)
	if err != nil {
		return nil, err
	}
	err = f.checkOwnTolerances(cmd, *now, list)
	now.Warnings = append(now.Warnings, log.warnings...)
	return list, err
}

func (f *checkFlags) addSlices(cmd *cobra.Command, old, now gate.Side) error {
	for _, split := range now.Splits {
		if len(f.by) == 0 {
			split.Slicings = nil
			continue
		}
		source := slicing.Source{Segments: now.SegmentsOf(split, 0), Inputs: now.Inputs, Stored: split.GetSlicings()}
		if before := old.Split(split.Name); before != nil && len(before.LinedUp()) == len(source.Segments) {
			source.Stored = append(source.Stored, before.GetSlicings()...)
			if !split.HasWords() && before.HasWords() {
				source.Segments = old.SegmentsOf(before, 0)
			}
		}
		own := f.partFlags
		own.meta = config.InSplit(f.meta, split.Name)
		slicings, err := own.divide(cmd, &f.inputFlags, source)
		if err != nil {
			return err
		}
		split.SetSlicings(slicings, source.Segments)
	}
	return nil
}

func (f *checkFlags) addTerms(cmd *cobra.Command, sides []gate.Side) (*terms.List, error) {
	if len(f.terms) == 0 {
		return nil, nil
	}
	var list *terms.List
	for _, side := range slices.Backward(sides) {
		if !side.Splits[0].HasWords() {
			continue
		}
		if list == nil {
			var err error
			list, err = f.termsFor(cmd, side)
			if err != nil {
				return nil, err
			}
		}
		for _, split := range side.Splits {
			results := make([]*terms.Result, len(split.Outputs))
			for i := range results {
				results[i] = list.Judge(side.SegmentsOf(split, i))
			}
			split.SetTerms(list, results)
		}
	}
	return list, nil
}

// termsFor normalizes the terms as a side's words were.
func (f *checkFlags) termsFor(cmd *cobra.Command, side gate.Side) (*terms.List, error) {
	if side.Inputs != nil {
		normalizer, err := dataset.NewNormalizer(f.normalize, f.encoding, f.scoring)
		if err != nil {
			return nil, err
		}
		return f.readTerms(cmd, &f.inputFlags, normalizer, side.Inputs[0])
	}
	normalizer, in, err := normalizerOfRun(side)
	if err != nil {
		return nil, fmt.Errorf("--terms needs the normalization of %s: %w", side.Name, err)
	}
	return f.readTerms(cmd, in, normalizer, nil)
}

func normalizerOfRun(side gate.Side) (*normalize.Normalizer, *inputFlags, error) {
	if side.Folder == "" {
		return nil, nil, errors.New("name the run's folder, which has it")
	}
	params, err := config.ReadParams(side.Folder, nil, nil, nil)
	if err != nil {
		return nil, nil, err
	}
	normalizer, err := dataset.NewNormalizer(params.Normalize, params.Encoding, params.Score)
	return normalizer, &inputFlags{scoring: params.Score}, err
}

// checkOwnTolerances keeps a misspelled name from loosening the gate unseen.
func (f *checkFlags) checkOwnTolerances(cmd *cobra.Command, now gate.Side, list *terms.List) error {
	var columns, values, classes []string
	for _, split := range now.Splits {
		for _, s := range split.Slicings {
			columns = append(columns, s.By)
			for _, part := range s.Slices {
				values = append(values, s.By+"="+part.Name)
			}
		}
		for _, c := range split.Terms {
			if c.Name != "" {
				classes = append(classes, c.Name)
			}
		}
	}
	has := func(names []string, name string) bool {
		return slices.ContainsFunc(names, func(known string) bool { return strings.EqualFold(known, name) })
	}
	distinct := func(names []string) []string { return slices.Compact(slices.Sorted(slices.Values(names))) }
	for _, name := range slices.Sorted(maps.Keys(f.sliceRule.Own)) {
		column, _, _ := strings.Cut(name, "=")
		switch {
		case has(columns, name) || has(values, name):
		case has(columns, column):
			warn(cmd, fmt.Sprintf("there is no slice %q, so its tolerance is not used; the nearest is %q", name, phrase.Nearest(name, values)))
		default:
			return usageErrorf("a slice's tolerance: %w", phrase.Unknown("column", column, distinct(columns)))
		}
	}
	for _, name := range slices.Sorted(maps.Keys(f.termRule.Own)) {
		if list != nil && !has(classes, name) {
			return usageErrorf("a tolerance of terms: %w", phrase.Unknown("class", name, distinct(classes)))
		}
	}
	return nil
}

// writeCheckPage shows the verdict, and the two sides of the row that matters most.
func writeCheckPage(w io.Writer, report *gate.Report, old, now gate.Side, list *terms.List, reference string) error {
	row := report.Foremost()
	if row == nil {
		return fmt.Errorf("%s and %s have no output in common to show in a page", old.Name, now.Name)
	}
	system := func(side gate.Side, label, name string) leaderboard.System {
		split := side.Split(row.Split)
		kind := row.Kind
		if kind == scorecard.Winner {
			kind = scorecard.Search
		}
		output := split.Find(scorecard.Output{Kind: kind, Name: name})
		s := leaderboard.System{Name: label, Segments: side.SegmentsOf(split, output)}
		if !split.HasWords() {
			s.Stored = new(split.Outputs[output].Counts())
		}
		return s
	}
	systems := []leaderboard.System{system(old, "baseline", cmp.Or(row.OldName, row.Name)), system(now, "new", row.Name)}
	if len(systems[0].Segments) != len(systems[1].Segments) {
		systems = systems[1:]
	}
	scoring := score.Options{Unit: now.Settings.Unit, CaseSensitive: now.Settings.CaseSensitive}
	o := leaderboard.Options{Figures: []string{"interval"}, Slicings: now.Split(row.Split).GetSlicings(), Terms: list, Scoring: scoring, Rate: score.Rate(now.Settings.Unit, now.Settings.Metric)}
	if row.Kind != scorecard.Plain {
		reference = row.Title()
	}
	verdict := &leaderboard.Verdict{
		Passed: report.Passed, Notes: report.Warnings,
		Conclusion: fmt.Sprintf("%s against the baseline %s. %s", report.New, report.Baseline, report.Conclusion),
	}
	for _, t := range report.Tables() {
		verdict.Tables = append(verdict.Tables, leaderboard.VerdictTable(t))
	}
	return leaderboard.New(systems, o).WritePage(w, leaderboard.Heading{Reference: reference, Verdict: verdict})
}

package report

import (
	"github.com/rovertune/rovertune/grid"
	"github.com/rovertune/rovertune/internal/describe"
	"github.com/rovertune/rovertune/results"
)

// A comparison sets all systems and searches side by side on one split.
type comparison struct {
	Split    string
	Training bool
	Words    int
	Best     string
	Rows     []comparisonRow
}

type comparisonRow struct {
	Name string
	// Kind is "system", "vote", "search" or "oracle".
	Kind string
	results.Counts
	Winner   bool
	Interval *[2]float64
	Gain     *results.Gain
	// PlainGain is the plain vote's, which is not tested.
	PlainGain *float64
	// Bar, Low and High draw the WER and its interval.
	Bar, Low, High length
}

func newComparison(s *results.Summary, split string) comparison {
	c := comparison{Split: split, Training: split == s.SplitNames[0], Best: s.BestSystem(split)}
	c.Words = s.Systems[c.Best][split].Words
	for _, name := range s.SystemNames {
		c.Rows = append(c.Rows, comparisonRow{Name: name, Kind: "system", Counts: s.Systems[name][split], Interval: s.SystemStatistics[name][split].Interval})
	}
	if counts, ok := s.PlainVote[split]; ok {
		c.Rows = append(c.Rows, comparisonRow{Name: "plain vote", Kind: "vote", Counts: counts, PlainGain: new(s.Systems[c.Best][split].WER() - counts.WER())})
	}
	for _, name := range s.SearchNames {
		statistics := s.Searches[name].Statistics[split]
		c.Rows = append(c.Rows, comparisonRow{
			Name: name, Kind: "search", Counts: s.Searches[name].Splits[split],
			Winner: name == s.Winner, Interval: statistics.Interval, Gain: &statistics.Gain,
		})
	}
	if oracle := s.Searches[s.Winner].Statistics[split].Oracle; oracle != nil {
		c.Rows = append(c.Rows, comparisonRow{Name: "oracle", Kind: "oracle", Counts: *oracle})
	}
	full := 0.0
	for _, row := range c.Rows {
		full = max(full, row.WER())
		if row.Interval != nil {
			full = max(full, row.Interval[1])
		}
	}
	for i := range c.Rows {
		row := &c.Rows[i]
		row.Bar = lengthOf(row.WER(), full)
		if row.Interval != nil {
			row.Low, row.High = lengthOf(row.Interval[0], full), lengthOf(row.Interval[1], full)
		}
	}
	return c
}

// A searchLine is one search's best point.
type searchLine struct {
	Name, Scope string
	Settings    grid.Point
}

func searchLines(s *results.Summary) []searchLine {
	var lines []searchLine
	for _, name := range s.SearchNames {
		lines = append(lines, searchLine{name, describe.SearchScope(s, s.Searches[name]), describe.Settings(s.Searches[name])})
	}
	return lines
}

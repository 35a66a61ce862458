package main

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/rovertune/rovertune/internal/base/phrase"
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/score/significance"
)

func newCompareCommand() *cobra.Command {
	var in inputFlags
	var ref string
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "compare --ref FILE A B",
		Short: "Tell whether the difference between two systems is significant",
		Long: `Compare scores two hypotheses and tests their difference in five ways:

  matched pairs  errors in each stretch between words that both have right
  sign           how many speakers each system is the better for
  Wilcoxon       the same, weighted by the rank of each speaker's difference
  McNemar        segments that just one system has wholly right
  bootstrap      the difference in WER, over test sets drawn again from whole
                 speakers or recordings

The first four are those of NIST's sc_stats. p is the chance of a difference this
large between equally good systems. The last sentence follows the bootstrap, at
the 5% level. The exit status is 0 whatever the outcome; "check" is the gate.`,
		Example: "  rovertune compare --ref ref.stm old.ctm new.ctm",
		Args:    cobra.RangeArgs(1, 2),
		RunE: func(cmd *cobra.Command, paths []string) error {
			scored, err := scoreFiles(cmd, &in, ref, paths, score.WithPairs)
			if err != nil {
				return err
			}
			systems := scored.systems
			if len(systems) > 2 {
				return tooManySystems(cmd, systems)
			}
			if len(systems) < 2 {
				return usageErrorf("compare takes two systems, and %s holds one", paths[0])
			}
			c, err := newComparison([]string{systems[0].Label(), systems[1].Label()}, in.scoring.Unit, in.scoring.Metric, scored.segments[0], scored.segments[1])
			if err != nil {
				return err
			}
			if asJSON {
				return phrase.JSON(cmd.OutOrStdout(), c)
			}
			out := bufio.NewWriter(cmd.OutOrStdout())
			c.print(out)
			return out.Flush()
		},
	}
	in.register(cmd)
	in.registerMetric(cmd)
	cmd.Flags().StringVar(&ref, "ref", "", "the reference `FILE`")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return cmd
}

// A comparison is the output of compare. A number that too little data leaves
// unknown is null.
type comparison struct {
	A scoreRow `json:"a"`
	B scoreRow `json:"b"`
	// Difference is B's WER minus A's.
	Difference  float64         `json:"difference"`
	Interval    *[2]float64     `json:"interval"`
	Significant bool            `json:"significant"`
	Tests       []comparisonRow `json:"tests"`
	Conclusion  string          `json:"conclusion"`
	SpeakersA   []speakerRow    `json:"a_speakers,omitzero"`
	SpeakersB   []speakerRow    `json:"b_speakers,omitzero"`

	unit, metric string
}

type comparisonRow struct {
	Name    string   `json:"name"`
	Unit    string   `json:"unit"`
	Units   int      `json:"units"`
	FavourA *int     `json:"a_better,omitempty"`
	FavourB *int     `json:"b_better,omitempty"`
	Z       float64  `json:"z,omitempty"`
	P       *float64 `json:"p"`
	// Note stands in place of P.
	Note string `json:"note,omitempty"`
}

func newComparison(names []string, unit, metric string, a, b []score.Segment) (*comparison, error) {
	c := &comparison{A: newScoreRow(names[0], score.Total(a)), B: newScoreRow(names[1], score.Total(b)), unit: unit, metric: metric}
	c.SpeakersA = speakerRows(a)
	c.SpeakersB = speakerRows(b)
	for _, test := range significance.All(a, b) {
		row := comparisonRow{Name: test.Name, Unit: test.Unit, Units: test.Units, FavourA: &test.FavourA, FavourB: &test.FavourB}
		if test.Enough() {
			row.Z, row.P = test.Z, &test.P
		} else {
			row.Note = tooFew(test.Unit)
		}
		c.Tests = append(c.Tests, row)
	}
	verdict, bootstrap, err := significance.Judge(a, b)
	if err != nil {
		return nil, err
	}
	row := comparisonRow{Name: "bootstrap", Unit: bootstrap.Unit, Units: bootstrap.Units}
	if verdict.Interval == nil {
		row.Note = tooFew(bootstrap.Unit)
	} else {
		row.P = verdict.P
	}
	c.Tests = append(c.Tests, row)
	c.Difference = verdict.Points
	c.Interval = verdict.Interval
	c.Significant = verdict.Significant
	c.Conclusion = c.conclude()
	return c, nil
}

func tooFew(unit string) string {
	if unit == "stretch" {
		return "too few stretches"
	}
	return "too few " + unit + "s"
}

func (c *comparison) matchedPairs() comparisonRow { return c.Tests[0] }

func (c *comparison) conclude() string {
	better := c.B.Name
	worse := c.A.Name
	sign := -1.0
	if c.Difference > 0 {
		better, worse = worse, better
		sign = 1
	}
	lead := fmt.Sprintf("%s has a %s %.2f points lower than %s", better, score.Rate(c.unit, c.metric), math.Abs(c.Difference), worse)
	switch {
	case c.Difference == 0:
		return fmt.Sprintf("%s and %s have the same %s.", c.A.Name, c.B.Name, score.Rate(c.unit, c.metric))
	case c.Interval == nil && c.matchedPairs().P == nil:
		return lead + ", but there are too few segments to tell whether that is chance."
	case c.Interval == nil:
		lead += " (by matched pairs; too few segments for an interval)"
	default:
		low, high := sign*c.Interval[0], sign*c.Interval[1]
		lead += fmt.Sprintf(" (95%% interval %.2f to %.2f)", min(low, high), max(low, high))
	}
	if c.Significant {
		return lead + ", which is significant."
	}
	return lead + ", which could be chance."
}

func (c *comparison) print(out io.Writer) {
	a, b := c.A, c.B
	a.Name, b.Name = "A: "+a.Name, "B: "+b.Name
	printSpeakerRows(out, "A", c.SpeakersA)
	printSpeakerRows(out, "B", c.SpeakersB)
	printScoreRows(out, "system", c.unit, c.metric, []scoreRow{a, b})
	table := [][]string{{"test", "unit", "units", "A better", "B better", "p"}}
	for _, test := range c.Tests {
		row := []string{test.Name, test.Unit, strconv.Itoa(test.Units), "", "", test.Note}
		if test.FavourA != nil {
			row[3], row[4] = strconv.Itoa(*test.FavourA), strconv.Itoa(*test.FavourB)
		}
		switch {
		case test.P == nil:
		case *test.P < 0.001:
			row[5] = "<0.001"
		default:
			row[5] = fmt.Sprintf("%.3f", *test.P)
		}
		table = append(table, row)
	}
	fmt.Fprintln(out)
	phrase.Table(out, table, 2)
	fmt.Fprintf(out, "\n%s\n", c.Conclusion)
}

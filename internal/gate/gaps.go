package gate

import (
	"fmt"
)

// A download that failed leaves a baseline with gaps, which a far worse release would beat.

// shortestGap is in words. Sound output has no such stretch without a right word.
const shortestGap = 50

// gaps are the stretches that an output has no words for.
type gaps struct {
	// within tells for each segment of the split whether it lies in a gap.
	within []bool
	words  int
	// first is the recording in which the first gap begins.
	first string
}

// findGaps finds the runs of segments with an error for every word that reach the
// end of a recording, as a file that is cut off or lacks recordings leaves them.
func findGaps(c column) gaps {
	var g gaps
	var first string
	from, words := 0, 0 // of the current run
	for i, r := range c.Recordings {
		for k := range r.Words[0] {
			g.within = append(g.within, false)
			counts := c.counts(i, k)
			if counts.Errors() != counts.Words {
				from, words = len(g.within), 0
				continue
			}
			if words == 0 {
				first = r.ID
			}
			words += counts.Words
		}
		if words < shortestGap {
			continue
		}
		if g.first == "" {
			g.first = first
		}
		for ; from < len(g.within); from++ {
			g.within[from] = true
		}
	}
	at := 0
	for _, r := range c.Recordings {
		for _, n := range r.WordsOf(c.output) {
			if g.within[at] {
				g.words += n
			}
			at++
		}
	}
	// A card does not tell a segment's deletions from its substitutions.
	g.words = min(g.words, c.totals().Del)
	return g
}

// outside returns the segments that lie in no gap.
func (g gaps) outside(segments []pairedSegment) []pairedSegment {
	var rest []pairedSegment
	for i, s := range segments {
		if !g.within[i] {
			rest = append(rest, s)
		}
	}
	return rest
}

// CheckAsBaseline refuses a side whose plain output or winning search lacks so
// much that it would let bad releases pass.
func (s Side) CheckAsBaseline() error {
	for _, split := range s.Splits {
		shipped := split.Find(s.Shipped())
		if shipped < 0 {
			continue
		}
		c := column{split, shipped}
		of := "the reference"
		if split.Name != "" {
			of = fmt.Sprintf("split %q", split.Name)
		}
		const remedy = "a far worse release would pass against it; is the output cut off?"
		g, totals := findGaps(c), c.totals()
		switch {
		case 2*totals.Del > totals.Words:
			return fmt.Errorf("the baseline has no word for %d of the %d words of %s: %s", totals.Del, totals.Words, of, remedy)
		case 10*g.words > totals.Words:
			return fmt.Errorf("the baseline has no word for %d of the %d words of %s, first in recording %q: %s", g.words, totals.Words, of, g.first, remedy)
		}
	}
	return nil
}

// judgeOutsideGaps keeps the errors in a baseline's gaps from paying for new ones elsewhere.
func (r *Report) judgeOutsideGaps(row *Row, old column, segments []pairedSegment) error {
	g := findGaps(old)
	if 100*g.words <= row.Old.Words {
		return nil
	}
	r.warnf(row, "the baseline has no word for %d of %d words, first in recording %q, so the rest is also checked alone", g.words, row.Old.Words, g.first)
	rest := g.outside(segments)
	was, is := sum(rest)
	if row.Failed() || !exceeds(was, is, r.Rule.Tolerance) {
		return nil
	}
	test, err := r.Rule.test(rest)
	if err != nil {
		return err
	}
	if fails, _ := r.Rule.decide(rest, test); fails {
		row.Verdict = Fail
		row.Reason += fmt.Sprintf("; without the baseline's gaps it rose from %.2f to %.2f", was.WER(), is.WER())
	}
	return nil
}

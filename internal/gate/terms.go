package gate

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/rovertune/rovertune/internal/gate/scorecard"
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/score/significance"
	"github.com/rovertune/rovertune/internal/score/terms"
)

// A TermCheck is the recall or the precision of one class of terms.
type TermCheck struct {
	// Class is empty for all terms together.
	Class   string       `json:"class"`
	Measure string       `json:"measure"`
	Verdict Verdict      `json:"verdict"`
	Old     terms.Counts `json:"old"`
	New     terms.Counts `json:"new"`
	// OldRate and NewRate are in percent, and Change is the new minus the old.
	OldRate   float64 `json:"old_rate"`
	NewRate   float64 `json:"new_rate"`
	Change    float64 `json:"change"`
	Tolerance float64 `json:"tolerance"`
	// P is corrected for the number of checks. It is nil if the rule asks for no test.
	P *float64 `json:"p,omitempty"`
}

// A WorseTerm is a term that has more errors than it had. Old is nil where the
// baseline has no words, and the term is then any with errors.
type WorseTerm struct {
	Term string        `json:"term"`
	Old  *terms.Counts `json:"old"`
	New  terms.Counts  `json:"new"`
}

// A measure is a share of terms that are right. As Counts, its WER is 100 less that share.
type measure struct {
	name   string
	counts func(terms.Counts) score.Counts
}

var (
	recall    = measure{"recall", func(c terms.Counts) score.Counts { return score.Counts{Words: c.Occurrences, Sub: c.Missed} }}
	precision = measure{"precision", func(c terms.Counts) score.Counts {
		return score.Counts{Words: c.Occurrences - c.Missed + c.Spurious, Sub: c.Spurious}
	}}
)

func findClass(s *scorecard.Split, name string) *scorecard.TermClass {
	if i := slices.IndexFunc(s.Terms, func(c scorecard.TermClass) bool { return c.Name == name }); i >= 0 {
		return &s.Terms[i]
	}
	return nil
}

// bySegment spreads a class's counts over the segments of a comparison.
func (c column) bySegment(class *scorecard.TermClass, segments int) (each []terms.Counts, total terms.Counts) {
	each = make([]terms.Counts, segments)
	linedUp := c.LinedUp()
	for _, p := range class.Places(c.output) {
		i := linedUp[p.Segment]
		each[i] = each[i].Add(p.Counts)
		total = total.Add(p.Counts)
	}
	return each, total
}

// comparableClasses returns the classes of the new side for which the baseline has the same list.
func (r *Report) comparableClasses(p *pair) (old, now []*scorecard.TermClass) {
	const remedy = "save the baseline again with the same terms"
	switch {
	case p.now.Terms == nil:
		r.cannotGate("the new side is a baseline that was saved without terms, so they are not gated")
		return nil, nil
	case p.old.Terms == nil:
		r.cannotGate("the baseline was saved without terms, so they are not gated; %s", remedy)
		return nil, nil
	}
	for i := range p.now.Terms {
		is := &p.now.Terms[i]
		was := findClass(p.old.Split, is.Name)
		switch {
		case is.Name == "" && len(p.now.Terms) == 2:
			// The total is the only class over again.
		case was != nil && was.Digest == is.Digest:
			old, now = append(old, was), append(now, is)
		case is.Name == "":
			r.cannotGate("the baseline was saved with another list of terms, so their total is not gated; %s", remedy)
		default:
			r.cannotGate("the baseline was saved with another list of terms, so the class %q is not gated; %s", is.Name, remedy)
		}
	}
	return old, now
}

func (r *Report) judgeTerms(row *Row, p *pair, segments []pairedSegment) {
	rule := r.Rule.Terms
	if rule == nil {
		return
	}
	oldClasses, classes := r.comparableClasses(p)
	var ps []float64
	var fell []bool
	for i, class := range classes {
		oldEach, old := p.old.bySegment(oldClasses[i], len(segments))
		each, now := p.now.bySegment(class, len(segments))
		if now.Occurrences < rule.Least {
			continue
		}
		for _, m := range []measure{recall, precision} {
			was, is := m.counts(old), m.counts(now)
			if is.Words == 0 || m.name == precision.name && class.Tagged {
				continue
			}
			check := &TermCheck{
				Class: class.Name, Measure: m.name, Verdict: Pass, Old: old, New: now,
				OldRate: 100 - was.WER(), NewRate: 100 - is.WER(), Change: change(is, was), Tolerance: rule.tolerance(class.Name),
			}
			row.Terms = append(row.Terms, check)
			fell = append(fell, exceeds(was, is, check.Tolerance))
			if r.Rule.Level > 0 {
				ps = append(ps, m.chance(segments, oldEach, each))
			}
		}
	}
	if len(classes) > 0 && len(row.Terms) == 0 {
		r.cannotGate("too few of the terms occur to gate them")
	}
	for i, p := range r.Rule.corrected(ps) {
		row.Terms[i].P = &p
	}
	var failed []string
	for i, check := range row.Terms {
		if fell[i] && (check.P == nil || *check.P <= r.Rule.Level) {
			check.Verdict = Fail
			failed = append(failed, check.Class)
		}
	}
	if failed != nil {
		row.onlyTerms = !row.Failed()
		row.Verdict = Fail
		row.Reason += "; the recall or precision of terms fell by more than the tolerance"
		row.WorseTerms = worseTerms(p, failed)
	}
}

func (r *Row) lostTerms() bool {
	return slices.ContainsFunc(r.Terms, func(c *TermCheck) bool { return c.Verdict == Fail })
}

// chance tests the segments that have a term on either side.
func (m measure) chance(segments []pairedSegment, old, now []terms.Counts) float64 {
	var own []pairedSegment
	var all []int
	for i, s := range segments {
		s.old, s.now = m.counts(old[i]), m.counts(now[i])
		if s.old.Words+s.now.Words > 0 {
			all = append(all, len(own))
			own = append(own, s)
		}
	}
	a, b := sides(own)
	return significance.Rises(a, b, [][]int{all})[0]
}

// worseTerms begins with the most added errors.
func worseTerms(p *pair, classes []string) []*WorseTerm {
	var worse []*WorseTerm
	seen := map[string]bool{}
	for _, name := range classes {
		was, is := findClass(p.old.Split, name), findClass(p.now.Split, name)
		if is.Terms == nil {
			continue
		}
		before := map[string]terms.Counts{}
		if was.Terms != nil {
			for _, t := range was.Terms[p.old.output] {
				before[t.Key] = t.Counts
			}
		}
		for _, t := range is.Terms[p.now.output] {
			if seen[t.Key] || t.Errors() <= before[t.Key].Errors() {
				continue
			}
			seen[t.Key] = true
			w := &WorseTerm{Term: t.Text, New: t.Counts}
			if was.Terms != nil {
				w.Old = new(before[t.Key])
			}
			worse = append(worse, w)
		}
	}
	added := func(w *WorseTerm) int { return w.New.Errors() - cmp.Or(w.Old, new(terms.Counts)).Errors() }
	slices.SortStableFunc(worse, func(a, b *WorseTerm) int { return added(b) - added(a) })
	return worse
}

func (r *Report) termTable(row *Row, quote quoter) table {
	t := table{textColumns: 3, rows: [][]string{{"verdict", "terms", "measure", "occurrences", "old", "new", "change", "tolerance", "p"}}}
	for _, c := range row.Terms {
		verdict, class := "pass", "all"
		if c.Verdict == Fail {
			verdict = "FAIL"
		}
		if c.Class != "" {
			class = quote(c.Class)
		}
		t.rows = append(t.rows, []string{
			verdict, class, c.Measure, strconv.Itoa(c.New.Occurrences),
			fmt.Sprintf("%.2f", c.OldRate), fmt.Sprintf("%.2f", c.NewRate), signed(c.Change, 0), decimal(c.Tolerance), pCell(c.P),
		})
	}
	if r.Rule.Level == 0 {
		t.dropColumn(8)
	}
	return t
}

func (r *Report) worseTermTable(row *Row, quote quoter) table {
	t := table{textColumns: 1, rows: [][]string{{"term", "occurrences", "old missed", "new missed", "old spurious", "new spurious"}}}
	for _, w := range row.WorseTerms[:min(r.top, len(row.WorseTerms))] {
		cells := []string{quote(w.Term), strconv.Itoa(w.New.Occurrences), "-", strconv.Itoa(w.New.Missed), "-", strconv.Itoa(w.New.Spurious)}
		if w.Old != nil {
			cells[2], cells[4] = strconv.Itoa(w.Old.Missed), strconv.Itoa(w.Old.Spurious)
		}
		t.rows = append(t.rows, cells)
	}
	return t
}

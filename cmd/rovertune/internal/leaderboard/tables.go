package leaderboard

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/rovertune/rovertune/internal/base/phrase"
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/score/terms"
)

// A table is for people. Its first columns are text, and the rest numbers.
type table struct {
	rows        [][]string
	textColumns int
}

// quote marks users' text in a table, where the format needs that.
type quote func(string) string

// plain is for a terminal.
func plain(text string) string { return phrase.Printable(text) }

func fixed(x float64) string { return fmt.Sprintf("%.2f", x) }

func optional(x *float64) string {
	if x == nil {
		return "-"
	}
	return fixed(*x)
}

func span(interval *[2]float64) string {
	if interval == nil {
		return "-"
	}
	return fixed(interval[0]) + " to " + fixed(interval[1])
}

func (b *Board) rateHeads(withInterval bool) []string {
	heads := []string{score.CountName(b.Scoring.Unit), "sub", "del", "ins", b.Rate}
	if withInterval {
		heads = append(heads, "95% interval")
	}
	for _, figure := range [][2]string{{"ser", "SER"}, {"mer", "MER"}, {"wil", "WIL"}} {
		if b.shows(figure[0]) {
			heads = append(heads, figure[1])
		}
	}
	return heads
}

func (r Rates) cells(withInterval bool) []string {
	cells := []string{strconv.Itoa(r.Words), strconv.Itoa(r.Sub), strconv.Itoa(r.Del), strconv.Itoa(r.Ins), fixed(r.WER)}
	if withInterval {
		cells = append(cells, span(r.Interval))
	}
	for _, figure := range []*float64{r.SER, r.MER, r.WIL} {
		if figure != nil {
			cells = append(cells, fixed(*figure))
		}
	}
	return cells
}

// systemTable has a row for each system.
func (b *Board) systemTable(q quote) table {
	withInterval := b.Rank || b.shows("interval")
	t := table{textColumns: 1}
	heads := append([]string{"system"}, b.rateHeads(withInterval)...)
	if b.shows("runs") {
		heads = append(heads, "hallucinations", "dropouts")
	}
	if b.Terms != nil {
		heads = append(heads, "term recall", "term precision")
	}
	if b.Rank {
		heads = slices.Insert(heads, 0, "rank")
		t.textColumns++
	}
	t.rows = append(t.rows, heads)
	for _, e := range b.ordered() {
		row := append([]string{q(e.Name)}, e.cells(withInterval)...)
		if b.shows("runs") {
			row = append(row, strconv.Itoa(e.Hallucinations.Count), strconv.Itoa(e.Dropouts.Count))
		}
		if b.Terms != nil {
			row = append(row, optional(e.Terms.Recall), optional(e.Terms.Precision))
		}
		if b.Rank {
			row = slices.Insert(row, 0, strconv.Itoa(e.Rank)+b.mark(e))
		}
		t.rows = append(t.rows, row)
	}
	return t
}

func (b *Board) mark(e *Entry) string {
	if len(b.Entries) > 1 && *e.Tied {
		return " ="
	}
	return ""
}

// tieNote says what the mark means. It is empty if there is nothing to compare.
func (b *Board) tieNote() string {
	if !b.Rank || len(b.Entries) < 2 {
		return ""
	}
	note := "= marks the best system and those that cannot be told from it, at the 5% level"
	if n := len(b.Entries); n > 2 {
		note += ", corrected for " + phrase.Plural(n*(n-1)/2, "pair")
	}
	if slices.ContainsFunc(b.Entries, func(e *Entry) bool { return e.P == nil }) {
		note += "; for some there is too little data to test"
	}
	return note + "."
}

// sliceTable is one system's rows for the i-th slicing.
func (b *Board) sliceTable(e *Entry, i int, q quote) table {
	// Scripts read these three tables as they have always been.
	withInterval := b.Rank || b.shows("interval") || len(b.Slicings) > 1 || !slices.Contains([]string{"speaker", "recording", "label"}, b.Slicings[i].By)
	t := table{[][]string{append([]string{q(b.Slicings[i].By)}, b.rateHeads(withInterval)...)}, 1}
	for _, g := range b.groupsBy(e, i) {
		t.rows = append(t.rows, append([]string{q(g.Value)}, g.cells(withInterval)...))
	}
	return t
}

// sliceMatrix sets the systems' rates on the i-th slicing side by side.
func (b *Board) sliceMatrix(i int, q quote) table {
	t := table{[][]string{{q(b.Slicings[i].By), score.CountName(b.Scoring.Unit)}}, 1}
	for _, g := range b.groupsBy(b.Entries[0], i) {
		t.rows = append(t.rows, []string{q(g.Value), strconv.Itoa(g.Words)})
	}
	for _, e := range b.ordered() {
		t.rows[0] = append(t.rows[0], q(e.Name))
		for k, g := range b.groupsBy(e, i) {
			cell := fixed(g.WER)
			if g.Interval != nil {
				cell += " (" + span(g.Interval) + ")"
			}
			t.rows[k+1] = append(t.rows[k+1], cell)
		}
	}
	return t
}

func termCells(c terms.Counts) []string {
	return []string{strconv.Itoa(c.Occurrences), strconv.Itoa(c.Missed), strconv.Itoa(c.Spurious)}
}

// classTable is one system's counts for each class of terms.
func classTable(e *Entry, q quote) table {
	t := table{[][]string{{"class", "occurrences", "missed", "spurious", "recall", "precision"}}, 1}
	for _, c := range e.Terms.Classes {
		t.rows = append(t.rows, slices.Concat([]string{q(c.Name)}, termCells(c.Counts), []string{optional(c.Recall), optional(c.Precision)}))
	}
	return t
}

// classMatrix has each system's recall and precision for each class.
func (b *Board) classMatrix(q quote) table {
	classes := b.classes()
	t := table{[][]string{{"recall / precision"}}, 1}
	for _, name := range classes {
		t.rows[0] = append(t.rows[0], q(name))
	}
	for _, e := range b.ordered() {
		row := []string{q(e.Name)}
		for _, name := range classes {
			row = append(row, fmt.Sprintf("%s / %6s", optional(e.class(name).Recall), optional(e.class(name).Precision)))
		}
		t.rows = append(t.rows, row)
	}
	return t
}

// worstTable lists each class's worst terms, with the counts of the entries summed.
func (b *Board) worstTable(entries []*Entry, q quote) table {
	title := "worst terms"
	if len(entries) > 1 {
		title += ", summed over the systems"
	}
	t := table{[][]string{{title, "class", "occurrences", "missed", "spurious"}}, 2}
	for _, class := range b.classes() {
		for i, term := range termsOf(entries, class) {
			if i == b.Top || term.Errors() == 0 {
				break
			}
			t.rows = append(t.rows, append([]string{q(shortened(term.Text)), q(class)}, termCells(term.Counts)...))
		}
	}
	return t
}

// shortened cuts a text that would make a table too wide.
func shortened(text string) string {
	const most = 60
	if runes := []rune(text); len(runes) > most {
		return string(runes[:most-3]) + "..."
	}
	return text
}

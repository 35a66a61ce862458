package leaderboard

import (
	"bufio"
	"io"
	"strconv"
	"strings"

	"github.com/rovertune/rovertune/internal/base/phrase"
)

// A csvRow gathers cells with their columns' names, so that the two cannot part.
type csvRow struct{ names, cells []string }

func (r *csvRow) add(name, cell string) {
	r.names = append(r.names, phrase.CSVCell(name))
	r.cells = append(r.cells, cell)
}

func (r *csvRow) addRate(name string, x *float64) {
	if x == nil {
		r.add(name, "")
		return
	}
	r.add(name, strconv.FormatFloat(*x, 'f', 4, 64))
}

func (r *csvRow) addCount(name string, n int) { r.add(name, strconv.Itoa(n)) }

// WriteCSV writes a row for each system, and then one for each system and slice.
func (b *Board) WriteCSV(w io.Writer) error {
	out := bufio.NewWriter(w)
	classes := b.classes()
	var names []string
	for _, e := range b.ordered() {
		row := b.csvRow(e, Group{Rates: e.Rates})
		b.addSystemCells(&row, e, classes)
		if names == nil {
			names = row.names
			out.WriteString(strings.Join(names, ",") + "\n")
		}
		out.WriteString(strings.Join(row.cells, ",") + "\n")
	}
	for _, e := range b.ordered() {
		for _, g := range e.Groups {
			row := b.csvRow(e, g)
			out.WriteString(strings.Join(row.cells, ",") + strings.Repeat(",", len(names)-len(row.cells)) + "\n")
		}
	}
	return out.Flush()
}

func (b *Board) csvRow(e *Entry, g Group) csvRow {
	var row csvRow
	row.add("system", phrase.CSVCell(e.Name))
	if len(b.Slicings) > 0 {
		row.add("by", phrase.CSVCell(g.By))
		row.add("slice", phrase.CSVCell(g.Value))
	}
	row.addCount("words", g.Words)
	row.addCount("sub", g.Sub)
	row.addCount("del", g.Del)
	row.addCount("ins", g.Ins)
	row.addRate("wer", &g.WER)
	var low, high *float64
	if g.Interval != nil {
		low, high = &g.Interval[0], &g.Interval[1]
	}
	row.addRate("wer_low", low)
	row.addRate("wer_high", high)
	for _, figure := range []struct {
		name  string
		value *float64
	}{{"ser", g.SER}, {"mer", g.MER}, {"wil", g.WIL}} {
		if b.shows(figure.name) {
			row.addRate(figure.name, figure.value)
		}
	}
	return row
}

// addSystemCells adds what a slice does not have.
func (b *Board) addSystemCells(row *csvRow, e *Entry, classes []string) {
	if b.Rank {
		row.addCount("rank", e.Rank)
		row.add("tied_with_best", strconv.FormatBool(*e.Tied))
		row.addRate("p", e.P)
	}
	if b.shows("runs") {
		row.addCount("hallucinations", e.Hallucinations.Count)
		row.addCount("hallucinated_words", e.Hallucinations.Words)
		row.addCount("dropouts", e.Dropouts.Count)
		row.addCount("dropped_words", e.Dropouts.Words)
	}
	if b.Terms == nil {
		return
	}
	row.addCount("term_occurrences", e.Terms.Occurrences)
	row.addCount("term_missed", e.Terms.Missed)
	row.addCount("term_spurious", e.Terms.Spurious)
	row.addRate("term_recall", e.Terms.Recall)
	row.addRate("term_precision", e.Terms.Precision)
	for _, name := range classes {
		row.addRate("recall_"+name, e.class(name).Recall)
		row.addRate("precision_"+name, e.class(name).Precision)
	}
}

package leaderboard

import (
	"fmt"
	"io"

	"github.com/rovertune/rovertune/internal/base/phrase"
)

// print leaves out a table without rows.
func (t table) print(out io.Writer) {
	if len(t.rows) > 1 {
		phrase.Table(out, t.rows, t.textColumns)
		fmt.Fprintln(out)
	}
}

// sharesTerms tells whether the terms of all systems are shown together.
func (b *Board) sharesTerms() bool { return b.Terms != nil && b.Rank && len(b.Entries) > 1 }

// HasDetails tells whether PrintDetails is asked for anything.
func (b *Board) HasDetails() bool {
	return len(b.Slicings) > 0 || b.Terms != nil && !b.sharesTerms() || b.shows("runs") && !b.Rank
}

// PrintDetails prints one system's runs, terms and slices.
func (b *Board) PrintDetails(out io.Writer, e *Entry) {
	if b.shows("runs") {
		b.printRuns(out, "hallucinations", "insertions", e.Hallucinations)
		b.printRuns(out, "dropouts", "deletions", e.Dropouts)
	}
	if b.Terms != nil && !b.sharesTerms() {
		classTable(e, plain).print(out)
		b.worstTable([]*Entry{e}, plain).print(out)
	}
	for i := range b.Slicings {
		b.sliceTable(e, i, plain).print(out)
	}
}

func (b *Board) printRuns(out io.Writer, title, kind string, runs *Runs) {
	if runs.Count == 0 {
		return
	}
	fmt.Fprintf(out, "%s (%d or more %s in a row): %d, with %s\n", title, b.RunLength, kind, runs.Count, phrase.Plural(runs.Words, "word"))
	for _, run := range runs.Longest {
		place := run.Recording
		if run.Start > 0 {
			place += " " + fixed(run.Start)
		}
		fmt.Fprintf(out, "%7d  %s: %s\n", run.Words, place, shortened(run.Text))
	}
	fmt.Fprintln(out)
}

// Print prints what sets the systems side by side, and last their table.
func (b *Board) Print(out io.Writer) {
	if b.sharesTerms() {
		b.worstTable(b.Entries, plain).print(out)
		b.classMatrix(plain).print(out)
	}
	t := b.systemTable(plain)
	phrase.Table(out, t.rows, t.textColumns)
	if note := b.tieNote(); note != "" {
		fmt.Fprintf(out, "\n%s\n", note)
	}
}

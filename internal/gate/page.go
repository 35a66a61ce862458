package gate

import (
	"slices"

	"github.com/rovertune/rovertune/internal/base/phrase"
)

// What a page needs of a report.

// A Table begins with its heads. Its first columns are text, and the rest numbers.
type Table struct {
	Caption     string
	Rows        [][]string
	TextColumns int
}

// Tables returns the overview, and the slices, terms and speakers of each row that has some.
func (r *Report) Tables() []Table {
	overview := r.overview(phrase.Printable)
	tables := []Table{{Rows: overview.rows, TextColumns: overview.textColumns}}
	for _, row := range r.Rows {
		if !row.needsDetails() {
			continue
		}
		// A page lists all recordings itself.
		own := *row
		own.Recordings = nil
		tables = append(tables, Table{Caption: row.Describe() + "."})
		for _, t := range r.partTables(&own, phrase.Printable) {
			tables = append(tables, Table{Rows: t.rows, TextColumns: t.textColumns})
		}
	}
	return tables
}

// Foremost returns the row to look into first, of those that both sides have: one
// that failed if there is any, and the last split's before the training split's.
// It is nil if there is none.
func (r *Report) Foremost() *Row {
	for _, verdict := range []Verdict{Fail, Pass, Ungated} {
		var found *Row
		for _, row := range slices.Backward(r.Rows) {
			if row.Verdict == verdict && row.Old != nil && row.New != nil && (found == nil || row.Split == found.Split) {
				found = row
			}
		}
		if found != nil {
			return found
		}
	}
	return nil
}

// Title names the row's output and split.
func (r *Row) Title() string { return r.title(phrase.Printable) }

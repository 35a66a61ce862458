package leaderboard

import (
	_ "embed"
	"fmt"
	"io"
	"slices"

	"github.com/rovertune/rovertune/internal/base/phrase"
	"github.com/rovertune/rovertune/internal/base/version"
	"github.com/rovertune/rovertune/internal/describe/page"
)

var (
	//go:embed page.html
	pageHTML string
	//go:embed page.css
	pageCSS string
	//go:embed tables.js
	tablesJS string
	//go:embed segments.js
	segmentsJS string
)

var pageKind = page.Kind{HTML: pageHTML, CSS: pageCSS, JS: segmentsJS + tablesJS}

// A Heading is what the page says beyond the board.
type Heading struct {
	// Reference names what the systems were scored against.
	Reference string
	// Verdict is nil except on the page of check, whose first two systems are the
	// baseline and the new release.
	Verdict *Verdict
}

// A Verdict is the gate's.
type Verdict struct {
	Passed     bool
	Conclusion string
	Notes      []string
	Tables     []VerdictTable
}

// A VerdictTable begins with its heads. It may have only a caption.
type VerdictTable struct {
	Caption     string
	Rows        [][]string
	TextColumns int
}

// content is all that the template shows.
type content struct {
	Heading
	Headline, Lead, TieNote, Rate, Version string
	// Heads name the figures after the interval.
	Heads               []string
	Rows                []pageRow
	HasSlices, HasTerms bool
	Data                pageData
}

type pageRow struct {
	*Entry
	IsTied bool
	// Bar, Low and High draw the rate and its interval, in percent of the chart.
	Bar, Low, High string
	Figures        []*float64
	RunCounts      []int
}

// WritePage writes one HTML file with the systems, slices, terms and alignments.
func (b *Board) WritePage(w io.Writer, h Heading) error {
	entries := b.Entries
	if h.Verdict == nil {
		entries = b.ordered()
	}
	c := content{Heading: h, Rate: b.Rate, Version: version.Release(), HasSlices: len(b.Slicings) > 0, HasTerms: b.Terms != nil, Data: b.pageData(entries)}
	c.Data.Gate = h.Verdict != nil
	c.Headline, c.Lead = b.headline(entries, h)
	c.TieNote = b.tieNote()
	full := 1e-9
	for _, e := range entries {
		full = max(full, e.WER)
		if e.Interval != nil {
			full = max(full, e.Interval[1])
		}
	}
	length := func(x float64) string { return fmt.Sprintf("%.1f%%", 100*x/full) }
	for _, e := range entries {
		row := pageRow{Entry: e, IsTied: b.Rank && b.mark(e) != "", Bar: length(e.WER)}
		if e.Interval != nil {
			row.Low, row.High = length(e.Interval[0]), length(e.Interval[1])
		}
		row.Figures = slices.DeleteFunc([]*float64{e.SER, e.MER, e.WIL}, func(x *float64) bool { return x == nil })
		if b.Terms != nil {
			row.Figures = append(row.Figures, e.class("").Recall, e.class("").Precision)
		}
		if b.shows("runs") {
			row.RunCounts = []int{e.Hallucinations.Count, e.Dropouts.Count}
		}
		c.Rows = append(c.Rows, row)
	}
	c.Heads = b.rateHeads(false)[5:]
	if b.Terms != nil {
		c.Heads = append(c.Heads, "Term recall", "Term precision")
	}
	if b.shows("runs") {
		c.Heads = append(c.Heads, "Hallucinations", "Dropouts")
	}
	return page.Write(w, pageKind, c)
}

func (b *Board) headline(entries []*Entry, h Heading) (headline, lead string) {
	first := entries[0]
	unit := "word"
	if b.space() == "" {
		unit = "character"
	}
	lead = fmt.Sprintf("Scored on %s in %s of %s.", phrase.Plural(first.Words, unit), phrase.Plural(len(first.system.Segments), "segment"), h.Reference)
	switch {
	case h.Verdict != nil && h.Verdict.Passed:
		return "The check passed", lead
	case h.Verdict != nil:
		return "The check failed", lead
	case len(entries) == 1:
		return fmt.Sprintf("%s has a %s of %.2f%%", first.Name, b.Rate, first.WER), lead
	}
	tied := 0
	for _, e := range entries[1:] {
		if *e.Tied {
			tied++
		}
	}
	standing := "It is significantly better than every other system. "
	if tied > 0 {
		standing = fmt.Sprintf("%s cannot be told from it. ", phrase.Plural(tied, "other system"))
	}
	return fmt.Sprintf("%s has the lowest %s, %.2f%%", first.Name, b.Rate, first.WER), standing + lead
}

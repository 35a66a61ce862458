package leaderboard

import (
	"io"
	"strings"

	"github.com/rovertune/rovertune/internal/base/phrase"
)

// WriteMarkdown writes the systems' table, and then the slices and terms.
func (b *Board) WriteMarkdown(w io.Writer) error {
	var parts []string
	add := func(heading string, t table) {
		if len(t.rows) < 2 {
			return
		}
		if heading != "" {
			parts = append(parts, "### "+heading+"\n")
		}
		parts = append(parts, phrase.MarkdownTable(t.rows, t.textColumns))
	}
	q := phrase.CodeCell
	add("", b.systemTable(q))
	if note := b.tieNote(); note != "" {
		parts = append(parts, note+"\n")
	}
	for i, s := range b.Slicings {
		heading := b.Rate + " by " + phrase.Code(s.By)
		if len(b.Entries) == 1 {
			add(heading, b.sliceTable(b.Entries[0], i, q))
		} else {
			add(heading+", with 95% intervals", b.sliceMatrix(i, q))
		}
	}
	if b.Terms != nil {
		classes := b.classMatrix(q)
		if len(b.Entries) == 1 {
			classes = classTable(b.Entries[0], q)
		}
		add("Terms", classes)
		add("", b.worstTable(b.Entries, q))
	}
	_, err := io.WriteString(w, strings.Join(parts, "\n"))
	return err
}

package score

import (
	"strings"

	"github.com/rovertune/rovertune/internal/base/phrase"
	"github.com/rovertune/rovertune/internal/score/align"
	"github.com/rovertune/rovertune/transcript"
)

// Listing lays out an alignment as rows REF and HYP, with S, D or I under each
// error and stars for a missing word. It breaks the rows at a number of columns.
func Listing(pairs []Pair, columns int) string {
	var out strings.Builder
	var rows [3][]byte
	used := 0
	flush := func() {
		for i, label := range [3]string{"REF: ", "HYP: ", "     "} {
			if line := strings.TrimRight(label+string(rows[i]), " "); line != "" {
				out.WriteString(line + "\n")
			}
			rows[i] = rows[i][:0]
		}
		used = 0
	}
	for _, pair := range pairs {
		cells := [3]string{Spelling(pair.Ref), Spelling(pair.Hyp), pair.Letter()}
		size := max(phrase.Width(cells[0]), phrase.Width(cells[1]), 1)
		switch pair.Op {
		case align.Correct:
			cells[2] = ""
		case align.Ins:
			cells[0] = strings.Repeat("*", size)
		case align.Del:
			cells[1] = strings.Repeat("*", size)
		}
		if used > 0 && len("REF: ")+used+size > columns {
			flush()
		}
		for i, cell := range cells {
			rows[i] = append(append(rows[i], cell...), strings.Repeat(" ", size+1-phrase.Width(cell))...)
		}
		used += size + 1
	}
	flush()
	return out.String()
}

// Letter is the pair's verdict: C, S, D or I.
func (p Pair) Letter() string { return "CSDI"[p.Op : p.Op+1] }

// Spelling is the text of one side of a pair; empty for no word.
func Spelling(w *transcript.Word) string {
	if w == nil {
		return ""
	}
	return w.Text
}

package score

import "github.com/rovertune/rovertune/internal/score/align"

// Counts are the words of a reference and the errors against it. wer.Counts is
// their exported form.
type Counts = align.Counts

// Totals are counts as JSON holds them, with the rate for people to read.
type Totals struct {
	Words int     `json:"words"`
	Sub   int     `json:"sub"`
	Del   int     `json:"del"`
	Ins   int     `json:"ins"`
	WER   float64 `json:"wer"`
}

// TotalsOf adds the rate to counts.
func TotalsOf(c Counts) Totals { return Totals{c.Words, c.Sub, c.Del, c.Ins, c.WER()} }

// Counts drops the rate.
func (t Totals) Counts() Counts {
	return Counts{Words: t.Words, Sub: t.Sub, Del: t.Del, Ins: t.Ins}
}

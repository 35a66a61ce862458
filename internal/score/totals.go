package score

import "github.com/rovertune/rovertune/internal/score/align"

// Totals are counts as JSON holds them, with the rate for people to read.
type Totals struct {
	Words int     `json:"words"`
	Sub   int     `json:"sub"`
	Del   int     `json:"del"`
	Ins   int     `json:"ins"`
	WER   float64 `json:"wer"`
}

// TotalsOf adds the rate to counts.
func TotalsOf(c align.Counts) Totals { return Totals{c.Words, c.Sub, c.Del, c.Ins, c.WER()} }

// Counts drops the rate.
func (t Totals) Counts() align.Counts {
	return align.Counts{Words: t.Words, Sub: t.Sub, Del: t.Del, Ins: t.Ins}
}

package report

import (
	"math"

	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/score/significance"
	"github.com/rovertune/rovertune/internal/score/slicing"
)

// A sliceTable compares the combination with the best single system, slice by slice.
type sliceTable struct {
	By            string
	Better, Worse int
	Rows          []sliceRow
}

type sliceRow struct {
	Name     string  `json:"name"`
	Words    int     `json:"words"`
	Single   float64 `json:"single"`
	Combined float64 `json:"combined"`
	// Gain is in points. Its Interval is nil where the slice has too few segments.
	Gain     float64     `json:"gain"`
	Interval *[2]float64 `json:"interval"`
}

func newSliceTables(slicings []slicing.Slicing, single, combined []score.Segment) []sliceTable {
	short := func(x float64) float64 { return math.Round(x*100) / 100 }
	var tables []sliceTable
	for _, s := range slicings {
		t := sliceTable{By: s.By, Rows: []sliceRow{}}
		for _, part := range s.Slices {
			theirs, own := part.Total(single), part.Total(combined)
			row := sliceRow{Name: part.Name, Words: own.Words, Single: short(theirs.WER()), Combined: short(own.WER()), Gain: short(theirs.WER() - own.WER())}
			if d, err := significance.Compare(part.Of(combined), part.Of(single)); err == nil {
				row.Interval = &[2]float64{short(d.Low), short(d.High)}
			}
			switch {
			case own.WER() < theirs.WER():
				t.Better++
			case own.WER() > theirs.WER():
				t.Worse++
			}
			t.Rows = append(t.Rows, row)
		}
		tables = append(tables, t)
	}
	return tables
}

package report

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/rovertune/rovertune/internal/score"
)

const (
	// plotSize is the side of the scatter plot, in the SVG's units.
	plotSize = 300
	// fewDots can all be drawn large.
	fewDots = 50
)

// recordings compare the combination with the best single system, recording by recording.
type recordings struct {
	Better, Same, Worse int
	// Rows begin with the most errors saved.
	Rows  []recordingRow
	Ticks []tick
	Dots  []dots
	// Clipped is set where some WERs lie past the plot's edge, and are drawn on it.
	Clipped bool
	// Crowded is set where dots differ in size.
	Crowded bool
}

type recordingRow struct {
	Name             string
	Single, Combined score.Counts
}

// Change is the combination's errors less the system's.
func (r recordingRow) Change() int { return r.Combined.Errors() - r.Single.Errors() }

// MarshalJSON writes a list, as there may be very many rows. The combination's
// words come last, where alternations make them differ.
func (r recordingRow) MarshalJSON() ([]byte, error) {
	name, err := json.Marshal(r.Name)
	text := fmt.Appendf(nil, "[%s,%d,%d,%d", name, r.Single.Words, r.Single.Errors(), r.Combined.Errors())
	if r.Combined.Words != r.Single.Words {
		text = fmt.Appendf(text, ",%d", r.Combined.Words)
	}
	return append(text, ']'), err
}

// dots are the marks of one colour and size, as one SVG path.
type dots struct {
	Class, Path string
}

func newRecordings(single, combined []score.Segment) recordings {
	theirs := score.GroupBy(single, "recording")
	rows := make([]recordingRow, len(theirs))
	var r recordings
	for i, own := range score.GroupBy(combined, "recording") {
		rows[i] = recordingRow{own.Name, theirs[i].Counts, own.Counts}
		switch change := rows[i].Change(); {
		case change < 0:
			r.Better++
		case change == 0:
			r.Same++
		default:
			r.Worse++
		}
	}
	r.plot(rows)
	slices.SortFunc(rows, func(a, b recordingRow) int {
		if d := a.Change() - b.Change(); d != 0 {
			return d
		}
		return cmp.Compare(a.Name, b.Name)
	})
	r.Rows = rows
	return r
}

// plot places the recordings. Those that fall on one spot share a larger dot,
// so the plot's size does not grow with their number.
func (r *recordings) plot(rows []recordingRow) {
	highest := 0.0
	for _, row := range rows {
		highest = max(highest, row.Single.WER(), row.Combined.WER())
	}
	r.Clipped = highest > 100
	axis := newScale(0, min(highest, 100), plotSize)
	r.Ticks = axis.ticks

	type spot struct{ side, x, y int }
	const pitch = 3
	place := func(c score.Counts) int { return (axis.place(c.WER()) + pitch/2) / pitch * pitch }
	crowd := map[spot]int{}
	for _, row := range rows {
		crowd[spot{cmp.Compare(row.Change(), 0), place(row.Single), plotSize - place(row.Combined)}]++
	}
	var paths [3][3][]byte
	for _, s := range slices.SortedFunc(maps.Keys(crowd), func(a, b spot) int { return cmp.Or(a.x-b.x, a.y-b.y, a.side-b.side) }) {
		size := 0
		switch n := crowd[s]; {
		case len(rows) <= fewDots:
			size = min(n, 2)
		case n >= 10:
			size = 2
		case n >= 3:
			size = 1
		}
		r.Crowded = r.Crowded || size > 0 && crowd[s] > 1
		paths[size][s.side+1] = fmt.Appendf(paths[size][s.side+1], "M%d %dh0", s.x, s.y)
	}
	for size, sides := range slices.Backward(paths[:]) {
		for side, path := range sides {
			if path != nil {
				r.Dots = append(r.Dots, dots{[]string{"good", "plain", "bad"}[side] + " size" + strconv.Itoa(size), string(path)})
			}
		}
	}
}

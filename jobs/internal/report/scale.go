package report

import (
	"fmt"
	"math"
	"strconv"
)

// A length is a share of a chart's width, as SVG takes it: "37.5%".
type length string

func lengthOf(x, full float64) length {
	if full <= 0 {
		return "0"
	}
	return length(fmt.Sprintf("%.1f%%", min(max(x, 0)/full, 1)*100))
}

// A scale is a plot's axis of WERs. It counts in hundredths of a point, so that
// every processor draws the same plot.
type scale struct {
	from, to, size int
	ticks          []tick
}

// A tick is a round value on an axis: At from its start, or Down from its end.
type tick struct {
	Label    string
	At, Down int
}

// newScale returns an axis that reaches from low to high, and ends on ticks.
func newScale(low, high float64, size int) scale { return newFineScale(low, high, size, 5) }

// newFineScale is newScale with up to about so many steps.
func newFineScale(low, high float64, size, steps int) scale {
	s := scale{from: int(math.Floor(low * 100)), to: int(math.Ceil(high * 100)), size: size}
	step := 10
	for i := 0; (s.to-s.from)/step > steps; i++ {
		step = step * []int{4, 5, 4}[i%3] / 2 // 10, 20, 50, 100...
	}
	s.from = s.from / step * step
	s.to = max((s.to+step-1)/step*step, s.from+step)
	for value := s.from; value <= s.to; value += step {
		at := (value - s.from) * size / (s.to - s.from)
		s.ticks = append(s.ticks, tick{strconv.FormatFloat(float64(value)/100, 'f', -1, 64), at, size - at})
	}
	return s
}

// place puts a WER that lies past the axis on its end.
func (s scale) place(wer float64) int {
	return (min(int(math.Round(wer*100)), s.to) - s.from) * s.size / (s.to - s.from)
}

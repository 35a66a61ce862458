package search

import (
	"slices"

	"github.com/rovertune/rovertune/grid"
	"github.com/rovertune/rovertune/internal/score"
)

// An inertDetector finds, in one pass, the axes that change no count. Under each
// setting of the slower axes, every value of such an axis is followed by the
// same sequence of counts; sequences are compared by their hashes.
type inertDetector struct {
	space Space
	axes  []axisState // those that have changed nothing so far
}

type axisState struct {
	axis        int
	parent      grid.Range // the points under one setting of the slower axes
	end         int64      // where the axis's present value ends
	hash, first uint64
	isFirst     bool
	compared    bool
}

func newInertDetector(space Space) *inertDetector {
	w := &inertDetector{space: space}
	for axis := range space.Point(0) {
		w.axes = append(w.axes, axisState{axis: axis})
	}
	return w
}

func (w *inertDetector) see(r grid.Range, c score.Counts) {
	const prime = 0x9e3779b97f4a7c15
	mixed := ((uint64(c.Sub)*prime+uint64(c.Del))*prime+uint64(c.Ins))*prime + 1
	for k := len(w.axes) - 1; k >= 0; k-- {
		if a := &w.axes[k]; !a.see(w.space, r, mixed) {
			w.axes = slices.Delete(w.axes, k, k+1)
		}
	}
}

// see tells whether the axis has still changed nothing.
func (a *axisState) see(space Space, r grid.Range, counts uint64) bool {
	for at := r.From; at < r.To; {
		if at >= a.end {
			a.isFirst = at >= a.parent.To
			if a.isFirst {
				a.parent = space.Span(at, a.axis)
			}
			a.end, a.hash = space.Span(at, a.axis+1).To, 0
		}
		stop := min(r.To, a.end)
		if a.isFirst && a.end == a.parent.To { // a single value
			at = stop
			continue
		}
		for ; at < stop; at++ {
			a.hash = (a.hash ^ a.hash>>29 ^ counts) * 0xbf58476d1ce4e5b9
		}
		switch {
		case at < a.end:
		case a.isFirst:
			a.first = a.hash
		case a.hash != a.first:
			return false
		default:
			a.compared = true
		}
	}
	return true
}

func (w *inertDetector) inert(p grid.Point) []string {
	var names []string
	for _, a := range w.axes {
		if a.compared {
			names = append(names, p[a.axis].Axis)
		}
	}
	return names
}

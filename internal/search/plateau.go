package search

import (
	"slices"
	"sort"
)

// Inmost picks from points, which must ascend, the one that lies deepest inside
// them. A point's margin on a numeric axis is how far it can move either way and
// stay among them; the largest smallest margin wins, then the next, then the
// first point.
func (g *Grid) Inmost(points []int64) int64 {
	axes := len(g.dimensions)
	// below and above count the steps down and up that stay among points.
	below, above := make([]int32, len(points)*axes), make([]int32, len(points)*axes)
	type link struct{ from, to, axis int32 }
	var links []link
	inner := make([]bool, len(points)*axes)
	for k, i := range points {
		n, offset := g.root, i
		for axis := range axes {
			position, first := n.locate(offset)
			child := n.child(position)
			if position > 0 && n.values[position-1].Name == "" && len(n.children) == 1 {
				inner[k*axes+axis] = position < len(n.values)-1
				low := int(max(0, int64(k)-child.size))
				if j := low + sort.Search(k-low, func(j int) bool { return points[low+j] >= i-child.size }); points[j] == i-child.size {
					below[k*axes+axis] = below[j*axes+axis] + 1
					links = append(links, link{int32(j), int32(k), int32(axis)})
				}
			}
			n, offset = child, offset-first
		}
	}
	for _, l := range slices.Backward(links) {
		above[int(l.from)*axes+int(l.axis)] = above[int(l.to)*axes+int(l.axis)] + 1
	}
	var best int64
	bestMargins, margins := []int32(nil), make([]int32, axes)
	for k, i := range points {
		for axis := range margins {
			at := k*axes + axis
			margins[axis] = 2 * min(below[at], above[at])
			if inner[at] {
				margins[axis]++ // of two neighbours, prefer the one off the range's end
			}
		}
		slices.Sort(margins)
		if k == 0 || slices.Compare(margins, bestMargins) > 0 {
			best, bestMargins = i, append(bestMargins[:0], margins...)
		}
	}
	return best
}

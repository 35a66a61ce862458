package search

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"sort"

	"github.com/rovertune/rovertune/grid"
)

// A List is some points of a grid, sorted so that those that share costly work
// lie together. It is a Space.
type List struct {
	points []grid.Point
	costly int
	// grid is set in the list of a stage.
	grid *Grid
}

func comparePoints(p, q grid.Point) int {
	return slices.CompareFunc(p, q, func(a, b grid.Setting) int { return a.Value.Compare(b.Value) })
}

// Size is the number of points.
func (l *List) Size() int64 { return int64(len(l.points)) }

// Point returns point number i.
func (l *List) Point(i int64) grid.Point { return l.points[i] }

// Span returns the points that agree with point i on the first so many axes.
func (l *List) Span(i int64, axes int) grid.Range {
	first := func(least int) int64 {
		return int64(sort.Search(len(l.points), func(k int) bool { return comparePoints(l.points[k][:axes], l.points[i][:axes]) >= least }))
	}
	return grid.Range{From: first(0), To: first(1)}
}

// Group returns the points that share their costly work with point i.
func (l *List) Group(i int64) grid.Range { return l.Span(i, l.costly) }

// Blocks returns the points of r in order, joined where only the last axis differs.
func (l *List) Blocks(r grid.Range) []grid.Block {
	var blocks []grid.Block
	for i := r.From; i < r.To; i++ {
		p := l.points[i]
		if last := len(p) - 1; i > r.From && last >= l.costly && slices.Equal(p[:last], l.points[i-1][:last]) {
			line := &blocks[len(blocks)-1][last]
			line.Values = append(line.Values, p[last].Value)
		} else {
			blocks = append(blocks, p.Block())
		}
	}
	return blocks
}

// Digest tells this list from one with other points.
func (l *List) Digest() string {
	sum := sha256.New()
	for _, p := range l.points {
		var seen grid.Point
		for axis, setting := range p {
			if l.grid == nil || !l.grid.dimensions[axis].Unseen {
				seen = append(seen, setting)
			}
		}
		fmt.Fprintln(sum, key(seen))
	}
	return fmt.Sprintf("%x", sum.Sum(nil)[:8])
}

func key(p grid.Point) string {
	var text []byte
	for _, s := range p {
		text = append(append(text, s.Value.String()...), 0)
	}
	return string(text)
}

package search

import (
	"math"
	"slices"

	"github.com/rovertune/rovertune/grid"
)

// A Dimension is an axis and its place in a grid.
type Dimension struct {
	grid.Axis
	// Costly marks an axis at whose every value work must be done anew. A group
	// is the points that agree on all axes up to the last costly one.
	Costly bool
	// Selector marks an axis whose value Narrow of a later axis looks at.
	Selector bool
	// Unseen marks an axis with one value that Choose and a List's digest pass over. A
	// method can gain such an axis, and its stored searches still draw the same points.
	Unseen bool
	// Narrow, if set, returns the values that the axis takes under the given
	// values of the earlier selectors.
	Narrow func(selectors grid.Point) []grid.Value
}

// A Grid numbers the points of its dimensions, the last varying fastest.
type Grid struct {
	dimensions []Dimension
	costly     int // how many leading axes make a group
	root       *node
	// neighbours, if set, is as in SetNeighbours.
	neighbours func(position int) []int
}

// A node is an axis under one choice of the earlier selectors. The values of an
// axis that selects nothing share one child, which keeps any grid small.
type node struct {
	values   []grid.Value
	children []*node
	size     int64
}

var leaf = &node{size: 1}

// NewGrid returns the grid of the dimensions.
func NewGrid(dimensions ...Dimension) *Grid {
	g := &Grid{dimensions: dimensions}
	for depth, d := range dimensions {
		if d.Costly {
			g.costly = depth + 1
		}
	}
	g.root = g.grow(0, nil)
	return g
}

// SetNeighbours tells a Refiner which values of the first axis, by position, are like each other.
func (g *Grid) SetNeighbours(neighbours func(position int) []int) { g.neighbours = neighbours }

func (g *Grid) grow(depth int, selectors grid.Point) *node {
	if depth == len(g.dimensions) {
		return leaf
	}
	d := g.dimensions[depth]
	values := d.Values
	if d.Narrow != nil {
		values = d.Narrow(selectors)
	}
	if !d.Selector {
		child := g.grow(depth+1, selectors)
		n := &node{values: values, children: []*node{child}, size: math.MaxInt64}
		if count := int64(len(values)); count == 0 || child.size <= math.MaxInt64/count {
			n.size = count * child.size
		}
		return n
	}
	n := &node{}
	for _, v := range values {
		if child := g.grow(depth+1, append(slices.Clip(selectors), grid.Setting{Axis: d.Name, Value: v})); child.size > 0 {
			n.values, n.children = append(n.values, v), append(n.children, child)
			n.size += min(child.size, math.MaxInt64-n.size)
		}
	}
	return n
}

func (n *node) child(position int) *node { return n.children[min(position, len(n.children)-1)] }

// locate returns the position of the value that holds the node's point i, and
// the number of that value's first point.
func (n *node) locate(i int64) (position int, first int64) {
	if len(n.children) == 1 {
		stride := n.children[0].size
		return int(i / stride), i - i%stride
	}
	for ; i >= first+n.children[position].size; position++ {
		first += n.children[position].size
	}
	return position, first
}

// Size is the number of points, or math.MaxInt64 if there are more. In that
// case only Choose is of use.
func (g *Grid) Size() int64 { return g.root.size }

// Point returns point number i.
func (g *Grid) Point(i int64) grid.Point {
	p := make(grid.Point, len(g.dimensions))
	n := g.root
	for depth := range p {
		position, first := n.locate(i)
		p[depth] = grid.Setting{Axis: g.dimensions[depth].Name, Value: n.values[position]}
		n, i = n.child(position), i-first
	}
	return p
}

// Choose builds a point an axis at a time. pick gets the axis's number and the
// values that it takes under the earlier choices, and returns a position.
func (g *Grid) Choose(pick func(axis int, values []grid.Value) int) grid.Point {
	p := make(grid.Point, len(g.dimensions))
	n := g.root
	for depth := range p {
		position := 0
		if !g.dimensions[depth].Unseen {
			position = pick(depth, n.values)
		}
		p[depth] = grid.Setting{Axis: g.dimensions[depth].Name, Value: n.values[position]}
		n = n.child(position)
	}
	return p
}

// Span returns the points that agree with point i on the first so many axes.
func (g *Grid) Span(i int64, axes int) grid.Range {
	n, from := g.root, int64(0)
	for range axes {
		position, first := n.locate(i - from)
		n, from = n.child(position), from+first
	}
	return grid.Range{From: from, To: from + n.size}
}

// Group returns the points that share their costly work with point i.
func (g *Grid) Group(i int64) grid.Range { return g.Span(i, g.costly) }

// Blocks returns the points of r, in order, as few blocks. No block reaches
// over two groups.
func (g *Grid) Blocks(r grid.Range) []grid.Block {
	var blocks []grid.Block
	var visit func(n *node, prefix grid.Block, from, to int64)
	visit = func(n *node, prefix grid.Block, from, to int64) {
		depth := len(prefix)
		if n == leaf {
			blocks = append(blocks, slices.Clone(prefix))
			return
		}
		for from < to {
			position, first := n.locate(from)
			child, whole := n.child(position), 0
			if from == first && depth >= g.costly && child.isProduct() {
				for position+whole < len(n.values) && first+int64(whole+1)*child.size <= to && child.equal(n.child(position+whole)) {
					whole++
				}
			}
			here := append(prefix, grid.Axis{Name: g.dimensions[depth].Name, Values: n.values[position : position+max(whole, 1)]})
			if whole == 0 {
				visit(child, here, from-first, min(to-first, child.size))
				from = first + child.size
				continue
			}
			for m := child; m != leaf; m = m.children[0] {
				here = append(here, grid.Axis{Name: g.dimensions[len(here)].Name, Values: m.values})
			}
			blocks = append(blocks, slices.Clone(here))
			from += int64(whole) * child.size
		}
	}
	if r.Len() > 0 {
		visit(g.root, make(grid.Block, 0, len(g.dimensions)), r.From, r.To)
	}
	return blocks
}

// isProduct tells whether the node's points are a plain product of axes.
func (n *node) isProduct() bool {
	return n == leaf || n.children[0].isProduct() &&
		!slices.ContainsFunc(n.children[1:], func(c *node) bool { return !c.equal(n.children[0]) })
}

func (n *node) equal(m *node) bool {
	return n == m || n.size == m.size && slices.Equal(n.values, m.values) && slices.EqualFunc(n.children, m.children, (*node).equal)
}

package search

import (
	"math/rand/v2"
	"slices"

	"github.com/rovertune/rovertune/grid"
)

// A sampler draws points of a grid. It counts in positions along an axis, so that
// unevenly spaced values are searched as the user spaced them.
type sampler struct {
	grid   *Grid
	random *rand.Rand
	// reach is the longest step, in thousandths of an axis.
	reach int
}

// anywhere draws evenly, but for a bias to the ends of each range, where a
// setting often changes its meaning (a weight of 0, an alpha of 1).
func (m *sampler) anywhere() grid.Point {
	return m.grid.Choose(func(_ int, values []grid.Value) int {
		if m.random.IntN(10) == 0 && values[0].Name == "" {
			return m.random.IntN(2) * (len(values) - 1)
		}
		return m.random.IntN(len(values))
	})
}

// near draws a point close to one of the starts, the better ones more often.
func (m *sampler) near(starts [][]grid.Point) grid.Point {
	pick := func() grid.Point {
		plateau := starts[min(m.random.IntN(len(starts)), m.random.IntN(len(starts)))]
		return plateau[m.random.IntN(len(plateau))]
	}
	from, other := pick(), pick()
	var free []int
	m.grid.Choose(func(axis int, values []grid.Value) int {
		if len(values) > 1 {
			free = append(free, axis)
		}
		return position(values, from[axis].Value)
	})
	if len(free) == 0 {
		return m.anywhere()
	}
	move, only := m.random.IntN(8), free[m.random.IntN(len(free))]
	return m.grid.Choose(func(axis int, values []grid.Value) int {
		at := position(values, from[axis].Value)
		switch {
		case at < 0: // the axis came into use with another selector
			return m.random.IntN(len(values))
		case move == 0 && axis == only: // anywhere along one axis
			return m.random.IntN(len(values))
		case move <= 2: // a step along one axis
			if axis == only && move > 0 {
				return m.step(axis, values, at)
			}
		case move <= 4: // a cross of two starts
			if theirs := position(values, other[axis].Value); theirs >= 0 && m.random.IntN(2) == 0 {
				at = theirs
			}
			if axis == only && values[at].Name == "" {
				return m.step(axis, values, at)
			}
		case axis == only || values[at].Name == "" && m.random.IntN(len(free)) < 2: // a step along a few axes
			return m.step(axis, values, at)
		}
		return at
	})
}

func (m *sampler) step(axis int, values []grid.Value, at int) int {
	if axis == 0 && m.grid.neighbours != nil {
		if near := m.grid.neighbours(at); len(near) > 0 {
			return near[m.random.IntN(len(near))]
		}
	}
	if values[at].Name != "" {
		return m.random.IntN(len(values))
	}
	size := 1 + m.random.IntN(1+len(values)*m.reach/1000)
	return min(max(at+size*(2*m.random.IntN(2)-1), 0), len(values)-1)
}

// reaches tells whether q is within two steps of p on every axis.
func (m *sampler) reaches(p, q grid.Point) bool {
	near := true
	m.grid.Choose(func(axis int, values []grid.Value) int {
		from, to := position(values, p[axis].Value), position(values, q[axis].Value)
		if from != to && (to < 0 || values[from].Name != "" || values[to].Name != "" || max(from-to, to-from) > 1+2*len(values)*m.reach/1000) {
			near = false
		}
		return from
	})
	return near
}

// position finds v among an axis's values, whose numbers ascend after its names.
func position(values []grid.Value, v grid.Value) int {
	if v.Name != "" {
		return slices.Index(values, v)
	}
	if i, ok := slices.BinarySearchFunc(values, v, grid.Value.Compare); ok {
		return i
	}
	return -1
}

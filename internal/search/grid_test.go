package search

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rovertune/rovertune/grid"
)

func steps(n int) []grid.Value {
	values := make([]grid.Value, n)
	for i := range values {
		values[i] = grid.Number(float64(i))
	}
	return values
}

// randomDimensions makes axes of which some are narrowed, even to nothing, by
// the selectors before them.
func randomDimensions(random *rand.Rand) []Dimension {
	dimensions := make([]Dimension, 1+random.IntN(5))
	costly := random.IntN(len(dimensions) + 1)
	for i := range dimensions {
		values := steps(1 + random.IntN(4))
		d := Dimension{Axis: grid.Axis{Name: fmt.Sprint("axis", i), Values: values}, Costly: i < costly, Selector: random.IntN(3) == 0}
		if random.IntN(3) == 0 {
			d.Narrow = func(selectors grid.Point) []grid.Value {
				keep := len(values)
				for _, s := range selectors {
					keep += s.Value.Int()
				}
				return values[:keep%(len(values)+1)]
			}
		}
		dimensions[i] = d
	}
	return dimensions
}

func listPlainly(dimensions []Dimension, prefix, selectors grid.Point) []grid.Point {
	if len(dimensions) == 0 {
		return []grid.Point{slices.Clone(prefix)}
	}
	d, points := dimensions[0], []grid.Point(nil)
	values := d.Values
	if d.Narrow != nil {
		values = d.Narrow(selectors)
	}
	for _, v := range values {
		chosen := selectors
		if d.Selector {
			chosen = append(slices.Clip(selectors), grid.Setting{Axis: d.Name, Value: v})
		}
		points = append(points, listPlainly(dimensions[1:], append(prefix, grid.Setting{Axis: d.Name, Value: v}), chosen)...)
	}
	return points
}

func TestPointsAndBlocksFollowThePlainListing(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 500 {
		dimensions := randomDimensions(random)
		g, want := NewGrid(dimensions...), listPlainly(dimensions, nil, nil)
		if g.Size() != int64(len(want)) {
			t.Fatalf("Size = %d, want %d", g.Size(), len(want))
		}
		from := random.Int64N(g.Size() + 1)
		r := grid.Range{From: from, To: from + random.Int64N(g.Size()-from+1)}
		at := r.From
		for _, b := range g.Blocks(r) {
			if group := g.Group(at); at+int64(b.Size()) > group.To {
				t.Fatalf("block at %d with %d points leaves its group %v", at, b.Size(), group)
			}
			for i := range b.Size() {
				if !slices.Equal(b.Point(i), want[at]) || !slices.Equal(g.Point(at), want[at]) {
					t.Fatalf("point %d is %v in its block and %v in the grid, want %v", at, b.Point(i), g.Point(at), want[at])
				}
				at++
			}
		}
		if at != r.To {
			t.Fatalf("blocks of %v end at %d", r, at)
		}
	}
}

func TestAWholeProductIsOneBlock(t *testing.T) {
	g := NewGrid(Dimension{Axis: grid.Axis{Name: "a", Values: steps(3)}, Selector: true}, Dimension{Axis: grid.Axis{Name: "b", Values: steps(101)}})
	if blocks := g.Blocks(grid.Range{From: 0, To: g.Size()}); len(blocks) != 1 {
		t.Errorf("got %d blocks", len(blocks))
	}
}

func TestSizeSaturates(t *testing.T) {
	g := NewGrid(slices.Repeat([]Dimension{{Axis: grid.Axis{Name: "a", Values: steps(1000)}}}, 9)...)
	if g.Size() != math.MaxInt64 {
		t.Errorf("Size = %d", g.Size())
	}
}

func TestInmostLiesInsideThePlateau(t *testing.T) {
	for _, picture := range [][]string{
		{"##.....", "##..###", "....#X#", "....###"},
		{".......", ".##X##.", "......."},
		{"#######", "###X###", "#######"},
		{"#X....."},
		{"#####..", "#X#....", "###....", "#......"},
	} {
		g := NewGrid(Dimension{Axis: grid.Axis{Name: "row", Values: steps(len(picture))}}, Dimension{Axis: grid.Axis{Name: "column", Values: steps(7)}})
		var plateau []int64
		var want int64
		for i := range g.Size() {
			cell := picture[i/7][i%7]
			if cell != '.' {
				plateau = append(plateau, i)
			}
			if cell == 'X' {
				want = i
			}
		}
		if got := g.Inmost(plateau); got != want {
			t.Errorf("%q: got %v, want %v", picture, g.Point(got), g.Point(want))
		}
	}
}

package search

import (
	"slices"
	"testing"

	"github.com/rovertune/rovertune/grid"
	"github.com/rovertune/rovertune/internal/score"
)

func cube(steps int) *Grid {
	var values []grid.Value
	for i := range steps {
		values = append(values, grid.Number(float64(i)))
	}
	return NewGrid(
		Dimension{Axis: grid.Axis{Name: "vote", Values: []grid.Value{grid.Name("average"), grid.Name("share")}}},
		Dimension{Axis: grid.Axis{Name: "x", Values: values}},
		Dimension{Axis: grid.Axis{Name: "y", Values: values}},
	)
}

// valleys has its least value, 0, in a slanted valley, and a shallower one as a lure.
func valleys(p grid.Point) int {
	x, y := p.Get("x").Int(), p.Get("y").Int()
	if p.Get("vote").Name == "average" {
		return 40 + ((x-20)*(x-20)+(y-80)*(y-80))/20
	}
	return ((x-70)*(x-70) + 4*(x-y-37)*(x-y-37)) / 4
}

func search(g *Grid, budget, seed int64) (keys []string, least, stages int) {
	s := NewRefiner(g, 0, budget, seed)
	for points := s.Next(); points != nil; points = s.Next() {
		counts := make([]score.Counts, points.Size())
		for i, p := range points.points {
			counts[i].Sub, keys = valleys(p), append(keys, key(p))
		}
		s.Record(points, counts)
		stages++
	}
	return keys, s.tried[0].counts.Errors(), stages
}

func TestMostSeedsFindANarrowValleyBesideABroadOne(t *testing.T) {
	g, found := cube(101), 0
	for seed := range int64(20) {
		keys, least, stages := search(g, g.Size()/50, seed)
		if distinct := len(slices.Compact(slices.Sorted(slices.Values(keys)))); stages > Stages || distinct != len(keys) || int64(distinct) > g.Size()/50 {
			t.Errorf("seed %d: %d stages and %d points, %d of them distinct", seed, stages, len(keys), distinct)
		}
		if least == 0 {
			found++
		}
	}
	if found < 16 {
		t.Errorf("%d of 20 seeds found the least value", found)
	}
}

func TestTheSeedAloneDecidesThePoints(t *testing.T) {
	first, _, _ := search(cube(101), 200, 1)
	again, _, _ := search(cube(101), 200, 1)
	other, _, _ := search(cube(101), 200, 2)
	if !slices.Equal(first, again) || slices.Equal(first, other) {
		t.Error("equal seeds should try equal points, and other seeds others")
	}
}

func TestAGridWithinTheBudgetIsListedInOneStage(t *testing.T) {
	if keys, _, stages := search(cube(5), 100, 1); len(keys) != 50 || stages != 1 {
		t.Errorf("%d points in %d stages, want 50 in 1", len(keys), stages)
	}
}

package search

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/rovertune/rovertune/internal/testkit/testenv"
)

func TestListHasEachAllowedSetOnce(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		c := Choice{
			Prices:   rapid.SliceOfN(rapid.Int64Range(0, 9), 1, 8).Draw(t, "prices"),
			Sizes:    rapid.SliceOfNDistinct(rapid.IntRange(1, 5), 1, 3, rapid.ID).Draw(t, "sizes"),
			MaxPrice: rapid.Int64Range(0, 30).Draw(t, "cap"),
		}
		all := Set(1)<<len(c.Prices) - 1
		c.Required = Set(rapid.Uint8().Draw(t, "a")&rapid.Uint8().Draw(t, "b")) & all
		var want []Set
		for set := Set(1); set <= all; set++ {
			if set&c.Required == c.Required && slices.Contains(c.Sizes, set.Len()) && c.Price(set) <= c.MaxPrice {
				want = append(want, set)
			}
		}
		if got := slices.Sorted(slices.Values(c.List(1000))); !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

func TestTheScreenFindsTheBestOfTooManySetsToList(t *testing.T) {
	c := Choice{Prices: slices.Repeat([]int64{1}, 64), Sizes: []int{3, 7}, MaxPrice: math.MaxInt64, Required: Set(0).With(5)}
	own := make([]int, 64)
	for system := range own {
		own[system] = 200 - system
	}
	counted := 0
	sets, err := c.Screen(10, own, func(sets []Set) (errors []int, err error) {
		counted += len(sets)
		for _, set := range sets {
			left := 1000
			for _, system := range set.Systems() {
				left -= system
			}
			errors = append(errors, left)
		}
		return errors, nil
	})
	if err != nil || len(sets) != 10 || counted > 20_000 {
		t.Fatalf("%d sets after %d counts: %v", len(sets), counted, err)
	}
	for i, want := range [][]int{{5, 58, 59, 60, 61, 62, 63}, {5, 62, 63}} {
		if !slices.Equal(sets[i].Systems(), want) {
			t.Errorf("set %d is %v, want %v", i, sets[i].Systems(), want)
		}
	}
}

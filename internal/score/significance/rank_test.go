package significance_test

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/score/significance"
)

// simulated returns systems with the given error rates, on recordings that differ in length and difficulty.
func simulated(random *rand.Rand, recordings int, rates ...float64) [][]score.Segment {
	systems := make([][]score.Segment, len(rates))
	for r := range recordings {
		words, difficulty := 50+random.IntN(200), 0.5+random.Float64()
		for i, rate := range rates {
			errors := int(float64(words) * rate * difficulty * (0.5 + random.Float64()))
			systems[i] = append(systems[i], score.Segment{Recording: strconv.Itoa(r), Counts: score.Counts{Words: words, Sub: errors}})
		}
	}
	return systems
}

func TestEquallyGoodSystemsAreSeldomToldApart(t *testing.T) {
	const trials = 300
	random := rand.New(rand.NewPCG(5, 6))
	alarms := 0
	for range trials {
		standings := significance.Rank(simulated(random, 33, slices.Repeat([]float64{0.1}, 20)...))
		if slices.ContainsFunc(standings, func(s significance.Standing) bool { return !s.Tied() }) {
			alarms++
		}
	}
	t.Logf("%d false alarms in %d trials", alarms, trials)
	// The level is 5%, and so few trials may miss it by two standard errors.
	if alarms > 22 {
		t.Error("that is too many")
	}
}

func TestRankTellsWorseSystemsFromTheBest(t *testing.T) {
	systems := simulated(rand.New(rand.NewPCG(7, 8)), 60, 0.2, 0.1, 0.101, 0.15)
	got := significance.Rank(append(systems, systems[0]))
	for i, tied := range []bool{false, true, true, false, false} {
		if got[i].Tied() != tied {
			t.Errorf("system %d has p = %v", i, *got[i].P)
		}
	}
	if got[0].Rank != 4 || got[4].Rank != 4 || got[3].Rank != 3 {
		t.Errorf("got %+v", got)
	}
	if few := significance.Rank(simulated(rand.New(rand.NewPCG(7, 8)), 3, 0.1, 0.5)); few[1].P != nil || few[1].Rank != 2 {
		t.Errorf("three segments were tested: %+v", few)
	}
}

func TestHolm(t *testing.T) {
	if got := significance.Holm([]float64{0.04, 0.01, 0.03, 0.9}); !slices.Equal(got, []float64{0.09, 0.04, 0.09, 0.9}) {
		t.Errorf("got %v", got)
	}
}

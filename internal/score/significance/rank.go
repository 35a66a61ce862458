package significance

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/rovertune/rovertune/internal/score"
)

// A Standing is a system's place among many.
type Standing struct {
	// Rank counts from 1. Equal WERs share a rank.
	Rank int
	// P is the chance that any two of equally good systems differ as much as this
	// one does from the best. It is nil where there is too little data.
	P *float64
}

// Tied tells whether the system cannot be told from the best.
func (s Standing) Tied() bool { return s.P == nil || *s.P > Level }

// Rank orders systems by their segments for one reference, and tests each
// against the best.
//
// Which system is the best is itself a matter of chance, so the correction is
// for all pairs, as in the model confidence set (Hansen, Lunde and Nason 2011).
// A pair's statistic is Σd / sqrt(Σd²) over the differences d of the units that
// Compare draws. Its distribution comes from random signs for the units, the same
// for all pairs, and the p-values from the step-down method of Westfall and Young.
func Rank(systems [][]score.Segment) []Standing {
	standings := make([]Standing, len(systems))
	rates := make([]float64, len(systems))
	for i, segments := range systems {
		rates[i] = score.Total(segments).WER()
	}
	sorted := slices.Sorted(slices.Values(rates))
	for i, rate := range rates {
		below, _ := slices.BinarySearch(sorted, rate)
		standings[i].Rank = below + 1
	}
	best := slices.Index(rates, sorted[0])
	var ps []*float64
	if shares := unitErrors(systems); shares != nil {
		ps = stepDown(shares, best)
	} else {
		ps = byMatchedPairs(systems, best)
	}
	for i := range standings {
		standings[i].P = ps[i]
		if standings[i].Rank == 1 {
			standings[i].P = new(1.0)
		}
	}
	return standings
}

// unitErrors returns each unit's part of each system's WER; nil if there are too few units.
func unitErrors(systems [][]score.Segment) [][]float64 {
	_, unitOf, count := chooseUnits(systems[0])
	if count < score.MinUnits || slices.ContainsFunc(systems, func(s []score.Segment) bool { return len(s) != len(unitOf) }) {
		return nil
	}
	shares := make([][]float64, len(systems))
	for i, segments := range systems {
		errors := make([]int, min(count, maxDrawn))
		for k, unit := range unitOf {
			errors[unit%maxDrawn] += segments[k].Errors()
		}
		words := totalWords(segments)
		for _, n := range errors {
			shares[i] = append(shares[i], perCent(n, words))
		}
	}
	return shares
}

func stepDown(shares [][]float64, best int) []*float64 {
	sums := flippedSums(shares)
	distances := make([]float64, len(shares))
	order := make([]int, len(shares))
	for i := range shares {
		order[i] = i
		distances[i] = math.Abs(sums[i][0]-sums[best][0]) / spread(shares[i], shares[best])
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(distances[a], distances[b]) })

	// largest has each draw's largest statistic among the systems so far.
	largest := make([]float64, draws+1)
	asLarge := make([]int, len(shares))
	for k, i := range order {
		for _, other := range order[:k] {
			size := spread(shares[i], shares[other])
			for draw := range largest {
				largest[draw] = max(largest[draw], math.Abs(sums[i][draw]-sums[other][draw])/size)
			}
		}
		for _, t := range largest {
			if t >= distances[i]-1e-9 {
				asLarge[i]++
			}
		}
	}
	ps := make([]*float64, len(shares))
	most := 0
	for _, i := range slices.Backward(order) {
		most = max(most, asLarge[i])
		ps[i] = new(float64(most) / (draws + 1))
	}
	return ps
}

func spread(a, b []float64) float64 {
	sum := 0.0
	for u := range a {
		sum += float64((a[u] - b[u]) * (a[u] - b[u]))
	}
	return max(math.Sqrt(sum), 1e-9)
}

// flippedSums sums each system's shares under random signs. Draw 0 flips none.
func flippedSums(shares [][]float64) [][]float64 {
	sums := make([][]float64, len(shares))
	for i := range sums {
		sums[i] = make([]float64, draws+1)
	}
	random := rand.NewPCG(1993, 2011)
	signs := slices.Repeat([]float64{1}, len(shares[0]))
	for draw := range draws + 1 {
		for i, own := range shares {
			sum := 0.0
			for u, share := range own {
				sum += float64(signs[u] * share)
			}
			sums[i][draw] = sum
		}
		for u := range signs {
			signs[u] = float64(random.Uint64()>>63*2) - 1
		}
	}
	return sums
}

// byMatchedPairs serves a few long recordings, with Bonferroni's correction for all pairs.
func byMatchedPairs(systems [][]score.Segment, best int) []*float64 {
	ps := make([]*float64, len(systems))
	pairs := float64(len(systems) * (len(systems) - 1) / 2)
	for i, segments := range systems {
		if len(segments) != len(systems[best]) {
			continue
		}
		if test := MatchedPairs(systems[best], segments); test.Enough() {
			ps[i] = new(fourDigits(min(1, test.P*pairs)))
		}
	}
	return ps
}

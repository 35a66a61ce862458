package significance

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/rovertune/rovertune/internal/score"
)

// Rise returns the chance that b's errors exceed a's by this much if the two are
// equally good. a and b are the same segments.
//
// It serves where many parts of a test set are tested at once: a correction for
// 100 slices needs p-values far below the bootstrap's least. It is a one-sided,
// paired t test on the units that Compare draws. The variance is never taken to
// be less than if each error came or went on its own. With too few units that is
// all that is known, and the test is a sign test on the errors.
func Rise(a, b []score.Segment) float64 {
	_, unitOf, count := chooseUnits(b)
	changes := make([]int, count)
	words := make([]int, count)
	for i, unit := range unitOf {
		changes[unit] += b[i].Errors() - a[i].Errors()
		words[unit] += b[i].Words
	}
	rise, moved := 0, 0
	for _, change := range changes {
		rise += change
		moved += max(change, -change)
	}
	if rise <= 0 {
		return 1
	}
	if count < score.MinUnits {
		// Errors that a unit gains and loses cancel in its count, so all of them may have moved.
		return fourDigits(binomialP(score.Total(a).Errors(), score.Total(b).Errors()) / 2)
	}
	total := totalWords(b)
	variance := 0.0
	for unit, change := range changes {
		residual := float64(change) - float64(float64(rise)*fraction(words[unit], total))
		variance += float64(residual * residual)
	}
	n := float64(count)
	variance = max(variance*n/(n-1), float64(moved))
	return fourDigits(distuv.StudentsT{Sigma: 1, Nu: n - 1}.CDF(-float64(rise) / math.Sqrt(variance)))
}

// Holm corrects p-values for their number. If all that are at most some level are
// taken as findings, the chance of any false one is at most that level.
func Holm(ps []float64) []float64 {
	order := make([]int, len(ps))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(ps[a], ps[b]) })
	corrected := make([]float64, len(ps))
	highest := 0.0
	for k, i := range order {
		highest = max(highest, min(1, ps[i]*float64(len(ps)-k)))
		corrected[i] = fourDigits(highest)
	}
	return corrected
}

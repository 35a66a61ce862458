package search

import "github.com/rovertune/rovertune/internal/score"

// A FoldBest is the point with the fewest Errors outside one fold. One for each
// fold is all that cross-validation needs of a range of points.
type FoldBest struct {
	At     int64 `json:"at"`
	Errors int   `json:"errors"`
}

// Beats orders points by errors. Of equals it prefers one at random, as the first
// would lie at the edge of their plateau, but always the same one: the result
// does not depend on how the points were cut into ranges.
func (b FoldBest) Beats(other FoldBest) bool {
	if b.Errors != other.Errors {
		return b.Errors < other.Errors
	}
	const golden = 0x9e3779b97f4a7c15 // Fibonacci hashing
	return uint64(b.At+1)*golden < uint64(other.At+1)*golden
}

// BestByFold takes the counts of the points from the given number on, and each
// fold's errors at those points.
func BestByFold(from int64, counts []score.Counts, folds [][]int32) []FoldBest {
	var best []FoldBest
	for fold, errors := range folds {
		for i, c := range counts {
			own := FoldBest{At: from + int64(i), Errors: c.Errors() - int(errors[i])}
			if i == 0 {
				best = append(best, own)
			} else if own.Beats(best[fold]) {
				best[fold] = own
			}
		}
	}
	return best
}

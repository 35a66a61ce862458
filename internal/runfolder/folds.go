package runfolder

import "github.com/rovertune/rovertune/internal/search"

// BestByFold returns each fold's best among the finished points, or nil if they
// were not counted by fold.
func (c *Counts) BestByFold() (best []search.FoldBest) {
	for _, r := range c.records {
		for fold, own := range r.Folds {
			if fold == len(best) {
				best = append(best, own)
			} else if own.Beats(best[fold]) {
				best[fold] = own
			}
		}
	}
	return best
}

package describe

import (
	"fmt"
	"strings"

	"github.com/rovertune/rovertune/grid"
	"github.com/rovertune/rovertune/results"
)

// Price writes a price with two decimals or as many as it has, and a number of systems with none.
func Price(f *results.Frontier, price float64) string {
	text := grid.Number(price).String()
	if _, decimals, _ := strings.Cut(text, "."); f.Priced && len(decimals) < 2 {
		return fmt.Sprintf("%.2f", price)
	}
	return text
}

// CheapestAsGood says which step of a frontier is enough. Steps count from 1.
func CheapestAsGood(f *results.Frontier) string {
	step, best := f.Steps[f.CheapestAsGood], f.Steps[len(f.Steps)-1]
	switch {
	case len(f.Steps) == 1:
		return "No set is both dearer and better than this one."
	case f.CheapestAsGood == len(f.Steps)-1 && f.Steps[0].Gain.P == nil:
		return fmt.Sprintf("There are too few segments in %s to tell whether a cheaper set is as good as the best.", f.Split)
	case f.CheapestAsGood == len(f.Steps)-1:
		return fmt.Sprintf("On %s, every cheaper set here is worse than the best, beyond the noise.", f.Split)
	}
	return fmt.Sprintf("Set %d is the cheapest that is as good as the best on %s, within the noise: %.2f%% at a price of %s, against %.2f%% at %s.",
		f.CheapestAsGood+1, f.Split, step.Splits[f.Split].WER(), Price(f, step.Price), best.Splits[f.Split].WER(), Price(f, best.Price))
}

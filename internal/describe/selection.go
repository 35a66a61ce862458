package describe

import (
	"fmt"

	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/results"
)

// ValidationRows returns a header and then a row for each search, the simplest
// first, of a run that has a Selection.
func ValidationRows(s *results.Summary) [][]string {
	rows := [][]string{{"search", score.Rate(s.Unit, s.Metric), "errors", "behind", "noise"}}
	least := s.Searches[s.Selection.Fewest].Validation.Errors
	for _, name := range s.Selection.Order {
		v := s.Searches[name].Validation
		row := []string{name, fmt.Sprintf("%.2f", v.WER), fmt.Sprint(v.Errors), fmt.Sprint(v.Errors - least), fmt.Sprintf("%.1f", v.Noise)}
		if v.Optimistic {
			row[0] += " (not cross-validated)"
		}
		rows = append(rows, row)
	}
	return rows
}

// PicksOneSystem tells whether a search's frontier is just the best single system,
// and so shows nothing that the search itself does not.
func PicksOneSystem(f *results.Frontier) bool {
	return !f.Priced && len(f.Steps) == 1 && len(f.Steps[0].Chosen) == 1
}

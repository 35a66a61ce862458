package report

import (
	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/jobs/internal/outcome"
)

const shownRewrites = 50

// rewrites are the first of those that a search learned.
type rewrites struct {
	Search string
	Top    []method.Replacement
	Count  int
}

func newRewrites(run *outcome.Run) (all []rewrites) {
	for _, s := range run.Searches {
		if s.Fitted != nil && len(s.Fitted.Rewrites) > 0 {
			rules := s.Fitted.Rewrites
			all = append(all, rewrites{s.Name, rules[:min(len(rules), shownRewrites)], len(rules)})
		}
	}
	return all
}

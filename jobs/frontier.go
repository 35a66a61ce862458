package jobs

import (
	"context"
	"fmt"

	"github.com/rovertune/rovertune/grid"
	"github.com/rovertune/rovertune/internal/config"
	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/internal/search"
	"github.com/rovertune/rovertune/jobs/internal/choose"
	"github.com/rovertune/rovertune/jobs/internal/outcome"
)

func (e *experiment) choiceTask(s *searchRun, errors []int) choose.Task {
	return choose.Task{
		Config: e.config, Search: s.Search, Train: e.countedOn(s), Errors: errors, Sets: s.sets, Warn: e.warn,
		Store: func(name string) method.Store { return e.store(fmt.Sprint("search", s.number, "-", name)) },
	}
}

// concludeSets concludes each set on the frontier as a search of its own. The
// last of them, which has the fewest errors, is the result.
func (e *experiment) concludeSets(ctx context.Context, s *searchRun, sets *choose.Search, table search.Table, partial bool) (*outcome.Search, error) {
	whole, err := search.NewResult(table, false)
	if err != nil {
		return nil, err
	}
	minima, err := table.Minima()
	if err != nil {
		return nil, err
	}
	frontier := &outcome.Frontier{Search: s.Search, Result: whole}
	whole.Labels = map[grid.Value]string{}
	rows := map[search.Set]grid.Range{}
	for _, m := range minima {
		set := sets.Set(m.Value)
		rows[set] = m.Points
		whole.Labels[m.Value] = config.SetName(sets.Names(set))
		frontier.Tried = append(frontier.Tried, search.Tried{Set: set, Errors: m.Errors})
	}
	steps := s.Choice.Frontier(frontier.Tried)
	for i, step := range steps {
		narrow := sets.Narrow(step.Set)
		own := rows[step.Set]
		part := table.Part(own, narrow.Grid, func(p grid.Point) grid.Point { return choose.NarrowPoint(narrow, p) })
		result := &outcome.Search{Search: narrow}
		result.Result, err = search.NewResult(part, !partial && !s.Refine)
		if err != nil {
			return nil, err
		}
		result.Fitted, err = sets.Fit(ctx, table.Space.Point(own.From+result.Result.BestAt))
		if err != nil {
			return nil, err
		}
		if err := e.apply(ctx, result, sets.Ranking(step.Set), outcome.StepDir(s.Name, i), partial); err != nil {
			return nil, err
		}
		frontier.Steps = append(frontier.Steps, outcome.Step{Search: result, Price: s.Choice.Price(step.Set)})
	}
	best := *frontier.Steps[len(steps)-1].Search
	best.Frontier = frontier
	return &best, best.StoreFrontier(e.folder, partial)
}

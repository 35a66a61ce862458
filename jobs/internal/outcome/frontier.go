package outcome

import (
	"context"
	"os"
	"path"
	"slices"
	"strconv"

	"github.com/rovertune/rovertune/grid"
	"github.com/rovertune/rovertune/internal/base/parallel"
	"github.com/rovertune/rovertune/internal/base/safefile"
	"github.com/rovertune/rovertune/internal/config"
	"github.com/rovertune/rovertune/internal/runfolder"
	"github.com/rovertune/rovertune/internal/search"
	"github.com/rovertune/rovertune/internal/vote"
	"github.com/rovertune/rovertune/results"
)

// A Frontier is what a search that chooses found of all its sets.
type Frontier struct {
	// Search and Result are over all sets.
	Search *config.Search
	Result *search.Result
	Tried  []search.Tried
	// Steps are the sets that beat all that cost no more, from the cheapest on.
	Steps []Step
}

// A Step is a set on the frontier, as a search of its own.
type Step struct {
	*Search
	// Price is in millionths.
	Price int64
}

// StepDir is the folder, in the run folder, of a step's settings.
func StepDir(search string, step int) string {
	return path.Join(safefile.Name(search), "frontier", strconv.Itoa(step+1))
}

// StoreFrontier writes the search's own best.toml, and removes the steps of an earlier, longer frontier.
func (s *Search) StoreFrontier(folder *runfolder.Folder, partial bool) error {
	for step := len(s.Frontier.Steps); ; step++ {
		stale := folder.Path(StepDir(s.Name, step))
		if _, err := os.Stat(stale); err != nil {
			break
		}
		if err := os.RemoveAll(stale); err != nil {
			return err
		}
	}
	_, err := s.StoreParams(folder, safefile.Name(s.Name), partial)
	return err
}

// chosen lists the search's systems in the order in which they are merged.
func (s *Search) chosen() []string {
	settings := s.Params.Settings
	if settings.Point.Get(vote.OrderAxis).Name != "best-first" {
		return settings.Systems
	}
	var names []string
	for _, i := range settings.Ranking {
		names = append(names, settings.Systems[i])
	}
	return names
}

// addFrontier completes the summary of a search that chooses.
func (r *Run) addFrontier(ctx context.Context, s *Search, summary *results.Search) error {
	f := s.Frontier
	at := min(1, len(r.Splits)-1)
	frontier := &results.Frontier{
		Priced: f.Search.Choice.Priced, Screened: f.Search.Choice.Screened, Sets: len(f.Tried),
		Split: r.Splits[at].Name(), Steps: make([]results.FrontierStep, len(f.Steps)),
	}
	err := parallel.For(ctx, r.Workers, len(f.Steps), func(_, i int) (err error) {
		step := f.Steps[i]
		out := &frontier.Steps[i]
		*out = results.FrontierStep{
			Chosen: step.chosen(), Price: grid.Value{Fixed: step.Price}.Float(), Best: step.best(),
			Params: path.Join(StepDir(s.Name, i), runfolder.BestFile),
			Splits: r.bySplit(func(split int) *Output { return step.Outputs[split] }),
		}
		out.Interval, err = interval(step.Outputs[at])
		if err != nil {
			return err
		}
		out.Gain, err = gain(s.Outputs[at], step.Outputs[at])
		out.Gain.Over = config.SetName(s.chosen())
		return err
	})
	if err != nil {
		return err
	}
	for i := range frontier.Steps {
		frontier.Steps[i].AsGood = asGood(frontier.Steps[i], frontier.Steps[len(f.Steps)-1], frontier.Split)
	}
	frontier.CheapestAsGood = slices.IndexFunc(frontier.Steps, func(step results.FrontierStep) bool { return step.AsGood })
	summary.Chosen, summary.Frontier = s.chosen(), frontier
	summary.Points, summary.Plateau = f.Result.Points, f.Result.Plateau
	return nil
}

// asGood tells whether a step's loss against the best is within the noise. That it
// is not significant is not enough: a set that wrecks one recording is far
// worse, and yet so uneven that no test can tell.
func asGood(step, best results.FrontierStep, split string) bool {
	switch {
	case step.Gain.Points >= 0:
		return true
	case step.Gain.P == nil || step.Gain.Significant:
		return false
	}
	return best.Interval == nil || step.Splits[split].WER() <= best.Interval[1]
}

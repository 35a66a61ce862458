package jobs

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rovertune/rovertune/grid"
	"github.com/rovertune/rovertune/internal/base/phrase"
	"github.com/rovertune/rovertune/internal/runfolder"
	"github.com/rovertune/rovertune/internal/search"
)

// A storedStage is what the folder holds of a search's current stage.
type storedStage struct {
	*stage
	stored  *runfolder.Counts
	missing []grid.Range
}

// readStages reads every shard file of the current stages, and no input.
func (e *experiment) readStages() ([]storedStage, error) {
	var stages []storedStage
	for _, s := range e.searches {
		found, err := e.readStage(s)
		if err != nil {
			return nil, err
		}
		e.warnAll(found.stored.Unusable)
		stages = append(stages, found)
	}
	return stages, nil
}

// readStage finds no point missing only if the whole search is done.
func (e *experiment) readStage(s *searchRun) (storedStage, error) {
	for {
		st, err := e.currentStage(s)
		if err != nil {
			return storedStage{}, err
		}
		stored, err := e.folder.ReadCounts(st.key, everything)
		if err != nil {
			return storedStage{}, err
		}
		// The stage's last file may have shown between the two readings.
		if missing := stored.Missing(st.all()); len(missing) > 0 || !st.mayGoOn() {
			return storedStage{st, stored, missing}, nil
		}
	}
}

// unfinished holds the stages that lack points. It is the error of a merge that came too early.
type unfinished []storedStage

func gapsIn(stages []storedStage) (gaps unfinished) {
	for _, s := range stages {
		if len(s.missing) > 0 {
			gaps = append(gaps, s)
		}
	}
	return gaps
}

func (e *experiment) gaps() (unfinished, error) {
	stages, err := e.readStages()
	return gapsIn(stages), err
}

// shardIsDone tells whether a shard is known to have none of the missing points.
func (gaps unfinished) shardIsDone(p runfolder.Heartbeat) bool {
	for _, g := range gaps {
		i := slices.IndexFunc(p.Assignments, func(d runfolder.Assignment) bool { return d.StageKey == g.key })
		if i < 0 || pointsIn(p.Assignments[i].Without(g.missing)) < p.Assignments[i].Len() {
			return false
		}
	}
	return true
}

// stages returns the numbers, from 1, of the stages that may be left.
func (gaps unfinished) stages() []int {
	first, last := search.Stages, 0
	for _, g := range gaps {
		end := g.key.Stage + 1
		if g.refiner != nil && g.refiner.Left() > g.space.Size() {
			end = search.Stages
		}
		first, last = min(first, g.key.Stage+1), max(last, end)
	}
	var stages []int
	for stage := first; stage <= last; stage++ {
		stages = append(stages, stage)
	}
	return stages
}

// list has a line for each search.
func (gaps unfinished) list() string {
	var text strings.Builder
	for _, g := range gaps {
		fmt.Fprintf(&text, "\n  search %q", g.search.Name)
		if g.refiner != nil {
			fmt.Fprintf(&text, ", stage %d of at most %d", g.key.Stage+1, search.Stages)
		}
		fmt.Fprintf(&text, ": %d of %d points are missing: %s", pointsIn(g.missing), g.space.Size(), phrase.List(g.missing))
	}
	return text.String()
}

func (gaps unfinished) Error() string {
	var text strings.Builder
	text.WriteString("the run is not finished" + gaps.list())
	if slices.ContainsFunc(gaps, func(g storedStage) bool { return g.refiner != nil }) {
		text.WriteString("\nEach stage of a refining search needs a round of all shards.")
	}
	text.WriteString("\nRun the missing shards, or train without --shard; merge --partial takes the best so far")
	return text.String()
}

func pointsIn(ranges []grid.Range) (points int64) {
	for _, r := range ranges {
		points += r.Len()
	}
	return points
}

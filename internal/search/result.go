package search

import (
	"errors"
	"maps"
	"math"
	"slices"

	"github.com/rovertune/rovertune/grid"
	"github.com/rovertune/rovertune/internal/score"
)

const (
	maxRows = 1_000_000
	// maxPlateau is how many equally good points are looked at to find their middle.
	maxPlateau = 1 << 18
)

// A Table is a search's points and their counts.
type Table struct {
	Space Space
	// Scan visits each counted point once, in order, in runs of equal counts.
	Scan func(visit func(grid.Range, score.Counts)) error
}

// InMemory returns the table that has counts for each point of space.
func InMemory(space Space, counts []score.Counts) Table {
	return Table{space, func(visit func(grid.Range, score.Counts)) error {
		for i, c := range counts {
			visit(grid.Range{From: int64(i), To: int64(i) + 1}, c)
		}
		return nil
	}}
}

// A Result is what one pass over a table finds.
type Result struct {
	Table
	// Points is how many were counted, and Plateau how many share the fewest errors.
	Points, Plateau int64
	// Best is the chosen point, number BestAt, with its Counts.
	Best   grid.Point
	BestAt int64
	Counts score.Counts
	// Inert names the axes with several values, none of which changed any count.
	Inert []string
	// Labels, if set, replaces the values of the first axis in grid.csv.
	Labels map[grid.Value]string

	// grid.csv takes the points with fewer errors than cut, and atCut with as many.
	cut   int
	atCut int64
}

// NewResult ranks a table. Inert is looked for only if the table is a whole grid.
func NewResult(table Table, whole bool) (*Result, error) {
	t := &Result{Table: table}
	var plateau []int64
	var plateauCounts []score.Counts
	histogram := map[int]int64{}
	var detector *inertDetector
	if whole {
		detector = newInertDetector(table.Space)
	}
	least := math.MaxInt
	err := table.Scan(func(r grid.Range, c score.Counts) {
		t.Points += r.Len()
		histogram[c.Errors()] += r.Len()
		if c.Errors() < least {
			least = c.Errors()
			plateau = plateau[:0]
			plateauCounts = plateauCounts[:0]
		}
		for i := r.From; c.Errors() == least && i < r.To && len(plateau) < maxPlateau; i++ {
			plateau, plateauCounts = append(plateau, i), append(plateauCounts, c)
		}
		if whole {
			detector.see(r, c)
		}
	})
	if err != nil {
		return nil, err
	}
	if t.Points == 0 {
		return nil, errors.New("no point has been counted")
	}
	t.BestAt, t.Plateau = table.Space.Inmost(plateau), histogram[least]
	k, _ := slices.BinarySearch(plateau, t.BestAt)
	t.Best, t.Counts = table.Space.Point(t.BestAt), plateauCounts[k]
	if whole {
		t.Inert = detector.inert(t.Best)
	}
	room := int64(maxRows)
	for _, errors := range slices.Sorted(maps.Keys(histogram)) {
		t.cut, t.atCut = errors, min(room, histogram[errors])
		room -= t.atCut
		if room == 0 {
			break
		}
	}
	return t, nil
}

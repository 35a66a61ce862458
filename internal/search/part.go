package search

import (
	"github.com/rovertune/rovertune/grid"
	"github.com/rovertune/rovertune/internal/score"
)

// Part returns the points of r, which agree on the first axis, as a table of
// their own. They are points of g, and convert gives each its axes.
func (t Table) Part(r grid.Range, g *Grid, convert func(grid.Point) grid.Point) Table {
	part := Table{Space: g}
	if whole, listed := t.Space.(*List); listed {
		list := &List{costly: g.costly}
		for _, p := range whole.points[r.From:r.To] {
			list.points = append(list.points, convert(p))
		}
		part.Space = list
	}
	part.Scan = func(visit func(grid.Range, score.Counts)) error {
		return t.Scan(func(run grid.Range, c score.Counts) {
			if from, to := max(run.From, r.From), min(run.To, r.To); from < to {
				visit(grid.Range{From: from - r.From, To: to - r.From}, c)
			}
		})
	}
	return part
}

// A Minimum is the fewest errors among the points that share a value of the first axis.
type Minimum struct {
	Value  grid.Value
	Points grid.Range
	Errors int
}

// Minima returns one for each value of the first axis at which a point was counted.
func (t Table) Minima() ([]Minimum, error) {
	var minima []Minimum
	err := t.Scan(func(r grid.Range, c score.Counts) {
		for at := r.From; at < r.To; {
			if len(minima) == 0 || at >= minima[len(minima)-1].Points.To {
				minima = append(minima, Minimum{t.Space.Point(at)[0].Value, t.Space.Span(at, 1), c.Errors()})
			}
			last := &minima[len(minima)-1]
			last.Errors = min(last.Errors, c.Errors())
			at = last.Points.To
		}
	})
	return minima, err
}

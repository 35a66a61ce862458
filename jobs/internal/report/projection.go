package report

import (
	"math"
	"slices"

	"github.com/rovertune/rovertune/grid"
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/search"
)

const noPoint = math.MaxInt32

// A projection finds, for every pair of axes, the fewest errors over all other
// axes. It takes a line of the last axis at a time, so that a point costs one
// step an axis, not one a pair, and its memory is that of the planes.
type projection struct {
	space  search.Space
	axes   []*binnedAxis
	last   *binnedAxis
	planes [][][]int32 // laid out like heatMap.Planes

	line grid.Range
	// whole is set where the line is the last axis's numbers, all of them.
	whole bool
	// bins places the line on the slower axes.
	bins []int
	// along is the line's errors by bin, of which those from low to high are set.
	along     []int32
	low, high int
}

func newProjection(space search.Space, axes []*binnedAxis) *projection {
	p := &projection{space: space, axes: axes, last: axes[len(axes)-1], planes: make([][][]int32, len(axes)), bins: make([]int, len(axes)-1)}
	for j, fast := range axes {
		for _, slow := range axes[:j] {
			p.planes[j] = append(p.planes[j], slices.Repeat([]int32{noPoint}, len(slow.from)*len(fast.from)))
		}
	}
	p.along = slices.Repeat([]int32{noPoint}, len(p.last.from))
	p.low, p.high = len(p.along), -1
	return p
}

func (p *projection) scan(t *search.Result) error {
	err := t.Scan(func(r grid.Range, c score.Counts) {
		excess := int32(min(c.Errors()-t.Counts.Errors(), noPoint-1))
		for at := r.From; at < r.To; {
			if at >= p.line.To {
				p.endLine()
				p.beginLine(at)
			}
			if !p.whole {
				bin := p.last.binOf(p.space.Point(at))
				p.mark(bin, bin, excess)
				at++
				continue
			}
			end := min(r.To, p.line.To)
			p.mark(int(at-p.line.From)/p.last.numbersPerBin, int(end-1-p.line.From)/p.last.numbersPerBin, excess)
			at = end
		}
	})
	p.endLine()
	return err
}

func (p *projection) beginLine(at int64) {
	p.line = p.space.Span(at, p.last.place)
	p.whole = p.last.names == 0 && p.line.Len() == int64(len(p.last.Values))
	point := p.space.Point(at)
	for i := range p.bins {
		p.bins[i] = p.axes[i].binOf(point)
	}
}

func (p *projection) mark(low, high int, excess int32) {
	p.low, p.high = min(p.low, low), max(p.high, high)
	for bin := low; bin <= high; bin++ {
		p.along[bin] = min(p.along[bin], excess)
	}
}

func (p *projection) endLine() {
	if p.high < p.low {
		return
	}
	marked := p.along[p.low : p.high+1]
	least := slices.Min(marked)
	for i, bin := range p.bins {
		row := p.planes[len(p.bins)][i][bin*len(p.along)+p.low:]
		for k, excess := range marked {
			row[k] = min(row[k], excess)
		}
		for j := i + 1; j < len(p.bins); j++ {
			cell := &p.planes[j][i][bin*len(p.axes[j].from)+p.bins[j]]
			*cell = min(*cell, least)
		}
	}
	for k := range marked {
		marked[k] = noPoint
	}
	p.low, p.high = len(p.along), -1
}

// plane returns the cells of the axes i < j, without the bins that are not shown.
func (p *projection) plane(i, j int) cells {
	rows, columns := p.axes[i].shownBins(), p.axes[j].shownBins()
	plane := make(cells, 0, rows*columns)
	for row := range rows {
		for _, excess := range p.planes[j][i][row*len(p.axes[j].from):][:columns] {
			if excess == noPoint {
				excess = -1
			}
			plane = append(plane, excess)
		}
	}
	return plane
}

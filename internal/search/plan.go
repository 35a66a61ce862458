package search

import (
	"math"
	"sort"
	"time"

	"github.com/rovertune/rovertune/grid"
)

// A Space numbers the points of a stage: a whole grid, or a list from it. The
// methods are those of Grid.
type Space interface {
	Inmost(points []int64) int64
	Size() int64
	Point(i int64) grid.Point
	Blocks(r grid.Range) []grid.Block
	Group(i int64) grid.Range
	Span(i int64, axes int) grid.Range
}

const (
	// maxChunkPoints bounds a worker's memory.
	maxChunkPoints = 1 << 18
	// Costs are sampled at about this many places, however large the space.
	samples = 1 << 13
)

// A Plan knows what the points of a space cost, in seconds of one core.
type Plan struct {
	space Space
	axes  int
	even  int
	cost  func(grid.Point) (setup, each time.Duration)
	marks []mark
}

// A mark holds the cost of all the points before it.
type mark struct {
	at     int64
	before float64
}

// NewPlan returns the plan for a space. Points that agree on the first "even" axes
// are taken to cost the same.
func NewPlan(space Space, even int, cost func(grid.Point) (setup, each time.Duration)) *Plan {
	p := &Plan{space: space, even: even, cost: cost, marks: []mark{{}}}
	size := space.Size()
	if size > 0 {
		p.axes = len(space.Point(0))
	}
	stride, total := size/samples+1, 0.0
	for at := int64(0); at < size; {
		end := space.Span(at+min(stride, size-at)-1, even).To
		setup, each := p.costAt(at)
		group := space.Group(at)
		groups := 0.0
		if at == group.From {
			groups = 1
		}
		if end > group.To {
			groups += math.Ceil(float64(end-group.To) / float64(group.Len()))
		}
		total += float64(setup*groups) + float64(each*float64(end-at))
		p.marks = append(p.marks, mark{end, total})
		at = end
	}
	return p
}

func (p *Plan) costAt(i int64) (setup, each float64) {
	s, e := p.cost(p.space.Point(i))
	return float64(s) / 1e9, float64(max(e, 1)) / 1e9
}

// before is the cost of the points below i.
func (p *Plan) before(i int64) float64 {
	k := sort.Search(len(p.marks), func(k int) bool { return p.marks[k].at >= i })
	if k == 0 {
		return 0
	}
	low, high := p.marks[k-1], p.marks[k]
	return low.before + float64(float64(i-low.at)/float64(high.at-low.at)*(high.before-low.before))
}

// Cost estimates the seconds that one core takes for the ranges.
func (p *Plan) Cost(ranges ...grid.Range) float64 {
	total := 0.0
	for _, r := range ranges {
		total += p.before(r.To) - p.before(r.From)
	}
	return total
}

// Shards returns the points of each of n shards. Every process finds the same ones.
func (p *Plan) Shards(n int) []grid.Range {
	shards, at := make([]grid.Range, n), int64(0)
	for i := range shards {
		shards[i] = grid.Range{From: at, To: max(at, p.boundary(i+1, n))}
		at = shards[i].To
	}
	return shards
}

// boundary returns where the first i of n shards end. It moves to the edge of a
// group where that unbalances them little, or by less than the setup it saves.
func (p *Plan) boundary(i, n int) int64 {
	size := p.space.Size()
	if i >= n || size == 0 {
		return size
	}
	share := p.before(size) / float64(n)
	target := float64(share * float64(i))
	at := int64(sort.Search(int(size)-1, func(k int) bool { return p.before(int64(k)+1) > target }))
	group := p.space.Group(at)
	setup, _ := p.costAt(at)
	back, ahead := target-p.before(group.From), p.before(group.To)-target
	switch {
	case min(back, ahead) > max(setup, share/10):
		return at
	case back <= ahead:
		return group.From
	}
	return group.To
}

// Chunk returns a first part of r that costs about budget seconds. It holds
// whole groups where it can, and else enough of one to be worth its setup.
func (p *Plan) Chunk(r grid.Range, budget float64) grid.Range {
	at := r.From
	spent := 0.0
	setup := 0.0
	lastGroup := r.From // where the chunk's last group begins
	for at < r.To {
		ownSetup, each := p.costAt(at)
		if at == r.From || at == p.space.Group(at).From {
			if at > r.From && spent >= budget {
				break
			}
			lastGroup, setup = at, ownSetup
			spent += setup
		}
		room := int64(min(float64(maxChunkPoints-(at-r.From)), (max(budget, 3*setup)-spent)/each))
		end := min(p.space.Span(at, p.even).To, r.To)
		if end-at > room {
			switch {
			case lastGroup > r.From:
				at = lastGroup
			case at == r.From:
				at = p.roundDown(at, min(end, at+max(room, 1)))
			}
			break
		}
		spent += each * float64(end-at)
		at = end
	}
	return grid.Range{From: r.From, To: at}
}

// roundDown moves end back to where the slowest possible axis changes value,
// so that sweeps get whole lines and planes.
func (p *Plan) roundDown(from, end int64) int64 {
	for axes := 1; axes < p.axes && end < p.space.Size(); axes++ {
		if edge := p.space.Span(end, axes).From; edge > from {
			return edge
		}
	}
	return end
}

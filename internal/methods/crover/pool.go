package crover

import "github.com/rovertune/rovertune/grid"

// A pool is a way of adding up scores in millionths.
type pool uint8

const (
	meanPool pool = iota
	harmonicPool
	maximumPool
	sumPool
)

func poolOf(coherence string) pool {
	switch coherence {
	case harmonic:
		return harmonicPool
	case maximum:
		return maximumPool
	case sum:
		return sumPool
	}
	return meanPool
}

// harmonicFloor stands in for lower scores in a harmonic mean, so that a zero
// weighs heavily but leaves the other scores a say.
const harmonicFloor = grid.One / 100

// A total is some scores on their way through a pool.
type total struct{ value, count int64 }

// add takes in a score so many times.
func (p pool) add(t total, score, times int64) total {
	switch {
	case times == 0:
		return t
	case p == maximumPool:
		return p.join(t, total{score, times})
	case p == harmonicPool:
		score = grid.One * grid.One / max(score, harmonicFloor)
	}
	return total{t.value + score*times, t.count + times}
}

func (p pool) join(a, b total) total {
	if p == maximumPool { // its scores are never negative
		return total{max(a.value, b.value), a.count + b.count}
	}
	return total{a.value + b.value, a.count + b.count}
}

// result returns what t comes to, or noContext if it is empty.
func (p pool) result(t total) int64 {
	switch {
	case t.count == 0:
		return noContext
	case p == meanPool:
		return t.value / t.count
	case p == harmonicPool:
		return grid.One * grid.One / (t.value / t.count)
	}
	return t.value
}

func (p pool) of(scores []int64) int64 {
	var t total
	for _, score := range scores {
		t = p.add(t, score, 1)
	}
	return p.result(t)
}

package lattice

import (
	"container/heap"
	"slices"

	"github.com/rovertune/rovertune/internal/words/vocab"
)

// A Path leads from a lattice's start to its end.
type Path struct {
	Arcs  []int32
	Score float64
}

// NBest returns the best paths of up to n different word sequences, the best
// first. Paths that differ only in times, silence or case count as one.
//
// It is an A* search whose estimate is exact, over pairs of a node and the words
// before it. Each pair is expanded once, so the many paths that repeat a
// sequence are never listed.
func (l *Lattice) NBest(scores []float64, n int) []Path {
	type state struct{ node, prefix int32 }
	type extension struct {
		prefix int32
		word   vocab.ID
	}
	best, _ := l.toEnd(new(trellis), scores)
	first := firstArcs(len(l.Times), l.Arcs)
	classes := l.classes(new(vocab.Vocabulary))
	prefixes := map[extension]int32{}
	expanded := map[state]bool{}

	var paths []Path
	q := &pathQueue{steps: []pathStep{{arc: -1}}, open: []int32{0}}
	for len(paths) < n && q.Len() > 0 {
		at := q.take()
		step := q.steps[at]
		here := state{prefix: step.prefix}
		if step.arc >= 0 {
			a := l.Arcs[step.arc]
			here.node = a.To
			if classes[a.Word] != vocab.Null {
				e := extension{step.prefix, classes[a.Word]}
				if prefixes[e] == 0 {
					prefixes[e] = int32(len(prefixes) + 1)
				}
				here.prefix = prefixes[e]
			}
		}
		if expanded[here] {
			continue
		}
		expanded[here] = true
		if int(here.node) == len(l.Times)-1 {
			paths = append(paths, Path{q.trace(at), best[0] - step.loss})
		}
		for i := first[here.node+1] - 1; i >= first[here.node]; i-- {
			loss := best[here.node] - (scores[i] + best[l.Arcs[i].To])
			q.add(pathStep{loss: step.loss + loss, before: at, arc: i, prefix: here.prefix})
		}
	}
	return paths
}

// A pathStep is a partial path. Its loss is how far its best completion falls
// short of the best path: exactly zero along best arcs, so rounding cannot make
// the search wander among equals.
type pathStep struct {
	loss        float64
	before, arc int32
	prefix      int32 // of the words before arc
}

// A pathQueue yields the step with the least loss; of equals, the newest.
type pathQueue struct {
	steps []pathStep
	open  []int32
}

func (q *pathQueue) Len() int      { return len(q.open) }
func (q *pathQueue) Swap(i, j int) { q.open[i], q.open[j] = q.open[j], q.open[i] }
func (q *pathQueue) Less(i, j int) bool {
	a, b := q.steps[q.open[i]].loss, q.steps[q.open[j]].loss
	return a < b || a == b && q.open[i] > q.open[j]
}

// Push and Pop pass no values, which would each be allocated.
func (q *pathQueue) Push(any) { q.open = append(q.open, int32(len(q.steps)-1)) }
func (q *pathQueue) Pop() any { q.open = q.open[:len(q.open)-1]; return nil }

func (q *pathQueue) add(step pathStep) {
	q.steps = append(q.steps, step)
	heap.Push(q, nil)
}

func (q *pathQueue) take() int32 {
	top := q.open[0]
	heap.Pop(q)
	return top
}

func (q *pathQueue) trace(at int32) []int32 {
	var arcs []int32
	for ; q.steps[at].arc >= 0; at = q.steps[at].before {
		arcs = append(arcs, q.steps[at].arc)
	}
	slices.Reverse(arcs)
	return arcs
}

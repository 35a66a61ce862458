package lattice

import (
	"errors"
	"math"
	"slices"
	"strings"
	"time"
)

const (
	// maxTime keeps frame numbers, and sums over frames, inside their integers.
	maxTime = 1000 * time.Hour
	// logZero is the score of the impossible, as in HTK. It is finite so that
	// scores can be scaled and subtracted.
	logZero = -1e10
	// maxScore keeps scaled path scores finite.
	maxScore = 1e15
)

var (
	errCycle  = errors.New("the links form a cycle")
	errNoPath = errors.New("no path leads from the start to the end")
)

// A draft is a lattice as a file gives it: its nodes in any order, and perhaps
// with dead ends and cycles.
type draft struct {
	Lattice
	start, end int32
	numbers    map[string]int32 // of Words
}

func newDraft(id, path string, lmScale float64) *draft {
	return &draft{
		Lattice: Lattice{ID: id, Path: path, Words: []string{""}, LMScale: lmScale},
		numbers: map[string]int32{"": 0, "!NULL": 0, "<eps>": 0},
	}
}

func (d *draft) word(spelling string) int32 {
	number, ok := d.numbers[spelling]
	if !ok {
		spelling = strings.Clone(spelling) // or it would keep its whole line alive
		number = int32(len(d.Words))
		d.Words = append(d.Words, spelling)
		d.numbers[spelling] = number
	}
	return number
}

func (d *draft) addNode(t time.Duration) int32 {
	d.Times = append(d.Times, t)
	return int32(len(d.Times) - 1)
}

// addArc adds an arc that is no link of the file.
func (d *draft) addArc(a Arc) {
	d.Arcs = push(d.Arcs, a)
	if d.Given != nil {
		d.Given = append(d.Given, 1)
	}
	if d.Phones != nil {
		d.Phones = append(d.Phones, nil)
	}
}

// byOrigin lists the arcs of node n, in the file's order, as index[first[n]:first[n+1]].
func (d *draft) byOrigin() (first, index []int32) {
	first = firstArcs(len(d.Times), d.Arcs)
	next := slices.Clone(first)
	index = make([]int32, len(d.Arcs))
	for i := range d.Arcs {
		from := d.Arcs[i].From
		index[next[from]] = int32(i)
		next[from]++
	}
	return first, index
}

// sortNodes returns the nodes in topological order: the file's, if that is one.
func (d *draft) sortNodes(first, index []int32) ([]int32, error) {
	entering := make([]int32, len(d.Times))
	sorted := true
	for i := range d.Arcs {
		entering[d.Arcs[i].To]++
		sorted = sorted && d.Arcs[i].From < d.Arcs[i].To
	}
	order := make([]int32, 0, len(d.Times))
	for n, count := range entering {
		if sorted || count == 0 {
			order = append(order, int32(n))
		}
	}
	for k := 0; !sorted && k < len(order); k++ {
		for _, i := range index[first[order[k]]:first[order[k]+1]] {
			to := d.Arcs[i].To
			entering[to]--
			if entering[to] == 0 {
				order = append(order, to)
			}
		}
	}
	if len(order) < len(d.Times) {
		return nil, errCycle
	}
	return order, nil
}

// finish sorts the draft and trims what lies on no path from start to end. It
// counts what it mends in notes.
func (d *draft) finish(notes *notes) (*Lattice, error) {
	l := d.Lattice
	if len(d.Times) == 0 {
		l.Times = []time.Duration{0}
		return &l, nil
	}
	first, index := d.byOrigin()
	order, err := d.sortNodes(first, index)
	if err != nil {
		return nil, err
	}
	reached, alive := make([]bool, len(order)), make([]bool, len(order))
	reached[d.start] = true
	for _, n := range order {
		for _, i := range index[first[n]:first[n+1]] {
			reached[d.Arcs[i].To] = reached[d.Arcs[i].To] || reached[n]
		}
	}
	if !reached[d.end] {
		return nil, errNoPath
	}
	alive[d.end] = true
	for _, n := range slices.Backward(order) {
		for _, i := range index[first[n]:first[n+1]] {
			alive[n] = alive[n] || reached[n] && alive[d.Arcs[i].To]
		}
	}

	order = slices.DeleteFunc(order, func(n int32) bool { return !alive[n] })
	number := make([]int32, len(d.Times))
	l.Times = make([]time.Duration, len(order))
	for k, n := range order {
		number[n], l.Times[k] = int32(k), d.Times[n]
	}
	kept := make([]int32, 0, len(d.Arcs))
	for _, n := range order {
		for _, i := range index[first[n]:first[n+1]] {
			if alive[d.Arcs[i].To] {
				kept = append(kept, i)
			}
		}
	}
	l.Arcs = pick(d.Arcs, kept)
	l.Given = pick(d.Given, kept)
	l.Phones = pick(d.Phones, kept)
	backward := false
	for i := range l.Arcs {
		a := &l.Arcs[i]
		a.From, a.To = number[a.From], number[a.To]
		if l.Times[a.To] < l.Times[a.From] {
			l.Times[a.To], backward = l.Times[a.From], true
		}
	}
	l.Timed = l.Times[len(l.Times)-1] > 0
	if backward {
		notes.add(backwardTimes, l.ID)
	}
	if len(kept) < len(d.Arcs) {
		notes.add(deadEnds, l.ID)
	}
	return &l, nil
}

// push is append that doubles. Append grows long slices by a quarter, and so
// copies a large lattice five times over.
func push[T any](items []T, item T) []T {
	if len(items) == cap(items) {
		items = append(make([]T, 0, max(2*len(items), 64)), items...)
	}
	return append(items, item)
}

// pick returns the listed items; nil of nil.
func pick[T any](items []T, indices []int32) []T {
	if items == nil {
		return nil
	}
	picked := make([]T, len(indices))
	for k, i := range indices {
		picked[k] = items[i]
	}
	return picked
}

// checkScore refuses what no decoder writes, and turns -Inf into logZero.
func checkScore(score float64) (float64, bool) {
	if score < -maxScore {
		return logZero, true
	}
	return score, score <= maxScore
}

// fromSeconds converts a time of a file, if it is in range.
func fromSeconds(seconds float64) (time.Duration, bool) {
	if !(seconds >= 0 && seconds <= maxTime.Seconds()) {
		return 0, false
	}
	return time.Duration(math.Round(seconds*1e7)) * 100, true
}

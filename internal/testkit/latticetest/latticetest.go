// Package latticetest makes random lattices, and lists their paths so that tests
// can work out by brute force what the algorithms should find.
package latticetest

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"time"

	"github.com/rovertune/rovertune/lattice"
)

// Words are those of Small lattices: two spellings of one word, and two of silence.
var Words = []string{"", "<sil>", "a", "bee", "Bee", "cab", "dab"}

// Small returns a timed lattice of a few nodes, whose paths can be listed. Its
// times come from a small set, so that two lattices share some. Only silence may
// have no length.
func Small(random *rand.Rand) *lattice.Lattice {
	l := &lattice.Lattice{ID: "u", Path: "random", Timed: true, Words: Words, LMScale: 2}
	t := time.Duration(random.IntN(2)) * 3 * lattice.Frame
	for n := range 2 + random.IntN(5) {
		l.Times = append(l.Times, t)
		t += time.Duration(max(random.IntN(3), 1-n)) * 3 * lattice.Frame
	}
	for from := range len(l.Times) - 1 {
		for k := range 1 + random.IntN(3) {
			to := from + 1
			if k > 0 {
				to += random.IntN(min(3, len(l.Times)-to))
			}
			word := random.IntN(len(Words))
			if l.Times[from] == l.Times[to] {
				word %= 2
			}
			l.Arcs = append(l.Arcs, lattice.Arc{
				From: int32(from), To: int32(to), Word: int32(word),
				Acoustic: -4 * random.Float64(), LM: -2 * random.Float64(),
			})
		}
	}
	return l
}

// Long returns a lattice with about that many links: ten a node, three nodes
// every 30 ms, and a thousand different words.
func Long(links int) *lattice.Lattice {
	random := rand.New(rand.NewPCG(1, 2))
	l := &lattice.Lattice{ID: "long", Path: "random", Timed: true, Words: []string{""}, LMScale: 10}
	for w := range 1000 {
		l.Words = append(l.Words, "w"+strconv.Itoa(w))
	}
	nodes := links/10 + 1
	for n := range nodes {
		l.Times = append(l.Times, time.Duration((n+2)/3)*3*lattice.Frame)
	}
	for from := range nodes - 1 {
		for k := range 10 {
			to, word := from+1, 0
			if k > 0 {
				to, word = min(from+9+random.IntN(30), nodes-1), 1+(from/30*7+random.IntN(12))%1000
			}
			length := float64(to - from)
			l.Arcs = append(l.Arcs, lattice.Arc{
				From: int32(from), To: int32(to), Word: int32(word),
				Acoustic: -length * (10 + 2*random.Float64()), LM: -1 - 4*random.Float64(),
			})
		}
	}
	return l
}

// Paths lists every path, as its arcs.
func Paths(l *lattice.Lattice) [][]int32 {
	var paths [][]int32
	var walk func(node int32, path []int32)
	walk = func(node int32, path []int32) {
		if int(node) == len(l.Times)-1 {
			paths = append(paths, slices.Clone(path))
		}
		for i, a := range l.Arcs {
			if a.From == node {
				walk(a.To, append(path, int32(i)))
			}
		}
	}
	walk(0, nil)
	return paths
}

// Score is a path's score under the lattice's own scale and penalty.
func Score(l *lattice.Lattice, path []int32) float64 {
	score := 0.0
	for _, i := range path {
		a := l.Arcs[i]
		score += a.Acoustic + l.LMScale*a.LM
		if a.Word != 0 {
			score += l.WordPenalty
		}
	}
	return score
}

// Posteriors returns each path's posterior.
func Posteriors(l *lattice.Lattice, paths [][]int32, scale float64) []float64 {
	posteriors := make([]float64, len(paths))
	sum := 0.0
	for k, path := range paths {
		posteriors[k] = math.Exp(Score(l, path) / scale)
		sum += posteriors[k]
	}
	for k := range posteriors {
		posteriors[k] /= sum
	}
	return posteriors
}

package tfe

import (
	"slices"

	"github.com/rovertune/rovertune/internal/base/exact"
	"github.com/rovertune/rovertune/internal/lm/lexicon"
	"github.com/rovertune/rovertune/internal/words/vocab"
	"github.com/rovertune/rovertune/lattice"
)

// certain is a posterior of 1 in the running sums. They are integers, so they
// do not drift, and a thousand hours of frames still fit.
const certain = 1 << 33

// A space is the union of some systems' lattices, with posteriors.
//
// A word's frame posterior p(w|t) changes only where one of its arcs starts or
// ends. Those places are marks, sorted by word and then by time; one pass over
// them gives every p(w|t) and its running sum, whatever the number of frames.
type space struct {
	*lattice.Union
	classes []vocab.ID // of Graph.Words; Null is silence

	frames     []int32    // of marks
	ends       [][2]int32 // each arc's two marks
	lengths    []float64  // of arcs, in frames
	levels     []int64    // p(w|t) from a mark to the next
	sums       []int64    // Σ p(w|t) up to a mark
	posteriors []float64  // merged, with weights that sum to 1

	// These are empty until asked for.
	errors, logs, accuracies []float64
	phones                   *phoneTable
}

func newSpace(lattices []*lattice.Lattice, words *vocab.Vocabulary) *space {
	u, err := lattice.NewUnion(lattices)
	if err != nil {
		panic(err) // admit has refused lattices without times
	}
	g := u.Graph
	s := &space{Union: u, classes: make([]vocab.ID, len(g.Words)), ends: make([][2]int32, len(g.Arcs)), lengths: make([]float64, len(g.Arcs))}
	for w := 1; w < len(g.Words); w++ {
		s.classes[w] = words.Add(g.Words[w])
	}

	// End e is the start (even) or the end (odd) of arc e/2.
	node := func(e int32) int32 {
		if e%2 == 0 {
			return g.Arcs[e/2].From
		}
		return g.Arcs[e/2].To
	}
	class := func(e int32) int32 { return int32(s.classes[g.Arcs[e/2].Word]) }
	order := make([]int32, 2*len(g.Arcs))
	for e := range order {
		order[e] = int32(e)
	}
	order = sortByKey(sortByKey(order, len(g.Times), node), words.Len(), class)
	for k, e := range order {
		if k == 0 || node(e) != node(order[k-1]) || class(e) != class(order[k-1]) {
			s.frames = append(s.frames, s.frame(node(e)))
		}
		s.ends[e/2][e%2] = int32(len(s.frames) - 1)
	}
	for i, ends := range s.ends {
		s.lengths[i] = float64(s.frames[ends[1]] - s.frames[ends[0]])
	}
	s.levels, s.sums = make([]int64, len(s.frames)), make([]int64, len(s.frames))
	return s
}

// sortByKey is a stable counting sort, for keys from 0 to keys-1.
func sortByKey(items []int32, keys int, key func(int32) int32) []int32 {
	next := make([]int32, keys+1)
	for _, item := range items {
		next[key(item)+1]++
	}
	for k := range keys {
		next[k+1] += next[k]
	}
	sorted := make([]int32, len(items))
	for _, item := range items {
		k := key(item)
		sorted[next[k]] = item
		next[k]++
	}
	return sorted
}

func (s *space) frame(node int32) int32 { return int32(s.Graph.Times[node] / lattice.Frame) }

// weigh takes new posteriors. The weights sum to 1.
func (s *space) weigh(posteriors [][]float64, weights []float64) {
	s.posteriors = s.Merge(s.posteriors, posteriors, weights)
	s.errors = s.errors[:0]
	s.logs = s.logs[:0]
	s.accuracies = s.accuracies[:0]
	clear(s.levels)
	for i, ends := range s.ends {
		p := int64(float64(s.posteriors[i]*certain) + 0.5)
		s.levels[ends[0]] += p
		s.levels[ends[1]] -= p
	}
	// The level is back at exactly 0 after a word's last mark.
	for m := 1; m < len(s.levels); m++ {
		s.sums[m] = s.sums[m-1] + s.levels[m-1]*int64(s.frames[m]-s.frames[m-1])
		s.levels[m] += s.levels[m-1]
	}
}

// frameErrorScores gives each arc the negative of Wessel's eq. 7:
//
//	Σ_t (1 - p(w|t)) / (1 + alpha·(frames - 1))
func (s *space) frameErrorScores(scores []float64, alpha float64) {
	if len(s.errors) == 0 {
		s.errors = slices.Grow(s.errors, len(s.ends))
		for i, ends := range s.ends {
			s.errors = append(s.errors, s.lengths[i]-float64(float64(s.sums[ends[1]]-s.sums[ends[0]])/certain))
		}
	}
	for i, errors := range s.errors {
		scores[i] = -errors / (1 + float64(alpha*(s.lengths[i]-1)))
	}
}

// peakPosterior is the highest frame posterior of an arc's word during the arc.
func (s *space) peakPosterior(arc int32) float64 {
	return float64(slices.Max(s.levels[s.ends[arc][0]:s.ends[arc][1]])) / certain
}

// leastPosterior stands in for one that has underflowed.
const leastPosterior = 1e-300

func (s *space) logPosteriors() []float64 {
	if len(s.logs) == 0 {
		for _, p := range s.posteriors {
			s.logs = append(s.logs, exact.Log(max(p, leastPosterior)))
		}
	}
	return s.logs
}

// leastAccuracy is the floor of a word's phone accuracy, which can be zero or
// negative and so is no factor as it stands.
const leastAccuracy = 0.1

func (s *space) logAccuracies(words *lexicon.Lexicon) []float64 {
	if s.phones == nil {
		s.phones = newPhoneTable(s, words)
	}
	if len(s.accuracies) == 0 {
		s.accuracies = s.phones.accuracies(s.accuracies, s.posteriors)
		for i, accuracy := range s.accuracies {
			s.accuracies[i] = exact.Log(max(accuracy, leastAccuracy))
		}
	}
	return s.accuracies
}

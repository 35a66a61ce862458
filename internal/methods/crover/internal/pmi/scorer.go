package pmi

import (
	"math"

	"github.com/rovertune/rovertune/internal/base/exact"
	"github.com/rovertune/rovertune/internal/lm/corpus"
	"github.com/rovertune/rovertune/internal/words/vocab"
)

// Nat is a natural logarithm of 1 in a Scorer's results.
const Nat = 1_000_000

// A Scorer scores the words of one recording. It is safe for concurrent use
// once it has been adapted, and its results are the same on every machine.
type Scorer struct {
	ids            []corpus.ID // by vocab.ID
	adjacent, near view
}

// A view is a table, and what the recording adds to it.
type view struct {
	*table
	span       float64 // how many distances the pairs were counted at
	moreTokens int64
	moreWords  []int64
	morePairs  map[[2]vocab.ID]int64
}

// Scorer returns a scorer for the words that v has now.
func (m *Model) Scorer(v *vocab.Vocabulary) *Scorer {
	s := &Scorer{ids: make([]corpus.ID, v.Len())}
	for id := range s.ids {
		s.ids[id] = m.Words.Find(v.Word(vocab.ID(id)))
	}
	s.adjacent = view{table: m.adjacent, span: 1, moreWords: make([]int64, v.Len())}
	s.near = s.adjacent
	if m.near != nil {
		s.near.table, s.near.span = m.near, Span-1
	}
	return s
}

// Adapt counts text as if the corpus held it weight times. vocab.Null in text
// holds a place and is no word. Given the words on which all systems agree, the
// scorer learns the recording's own names and phrases. Call it at most once.
func (s *Scorer) Adapt(text []vocab.ID, weight int64) {
	if weight == 0 {
		return
	}
	s.adjacent.morePairs = make(map[[2]vocab.ID]int64, len(text)/2)
	s.near.morePairs = s.adjacent.morePairs
	reach := 1
	if s.near.table != s.adjacent.table {
		s.near.morePairs, reach = make(map[[2]vocab.ID]int64, 2*len(text)), Span
	}
	for i, b := range text {
		if b == vocab.Null {
			continue
		}
		s.adjacent.moreTokens += weight
		s.adjacent.moreWords[b] += weight // near shares the slice
		for distance := 1; distance <= min(reach, i); distance++ {
			if a := text[i-distance]; a != vocab.Null {
				s.at(distance).morePairs[[2]vocab.ID{a, b}] += weight
			}
		}
	}
	s.near.moreTokens = s.adjacent.moreTokens
}

func (s *Scorer) at(distance int) *view {
	if distance == 1 {
		return &s.adjacent
	}
	return &s.near
}

// PMI scores b standing distance words after a, as
//
//	log((seen + 1) / (expected + 1))
//
// where seen counts the pair (adjacent if distance is 1, else 2 to Span apart) and
// expected is what chance would give: count(a)·count(b)/tokens at each distance.
// The 1s put an unknown word, and an unseen pair of rare words, at or near 0.
func (s *Scorer) PMI(a, b vocab.ID, distance int) int32 {
	v := s.at(distance)
	return logarithm((s.seen(v, a, b) + 1) / (s.expected(v, a, b) + 1))
}

// Unordered is the PMI of two words that are near each other in either order.
func (s *Scorer) Unordered(a, b vocab.ID) int32 {
	v := &s.near
	return logarithm((s.seen(v, a, b) + s.seen(v, b, a) + 1) / (float64(2*s.expected(v, a, b)) + 1))
}

// LogFrequency is log((count(word) + 1/2) / tokens).
func (s *Scorer) LogFrequency(word vocab.ID) int32 {
	v := &s.adjacent
	return logarithm((s.count(v, word) + 0.5) / float64(v.tokens+v.moreTokens))
}

func (s *Scorer) count(v *view, a vocab.ID) float64 {
	return float64(v.word(s.ids[a]) + v.moreWords[a])
}

func (s *Scorer) seen(v *view, a, b vocab.ID) float64 {
	return float64(v.pair(s.ids[a], s.ids[b]) + v.morePairs[[2]vocab.ID{a, b}])
}

func (s *Scorer) expected(v *view, a, b vocab.ID) float64 {
	return s.count(v, a) * s.count(v, b) * v.span / float64(v.tokens+v.moreTokens)
}

func logarithm(x float64) int32 { return int32(math.Round(exact.Log(x) * Nat)) }

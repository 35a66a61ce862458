package ngram

import (
	"math"

	"github.com/rovertune/rovertune/internal/base/exact"
)

// A Kind says how a lookup ended, in the terms of Chase, Rosenfeld and Ward
// (1994). They are a trigram's; in a model of another order "BB" is the whole
// history, and "B" any n-gram between the longest and the unigram.
type Kind uint8

const (
	T       Kind = iota // the word is listed after its whole history
	BBB                 // the history is listed, and the word after a part of it
	B                   // the history is not listed, but the word is after a part of it
	BBBU                // the history is listed, and the word only as a unigram
	BU                  // the history is not listed, and the word only as a unigram
	Unknown             // the model lacks the word
	Kinds               // how many there are
)

func (k Kind) String() string { return [Kinds]string{"T", "BB-B", "B", "BB-BU", "BU", "unknown"}[k] }

// A Step is the outcome of one lookup.
type Step struct {
	// LogP is a natural logarithm.
	LogP float64
	Next History
	Kind Kind
}

// Start is the history at the start of a sentence.
func (m *Model) Start() History {
	if m.order == 1 {
		return root
	}
	return History(m.start)
}

// End is the word that ends a sentence.
func (m *Model) End() Word { return m.end }

// Next looks a word up after a history. A Lacking word takes the place of <unk>,
// but with the unigram probability of the model's rarest word.
func (m *Model) Next(history History, w Word) Step { return m.Capped(history, w, 0) }

// Capped is Next with context-based backoff capping (Chase, eq. 3 and 4):
//
//	P(w|h) = min(backoff(h) · P(w|h without its first word), 1 - q^(1/count(h)))
//
// wherever w is not listed after h. A q of 0, or a count of 0, caps nothing.
func (m *Model) Capped(history History, w Word, q float64) Step {
	var step Step
	lacking := w == Lacking
	if lacking {
		w, step.LogP = m.unknown, m.lackingShift
	}
	// ceiling is the lowest cap so far, times the backoff weights before it.
	weights := 0.0
	ceiling := math.Inf(1)
	matched := root
	for h := history; ; h = m.shorter[h] {
		n := m.child(h, w)
		if step.Next == root && int(m.lengths[n]) < m.order {
			step.Next = n
		}
		if matched == root && n != root && m.nodes[n].probability != unlisted {
			matched = n
		}
		if h == root || matched != root && step.Next != root {
			break
		}
		if matched == root {
			if q > 0 && m.counts != nil && m.counts[h] > 0 {
				ceiling = min(ceiling, weights+logCap(q, m.counts[h]))
			}
			weights += float64(m.nodes[h].backoff)
		}
	}
	step.LogP = min(step.LogP+weights+float64(m.nodes[matched].probability), ceiling)
	step.Kind = Unknown
	if !lacking {
		step.Kind = m.kind(history, matched)
	}
	return step
}

// logCap is log(1 - q^(1/count)).
func logCap(q float64, count int64) float64 {
	x := -exact.Log(q) / float64(count)
	if x < 1e-5 { // 1 - e^-x would lose its digits
		return exact.Log(x) - float64(x/2)
	}
	return exact.Log1p(-exact.Exp(-x))
}

func (m *Model) kind(history, matched History) Kind {
	whole := m.isWhole(history)
	listed := whole && m.nodes[history].probability != unlisted
	switch unigram := m.lengths[matched] == 1; {
	case whole && m.nodes[matched].context == history:
		return T
	case listed && unigram:
		return BBBU
	case listed:
		return BBB
	case unigram:
		return BU
	}
	return B
}

// isWhole tells whether a history is as long as any, or goes back to the
// sentence's start: the first word has not backed off if its bigram is listed.
func (m *Model) isWhole(h History) bool {
	if int(m.lengths[h]) == m.order-1 {
		return true
	}
	for m.lengths[h] > 1 {
		h = m.nodes[h].context
	}
	return h == History(m.start)
}

// Package candidate lists the candidates of a network's slots for a model to
// choose from, and finds out from a reference which of them are right.
package candidate

import (
	"math/bits"

	"github.com/rovertune/rovertune/internal/vote"
	"github.com/rovertune/rovertune/internal/words/vocab"
)

// MaxColumns is the most systems that a Table takes.
const MaxColumns = 64

// Columns is a set of a network's columns.
type Columns uint64

// Len is the size of the set.
func (c Columns) Len() int { return bits.OnesCount64(uint64(c)) }

// First is the lowest column of the set.
func (c Columns) First() int { return bits.TrailingZeros64(uint64(c)) }

// Has tells whether the column is in the set.
func (c Columns) Has(column int) bool { return c>>column&1 != 0 }

// All yields the columns in order.
func (c Columns) All(yield func(column int) bool) {
	for ; c != 0 && yield(c.First()); c &= c - 1 {
	}
}

// A Candidate is a word of a slot, or NULL, with the systems that have it.
type Candidate struct {
	Word    vocab.ID
	Backers Columns
}

// Column is the first that holds the word, or vote.Nobody for NULL.
func (c Candidate) Column() int {
	if c.Word == vocab.Null {
		return vote.Nobody
	}
	return c.Backers.First()
}

// A Table lists the candidates of all of a sheet's slots, each slot's in the
// order of their first columns. It must only be read.
type Table struct {
	Sheet      *vote.Sheet
	Candidates []Candidate
	// Voters holds, by slot, the systems that do not abstain.
	Voters []Columns

	starts     []int32      // by slot, and one more
	hashes     []vocab.Hash // by word
	contenders int
}

// NewTable lays out s. A system abstains, where the network has it vote for
// NULL, in a recording that it lacks and in a stretch that it dropped. So does
// the column without, unless that is vote.Nobody.
func NewTable(s *vote.Sheet, without int) *Table {
	slots := s.Slots()
	t := &Table{Sheet: s, Voters: voters(s, without), starts: make([]int32, 1, slots+1), hashes: make([]vocab.Hash, s.Vocabulary.Len())}
	for id := range t.hashes {
		t.hashes[id] = vocab.HashOf(s.Vocabulary.Word(vocab.ID(id)))
	}
	t.Candidates = make([]Candidate, 0, slots+2*len(s.Disputes))
	for slot := range slots {
		words := s.Slot(slot)
		for left := t.Voters[slot]; left != 0; {
			c := Candidate{Word: words[left.First()]}
			for column := range left.All {
				if words[column] == c.Word {
					c.Backers |= 1 << column
				}
			}
			t.Candidates, left = append(t.Candidates, c), left&^c.Backers
		}
		if t.Voters[slot] == 0 {
			t.Candidates = append(t.Candidates, Candidate{})
		}
		t.starts = append(t.starts, int32(len(t.Candidates)))
		if t.Disputed(slot) {
			t.contenders += len(t.Slot(slot))
		}
	}
	return t
}

// Slots is the number of slots.
func (t *Table) Slots() int { return len(t.Voters) }

// Range returns where a slot's candidates begin and end.
func (t *Table) Range(slot int) (from, to int) { return int(t.starts[slot]), int(t.starts[slot+1]) }

// First returns the index of a slot's first candidate. The slot may be one past the last.
func (t *Table) First(slot int) int { return int(t.starts[slot]) }

// Slot returns a slot's candidates.
func (t *Table) Slot(slot int) []Candidate { return t.Candidates[t.starts[slot]:t.starts[slot+1]] }

// Disputed tells whether a slot has several candidates.
func (t *Table) Disputed(slot int) bool { return t.starts[slot+1]-t.starts[slot] > 1 }

// Best returns the slot's candidate with the highest score; of equals, the first.
func (t *Table) Best(slot int, scores []float32) int {
	best, to := t.Range(slot)
	for i := best + 1; i < to; i++ {
		if scores[i] > scores[best] {
			best = i
		}
	}
	return best
}

// Path returns each slot's word with the highest score.
func (t *Table) Path(scores []float32) []vocab.ID {
	path := make([]vocab.ID, t.Slots())
	for slot := range path {
		path[slot] = t.Candidates[t.Best(slot, scores)].Word
	}
	return path
}

// Contenders counts the candidates of the disputed slots.
func (t *Table) Contenders() int { return t.contenders }

// Hash returns the hash of a word, or of NULL.
func (t *Table) Hash(word vocab.ID) vocab.Hash { return t.hashes[word] }

// Text returns a word's folded spelling.
func (t *Table) Text(word vocab.ID) string { return t.Sheet.Vocabulary.Word(word) }

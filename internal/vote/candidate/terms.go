package candidate

import (
	"slices"

	"github.com/rovertune/rovertune/internal/words/vocab"
)

// Terms are names and phrases that a user expects. The map holds the hash of each
// term's every prefix, and true for a whole term.
type Terms map[vocab.Hash]bool

// TermBias is what a term adds to log odds, unless the user says otherwise.
const TermBias = 3

// NewTerms takes each term's words as a table spells them.
func NewTerms(terms [][]string) Terms {
	prefixes := Terms{}
	for _, words := range terms {
		var prefix vocab.Hash
		for i, word := range words {
			prefix = prefix.Then(vocab.HashOf(word))
			prefixes[prefix] = prefixes[prefix] || i == len(words)-1
		}
	}
	return prefixes
}

// A partial is a path through the slots so far that spells the start of a term.
type partial struct {
	prefix    vocab.Hash
	candidate int
	previous  *partial
	// nulls counts the slots since its last word.
	nulls int
}

// mostNulls is the most slots that lie between two words of a term.
const mostNulls = 3

// Spelled marks the candidates that lie on a path which spells a term.
func (terms Terms) Spelled(t *Table) []bool {
	marked := make([]bool, len(t.Candidates))
	if len(terms) == 0 {
		return marked
	}
	empty := new(partial)
	var open, next []*partial
	keep := func(p partial) {
		if !slices.ContainsFunc(next, func(q *partial) bool { return q.prefix == p.prefix }) {
			next = append(next, &p)
		}
	}
	for slot := range t.Slots() {
		for _, p := range append(open, empty) {
			for i, to := t.Range(slot); i < to; i++ {
				word := t.Candidates[i].Word
				if word == vocab.Null {
					if p != empty && p.nulls < mostNulls {
						keep(partial{p.prefix, i, p, p.nulls + 1})
					}
					continue
				}
				longer := partial{prefix: p.prefix.Then(t.Hash(word)), candidate: i, previous: p}
				whole, begun := terms[longer.prefix]
				if begun {
					keep(longer)
				}
				if whole {
					t.markTerm(marked, longer, slot)
				}
			}
		}
		open, next = next, open[:0]
	}
	return marked
}

// markTerm marks the path that ends in a slot. Where the other systems heard the
// term as more words, the NULL that its backers have beside it belongs to it too.
func (t *Table) markTerm(marked []bool, last partial, slot int) {
	markNull := func(slot int, backers Columns) {
		if slot < 0 || slot >= t.Slots() {
			return
		}
		if k := slices.Index(t.Slot(slot), Candidate{vocab.Null, backers}); k >= 0 {
			marked[t.First(slot)+k] = true
		}
	}
	markNull(slot+1, t.Candidates[last.candidate].Backers)
	for p := &last; p.previous != nil; p = p.previous {
		marked[p.candidate] = true
		slot--
		if p.previous.previous == nil {
			markNull(slot, t.Candidates[p.candidate].Backers)
		}
	}
}

// Favour adds bias to the scores of the disputed candidates that spell a term.
func (terms Terms) Favour(t *Table, scores []float32, bias float32) {
	if len(terms) == 0 {
		return
	}
	spelled, row := terms.Spelled(t), 0
	for slot := range t.Slots() {
		if !t.Disputed(slot) {
			continue
		}
		for i, to := t.Range(slot); i < to; i++ {
			if spelled[i] {
				scores[row] += bias
			}
			row++
		}
	}
}

// Count returns how many terms a phrase holds.
func (terms Terms) Count(words []string) (count int) {
	for from := range words {
		var prefix vocab.Hash
		for _, word := range words[from:] {
			prefix = prefix.Then(vocab.HashOf(word))
			if terms[prefix] {
				count++
			}
		}
	}
	return count
}

package corpus

import (
	"cmp"
	"slices"
	"strings"
)

// A Tally counts words in bounded memory. When it is full it forgets the
// rarest, so the counts of words near the cap may come out a little low.
type Tally struct {
	limit  int
	floor  int64 // words with at most this count have been forgotten
	index  map[string]ID
	words  []string
	counts []int64
}

const maxTallied = 10 * MaxWords

// NewTally returns a Tally that is large enough to find the MaxWords commonest words.
func NewTally() *Tally { return newTally(maxTallied) }

func newTally(limit int) *Tally { return &Tally{limit: limit, index: map[string]ID{}} }

// Add counts a folded word n more times.
func (t *Tally) Add(word string, n int64) { t.add(word, n) }

// add returns a number that stands for the word until the tally first forgets.
func (t *Tally) add(word string, n int64) ID {
	id, ok := t.index[word]
	if !ok {
		if len(t.words) >= t.limit {
			t.forget()
		}
		word, id = strings.Clone(word), ID(len(t.words))
		t.index[word] = id
		t.words, t.counts = append(t.words, word), append(t.counts, 0)
	}
	t.counts[id] += n
	return id
}

// forget frees at least half of the tally.
func (t *Tally) forget() {
	for t.floor = max(t.floor, 1); ; t.floor *= 2 {
		clear(t.index)
		kept := 0
		for i, word := range t.words {
			if t.counts[i] > t.floor {
				t.words[kept] = word
				t.counts[kept] = t.counts[i]
				t.index[word] = ID(kept)
				kept++
			}
		}
		t.words, t.counts = t.words[:kept], t.counts[:kept]
		if kept <= t.limit/2 {
			return
		}
	}
}

// Commonest returns the limit most frequent words, and their counts. Words of
// equal count stand in byte order.
func (t *Tally) Commonest(limit int) (*Words, []int64) {
	order := make([]int, len(t.words))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int {
		return cmp.Or(cmp.Compare(t.counts[b], t.counts[a]), strings.Compare(t.words[a], t.words[b]))
	})
	order = order[:min(limit, len(order))]
	list, counts := make([]string, len(order)), make([]int64, len(order))
	for id, i := range order {
		list[id], counts[id] = t.words[i], t.counts[i]
	}
	return NewWords(list), counts
}

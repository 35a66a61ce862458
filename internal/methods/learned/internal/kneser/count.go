package kneser

import (
	"slices"

	"github.com/rovertune/rovertune/internal/base/exact"
	"github.com/rovertune/rovertune/internal/words/vocab"
)

// unseenWords is how many words share the probability that is left for unknown ones.
const unseenWords = 100_000

// A Counter collects the n-grams of documents. The zero value is ready to use.
type Counter struct {
	index map[uint64]int32
	// grams[0] is the empty context. An n-gram comes after its context and its suffix.
	grams []gram
}

type gram struct {
	key uint64
	// count is how often a trigram was seen; for the others, after how many different words.
	count           uint32
	context, suffix int32
	order           uint8
}

// Len is the number of different n-grams so far.
func (c *Counter) Len() int { return len(c.index) }

// Add counts one document.
func (c *Counter) Add(words []vocab.Hash) {
	if c.index == nil {
		c.index, c.grams = map[uint64]int32{}, make([]gram, 1)
	}
	a, b := Edge, Edge
	unigram := c.intern(b, gram{order: 1})
	bigram := c.intern(a.Then(b), gram{context: unigram, suffix: unigram, order: 2})
	for i := range len(words) + 1 {
		word := Edge
		if i < len(words) {
			word = words[i]
		}
		nextUnigram := c.intern(word, gram{order: 1})
		nextBigram := c.intern(b.Then(word), gram{context: unigram, suffix: nextUnigram, order: 2})
		at := c.intern(a.Then(b).Then(word), gram{context: bigram, suffix: nextBigram, order: 3})
		for ; at != 0; at = c.grams[at].suffix {
			c.grams[at].count++
			if c.grams[at].count > 1 {
				break
			}
		}
		a = b
		b = word
		unigram = nextUnigram
		bigram = nextBigram
	}
}

func (c *Counter) intern(h vocab.Hash, fresh gram) int32 {
	fresh.key = keyOf(h)
	at, known := c.index[fresh.key]
	if !known {
		at = int32(len(c.grams))
		c.index[fresh.key], c.grams = at, append(c.grams, fresh)
	}
	return at
}

// Model returns the smoothed model:
//
//	p(w | h) = (count(h w) - discount) / count(h) + spare(h) * p(w | h without its first word)
func (c *Counter) Model() *Model {
	if len(c.grams) == 0 {
		return newModel(0, cost(1.0/unseenWords))
	}
	discounts := c.discounts()
	discount := func(g gram) float64 { return discounts[g.order][min(g.count, 3)] }
	totals, spares := make([]float64, len(c.grams)), make([]float64, len(c.grams))
	for _, g := range c.grams[1:] {
		totals[g.context] += float64(g.count)
		spares[g.context] += discount(g)
	}
	spare := func(context int32) float64 {
		if totals[context] == 0 {
			return 1
		}
		return spares[context] / totals[context]
	}
	p := make([]float64, len(c.grams))
	p[0] = 1.0 / unseenWords
	entries := make([]entry, 0, len(c.grams))
	for i := int32(1); int(i) < len(c.grams); i++ {
		g := c.grams[i]
		p[i] = (float64(g.count)-discount(g))/max(totals[g.context], 1) + float64(spare(g.context)*p[g.suffix])
		entries = append(entries, pack(g.key, cost(p[i]), cost(spare(i))))
	}
	slices.Sort(entries)
	m := newModel(len(entries), cost(spare(0)*p[0]))
	for _, e := range entries {
		m.add(e)
	}
	return m
}

// discounts estimates, by order, what is taken from counts of 1, 2, and more.
func (c *Counter) discounts() (d [4][4]float64) {
	var seen [4][6]float64
	for _, g := range c.grams[1:] {
		seen[g.order][min(g.count, 5)]++
	}
	for order, n := range seen {
		y := (n[1] + 1) / (n[1] + float64(2*n[2]) + 2)
		for k := 1; k <= 3; k++ {
			estimate := float64(k) - float64(k+1)*y*n[k+1]/(n[k]+1)
			d[order][k] = min(max(estimate, 0.1), float64(k)-0.05)
		}
	}
	return d
}

func cost(p float64) uint64 {
	if p >= 1 {
		return 0
	}
	return uint64(min(float64(exact.Log(p)*-costScale)+0.5, maxCost))
}

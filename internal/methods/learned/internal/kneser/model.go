// Package kneser is a trigram model with interpolated, modified Kneser-Ney
// smoothing (Chen and Goodman 1998). It knows words and n-grams by their hashes
// alone, so a model has no vocabulary to look up, and eight bytes an n-gram.
package kneser

import (
	"math/bits"

	"github.com/rovertune/rovertune/internal/base/wire"
	"github.com/rovertune/rovertune/internal/words/vocab"
)

// Edge is the word before a document's first, and after its last.
const Edge vocab.Hash = 0x5bd1e9955bd1e995

// An entry holds, from the top, a key, an n-gram's cost, and the cost of backing
// off from it. A cost is -ln p in units of 1/costScale. No entry is 0.
type entry uint64

const (
	keyBits   = 40
	costBits  = 12
	maxCost   = 1<<costBits - 1
	costScale = 32
)

func keyOf(h vocab.Hash) uint64 { return max(uint64(h)>>(64-keyBits), 1) }

func pack(key, cost, backoff uint64) entry { return entry((key<<costBits|cost)<<costBits | backoff) }

func (e entry) key() uint64     { return uint64(e) >> (2 * costBits) }
func (e entry) cost() uint64    { return uint64(e) >> costBits & maxCost }
func (e entry) backoff() uint64 { return uint64(e) & maxCost }

// A Model is only read, and so safe for concurrent use.
type Model struct {
	// table is sorted by key. An entry lies at its home, or in the run after it.
	table   []entry
	homes   uint64
	size    int
	unknown uint64 // the cost of a word that was never seen
}

func newModel(size int, unknown uint64) *Model {
	homes := size + size/2 + 1
	return &Model{table: make([]entry, 0, homes+64), homes: uint64(homes), size: size, unknown: unknown}
}

func (m *Model) home(key uint64) int {
	home, _ := bits.Mul64(key<<(64-keyBits), m.homes)
	return int(home)
}

// add takes entries in the order of their keys.
func (m *Model) add(e entry) {
	m.table = append(m.table[:max(len(m.table), m.home(e.key()))], e)
}

// find returns 0 for an n-gram that the model lacks.
func (m *Model) find(h vocab.Hash) entry {
	key := keyOf(h)
	for i := m.home(key); i < len(m.table); i++ {
		if e := m.table[i]; e.key() == key {
			return e
		} else if e == 0 || e.key() > key {
			break
		}
	}
	return 0
}

// Score returns ln p(c | a b), and the length of the longest n-gram that was
// seen: 0 for an unknown word.
func (m *Model) Score(a, b, c vocab.Hash) (logP float32, order int) {
	context := a.Then(b)
	if e := m.find(context.Then(c)); e != 0 {
		return nats(e.cost()), 3
	}
	cost := m.find(context).backoff()
	if e := m.find(b.Then(c)); e != 0 {
		return nats(cost + e.cost()), 2
	}
	cost += m.find(b).backoff()
	if e := m.find(c); e != 0 {
		return nats(cost + e.cost()), 1
	}
	return nats(cost + m.unknown), 0
}

// Unigram returns ln p(word) where nothing is known of its context.
func (m *Model) Unigram(word vocab.Hash) float32 {
	if e := m.find(word); e != 0 {
		return nats(e.cost())
	}
	return nats(m.unknown)
}

func nats(cost uint64) float32 { return float32(float32(cost) / -costScale) }

// Write adds the model to a file.
func (m *Model) Write(out *wire.Writer) {
	out.Uint(m.unknown)
	out.Uint(uint64(m.size))
	last := uint64(0)
	for _, e := range m.table {
		if e != 0 {
			out.Uint(e.key() - last - 1)
			out.Uint(e.cost())
			out.Uint(e.backoff())
			last = e.key()
		}
	}
}

// Read reads what Write wrote.
func Read(in *wire.Reader) *Model {
	unknown := in.Uint(maxCost)
	m := newModel(in.Len(3), unknown)
	key, run := uint64(0), 0
	for range m.size {
		key += in.Uint(1<<keyBits) + 1
		run++
		if m.home(key) > len(m.table) {
			run = 0
		}
		// Hashes never crowd like this, and look-ups would crawl.
		if key >= 1<<keyBits || run > longestRun {
			in.Fail("its n-grams are out of range")
			break
		}
		m.add(pack(key, in.Uint(maxCost), in.Uint(maxCost)))
	}
	return m
}

const longestRun = 10_000

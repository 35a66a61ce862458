package sweep

import (
	"sync"

	"github.com/rovertune/rovertune/internal/words/vocab"
)

// A fingerprint stands for the winners of a piece's disputed slots. It is the
// XOR of 128 random-looking bits for each slot and word (Zobrist hashing), so it
// follows a change of winner in constant time. Two outputs share one with a
// chance of 2^-128.
type fingerprint struct{ a, b uint64 }

func (f fingerprint) xor(g fingerprint) fingerprint { return fingerprint{f.a ^ g.a, f.b ^ g.b} }

func fingerprintOf(slot int32, word vocab.ID) fingerprint {
	seed := uint64(slot)<<32 | uint64(uint32(word))
	a := scramble(seed + 0x9e3779b97f4a7c15)
	return fingerprint{a, scramble(a + seed)}
}

// scramble is the finalizer of SplitMix64.
func scramble(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// packedCounts is score.Counts in half the space. Sums may wrap around, as only their
// differences need to fit.
type packedCounts struct{ words, sub, del, ins int32 }

func (t *packedCounts) add(u packedCounts) {
	t.words += u.words
	t.sub += u.sub
	t.del += u.del
	t.ins += u.ins
}

func (t packedCounts) minus(u packedCounts) packedCounts {
	return packedCounts{t.words - u.words, t.sub - u.sub, t.del - u.del, t.ins - u.ins}
}

// A countCache holds the counts of the outputs that one piece has had, in a hash
// table with linear probing. The zero fingerprint marks a free entry.
type countCache struct {
	sync.Mutex
	entries []entry
	used    int
}

type entry struct {
	output fingerprint
	counts packedCounts
}

const (
	entryBytes   = 32
	leastEntries = 8
	// mostEntries bounds one piece's countCache, which starts afresh when it is full.
	mostEntries = 1 << 17
)

// find returns the entry of output, or the free one where it belongs.
func (m *countCache) find(output fingerprint) *entry {
	mask := uint64(len(m.entries) - 1)
	for i := output.a; ; i++ {
		if e := &m.entries[i&mask]; e.output == output || e.output == (fingerprint{}) {
			return e
		}
	}
}

// store adds an output that m lacks.
func (m *countCache) store(output fingerprint, counts packedCounts) {
	*m.find(output) = entry{output, counts}
	m.used++
	switch {
	case 4*m.used <= 3*len(m.entries):
	case len(m.entries) == mostEntries:
		m.reset()
	default:
		old := m.entries
		m.entries = make([]entry, 2*len(old))
		for _, e := range old {
			if e.output != (fingerprint{}) {
				*m.find(e.output) = e
			}
		}
	}
}

func (m *countCache) reset() {
	clear(m.entries)
	m.used = 0
}

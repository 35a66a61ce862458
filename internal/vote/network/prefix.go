package network

import (
	"slices"

	"github.com/rovertune/rovertune/internal/words/vocab"
)

// A prefix is a Builder's state before it merged its last system.
type prefix struct {
	align   string
	systems []system
	slots   []slot
	arcs    []vocab.ID
	sources []int32
	row     []int32
	present int32
	timed   bool
}

// keepsPrefix is false for NIST's networks, which are built a stretch of time at once.
func (b *Builder) keepsPrefix() bool { return b.KeepsPrefix && !b.likeNIST() && len(b.systems) > 2 }

func (b *Builder) savePrefix(slotsTimed bool) {
	p := &b.prefix
	p.align, p.present, p.timed = b.align, b.present, slotsTimed
	p.systems = resize(p.systems, len(b.systems)-1)
	for c := range p.systems {
		p.systems[c] = system{words: append(p.systems[c].words[:0], b.systems[c].words...), timed: b.systems[c].timed}
	}
	p.slots = append(p.slots[:0], b.slots...)
	p.arcs = append(p.arcs[:0], b.arcs...)
	p.sources = append(p.sources[:0], b.sources...)
	p.row = append(p.row[:0], b.row...)
}

// restorePrefix takes up the saved state, if all systems but the last are as they were then.
func (b *Builder) restorePrefix() bool {
	p := &b.prefix
	same := func(x, y system) bool { return x.timed == y.timed && slices.Equal(x.words, y.words) }
	if p.align != b.align || !slices.EqualFunc(p.systems, b.systems[:len(b.systems)-1], same) {
		return false
	}
	b.slots = append(b.slots[:0], p.slots...)
	b.arcs = append(b.arcs[:0], p.arcs...)
	b.sources = append(b.sources[:0], p.sources...)
	b.row = append(b.row[:0], p.row...)
	b.present = p.present
	return true
}

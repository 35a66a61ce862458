package align

import (
	"github.com/rovertune/rovertune/internal/words/vocab"
	"github.com/rovertune/rovertune/transcript"
)

// A graph is a text with its alternations laid out as items in topological
// order. Item 0 is the start, and the last item the end.
type graph struct {
	items []item
	// about is the part of each item that the table's inner loop does not need.
	about []about
	// firstPath holds the words along the first branch of every alternation.
	firstPath []vocab.ID
	open      []alternation
}

// An item is a word, an "@", or the join of two branches.
type item struct {
	word vocab.ID
	// prev is the item before; a join has another, which loses a tie.
	prev, other int32
	// gap is the cost of leaving the item without a partner.
	gap            float32
	join, fragment bool
}

type about struct {
	spelling string
	// source is the item's index in its text.
	source int32
	// reach is the last item that directly follows this one or an earlier one.
	reach int32
	// least is the fewest words on a path from here to the end that cannot be
	// left out at a lower cost, and most is the most words of any kind.
	least, most int32
	optional    bool
	// spine marks the items that all paths pass through.
	spine bool
}

// An alternation is one that is still being read.
type alternation struct {
	fork int32
	// joined is where the finished branches end, or -1 inside the first.
	joined int32
}

// build lays out t. It forgives marks that do not pair up.
func (g *graph) build(t Text, rules *Rules, gap float32, c *costs) {
	g.items, g.about = append(g.items[:0], item{}), append(g.about[:0], about{spine: true})
	g.firstPath, g.open = g.firstPath[:0], g.open[:0]
	last := int32(0)
	laterBranches := 0 // how many open alternations are past their first branch
	endBranch := func() {
		open := &g.open[len(g.open)-1]
		if last == open.fork {
			last = g.add(item{prev: last, gap: c.null}, about{})
		}
		if open.joined >= 0 {
			last = g.add(item{prev: open.joined, other: last, join: true}, about{})
		} else {
			laterBranches++
		}
		open.joined = last
	}
	closeAlternation := func() {
		endBranch()
		laterBranches--
		g.open = g.open[:len(g.open)-1]
		g.about[last].spine = len(g.open) == 0
	}
	for i, id := range t.IDs {
		kind := transcript.Spoken
		if t.Kinds != nil {
			kind = t.Kinds[i]
		}
		switch {
		case kind == transcript.Spoken && id != vocab.Null:
			it, ab := item{word: id, prev: last, gap: gap}, about{source: int32(i)}
			if rules.Fragments || rules.Optional {
				ab.spelling, ab.optional, it.fragment = rules.read(id)
			}
			if ab.optional {
				it.gap = c.optional
				if bare := rules.Words.Find(ab.spelling); bare != vocab.Null {
					it.word = bare
				}
			}
			last = g.add(it, ab)
			if laterBranches == 0 {
				g.firstPath = append(g.firstPath, it.word)
			}
		case kind == transcript.Null:
			last = g.add(item{prev: last, gap: c.null}, about{})
		case kind == transcript.AltOpen:
			g.open = append(g.open, alternation{fork: last, joined: -1})
		case kind == transcript.AltNext && len(g.open) > 0:
			endBranch()
			last = g.open[len(g.open)-1].fork
		case kind == transcript.AltClose && len(g.open) > 0:
			closeAlternation()
		}
	}
	for len(g.open) > 0 {
		closeAlternation()
	}
	g.measure()
}

func (g *graph) add(it item, ab about) int32 {
	ab.spine = len(g.open) == 0
	g.items, g.about = append(g.items, it), append(g.about, ab)
	return int32(len(g.items) - 1)
}

// measure fills in reach, least and most.
func (g *graph) measure() {
	link := func(from, to, least, most int32) {
		ab := &g.about[from]
		if ab.reach == 0 {
			ab.reach = to
			ab.least = least
			ab.most = most
		}
		ab.least, ab.most = min(ab.least, least), max(ab.most, most)
	}
	for i := int32(len(g.items) - 1); i > 0; i-- {
		it := g.items[i]
		least := g.about[i].least
		most := g.about[i].most
		if it.word != vocab.Null {
			most++
			if !g.about[i].optional {
				least++
			}
		}
		link(it.prev, i, least, most)
		if it.join {
			link(it.other, i, least, most)
		}
	}
	for i := 1; i < len(g.about); i++ {
		g.about[i].reach = max(g.about[i].reach, g.about[i-1].reach)
	}
}

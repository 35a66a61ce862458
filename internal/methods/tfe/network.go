package tfe

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/rovertune/rovertune/internal/words/vocab"
	"github.com/rovertune/rovertune/lattice"
)

// A network is a confusion network: a row of slots with the words' posteriors.
// What a slot's words leave of the total is the posterior of no word.
type network struct {
	slots []slot
	total float64 // the weight of all that was merged into it
}

type slot struct {
	// at places the slot in time. It never decreases along a network.
	at      time.Duration
	entries []entry
}

// An entry is a word of a slot. Its spelling and times are those of the
// heaviest arc in it.
type entry struct {
	choice
	class    vocab.ID
	heaviest float64
	backers  uint64 // a bit a system
}

func (s *slot) add(e entry, weight float64) {
	e.posterior, e.heaviest = float64(e.posterior*weight), float64(e.heaviest*weight)
	old := s.find(e.class)
	if old == nil {
		s.entries = append(s.entries, e)
		return
	}
	e.posterior += old.posterior
	e.backers |= old.backers
	if e.heaviest > old.heaviest {
		*old = e
	}
	old.posterior, old.backers = e.posterior, e.backers
}

func (s *slot) find(class vocab.ID) *entry {
	for i := range s.entries {
		if s.entries[i].class == class {
			return &s.entries[i]
		}
	}
	return nil
}

// spoken is the posterior of all of the slot's words.
func (s *slot) spoken() float64 {
	sum := 0.0
	for i := range s.entries {
		sum += s.entries[i].posterior
	}
	return sum
}

// tolerance keeps rounding from deciding between posteriors that are equal.
const tolerance = 1e-9

// winner returns the best word, or nil if no word is likelier. Of equals the
// earlier wins, and a word over none.
func (s *slot) winner(total float64) *entry {
	best := &s.entries[0]
	for i := range s.entries {
		if s.entries[i].posterior > best.posterior+tolerance {
			best = &s.entries[i]
		}
	}
	if total-s.spoken() > best.posterior+tolerance {
		return nil
	}
	return best
}

// winners appends the slots' best words to dst. They may come from different
// paths, so their times are cut not to overlap.
func (n *network) winners(dst []choice) []choice {
	for i := range n.slots {
		e := n.slots[i].winner(n.total)
		if e == nil {
			continue
		}
		c := e.choice
		if len(dst) > 0 {
			before := &dst[len(dst)-1]
			if c.start < before.end {
				// Both give up half of the overlap.
				c.start = max((c.start+min(before.end, c.end))/2, before.start).Truncate(time.Millisecond)
				before.end, c.end = c.start, max(c.end, c.start)
			}
		}
		dst = append(dst, c)
	}
	return dst
}

// pathNetwork has a slot for each word of a path.
func pathNetwork(l *lattice.Lattice, path []int32, system int, words *vocab.Vocabulary) *network {
	n := &network{total: 1, slots: make([]slot, 0, len(path))}
	entries := make([]entry, 0, len(path))
	for _, i := range path {
		a := l.Arcs[i]
		if text := l.Words[a.Word]; !lattice.IsSilence(text) {
			start, end := l.Times[a.From], l.Times[a.To]
			entries = append(entries, entry{choice{text, start, end, 1}, words.Add(text), 1, 1 << system})
			n.slots = append(n.slots, slot{(start + end) / 2, entries[len(entries)-1:][:1]})
		}
	}
	return n
}

// leastClustered is the posterior under which an arc is left out of a network.
const leastClustered = 1e-5

// cluster makes a confusion network of one system's space. A slot is a point in
// time, and holds arcs that cross it, so two arcs of a path never share one and
// keep their order. Arcs are placed from the likeliest down: in the slot under
// them that has most of their word, or else is nearest to their middle; where
// there is none, in a new slot at their middle.
func (s *space) cluster(system int) *network {
	g := s.Graph
	var order []int32
	for i, a := range g.Arcs {
		if a.Word != 0 && s.posteriors[i] >= leastClustered {
			order = append(order, int32(i))
		}
	}
	slices.SortStableFunc(order, func(i, j int32) int { return cmp.Compare(s.posteriors[j], s.posteriors[i]) })

	slots := make([]slot, len(g.Times)) // slot n lies between nodes n and n+1
	for _, i := range order {
		a, p := g.Arcs[i], s.posteriors[i]
		class, middle := s.classes[a.Word], (g.Times[a.From]+g.Times[a.To])/2
		var home *slot
		most, nearest := -1.0, time.Duration(math.MaxInt64)
		for n := a.From; n < a.To; n++ {
			if slots[n].entries == nil {
				continue
			}
			has, distance := 0.0, (slots[n].at - middle).Abs()
			if e := slots[n].find(class); e != nil {
				has = e.posterior
			}
			if has > most || has == most && distance < nearest {
				home = &slots[n]
				most = has
				nearest = distance
			}
		}
		if home == nil {
			after, _ := slices.BinarySearch(g.Times, middle)
			home = &slots[after-1]
			home.at = middle
		}
		home.add(entry{choice{g.Words[a.Word], g.Times[a.From], g.Times[a.To], p}, class, p, 1 << system}, 1)
	}
	return &network{total: 1, slots: slices.Clone(slices.DeleteFunc(slots, func(s slot) bool { return s.entries == nil }))}
}

package tfe

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rovertune/rovertune/internal/lm/lexicon"
	"github.com/rovertune/rovertune/internal/words/vocab"
	"github.com/rovertune/rovertune/lattice"
)

// A phone has its times in frames, which need not be whole.
type phone struct {
	name       vocab.ID // Null is silence
	start, end float64
}

// A phoneTable holds the phones of a union's arcs.
type phoneTable struct {
	graph     *lattice.Lattice
	frames    []float64 // of nodes
	firstArc  []int32   // of nodes
	phones    []phone   // arc i has phones[first[i]:first[i+1]]
	first     []int32
	byStart   []int32    // the phones' indices, with equal phones side by side
	branching []float64  // each arc's probability given its start node
	waiting   [][]stream // by node
}

// A stream is a bundle of paths that agree on the best accuracy so far.
type stream struct{ accuracy, posterior float64 }

func newPhoneTable(s *space, words *lexicon.Lexicon) *phoneTable {
	g := s.Graph
	t := &phoneTable{graph: g, first: []int32{0}, firstArc: make([]int32, len(g.Times)+1), waiting: make([][]stream, len(g.Times))}
	for n := range g.Times {
		t.frames = append(t.frames, float64(s.frame(int32(n))))
	}
	t.phones = make([]phone, 0, 4*len(g.Arcs))
	var names vocab.Vocabulary
	spelled := map[[2]int32][]part{} // by word and variant
	for i, a := range g.Arcs {
		var parts []part
		if g.Phones != nil && a.Word != 0 {
			parts = statedParts(g.Phones[i], &names)
		}
		if key := [2]int32{a.Word, a.Variant}; parts == nil {
			if spelled[key] == nil {
				spelled[key] = lexiconParts(g.Words[a.Word], int(a.Variant), words, &names)
			}
			parts = spelled[key]
		}
		t.spread(parts, t.frames[a.From], t.frames[a.To])
		t.firstArc[a.From+1] = int32(i + 1)
	}
	t.byStart = make([]int32, len(t.phones))
	for k := range t.byStart {
		t.byStart[k] = int32(k)
	}
	slices.SortFunc(t.byStart, func(i, j int32) int {
		a, b := t.phones[i], t.phones[j]
		if a.start != b.start {
			return cmp.Compare(a.start, b.start)
		}
		return cmp.Or(cmp.Compare(a.end, b.end), cmp.Compare(a.name, b.name))
	})
	return t
}

// A part is a phone and its share of a word's time.
type part struct {
	name   vocab.ID
	length float64
}

// statedParts returns the phones that a lattice gives, without their contexts:
// "k-ae+t" is "ae". It returns nil if none has a length.
func statedParts(phones []lattice.Phone, names *vocab.Vocabulary) []part {
	var parts []part
	for _, p := range phones {
		name, _, _ := strings.Cut(p.Name[strings.IndexByte(p.Name, '-')+1:], "+")
		switch {
		case p.Duration <= 0:
		case name == "sp" || lattice.IsSilence(name):
			parts = append(parts, part{vocab.Null, float64(p.Duration)})
		default:
			parts = append(parts, part{names.Add(name), float64(p.Duration)})
		}
	}
	return parts
}

// lexiconParts returns a word's phones, all of one length. Silence is one phone,
// and the letters of a word that the lexicon lacks stand in for its phones.
func lexiconParts(word string, variant int, words *lexicon.Lexicon, names *vocab.Vocabulary) []part {
	if word == "" {
		return []part{{vocab.Null, 1}}
	}
	phones := strings.Split(word, "")
	if words != nil {
		if known := words.Pronunciations(word); known != nil {
			if variant < 1 || variant > len(known) {
				variant = 1
			}
			phones = strings.Split(known[variant-1], " ")
		}
	}
	parts := make([]part, len(phones))
	for k, name := range phones {
		parts[k] = part{names.Add(name), 1}
	}
	return parts
}

// spread adds an arc's phones, scaled to fill its time.
func (t *phoneTable) spread(parts []part, start, end float64) {
	total := 0.0
	done := 0.0
	at := start
	for _, p := range parts {
		total += p.length
	}
	for _, p := range parts {
		done += p.length
		until := start + float64((end-start)*done)/total
		if done == total {
			until = end
		}
		if until > at {
			t.phones = append(t.phones, phone{p.name, at, until})
			at = until
		}
	}
	t.first = append(t.first, int32(len(t.phones)))
}

// negligible is the posterior under which an arc does not count as a reference.
// In a dense lattice most are.
const negligible = 1e-9

// accuracies appends each arc's A(q), the sum of its phones' expected accuracies
// (Chen and Lee, eq. 10), to dst.
func (t *phoneTable) accuracies(dst, posteriors []float64) []float64 {
	arcs := t.graph.Arcs
	t.branching = t.branching[:0]
	for n := range len(t.frames) - 1 {
		leaving, sum := posteriors[t.firstArc[n]:t.firstArc[n+1]], leastPosterior
		for _, p := range leaving {
			sum += p
		}
		for _, p := range leaving {
			t.branching = append(t.branching, p/sum)
		}
	}

	expected := make([]float64, len(t.phones))
	var crossing []int32 // the arcs that hold the present phone's start
	next := int32(0)
	for k, i := range t.byStart {
		p := t.phones[i]
		if k > 0 && p == t.phones[t.byStart[k-1]] {
			expected[i] = expected[t.byStart[k-1]]
			continue
		}
		for ; int(next) < len(arcs) && t.frames[arcs[next].From] <= p.start; next++ {
			if posteriors[next] >= negligible {
				crossing = append(crossing, next)
			}
		}
		crossing = slices.DeleteFunc(crossing, func(i int32) bool { return t.frames[arcs[i].To] <= p.start })
		expected[i] = t.expect(p, crossing, posteriors)
	}
	for i := range arcs {
		sum := 0.0
		for _, accuracy := range expected[t.first[i]:t.first[i+1]] {
			sum += accuracy
		}
		dst = append(dst, sum)
	}
	return dst
}

// expect is Chen and Lee's eq. 9: the mean, over the union's paths, of the best
// accuracy of p against any phone of the path. It follows all paths through p's
// time at once, so the maximum is not approximated.
func (t *phoneTable) expect(p phone, crossing []int32, posteriors []float64) float64 {
	arcs := t.graph.Arcs
	sum := 0.0
	first := int32(len(t.frames))
	last := int32(0)
	follow := func(arc int32, s stream) {
		to := arcs[arc].To
		if t.frames[to] >= p.end {
			sum += float64(s.accuracy * s.posterior)
			return
		}
		first, last = min(first, to), max(last, to)
		for k := range t.waiting[to] {
			if t.waiting[to][k].accuracy == s.accuracy {
				t.waiting[to][k].posterior += s.posterior
				return
			}
		}
		t.waiting[to] = append(t.waiting[to], s)
	}
	for _, i := range crossing {
		follow(i, stream{t.accuracy(p, i), posteriors[i]})
	}
	for n := first; n <= last; n++ {
		for i := t.firstArc[n]; i < t.firstArc[n+1] && len(t.waiting[n]) > 0; i++ {
			if posteriors[i] < negligible {
				continue
			}
			accuracy := t.accuracy(p, i)
			for _, s := range t.waiting[n] {
				follow(i, stream{max(s.accuracy, accuracy), float64(s.posterior * t.branching[i])})
			}
		}
		t.waiting[n] = t.waiting[n][:0]
	}
	return sum
}

// accuracy is the best, over an arc's phones q, of -1 + 2e if q is the same phone
// as p and -1 + e if not, where e is the part of q that p overlaps.
func (t *phoneTable) accuracy(p phone, arc int32) float64 {
	best := 0.0
	for _, q := range t.phones[t.first[arc]:t.first[arc+1]] {
		if q.end <= p.start {
			continue
		}
		if q.start >= p.end {
			break
		}
		overlap := (min(p.end, q.end) - max(p.start, q.start)) / (q.end - q.start)
		if q.name == p.name {
			overlap += overlap
		}
		best = max(best, overlap)
	}
	return best - 1
}

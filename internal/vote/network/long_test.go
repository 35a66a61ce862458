package network

import (
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/rovertune/rovertune/internal/words/vocab"
	"github.com/rovertune/rovertune/transcript"
)

type text struct {
	name string
	word func(int) int
	// ambiguous text does not tell by itself where in it a few words belong.
	ambiguous bool
}

func texts(r *rand.Rand, n int) []text {
	repeat := func(period int) func(int) int {
		once, word := make([]int, period), prose(r)
		for i := range once {
			once[i] = word(i)
		}
		return func(i int) int { return once[i%period] }
	}
	return []text{
		{"prose", prose(r), false},
		{"digits", func(int) int { return r.IntN(10) }, false},
		{"yes and no", func(int) int { return r.IntN(2) }, true},
		{"one word", func(int) int { return 0 }, true},
		{"a sentence repeated", repeat(13), true},
		{"a paragraph repeated", repeat(100), true},
		{"a talk repeated", repeat(n / 5), false},
	}
}

// faults are what happens to one system, given how many words it concerns.
var faults = []struct {
	name  string
	apply func(words []transcript.Word, n int) []transcript.Word
}{
	{"no fault", func(words []transcript.Word, _ int) []transcript.Word { return words }},
	{"dropout", func(words []transcript.Word, n int) []transcript.Word {
		return slices.Delete(words, len(words)/3, len(words)/3+n)
	}},
	{"loop", func(words []transcript.Word, n int) []transcript.Word {
		at := len(words) / 2
		loop := slices.Repeat(words[at-3:at], n/3)
		for j := range loop {
			loop[j].Start, loop[j].Duration = words[at].Start, 0
		}
		return slices.Replace(words, at, at+n/10, loop...)
	}},
	{"late timeBuffers", func(words []transcript.Word, _ int) []transcript.Word {
		for j := len(words) / 2; j < len(words); j++ {
			words[j].Start += 20 * time.Second
		}
		return words
	}},
}

// hardCalls yields every text with every fault, with and without times.
func hardCalls(n int, yield func(name string, ambiguous bool, c call)) {
	r := rand.New(rand.NewPCG(2, 2))
	for _, text := range texts(r, n) {
		truth := speech(n, text.word)
		for _, fault := range faults {
			hyps := []*transcript.Recording{recognize(r, truth, 0.1, true), recognize(r, truth, 0.1, true), recognize(r, truth, 0.1, true)}
			faulty := hyps[r.IntN(len(hyps))]
			faulty.Words = fault.apply(faulty.Words, min(n/5, 1500))
			c := newCall(hyps...)
			// Where the text is ambiguous, times are believed, even wrong ones.
			if !text.ambiguous || fault.name != "late timeBuffers" {
				yield(text.name+", "+fault.name+", timed", text.ambiguous, c)
			}
			for _, hyp := range hyps {
				hyp.Timed = false
			}
			yield(text.name+", "+fault.name+", untimed", text.ambiguous, c)
		}
	}
}

// disagreement sums sclite's costs over all pairs of arcs of each slot.
func disagreement(n *Network) (cost int) {
	for i := range n.Slots() {
		arcs := n.Slot(i)
		for x, a := range arcs {
			for _, b := range arcs[:x] {
				switch {
				case a == b:
				case a == vocab.Null || b == vocab.Null:
					cost += 3
				default:
					cost += 4
				}
			}
		}
	}
	return cost
}

func TestAnchorsCostLittleMoreThanTheFullTable(t *testing.T) {
	var b Builder
	full := Builder{exhaustive: true}
	var got, want Network
	const words = 2000
	hardCalls(words, func(name string, ambiguous bool, c call) {
		b.Build(c.hyps, c.ids, c.order, Profile, &got)
		full.Build(c.hyps, c.ids, c.order, Profile, &want)
		c.check(t, &got)
		least := disagreement(&want)
		limit := least + least/50
		if ambiguous {
			limit = least + 3*words/2 // half a gap a word
		}
		if cost := disagreement(&got); cost > limit {
			t.Errorf("%s: cost %d, and %d by the full table", name, cost, least)
		}
	})
}

func TestHoursNeedLinearWork(t *testing.T) {
	const words = 30_000
	hardCalls(words, func(name string, _ bool, c call) {
		var b Builder
		var n Network
		b.Build(c.hyps, c.ids, c.order, Profile, &n)
		c.check(t, &n)
		if limit := 2 * (2*textBand + 50) * words; b.table.cells > limit {
			t.Errorf("%s: %d cells, want at most %d", name, b.table.cells, limit)
		}
		// Three systems at 10% errors cost about 2.1 a word, and a fault up to 10 for each of its own.
		if cost, limit := disagreement(&n), 24*words/10+10*1500; cost > limit {
			t.Errorf("%s: cost %d, want at most %d", name, cost, limit)
		}
	})
}

func TestTimeBandEqualsTheFullTable(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	truth := speech(1000, prose(r))
	c := newCall(recognize(r, truth, 0.2, true), recognize(r, slices.Delete(slices.Clone(truth), 300, 600), 0.2, true), recognize(r, truth, 0.2, true))
	c.hyps[2].Words[100].Start = time.Hour
	var want Network
	(&Builder{exhaustive: true}).Build(c.hyps, c.ids, c.order, Time, &want)
	if !slices.Equal(c.build(Time).Source, want.Source) {
		t.Error("the band gives another network")
	}
}

func ordinaryCall(systems, words int, timed bool) call {
	r := rand.New(rand.NewPCG(4, 4))
	truth := speech(words, prose(r))
	hyps := make([]*transcript.Recording, systems)
	for s := range hyps {
		hyps[s] = recognize(r, truth, 0.08, timed)
	}
	return newCall(hyps...)
}

func TestWarmBuildAllocatesNothing(t *testing.T) {
	for _, timed := range []bool{true, false} {
		c := ordinaryCall(4, 2000, timed)
		for _, align := range aligns {
			var b Builder
			var n Network
			build := func() { b.Build(c.hyps, c.ids, c.order, align, &n) }
			build()
			if allocations := testing.AllocsPerRun(2, build); allocations > 0 {
				t.Errorf("%s, timed %v: %v allocations", align, timed, allocations)
			}
		}
	}
}

func BenchmarkBuild(b *testing.B) {
	for _, test := range []struct {
		name, align    string
		systems, words int
		timed          bool
	}{
		{"profile/3x1h", Profile, 3, 10_000, true},
		{"profile/3x10h", Profile, 3, 100_000, true},
		{"profile/6x1h", Profile, 6, 10_000, true},
		{"profile/3x1h-untimed", Profile, 3, 10_000, false},
		{"profile/3x10h-untimed", Profile, 3, 100_000, false},
		{"profile/3xutterance", Profile, 3, 30, true},
		{"time/3x1h", Time, 3, 10_000, true},
		{"nist/3x1h", NIST, 3, 10_000, true},
	} {
		b.Run(test.name, func(b *testing.B) {
			c := ordinaryCall(test.systems, test.words, test.timed)
			var builder Builder
			var n Network
			for range 2 {
				builder.Build(c.hyps, c.ids, c.order, test.align, &n)
			}
			b.ReportAllocs()
			for b.Loop() {
				builder.Build(c.hyps, c.ids, c.order, test.align, &n)
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*test.systems*test.words), "ns/word")
		})
	}
}

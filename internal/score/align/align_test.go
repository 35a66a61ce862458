package align

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rovertune/rovertune/internal/words/vocab"
	"github.com/rovertune/rovertune/transcript"
)

// wholeTable is the textbook alignment with sclite's costs and ties.
func wholeTable(ref, hyp []vocab.ID) []Step {
	width := len(hyp) + 1
	cost := make([]int32, (len(ref)+1)*width)
	diagonal := func(i, j int) (int32, Op) {
		if ref[i-1] == hyp[j-1] {
			return cost[(i-1)*width+j-1], Correct
		}
		return cost[(i-1)*width+j-1] + subCost, Sub
	}
	for i := range len(ref) + 1 {
		for j := range width {
			cost[i*width+j] = int32(gapCost * (i + j))
			if i > 0 && j > 0 {
				d, _ := diagonal(i, j)
				cost[i*width+j] = min(d, cost[(i-1)*width+j]+gapCost, cost[i*width+j-1]+gapCost)
			}
		}
	}
	var steps []Step
	for i, j := len(ref), len(hyp); i > 0 || j > 0; {
		if i > 0 && j > 0 {
			if d, op := diagonal(i, j); d == cost[i*width+j] {
				i, j = i-1, j-1
				steps = append(steps, Step{op, int32(i), int32(j)})
				continue
			}
		}
		if j > 0 && cost[i*width+j-1]+gapCost == cost[i*width+j] {
			j--
			steps = append(steps, Step{Ins, -1, int32(j)})
		} else {
			i--
			steps = append(steps, Step{Del, int32(i), -1})
		}
	}
	slices.Reverse(steps)
	return steps
}

// randomPair returns a reference and a hypothesis with errors at some rate, and
// now and then a long stretch dropped or added.
func randomPair(rng *rand.Rand, length, words int, rate float64, longGaps int) (ref, hyp []vocab.ID) {
	word := func() vocab.ID { return vocab.ID(1 + rng.IntN(1+rng.IntN(words))) }
	for len(ref) < length {
		w := word()
		switch x := rng.Float64(); {
		case rng.IntN(length+10) < longGaps:
			side := [...]*[]vocab.ID{&ref, &hyp}[rng.IntN(2)]
			for range rng.IntN(min(length/3, 1000) + 1) {
				*side = append(*side, word())
			}
		case x < rate/2:
			ref, hyp = append(ref, w), append(hyp, word())
		case x < rate*3/4:
			ref = append(ref, w)
		case x < rate:
			hyp = append(hyp, w)
		default:
			ref, hyp = append(ref, w), append(hyp, w)
		}
	}
	return ref, hyp
}

func TestEveryMethodFindsTheWholeTablesAlignment(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	var a Aligner
	for _, size := range []struct{ length, trials int }{{8, 20000}, {70, 4000}, {400, 200}, {2200, 20}} {
		for range size.trials {
			words := []int{2, 4, 30, 2000}[rng.IntN(4)]
			ref, hyp := randomPair(rng, rng.IntN(size.length), words, rng.Float64()*rng.Float64(), rng.IntN(3))
			want := wholeTable(ref, hyp)
			if got := a.CountPlain(ref, hyp); got != Count(want) {
				t.Fatalf("CountPlain(%v, %v) = %v, want %v", ref, hyp, got, Count(want))
			}
			if got := a.AlignPlain(ref, hyp); !slices.Equal(got, want) {
				t.Fatalf("AlignPlain(%v, %v) = %v, want %v", ref, hyp, got, want)
			}
			if got := a.alignGraphs(Text{IDs: ref}, Text{IDs: hyp}, &Rules{}, &scliteCosts); !slices.Equal(got, want) {
				t.Fatalf("alignGraphs(%v, %v) = %v, want %v", ref, hyp, got, want)
			}
		}
	}
}

// withAlternations puts about one word in every into an alternation.
func TestLongTablesFindTheWholeTablesAlignment(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	var a Aligner
	for trial := range 60 {
		words := []int{2, 4, 30, 2000}[trial%4]
		ref, hyp := randomPair(rng, 1800+rng.IntN(400), words, rng.Float64()*rng.Float64(), rng.IntN(4))
		switch cut := rng.IntN(len(hyp)); trial % 5 {
		case 1: // a stretch has moved
			hyp = slices.Concat(hyp[cut:], hyp[:cut])
		case 2: // a loop
			hyp = slices.Concat(hyp[:cut], slices.Repeat(ref[:3], 400), hyp[cut:])
		case 3: // a hypothesis of a few words
			ref, hyp = slices.Repeat(ref, 12), hyp[:100]
		}
		if trial%3 == 0 {
			ref, hyp = hyp, ref
		}
		if got, want := a.AlignPlain(ref, hyp), wholeTable(ref, hyp); !slices.Equal(got, want) {
			t.Fatalf("trial %d: the alignment differs, with the counts %v for %v", trial, Count(got), Count(want))
		}
	}
}

func withAlternations(rng *rand.Rand, ids []vocab.ID, every int) Text {
	var t Text
	add := func(id vocab.ID, kind transcript.Kind) { t.IDs, t.Kinds = append(t.IDs, id), append(t.Kinds, kind) }
	for _, id := range ids {
		if rng.IntN(every) > 0 {
			add(id, transcript.Spoken)
			continue
		}
		add(vocab.Null, transcript.AltOpen)
		add(id, transcript.Spoken)
		for range 1 + rng.IntN(2) {
			add(vocab.Null, transcript.AltNext)
			for range rng.IntN(3) {
				add(ids[rng.IntN(len(ids))], transcript.Spoken)
			}
		}
		add(vocab.Null, transcript.AltClose)
	}
	return t
}

func TestPruningKeepsTheAlignmentOfAlternations(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	var a Aligner
	for trial := range 3000 {
		length := 30
		if trial%100 == 0 {
			length = 900
		}
		refIDs, hypIDs := randomPair(rng, rng.IntN(length), 2+rng.IntN(20), rng.Float64()/2, rng.IntN(3))
		ref, hyp := withAlternations(rng, refIDs, 2+rng.IntN(30)), withAlternations(rng, hypIDs, 2+rng.IntN(30))
		for _, c := range []*costs{&scliteCosts, &errorCosts} {
			got := a.alignGraphs(ref, hyp, &Rules{}, c)
			want := a.table.align(nil, &a.ref, &a.hyp, c, 1e30)
			slices.Reverse(want)
			if !slices.Equal(got, want) {
				t.Fatalf("%v against %v: got %v, want %v", hyp, ref, got, want)
			}
		}
	}
}

// sentences are pairs of the length and error rate of real segments.
func sentences() (refs, hyps [][]vocab.ID) {
	rng := rand.New(rand.NewPCG(7, 8))
	for range 1000 {
		ref, hyp := randomPair(rng, 2+rng.IntN(60), 3000, 0.11, 0)
		refs, hyps = append(refs, ref), append(hyps, hyp)
	}
	return refs, hyps
}

// BenchmarkWarm aligns a thousand sentences in each way.
func BenchmarkWarm(b *testing.B) {
	refs, hyps := sentences()
	var a Aligner
	var rules Rules
	for _, method := range []struct {
		name  string
		align func(ref, hyp []vocab.ID)
	}{
		{"counts", func(ref, hyp []vocab.ID) { a.CountPlain(ref, hyp) }},
		{"bit-parallel", func(ref, hyp []vocab.ID) { a.AlignPlain(ref, hyp) }},
		{"pruned-table", func(ref, hyp []vocab.ID) { a.alignGraphs(Text{IDs: ref}, Text{IDs: hyp}, &rules, &scliteCosts) }},
	} {
		all := func() {
			for i := range refs {
				method.align(refs[i], hyps[i])
			}
		}
		b.Run(method.name, func(b *testing.B) {
			all()
			b.ReportAllocs()
			for b.Loop() {
				all()
			}
		})
	}
}

func BenchmarkLongRecording(b *testing.B) {
	for _, rate := range []float64{0.12, 0.45} {
		rng := rand.New(rand.NewPCG(5, 6))
		refIDs, hypIDs := randomPair(rng, 30000, 3000, rate, 3)
		for name, ref := range map[string]Text{"plain": {IDs: refIDs}, "alternations": withAlternations(rng, refIDs, 30)} {
			b.Run(fmt.Sprintf("%s/errors=%v", name, rate), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					new(Aligner).Align(ref, Text{IDs: hypIDs}, &Rules{})
				}
			})
		}
	}
}

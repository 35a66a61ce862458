package tfe

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rovertune/rovertune/internal/lm/lexicon"
	"github.com/rovertune/rovertune/internal/testkit/latticetest"
	"github.com/rovertune/rovertune/lattice"
	"github.com/rovertune/rovertune/transcript"
)

// These tests work each rule out from lists of all paths, frame by frame and
// phone by phone, and share no code with the decoder.

// "dab" is missing, so its letters stand in.
const testLexicon = "a AH\nbee B IY\ncab K AE B\n"

var testPhones = map[string][]string{"": {"-"}, "a": {"ah"}, "bee": {"b", "iy"}, "cab": {"k", "ae", "b"}, "dab": {"d", "a", "b"}}

// A span is a word in lower case, or silence, between two frames.
type span struct {
	word       string
	start, end int
}

// A listing holds every path of every system, padded and with its weighted posterior.
type listing struct {
	lattices   []*lattice.Lattice
	options    Options
	paths      [][]span
	posteriors []float64
	begin, end int
}

func frameOf(t time.Duration) int { return int(t / lattice.Frame) }

func spansOf(l *lattice.Lattice, path []int32) (spans []span) {
	for _, i := range path {
		a := l.Arcs[i]
		word := strings.ToLower(strings.TrimPrefix(l.Words[a.Word], "<sil>"))
		spans = append(spans, span{word, frameOf(l.Times[a.From]), frameOf(l.Times[a.To])})
	}
	return spans
}

func eachListing(t *testing.T, rule Rule, do func(x *listing, got []transcript.Word)) {
	words, _, err := lexicon.Parse("test", strings.NewReader(testLexicon))
	if err != nil {
		t.Fatal(err)
	}
	random := rand.New(rand.NewPCG(7, 7))
	for range 200 {
		thousandths := func(low, high int) float64 { return float64(low+random.IntN(high-low)) / 1000 }
		x := &listing{begin: math.MaxInt, options: Options{
			Rule: rule, PosteriorScale: thousandths(1000, 6000), Alpha: thousandths(0, 1000), Beta: thousandths(0, 3000),
			NBest: 1 + random.IntN(6), Lexicon: words,
		}}
		total := 0.0
		for s := range 1 + random.IntN(3) {
			l := latticetest.Small(random)
			l.WordPenalty = random.NormFloat64()
			x.lattices, x.options.Weights = append(x.lattices, l), append(x.options.Weights, thousandths(200, 2000))
			x.begin, x.end = min(x.begin, frameOf(l.Times[0])), max(x.end, frameOf(l.Times[len(l.Times)-1]))
			total += x.options.Weights[s]
		}
		for s, l := range x.lattices {
			paths := latticetest.Paths(l)
			for k, p := range latticetest.Posteriors(l, paths, x.options.PosteriorScale) {
				spans := spansOf(l, paths[k])
				spans = slices.Concat([]span{{"", x.begin, spans[0].start}}, spans, []span{{"", spans[len(spans)-1].end, x.end}})
				x.paths = append(x.paths, slices.DeleteFunc(spans, func(q span) bool { return q.start == q.end }))
				x.posteriors = append(x.posteriors, p*x.options.Weights[s]/total)
			}
		}
		got, _, err := Decode(x.lattices, x.options)
		if err != nil {
			t.Fatal(err)
		}
		for i := 1; i < len(got); i++ {
			if got[i].Duration < 0 || got[i].Start < got[i-1].Start+got[i-1].Duration {
				t.Fatalf("words overlap: %v", got)
			}
		}
		do(x, got)
	}
}

// merged returns the union's arcs, with weights that sum to 1.
func (x *listing) merged() map[span]float64 {
	merged := map[span]float64{}
	for k, path := range x.paths {
		for _, q := range path {
			merged[q] += x.posteriors[k]
		}
	}
	return merged
}

// eachUnionPath lists the union's paths with their posteriors.
func (x *listing) eachUnionPath(do func(path []span, posterior float64)) {
	merged := x.merged()
	leaving, mass := map[int][]span{}, map[int]float64{}
	for q, p := range merged {
		leaving[q.start], mass[q.start] = append(leaving[q.start], q), mass[q.start]+p
	}
	var walk func(at int, path []span, p float64)
	walk = func(at int, path []span, p float64) {
		if at == x.end {
			do(path, p)
		}
		for _, q := range leaving[at] {
			walk(q.end, append(path, q), p*merged[q]/mass[at])
		}
	}
	walk(x.begin, nil, 1)
}

func (x *listing) framePosterior(word string, frame int) (p float64) {
	for k, path := range x.paths {
		if slices.ContainsFunc(path, func(q span) bool { return q.word == word && q.start <= frame && frame < q.end }) {
			p += x.posteriors[k]
		}
	}
	return p
}

func spansOfWords(words []transcript.Word) (spans []span) {
	for _, w := range words {
		spans = append(spans, span{strings.ToLower(w.Text), frameOf(w.Start), frameOf(w.Start + w.Duration)})
	}
	return spans
}

func withoutSilence(path []span) []span {
	return slices.DeleteFunc(slices.Clone(path), func(q span) bool { return q.word == "" })
}

// checkBest checks that the words are those of a union path with the highest sum
// of scores, and that each has its highest frame posterior as its confidence.
func (x *listing) checkBest(t *testing.T, got []transcript.Word, score func(span) float64) {
	t.Helper()
	scores := x.merged()
	for q := range scores {
		scores[q] = score(q)
	}
	chosen := spansOfWords(got)
	best, reached := math.Inf(-1), math.Inf(-1)
	x.eachUnionPath(func(path []span, _ float64) {
		sum := 0.0
		for _, q := range path {
			sum += scores[q]
		}
		best = max(best, sum)
		if sum > reached && slices.Equal(withoutSilence(path), chosen) {
			reached = sum
		}
	})
	if !(reached > best-1e-6) {
		t.Fatalf("%v scores %g, but the best path %g", chosen, reached, best)
	}
	for i, q := range chosen {
		peak := 0.0
		for frame := q.start; frame < q.end; frame++ {
			peak = max(peak, x.framePosterior(q.word, frame))
		}
		if math.Abs(float64(got[i].Confidence)/1e6-peak) > 1e-6 {
			t.Fatalf("%v has the confidence %d, want %g", q, got[i].Confidence, peak)
		}
	}
}

func TestMAPTakesTheBestPathOfTheHeaviestSystem(t *testing.T) {
	eachListing(t, MAP, func(x *listing, got []transcript.Word) {
		l := x.lattices[slices.Index(x.options.Weights, slices.Max(x.options.Weights))]
		best := slices.MaxFunc(latticetest.Paths(l), func(a, b []int32) int {
			return cmp.Compare(latticetest.Score(l, a), latticetest.Score(l, b))
		})
		if want := withoutSilence(spansOf(l, best)); !slices.Equal(spansOfWords(got), want) {
			t.Fatalf("got %v, want %v", spansOfWords(got), want)
		}
	})
}

func TestTFETakesThePathWithTheLeastExpectedFrameError(t *testing.T) {
	eachListing(t, TFE, func(x *listing, got []transcript.Word) {
		x.checkBest(t, got, func(q span) float64 {
			errors := 0.0
			for frame := q.start; frame < q.end; frame++ {
				errors += 1 - x.framePosterior(q.word, frame)
			}
			return -errors / (1 + x.options.Alpha*float64(q.end-q.start-1))
		})
	})
}

func TestConsTakesTheHighestProductOfMergedPosteriors(t *testing.T) {
	eachListing(t, Cons, func(x *listing, got []transcript.Word) {
		merged := x.merged()
		x.checkBest(t, got, func(q span) float64 { return math.Log(merged[q] * float64(len(x.lattices))) })
	})
}

// A timedPhone counts in sixths of a frame, which is exact for up to three phones.
type timedPhone = span

func phonesOf(q span) (phones []timedPhone) {
	names := testPhones[q.word]
	length := 6 * (q.end - q.start) / len(names)
	for k, name := range names {
		phones = append(phones, timedPhone{name, 6*q.start + k*length, 6*q.start + (k+1)*length})
	}
	return phones
}

// accuracies is Chen and Lee's eq. 9 and 10, as it is written.
func (x *listing) accuracies() map[span]float64 {
	expected := map[timedPhone]float64{}
	for q := range x.merged() {
		for _, p := range phonesOf(q) {
			expected[p] = 0
		}
	}
	hypotheses := slices.Collect(maps.Keys(expected))
	x.eachUnionPath(func(path []span, posterior float64) {
		var reference []timedPhone
		for _, q := range path {
			reference = append(reference, phonesOf(q)...)
		}
		for _, p := range hypotheses {
			best := -1.0
			for _, r := range reference {
				e := float64(max(min(p.end, r.end)-max(p.start, r.start), 0)) / float64(r.end-r.start)
				if r.word == p.word {
					e *= 2
				}
				best = max(best, e-1)
			}
			expected[p] += posterior * best
		}
	})
	accuracies := map[span]float64{}
	for q := range x.merged() {
		for _, p := range phonesOf(q) {
			accuracies[q] += expected[p]
		}
	}
	return accuracies
}

func TestEPAAndItsBlendTakeTheHighestProductOfTheirScores(t *testing.T) {
	for _, rule := range []Rule{EPA, ConsEPA} {
		eachListing(t, rule, func(x *listing, got []transcript.Word) {
			merged, accuracies := x.merged(), x.accuracies()
			x.checkBest(t, got, func(q span) float64 {
				cons := merged[q] * float64(len(x.lattices))
				epa := max(accuracies[q], leastAccuracy) * cons
				if rule == EPA {
					return math.Log(epa)
				}
				return math.Log(cons * math.Pow(epa, x.options.Beta))
			})
		})
	}
}

func (x *listing) network(t *testing.T) (*network, *decoder) {
	systems := make([]string, len(x.lattices))
	for s := range systems {
		systems[s] = fmt.Sprint(s)
	}
	p, err := x.options.point(systems)
	if err != nil {
		t.Fatal(err)
	}
	d := newDecoder(&model{}, x.lattices)
	d.moveTo(&p)
	return d.network(), d
}

// checkVote checks that every path is a path of the network, that each word has
// the posterior there that the paths give it, and that each slot's best word won.
func (x *listing) checkVote(t *testing.T, got []transcript.Word) {
	t.Helper()
	n, d := x.network(t)
	balance := map[string]float64{}
	for k, path := range x.paths {
		rest := withoutSilence(path)
		for _, q := range rest {
			balance[q.word] += x.posteriors[k]
		}
		for _, s := range n.slots {
			if len(rest) > 0 && s.find(d.words.Find(rest[0].word)) != nil {
				rest = rest[1:]
			}
		}
		if len(rest) > 0 && x.posteriors[k] > leastClustered {
			t.Fatalf("%v is no path of %+v", path, n)
		}
	}
	var want []string
	for _, s := range n.slots {
		best, null := s.entries[0], 1.0
		for _, e := range s.entries {
			balance[strings.ToLower(e.text)] -= e.posterior
			null -= e.posterior
			if e.posterior > best.posterior+1e-9 {
				best = e
			}
		}
		if null < -1e-9 {
			t.Fatalf("a slot holds more than all: %+v", s)
		}
		if best.posterior > null-1e-9 {
			want = append(want, fmt.Sprint(best.text, math.Round(best.posterior*1e6)))
		}
	}
	for word, p := range balance {
		if math.Abs(p) > 10*leastClustered {
			t.Fatalf("the network lacks %g of %q", p, word)
		}
	}
	if !slices.EqualFunc(got, want, func(w transcript.Word, s string) bool { return fmt.Sprint(w.Text, float64(w.Confidence)) == s }) {
		t.Fatalf("got %v, want %v", got, want)
	}
}

func TestCNTakesTheBestWordsOfANetworkThatHoldsAllPaths(t *testing.T) {
	eachListing(t, CN, func(x *listing, got []transcript.Word) { x.checkVote(t, got) })
}

func TestNBestROVERVotesOnEachSystemsBestSequences(t *testing.T) {
	eachListing(t, NBestROVER, func(x *listing, got []transcript.Word) {
		x.paths, x.posteriors = nil, nil
		total := 0.0
		for s, l := range x.lattices {
			paths := latticetest.Paths(l)
			slices.SortFunc(paths, func(a, b []int32) int { return cmp.Compare(latticetest.Score(l, b), latticetest.Score(l, a)) })
			var best [][]int32
			for _, path := range paths {
				if len(best) < x.options.NBest && !slices.ContainsFunc(best, func(other []int32) bool {
					return slices.EqualFunc(withoutSilence(spansOf(l, path)), withoutSilence(spansOf(l, other)), func(a, b span) bool { return a.word == b.word })
				}) {
					best = append(best, path)
				}
			}
			for k, p := range latticetest.Posteriors(l, best, x.options.PosteriorScale) {
				x.paths, x.posteriors = append(x.paths, spansOf(l, best[k])), append(x.posteriors, p*x.options.Weights[s])
			}
			total += x.options.Weights[s]
		}
		for k := range x.posteriors {
			x.posteriors[k] /= total
		}
		x.checkVote(t, got)
	})
}

func TestNetworksAreAlignedAtTheLeastExpectedEditDistance(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for range 300 {
		d := newDecoder(&model{}, []*lattice.Lattice{latticetest.Small(random), latticetest.Small(random)})
		p, _ := Options{}.point([]string{"a", "b"})
		d.moveTo(&p)
		a, b := d.spaceOfOne(0).cluster(0), d.spaceOfOne(1).cluster(1)
		differ := func(x, y slot) float64 {
			same := (1 - x.spoken()) * (1 - y.spoken())
			for _, e := range x.entries {
				for _, f := range y.entries {
					if e.class == f.class {
						same += e.posterior * f.posterior
					}
				}
			}
			return 1 - same
		}
		var least func(x, y []slot) float64
		least = func(x, y []slot) float64 {
			switch {
			case len(x)+len(y) == 0:
				return 0
			case len(x) == 0:
				return least(y, x)
			case len(y) == 0:
				return differ(x[0], slot{}) + least(x[1:], y)
			}
			return min(differ(x[0], y[0])+least(x[1:], y[1:]), differ(x[0], slot{})+least(x[1:], y), differ(slot{}, y[0])+least(x, y[1:]))
		}
		cost := 0.0
		x := a.slots
		y := b.slots
		for _, move := range a.align(b, random.IntN(2) == 0) {
			var old, added slot
			if move != onlyNew {
				old, x = x[0], x[1:]
			}
			if move != onlyOld {
				added, y = y[0], y[1:]
			}
			cost += differ(old, added)
		}
		if want := least(a.slots, b.slots); len(x)+len(y) > 0 || math.Abs(cost-want) > 1e-6 {
			t.Fatalf("the alignment costs %g, the best %g", cost, want)
		}
	}
}

package rescore

import (
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rovertune/rovertune/internal/base/textio"
	"github.com/rovertune/rovertune/internal/lm/corpus"
	"github.com/rovertune/rovertune/internal/lm/ngram"
	"github.com/rovertune/rovertune/internal/testkit/latticetest"
	"github.com/rovertune/rovertune/internal/testkit/testenv"
	"github.com/rovertune/rovertune/lattice"
	"github.com/rovertune/rovertune/transcript"
)

func estimate(t testing.TB, order int, sentences ...string) *ngram.Model {
	var documents [][]string
	for _, sentence := range sentences {
		documents = append(documents, strings.Fields(sentence))
	}
	m, _, err := ngram.Estimate(t.Context(), corpus.Documents("text", documents), order)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// plainScore takes one path through the model, word by word.
func plainScore(m *ngram.Model, l *lattice.Lattice, path []int32, w Weights) (score float64) {
	step := ngram.Step{Next: m.Start()}
	add := func(word ngram.Word) {
		step = m.Capped(step.Next, word, w.Q)
		if step.Kind == ngram.T {
			score += w.LMScale * step.LogP
		} else {
			score += w.BackoffScale * step.LogP
		}
	}
	for _, i := range path {
		a := l.Arcs[i]
		score += a.Acoustic
		if a.Word != 0 {
			score += w.WordPenalty
		}
		if !lattice.IsSilence(l.Words[a.Word]) {
			add(m.Find(l.Words[a.Word]))
		}
	}
	add(m.End())
	return score
}

func describe(l *lattice.Lattice, path []int32) (text string) {
	for _, i := range path {
		a := l.Arcs[i]
		text += fmt.Sprint(l.Words[a.Word], " ", l.Times[a.To], " ", a.Acoustic, l.Phones[i], ", ")
	}
	return text
}

func TestEveryPathStaysAndGetsTheModelsScore(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	w := Weights{LMScale: 3, WordPenalty: -1, BackoffScale: 5, Q: 0.6}
	for trial := range 600 {
		m := estimate(t, 1+trial%4, "a bee a cab", "a bee cab", "bee a bee a a", "cab")
		l := latticetest.Small(random)
		l.Phones = nil
		for i := range l.Arcs {
			l.Arcs[i].LM = 0
			l.Phones = append(l.Phones, []lattice.Phone{{Name: strconv.Itoa(i)}})
		}
		paths, want := latticetest.Paths(l), map[string]float64{}
		for _, path := range paths {
			want[describe(l, path)] = plainScore(m, l, path, w)
		}
		expanded := Rescorer{Model: m}.Expand(l)
		scores, got := expanded.Weigh(nil, w), latticetest.Paths(expanded.Lattice)
		if len(got) != len(paths) {
			t.Fatalf("%d paths became %d", len(paths), len(got))
		}
		for _, path := range got {
			score := 0.0
			for _, i := range path {
				score += scores[i]
			}
			if text := describe(expanded.Lattice, path); math.Abs(score-want[text]) > 1e-9 {
				t.Fatalf("%s scores %g, want %g", text, score, want[text])
			}
		}
	}
}

func TestTheDecodersModelGivesTheLatticesOwnScores(t *testing.T) {
	check := func(t *testing.T, folder string, patterns ...string) {
		m, _, err := ngram.ReadARPA(t.Context(), filepath.Join(folder, "lm.arpa.gz"), textio.Options{})
		if err != nil {
			t.Fatal(err)
		}
		arcs, worst := 0, 0.0
		for _, pattern := range patterns {
			lattices, _, err := lattice.Read(filepath.Join(folder, pattern), lattice.ReadOptions{})
			if err != nil {
				t.Fatal(err)
			}
			for _, l := range lattices {
				expanded := Rescorer{Model: m}.Expand(l)
				scores := expanded.Weigh(nil, Weights{LMScale: 9.5, BackoffScale: 9.5})
				if !slices.Equal(expanded.Arcs, l.Arcs) || !slices.Equal(scores, l.Scores(nil, 9.5, 0)) {
					t.Fatalf("%s: %s changed", pattern, l.ID)
				}
				for i, a := range l.Arcs {
					arcs, worst = arcs+1, max(worst, math.Abs(expanded.transitions[expanded.taken[i]].logP-a.LM))
				}
			}
		}
		t.Logf("%d arcs, off by at most %.4f", arcs, worst)
		if arcs == 0 || worst > 0.01 {
			t.Fail()
		}
	}
	t.Run("demo", func(t *testing.T) {
		check(t, filepath.Join(testenv.Demo(t), "data"), "test/warp.lat.gz", "train/noise.lat.gz")
	})
	t.Run("ARCTIC", func(t *testing.T) {
		check(t, testenv.Shared(t, "data/arctic"), "train/plain", "train/pitch", "train/warp", "dev/plain", "dev/pitch", "dev/warp")
	})
}

func TestExpansionPastItsLimitPrunes(t *testing.T) {
	l := latticetest.Long(2000)
	r := Rescorer{Model: estimate(t, 3, strings.Join(slices.DeleteFunc(slices.Clone(l.Words), func(w string) bool { return w == l.Words[l.Arcs[1].Word] }), " "))}
	whole := r.Expand(l)
	for _, limit := range []int{len(whole.Arcs) - 1, len(l.Arcs)} {
		expanded := r.expandWithin(l, limit)
		warnings := Warnings("long", []Finding{r.Inspect(whole), r.Inspect(expanded)})
		if len(expanded.Arcs) > limit || len(warnings) != 2 || !strings.Contains(warnings[0], "lacks") || !strings.Contains(warnings[1], "arcs: 1 (first") {
			t.Errorf("%d arcs at a limit of %d, with %q", len(expanded.Arcs), limit, warnings)
		}
	}
}

func TestWhatEachWordIsLookedUpAs(t *testing.T) {
	m := estimate(t, 2, "do not [laughter]")
	r := Rescorer{m, func(r *transcript.Recording) {
		if r.Words[0].Text == "don't" {
			r.Words = []transcript.Word{{Text: "do"}, {Text: "not"}}
		}
	}}
	for word, want := range map[string][]ngram.Word{
		"": nil, "<s>": nil, "[noise]": nil, "!SENT_END": {m.End()}, "[laughter]": {m.Find("[laughter]")},
		"DO": {m.Find("do")}, "don't": {m.Find("do"), m.Find("not")}, "new": {ngram.Lacking},
	} {
		if got := r.lookups(word); !slices.Equal(got, want) {
			t.Errorf("%q: %v, want %v", word, got, want)
		}
	}
}

// BenchmarkExpand meets the limit, as silence carries every history to the end.
func BenchmarkExpand(b *testing.B) {
	l := latticetest.Long(100_000)
	r := Rescorer{Model: estimate(b, 3, strings.Join(l.Words, " "))}
	for b.Loop() {
		b.ReportMetric(float64(len(r.Expand(l).Arcs)), "arcs")
	}
}

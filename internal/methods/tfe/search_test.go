package tfe

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/rovertune/rovertune/grid"
	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/testkit/latticetest"
	"github.com/rovertune/rovertune/internal/testkit/methodtest"
	"github.com/rovertune/rovertune/internal/testkit/testenv"
	"github.com/rovertune/rovertune/internal/words/pairing"
	"github.com/rovertune/rovertune/lattice"
	"github.com/rovertune/rovertune/transcript"
)

var allRules = methodtest.Names("rule", "map", "tfe", "cons", "epa", "cons-epa", "cn", "nbest-rover")

func trial(t testing.TB, data *method.Data, lexicon string, axes ...grid.Axis) *methodtest.Trial {
	t.Helper()
	m := Method
	task := methodtest.Task(t, m, data, axes...)
	task.Context.Lexicon = lexicon
	return methodtest.Prepare(t, m, task)
}

func lexiconFileOf(t *testing.T) string {
	return testenv.File(t, "lexicon.txt", testLexicon)
}

// randomData has references of two segments, and systems that lack recordings.
func randomData(seed uint64) *method.Data {
	random := rand.New(rand.NewPCG(seed, 0))
	data := &method.Data{Systems: []string{"a", "b", "c"}, Workers: 2}
	for i := range 8 {
		r := &pairing.Row{ID: "u" + string(rune('0'+i)), Channel: "1"}
		r.Ref = &transcript.Recording{ID: r.ID, Channel: r.Channel}
		for _, end := range []time.Duration{75 * time.Millisecond, time.Second} {
			segment := transcript.Segment{Start: end - 75*time.Millisecond, End: end, From: len(r.Ref.Words)}
			for range random.IntN(3) {
				r.Ref.Words = append(r.Ref.Words, transcript.Word{Text: latticetest.Words[2+random.IntN(5)]})
			}
			segment.To = len(r.Ref.Words)
			r.Ref.Segments = append(r.Ref.Segments, segment)
		}
		for range data.Systems {
			l := latticetest.Small(random)
			if random.IntN(8) == 0 {
				l = nil
			}
			r.Lattices = append(r.Lattices, l)
		}
		data.Recordings = append(data.Recordings, r)
	}
	return data
}

// splitCab stands for a normalization that changes the number of words.
func splitCab(r *transcript.Recording) {
	var words []transcript.Word
	for _, w := range r.Words {
		if w.Text == "cab" {
			w.Text, w.Duration = "a", w.Duration/7
			words = append(words, w)
			w.Text = "bee"
			w.Start = w.Start + w.Duration
			w.Duration = 6 * w.Duration
		}
		words = append(words, w)
	}
	r.Words = words
}

func TestEveryRowEqualsCombineThenScore(t *testing.T) {
	for seed, change := range []func(*method.Data){
		func(*method.Data) {},
		func(data *method.Data) { data.Normalize = splitCab },
		func(data *method.Data) { data.Scoring.Unit = "char" },
		func(data *method.Data) {
			for _, r := range data.Recordings {
				r.Ref.Segments = nil
			}
		},
	} {
		data := randomData(uint64(seed))
		change(data)
		trial(t, data, lexiconFileOf(t), allRules,
			methodtest.Numbers([]string{"lm_scale", "word_penalty"}[seed%2], 0, 3), methodtest.Numbers("posterior_scale", 0.5, 4),
			methodtest.Numbers("weights.a", 0, 2), methodtest.Numbers("weights.c", 0, 1),
			methodtest.Numbers("nbest", 1, 4), methodtest.Numbers("epa_beta", 0.1, 2), methodtest.Numbers("tfe_alpha", 0, 1),
		).CheckRows()
	}
}

func TestAnAxisThatARuleDoesNotUseAddsNoPoints(t *testing.T) {
	r := trial(t, randomData(1), lexiconFileOf(t), allRules, methodtest.Numbers("posterior_scale", 1, 2),
		methodtest.Numbers("nbest", 1, 2, 3), methodtest.Steps("epa_beta", 4), methodtest.Steps("tfe_alpha", 10))
	points := map[string]int{}
	for i := range r.Grid.Size() {
		points[r.Grid.Point(i).Get("rule").Name]++
	}
	want := map[string]int{"map": 1, "tfe": 22, "cons": 2, "epa": 2, "cons-epa": 10, "cn": 2, "nbest-rover": 6}
	if diff := cmp.Diff(want, points); diff != "" {
		t.Error(diff)
	}
}

func TestAWeightOfZeroLeavesASystemOut(t *testing.T) {
	all, fewer := randomData(5), randomData(5)
	fewer.Systems = fewer.Systems[1:]
	for _, r := range fewer.Recordings {
		r.Lattices = r.Lattices[1:]
	}
	lexicon := lexiconFileOf(t)
	if diff := cmp.Diff(trial(t, fewer, lexicon, allRules).Rows(), trial(t, all, lexicon, allRules, methodtest.Numbers("weights.a", 0)).Rows()); diff != "" {
		t.Error(diff)
	}
}

// dataOf makes one recording of a reference and a lattice a system, "" for none.
func dataOf(t *testing.T, ref string, texts ...string) *method.Data {
	r := &pairing.Row{ID: "u", Ref: &transcript.Recording{ID: "u"}, Lattices: make([]*lattice.Lattice, len(texts))}
	for _, word := range strings.Fields(ref) {
		r.Ref.Words = append(r.Ref.Words, transcript.Word{Text: word})
	}
	data := &method.Data{Recordings: []*pairing.Row{r}}
	for s, text := range texts {
		data.Systems = append(data.Systems, string(rune('a'+s)))
		if text != "" {
			read, _, err := lattice.Read("-", lattice.ReadOptions{Stdin: strings.NewReader(text)})
			if err != nil {
				t.Fatal(err)
			}
			r.Lattices[s] = read[0]
			read[0].ID, read[0].Path = "u", "x.lat"
		}
	}
	return data
}

const (
	threeNodes = "I=0 t=0\nI=1 t=0.2\nI=2 t=0.6\n"
	theCab     = threeNodes + "J=0 S=0 E=1 W=the\nJ=1 S=1 E=2 W=cab a=-1\nJ=2 S=1 E=2 W=bee a=-2\n"
	aDab       = threeNodes + "J=0 S=0 E=1 W=a\nJ=1 S=1 E=2 W=dab\n"
)

func openAt(t *testing.T, data *method.Data, rule string, settings method.Settings) method.Combiner {
	t.Helper()
	settings.Systems, settings.Point = data.Systems, grid.Point{{Axis: "rule", Value: grid.Name(rule)}}
	c, err := open(&settings)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func textOf(out *transcript.Transcript) string {
	var words []string
	for _, w := range out.Recordings[0].Words {
		words = append(words, w.Text)
	}
	return strings.Join(words, " ")
}

func TestMAPTakesTheSystemThatWasBestInTraining(t *testing.T) {
	data := dataOf(t, "", theCab, aDab, "")
	for want, ranking := range map[string][]int{"the cab": nil, "a dab": {2, 1, 0}} {
		out, err := openAt(t, data, "map", method.Settings{Ranking: ranking}).Combine(t.Context(), data)
		if err != nil || textOf(out) != want {
			t.Errorf("ranking %v: %v, %v; want %q", ranking, out, err, want)
		}
	}
}

func TestEmptyAndMissingLatticesGiveNoWordsAndAreCounted(t *testing.T) {
	for _, rule := range allRules.Values {
		for want, data := range map[string]*method.Data{"a dab": dataOf(t, "", "", "N=0 L=0", aDab), "": dataOf(t, "", "", "N=0 L=0")} {
			r := trial(t, data, lexiconFileOf(t), methodtest.Names("rule", rule.Name))
			out := r.Combine(r.Grid.Point(0), data)
			if textOf(out) != want || len(out.Warnings) < 2 || !strings.Contains(out.Warnings[1], "system b: an empty or missing lattice gives no words and has no say in 1 of 1") {
				t.Errorf("%s: %q and %q, want %q", rule, textOf(out), out.Warnings, want)
			}
		}
	}
}

func TestLatticesWithoutTimesServeOnlyTheRulesThatNeedNone(t *testing.T) {
	data := dataOf(t, "", "u -1 x y\nu -1.1 x z\nu -1.2 w z\n")
	for _, rule := range allRules.Values {
		out, err := openAt(t, data, rule.Name, method.Settings{}).Combine(t.Context(), data)
		_, early := prepare(t.Context(), &method.Task{Train: data, Axes: grid.Block{methodtest.Names("rule", rule.Name)}})
		if want, ok := map[string]string{"map": "x y", "nbest-rover": "x z"}[rule.Name]; ok {
			if err != nil || early != nil || textOf(out) != want || out.Recordings[0].Timed {
				t.Errorf("%s: %v, %v, %v", rule, out, err, early)
			}
			continue
		}
		for _, err := range []error{err, early} {
			if err == nil || !strings.Contains(err.Error(), `x.lat: utterance u: rule "`+rule.Name+`" needs word times`) {
				t.Errorf("%s: %v", rule, err)
			}
		}
	}
}

func TestEPANeedsPhonesFromTheLatticeOrALexicon(t *testing.T) {
	data := dataOf(t, "", theCab)
	if _, err := openAt(t, data, "epa", method.Settings{}).Combine(t.Context(), data); err == nil || !strings.Contains(err.Error(), "name a lexicon") {
		t.Errorf("without a lexicon: %v", err)
	}
	// "x" is the likeliest word, but the other two share their phones.
	data = dataOf(t, "", `I=0 t=0
I=1 t=0.3
J=0 S=0 E=1 W=x a=-0.9 d=:k,0.1:s,0.2:
J=1 S=0 E=1 W=two a=-1 d=:sil-t+uw,0.1:t-uw,0.2:
J=2 S=0 E=1 W=too a=-1.1 d=:t,0.1:uw,0.2:sp,0:`)
	for rule, want := range map[string]string{"cons": "x", "epa": "two"} {
		if out, err := openAt(t, data, rule, method.Settings{}).Combine(t.Context(), data); err != nil || textOf(out) != want {
			t.Errorf("%s: %v, %v; want %q", rule, out, err, want)
		}
	}
}

func TestTheStoredLexiconIsTheSameEachTimeAndChecked(t *testing.T) {
	data := dataOf(t, "", theCab)
	var stored [][]byte
	for range 2 {
		r := trial(t, data, lexiconFileOf(t), allRules)
		_, fitted := r.Open(r.Grid.Point(0))
		stored = append(stored, fitted.Models[0].Data)
		out := r.Combine(r.Grid.Point(3), data)
		if !slices.Equal(out.Warnings, []string{"system a: words that the lexicon lacks have their letters for phones: 1 (first: the)"}) {
			t.Errorf("warnings %q", out.Warnings)
		}
	}
	if !bytes.Equal(stored[0], stored[1]) {
		t.Error("the model's bytes differ")
	}
	_, err := open(&method.Settings{
		Systems: data.Systems, Point: grid.Point{{Axis: "rule", Value: grid.Name("epa")}},
		Models: []method.File{{Name: lexiconFile, Data: stored[0][:len(stored[0])-9]}},
	})
	if err == nil || !strings.Contains(err.Error(), lexiconFile) {
		t.Errorf("a damaged model gave %v", err)
	}
}

func TestInspectGivesDensitiesAndOracles(t *testing.T) {
	data := dataOf(t, "a bee", theCab, aDab, "")
	got, err := openAt(t, data, "tfe", method.Settings{}).(method.Inspector).Inspect(t.Context(), data)
	if err != nil {
		t.Fatal(err)
	}
	want := &method.Insight{Oracle: &score.Counts{Words: 2}, Lattices: []method.LatticeInsight{
		{Density: 1.5, Oracle: score.Counts{Words: 2, Sub: 1}}, {Density: 1, Oracle: score.Counts{Words: 2, Sub: 1}}, {Oracle: score.Counts{Words: 2, Del: 2}},
	}}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestTheRulesThatVoteExplainTheirSlots(t *testing.T) {
	data := dataOf(t, "", theCab, threeNodes+"J=0 S=0 E=1 W=the\nJ=1 S=1 E=2 W=bee\n")
	want := []method.Dispute{{Recording: "u", Slot: 1, Timed: true, Start: 200 * time.Millisecond, Candidates: []method.Candidate{
		{Word: "bee", Systems: []string{"a", "b"}, Score: 0.634471, Won: true}, {Word: "cab", Systems: []string{"a"}, Score: 0.365529},
	}}}
	for _, rule := range rules {
		e, ok := openAt(t, data, string(rule), method.Settings{}).(method.Explainer)
		if ok != (rule == CN || rule == NBestROVER) {
			t.Fatalf("%s explains: %v", rule, ok)
		}
		if ok {
			got, err := e.Explain(t.Context(), data)
			if diff := cmp.Diff(want, got); err != nil || diff != "" {
				t.Errorf("%s: %v %s", rule, err, diff)
			}
		}
	}
}

func TestLongSequencesAreAlignedInsideTheirBands(t *testing.T) {
	var ref []string
	for i := range 3 * band {
		ref = append(ref, "w"+strconv.Itoa(i))
	}
	// Each hypothesis lacks other words, so only an aligned vote has them all.
	var untimed, timed string
	for k := range 3 {
		untimed += "u -1"
		for i, word := range ref {
			if i%9 != 3*k {
				untimed += " " + word
				timed += fmt.Sprintf("%d %d %s\n", i*3_000_000, (i+1)*3_000_000, word)
			}
		}
		untimed, timed = untimed+"\n", timed+[]string{"///\n", "///\n", ".\n"}[k]
	}
	for _, list := range []string{untimed, "#!MLF!#\n\"u.rec\"\n" + timed} {
		data := dataOf(t, "", list)
		out, err := openAt(t, data, "nbest-rover", method.Settings{}).Combine(t.Context(), data)
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(ref, strings.Fields(textOf(out))); diff != "" {
			t.Errorf("timed %v: %.500s", out.Recordings[0].Timed, diff)
		}
	}
}

func TestDecodeRefusesOptionsOutOfRange(t *testing.T) {
	lattices := dataOf(t, "", theCab).Recordings[0].Lattices
	for _, o := range []Options{{Rule: "best"}, {Alpha: 2}, {Weights: []float64{-1}}, {Weights: []float64{1, 1}}, {NBest: -1}, {PosteriorScale: -1}} {
		if _, _, err := Decode(lattices, o); err == nil {
			t.Errorf("%+v was accepted", o)
		}
	}
}

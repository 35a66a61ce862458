package blame

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rovertune/rovertune/internal/base/textio"
	"github.com/rovertune/rovertune/internal/lm/corpus"
	"github.com/rovertune/rovertune/internal/lm/lexicon"
	"github.com/rovertune/rovertune/internal/lm/ngram"
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/testkit/latticetest"
	"github.com/rovertune/rovertune/internal/testkit/testenv"
	"github.com/rovertune/rovertune/internal/testkit/transcripttest"
	"github.com/rovertune/rovertune/internal/words/pairing"
	"github.com/rovertune/rovertune/lattice"
	"github.com/rovertune/rovertune/transcript"
	"github.com/rovertune/rovertune/wer"
)

func said(t testing.TB, words string) *transcript.Transcript {
	return transcripttest.Parse(t, "trn", words+" (u)\n")
}

// links makes a lattice of "from to word acoustic lm" entries, at an LM scale of 10.
func links(t testing.TB, entries string) []*lattice.Lattice {
	var body string
	list, nodes := strings.Split(entries, ","), 0
	for j, entry := range list {
		var from, to int
		var word, acoustic, lm string
		if _, err := fmt.Sscan(entry, &from, &to, &word, &acoustic, &lm); err != nil {
			t.Fatal(err)
		}
		body, nodes = body+fmt.Sprintf("J=%d S=%d E=%d W=%s a=%s l=%s\n", j, from, to, word, acoustic, lm), max(nodes, to+1)
	}
	text := fmt.Sprintf("VERSION=1.0\nUTTERANCE=u\nlmscale=10\nN=%d L=%d\n", nodes, len(list))
	for n := range nodes {
		text += fmt.Sprintf("I=%d t=%d\n", n, n)
	}
	path := testenv.File(t, "u.lat", text+body)
	lattices, _, err := lattice.Read(path, lattice.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return lattices
}

func models(t testing.TB) (*lexicon.Lexicon, *ngram.Model) {
	words, _, err := lexicon.Parse("lexicon", strings.NewReader(
		"the DH AH0\ncat K AE1 T\ncap K AE1 P\nsat S AE1 T\nkat K AE2 T\nlynx L IH1 NG K S\na EY1\na(2) AH0\nround R AW1 N D\naround AH0 R AW1 N D\n"))
	if err != nil {
		t.Fatal(err)
	}
	m, _, err := ngram.Estimate(t.Context(), corpus.Documents("text", [][]string{{"the", "cap", "sat"}, {"the", "cap"}, {"cat", "kat", "a", "round", "around"}}), 3)
	if err != nil {
		t.Fatal(err)
	}
	return words, m
}

func analyze(t testing.TB, in Input) *Result {
	t.Helper()
	result, err := Analyze(t.Context(), in)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestEachSmallLatticeIsBlamedOnItsCause(t *testing.T) {
	words, m := models(t)
	around := func(middle string) string { return "0 1 the -5 -1, " + middle + ", 2 3 sat -5 -1" }
	for name, c := range map[string]struct {
		ref, hyp, links string
		cause           Cause
		margin          *Margin
	}{
		"acoustic":     {"the cat sat", "", around("1 2 cat -40 -2, 1 2 cap -10 -3"), Acoustic, &Margin{30, -10, 20}},
		"lm":           {"the cat sat", "", around("1 2 cat -10 -5, 1 2 cap -15 -3"), LM, &Margin{-5, 20, 15}},
		"both":         {"the cat sat", "", around("1 2 cat -12 -4, 1 2 cap -10 -3"), Both, &Margin{2, 10, 12}},
		"search":       {"the cat sat", "the cap sat", around("1 2 cat -10 -2, 1 2 cap -11 -3"), Search, &Margin{-1, -10, -11}},
		"pruned":       {"the cat sat", "", around("1 2 cap -10 -3, 1 2 a -90 -3"), NotInLattice, nil},
		"no phones":    {"the dog sat", "", around("1 2 cap -10 -3"), NotInLexicon, nil},
		"no unigram":   {"the lynx sat", "", around("1 2 cap -10 -3"), NotInLM, nil},
		"known anyway": {"the dog sat", "", around("1 2 cap -10 -3, 1 2 dog -20 -3"), Acoustic, &Margin{10, 0, 10}},
		"homophone":    {"the cat sat", "", around("1 2 cat -10 -4, 1 2 kat -10 -3"), Homophone, &Margin{0, 10, 10}},
		"two for one":  {"around", "", "0 1 a -1 -1, 1 2 round -1 -1", Homophone, nil},
		"a tie":        {"the cat sat", "the cap sat", around("1 2 cat -10 -3, 1 2 cap -10 -3"), Other, &Margin{}},
		"foreign":      {"the cat sat", "the a sat", around("1 2 cat -10 -3, 1 2 cap -10 -3"), Other, nil},
		"deletion":     {"the cat sat", "", around("1 2 cat -10 -3, 1 2 !NULL -20 0"), LM, &Margin{-10, 30, 20}},
		"insertion":    {"the sat", "", around("1 2 cat -10 -3, 1 2 <sil> -50 0"), Acoustic, &Margin{40, -30, 10}},
		"forced in":    {"the sat", "", around("1 2 cat -10 -3"), NotInLattice, nil},
		"repeated":     {"the sat", "", around("1 2 the -10 -3, 1 2 <sil> -50 0"), Acoustic, &Margin{40, -30, 10}},
		"best of two":  {"the cat sat", "", around("1 2 cat -90 -3, 1 2 cat -11 -3, 1 2 cap -10 -3"), Acoustic, &Margin{1, 0, 1}},
		"next word":    {"cat sat", "", "0 1 cat -10 -1, 0 2 cap -10 -2, 1 3 sat -5 -6, 2 3 sat -5 -1", LM, &Margin{0, 40, 40}},
	} {
		in := Input{Ref: said(t, c.ref), Lattices: links(t, c.links), Lexicon: words, LM: m}
		if c.hyp != "" {
			in.Hyp = said(t, c.hyp)
		}
		result := analyze(t, in)
		if len(result.Regions) != 1 || result.Regions[0].Cause != c.cause || !cmp.Equal(result.Regions[0].Margin, c.margin) {
			t.Errorf("%s: %+v with %v, want %s with %v", name, result.Regions, result.Causes[0].Median, c.cause, c.margin)
		}
		if warned := len(result.Warnings) > 0; warned != (name == "foreign") {
			t.Errorf("%s: warnings %q", name, result.Warnings)
		}
	}
}

func TestAnotherRegionsWordsStayOutOfAMargin(t *testing.T) {
	// The paths never meet. The one nearest to the reference has "x y w".
	result := analyze(t, Input{Ref: said(t, "cat sat x y z"), Lattices: links(t,
		"0 1 cap -1 -1, 1 2 sat -1 -1, 2 7 q -1 -1, 0 3 cat -4 -1, 3 4 sat -1 -1, 4 7 q -1 -1, 4 5 x -99 -1, 5 6 y -1 -1, 6 7 w -1 -1")})
	if r := result.Regions; len(r) != 2 || !cmp.Equal(r[0].Margin, &Margin{3, 0, 3}) || r[1].Cause != NotInLattice {
		t.Errorf("%+v", r)
	}
}

func TestALatticeWithoutLMScoresTakesTheModels(t *testing.T) {
	in := Input{Ref: said(t, "the cat sat"), Hyp: said(t, "the cap sat"), Lattices: links(t, "0 1 the -5 0, 1 2 cat -11 0, 1 2 cap -10 0, 2 3 sat -5 0")}
	if result := analyze(t, in); result.Regions[0].Cause != Scores || len(result.Warnings) != 1 {
		t.Errorf("without a model: %s, %q", result.Regions[0].Cause, result.Warnings)
	}
	_, in.LM = models(t)
	if result := analyze(t, in); result.Regions[0].Cause != Both || result.Warnings != nil {
		t.Errorf("with a model: %s, %q", result.Regions[0].Cause, result.Warnings)
	}
}

func TestAMissingLatticeIsBlamedOnlyIfItWasTheOutput(t *testing.T) {
	in := Input{Ref: transcripttest.Parse(t, "trn", "the (u)\nthe cat (v)\n"), Lattices: links(t, "0 1 the -5 -1")}
	if result := analyze(t, in); result.Del != 2 || result.Regions[0].Cause != NotInLattice || len(result.Warnings) != 1 {
		t.Errorf("without a hypothesis: %+v", result)
	}
	in.Hyp = transcripttest.Parse(t, "trn", "the (u)\nthe cap (v)\n")
	if result := analyze(t, in); result.Sub != 1 || result.Regions[0].Cause != Other || len(result.Warnings) != 1 {
		t.Errorf("with one: %+v", result)
	}
}

func TestUnknownWordsAndTransitionsAreCounted(t *testing.T) {
	words, m := models(t)
	result := analyze(t, Input{
		Ref: transcripttest.Parse(t, "stm", "u 1 s 0 9 the dog sat\nu 1 s 9 20 the cap sat lynx\n"), Lexicon: words, LM: m,
		Hyp: transcripttest.Parse(t, "ctm", "u 1 1 1 the\nu 1 2 1 a\nu 1 3 1 round\nu 1 4 1 sat\nu 1 10 1 the\nu 1 11 1 cap\nu 1 12 1 sat\n"),
	})
	want := &Result{
		Unknown: &Unknown{2, 28.57, 3, []UnknownWord{{"dog", 1, 2, true, true}, {"lynx", 1, 1, false, true}}},
		Transitions: []Transition{
			{"T", 4, 4, 0, 0}, {Kind: "BB-B"}, {"B", 0, 1, 1, 100}, {"BB-BU", 0, 2, 1, 50}, {"BU", 1, 0, 0, 0}, {Kind: "unknown", RefWords: 2},
		},
		Regions: []Region{
			{Recording: "u", Channel: "1", Start: 2, End: 4, Ref: "dog", Hyp: "a round", Before: "the", After: "sat", Sub: 1, Ins: 1,
				Cause: NotInLexicon, Unknown: []string{"dog"}, Transitions: []string{"BB-BU", "B"}},
			{Recording: "u", Channel: "1", Start: 13, End: 20, Ref: "lynx", Before: "cap sat", Del: 1, Cause: NotInLM, Unknown: []string{"lynx"}},
		},
	}
	if diff := cmp.Diff(want, &Result{Unknown: result.Unknown, Transitions: result.Transitions, Regions: result.Regions}); diff != "" {
		t.Error(diff)
	}
}

func TestTheRegionsErrorsAddUpToTheScore(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	words, m := models(t)
	pick := func(from ...string) (text string) {
		for range random.IntN(6) {
			text += " " + from[random.IntN(len(from))]
		}
		return text
	}
	for trial := range 1500 {
		var stm string
		for s := range 3 {
			text := pick("a", "bee", "cab", "dab", "(a)", "ca-", "{ a / bee cab / @ }")
			if random.IntN(8) == 0 {
				text = " IGNORE_TIME_SEGMENT_IN_SCORING"
			}
			stm += fmt.Sprintf("u 1 s %g %g%s\n", 0.04*float64(s), 0.04*float64(s+1), text)
		}
		l := latticetest.Small(random)
		l.ID = "u"
		in := Input{
			Ref: transcripttest.Parse(t, "stm", stm), Hyp: said(t, pick("a", "bee", "cab", "(dab)", "{ a / cab }")), Lattices: []*lattice.Lattice{l}, Lexicon: words, LM: m,
			Scoring: score.Options{Fragments: trial%2 == 0, Optional: trial%3 == 0, Unit: []string{"word", "word", "word", "word", "char"}[trial%5]},
		}
		hyp := in.Hyp
		if trial%7 < 4 {
			in.Hyp = nil
			hyp = &transcript.Transcript{Recordings: []transcript.Recording{*(&analysis{Input: in}).newGraph(&utterance{Row: rowOf(in.Ref)}, l).bestPath()}}
		}
		want, err := wer.Score(in.Ref, hyp, wer.Options(in.Scoring))
		if err != nil {
			t.Fatal(err)
		}
		result := analyze(t, in)
		got := score.Counts{Words: result.Words}
		byCause := 0
		byLength := 0
		for _, r := range result.Regions {
			got = got.Add(score.Counts{Sub: r.Sub, Del: r.Del, Ins: r.Ins})
			if in.Hyp == nil && r.Cause == Search && !strings.Contains(stm, "IGNORE") {
				t.Errorf("a best path has a search error: %+v in\n%s", r, stm)
			}
		}
		for _, share := range result.Causes {
			byCause += share.Errors
		}
		for _, length := range result.Lengths {
			byLength += length.Errors
		}
		if got != score.Counts(want.Counts) || byCause != got.Errors() || byLength != got.Errors() {
			t.Fatalf("%+v, %d by cause and %d by length, want %+v for\n%s", got, byCause, byLength, want.Counts, stm)
		}
	}
}

func TestARCTICsRegionsAddUpAndBackoffErrsMore(t *testing.T) {
	dir := testenv.Shared(t, "data/arctic")
	ref, err1 := transcript.Read(filepath.Join(dir, "dev/ref.stm"), transcript.ReadOptions{Reference: true})
	hyp, err2 := transcript.Read(filepath.Join(dir, "dev/plain.ctm"), transcript.ReadOptions{})
	lattices, _, err3 := lattice.Read(filepath.Join(dir, "dev/plain"), lattice.ReadOptions{})
	m, _, err4 := ngram.ReadARPA(t.Context(), filepath.Join(dir, "lm.arpa.gz"), textio.Options{})
	if err := errors.Join(err1, err2, err3, err4); err != nil {
		t.Fatal(err)
	}
	in := Input{Ref: ref, Hyp: hyp, Lattices: lattices, LM: m, Workers: 1}
	result, sum := analyze(t, in), 0
	for _, r := range result.Regions {
		sum += r.Errors()
		if r.Cause == Other || r.Cause == Search {
			t.Errorf("%+v, though the hypothesis is the lattice's best path", r)
		}
	}
	if sum != 603 { // sclite's count
		t.Errorf("the regions have %d errors, want 603", sum)
	}
	if trigram, unigram := result.Transitions[ngram.T], result.Transitions[ngram.BU]; unigram.Percent < 2*trigram.Percent {
		t.Errorf("%+v against %+v", trigram, unigram)
	}
	in.Workers = 3
	if diff := cmp.Diff(result, analyze(t, in)); diff != "" {
		t.Error(diff)
	}
}

// BenchmarkLongLattice finds hundreds of regions in one lattice of a million links.
func BenchmarkLongLattice(b *testing.B) {
	l := latticetest.Long(1_000_000)
	ref := transcript.Recording{ID: l.ID}
	for _, i := range l.BestPath(nil, l.Scores(nil, 0, 0)) {
		if word := l.Words[l.Arcs[i].Word]; word != "" && i%5 == 0 {
			ref.Words = append(ref.Words, transcript.Word{Text: l.Words[l.Arcs[i^1].Word]})
		} else if word != "" {
			ref.Words = append(ref.Words, transcript.Word{Text: word})
		}
	}
	in := Input{Ref: &transcript.Transcript{Recordings: []transcript.Recording{ref}}, Lattices: []*lattice.Lattice{l}, LMScale: new(0.0)}
	for b.Loop() {
		result := analyze(b, in)
		b.ReportMetric(float64(len(result.Regions)), "regions")
	}
}

func rowOf(ref *transcript.Transcript) *pairing.Row { return &pairing.Row{Ref: &ref.Recordings[0]} }

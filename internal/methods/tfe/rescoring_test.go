package tfe

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rovertune/rovertune/grid"
	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/internal/testkit/methodtest"
	"github.com/rovertune/rovertune/internal/testkit/testenv"
	"github.com/rovertune/rovertune/internal/words/pairing"
	"github.com/rovertune/rovertune/lattice"
	"github.com/rovertune/rovertune/transcript"
)

// After "a" the model lists "bee", and reaches "cab" by backing off.
const testBigram = `\data\
ngram 1=5
ngram 2=4
\1-grams:
-99 <s>
-1 </s>
-1 a 0
-1 bee
-1 cab
\2-grams:
-0.1 <s> a
-2 a bee
-0.1 bee </s>
-0.1 cab </s>
\end\
`

// contextOf writes the named files of "lm.arpa lm.counts corpus.txt".
func contextOf(t *testing.T, names string) method.Context {
	dir := t.TempDir()
	write := func(name, text string) string {
		if !strings.Contains(names, name) {
			return ""
		}
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
		return filepath.Join(dir, name)
	}
	write("lm.counts", "a 200\nbee 3\n")
	return method.Context{LM: write("lm.arpa", testBigram), Corpus: write("corpus.txt", "a bee a\nbee cab a bee\na a\n"), Lexicon: lexiconFileOf(t)}
}

func rescoringTask(t testing.TB, data *method.Data, context method.Context, axes ...grid.Axis) *method.Task {
	task := methodtest.Task(t, Method, data, axes...)
	task.Context = context
	return task
}

func rescoringTrial(t testing.TB, data *method.Data, context method.Context, axes ...grid.Axis) *methodtest.Trial {
	return methodtest.Prepare(t, Method, rescoringTask(t, data, context, axes...))
}

func TestEveryRescoredRowEqualsCombineThenScore(t *testing.T) {
	bolw := grid.Axis{Name: "bolw", Values: []grid.Value{grid.Name(followsLM), grid.Number(7)}}
	for seed, files := range []string{"lm.arpa lm.counts corpus.txt", "corpus.txt", "lm.arpa corpus.txt"} {
		data := randomData(uint64(seed))
		data.Normalize = splitCab
		// One system's lattices have no LM scores.
		for _, r := range data.Recordings {
			for i := 0; r.Lattices[1] != nil && i < len(r.Lattices[1].Arcs); i++ {
				r.Lattices[1].Arcs[i].LM = 0
			}
		}
		sources := methodtest.Names("rescore", "auto", "none", "corpus")
		rescoringTrial(t, data, contextOf(t, files), allRules, sources, bolw, methodtest.Numbers("cbc_q", 0, 0.7)).CheckRows()
	}
}

func TestEachRemedyOverturnsABackedOffWordUnderEveryRule(t *testing.T) {
	// Without LM scores, and with both words' paths meeting in one node.
	l := &lattice.Lattice{
		ID: "u", Timed: true, LMScale: 10, Words: []string{"", "a", "bee", "cab"},
		Times: []time.Duration{0, time.Second, 2 * time.Second, 3 * time.Second},
		Arcs:  []lattice.Arc{{To: 1, Word: 1, Acoustic: -9}, {From: 1, To: 2, Word: 2, Acoustic: -9}, {From: 1, To: 2, Word: 3, Acoustic: -9}, {From: 2, To: 3}},
	}
	ref := &transcript.Recording{ID: "u", Words: []transcript.Word{{Text: "a"}, {Text: "bee"}}}
	data := &method.Data{Systems: []string{"s"}, Recordings: []*pairing.Row{{ID: "u", Ref: ref, Lattices: []*lattice.Lattice{l}}}}
	// "cab" has 0.1 against 0.01. It loses at twice the weight, or under a cap of 1 - 0.5^(1/200).
	for _, axis := range []grid.Axis{methodtest.Numbers("bolw", 10, 19, 21), methodtest.Numbers("cbc_q", 0, 0.1, 0.5)} {
		var errors []int
		for _, row := range rescoringTrial(t, data, contextOf(t, "lm.arpa lm.counts"), allRules, axis).Rows() {
			errors = append(errors, row.Errors())
		}
		if !slices.Equal(errors, slices.Repeat([]int{1, 1, 0}, len(rules))) {
			t.Errorf("%s: errors %v", axis.Name, errors)
		}
	}
}

func TestARescoringSaysWhatItLacks(t *testing.T) {
	bolw, q := methodtest.Numbers("bolw", 9), methodtest.Numbers("cbc_q", 0, 0.1)
	for _, c := range []struct {
		files string
		axis  grid.Axis
		want  string
	}{
		{"", bolw, "bolw needs a language model"},
		{"", q, "cbc_q needs a language model with counts"},
		{"lm.arpa", q, "lm.counts"},
		{"corpus.txt", methodtest.Names("rescore", "lm"), "name an ARPA file as lm"},
		{"lm.arpa", methodtest.Names("rescore", "corpus"), "name a corpus"},
	} {
		_, err := prepare(t.Context(), rescoringTask(t, randomData(1), contextOf(t, c.files), c.axis))
		if _, ok := errors.AsType[*method.SettingError](err); !ok || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s with %q: %v, want %q", c.axis.Name, c.files, err, c.want)
		}
	}
}

func TestBolwAtTheLMScaleChangesNoCountOnARCTIC(t *testing.T) {
	data, dir := arctic(t, "dev"), testenv.Shared(t, "data/arctic")
	context := method.Context{LM: filepath.Join(dir, "lm.arpa.gz"), Lexicon: filepath.Join(dir, "lexicon.txt.gz")}
	own := rescoringTrial(t, data, context, allRules).Rows()
	rescored := rescoringTrial(t, data, context, allRules, methodtest.Numbers("bolw", 9.5), methodtest.Numbers("cbc_q", 0)).Rows()
	if !slices.Equal(own, rescored) {
		t.Errorf("%v became %v", own, rescored)
	}
}

func TestPocketSphinxsOwnLatticesAreRescored(t *testing.T) {
	dir := testenv.Shared(t, "data/lattices/pocketsphinx")
	// The reference is the decoder's own output.
	data := load(t, dir, "best.ctm", lattice.ReadOptions{}, "*.lat.gz")
	context := method.Context{LM: testenv.Shared(t, "data/arctic/lm.arpa.gz")}
	rows := rescoringTrial(t, data, context, methodtest.Names("rule", "map"), methodtest.Names("rescore", "auto", "none")).Rows()
	t.Log(rows)
	if rows[0].Errors() > 0 {
		t.Errorf("with the decoder's trigram %+v, and without %+v", rows[0], rows[1])
	}
}

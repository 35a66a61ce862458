package terms

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/testkit/testenv"
	"github.com/rovertune/rovertune/internal/words/normalize"
	"github.com/rovertune/rovertune/transcript"
)

func english(t testing.TB) *normalize.Normalizer {
	n, err := normalize.New(normalize.Config{Preset: "english"}, "")
	if err != nil {
		t.Fatal(err)
	}
	return n
}

func read(t testing.TB, name, text string, o Options) *List {
	list, _, err := Read([]string{testenv.File(t, name, text)}, o)
	if err != nil {
		t.Fatal(err)
	}
	return list
}

func judgeTexts(l *List, ref, hyp string) *Result {
	r, h := normalized(ref, l.options.Normalizer), normalized(hyp, l.options.Normalizer)
	return l.Judge(score.Recording(&r, &h, l.options.Scoring, score.WithPairs))
}

func TestTermsAreJudgedOnTheAlignment(t *testing.T) {
	list := read(t, "terms.txt", "Aspirin\nchest pain\npain\n5 mg\nno no\n", Options{Normalizer: english(t)})
	for _, c := range []struct {
		ref, hyp string
		want     Counts
	}{
		{"take ASPIRIN.", "take aspirin", Counts{1, 0, 0}},
		{"take five mg", "take 5 mg", Counts{1, 0, 0}},
		{"bad chest pain", "bad chest bad pain", Counts{2, 1, 0}},
		{"take this", "take aspirin", Counts{0, 0, 1}},
		{"aspirin is good for you", "it is good for aspirin", Counts{1, 1, 1}},
		{"no no no", "no no no", Counts{1, 0, 0}},
		{"aspirin", "", Counts{1, 1, 0}},
	} {
		if got := judgeTexts(list, c.ref, c.hyp).Counts; got != c.want {
			t.Errorf("%q for %q: got %+v, want %+v", c.hyp, c.ref, got, c.want)
		}
	}
}

func TestTermsAreSplitLikeTheText(t *testing.T) {
	list := read(t, "terms.txt", "阿司匹林\n", Options{Scoring: score.Options{Unit: "char"}})
	if got := judgeTexts(list, "吃阿司匹林和阿司匹林", "吃阿司 匹林和阿斯匹林").Counts; got != (Counts{2, 1, 0}) {
		t.Errorf("got %+v", got)
	}
}

func TestTermsFollowCaseSpacesAndCompounds(t *testing.T) {
	var config normalize.Config
	if err := config.Set("compounds"); err != nil {
		t.Fatal(err)
	}
	compounds, _ := normalize.New(config, "")
	for _, c := range []struct {
		options Options
		want    Counts
	}{
		{Options{}, Counts{1, 0, 0}},
		{Options{Scoring: score.Options{CaseSensitive: true}}, Counts{1, 1, 0}},
		{Options{Scoring: score.Options{Unit: score.Spaced}}, Counts{1, 0, 0}},
		{Options{Normalizer: compounds}, Counts{3, 0, 0}},
	} {
		list := read(t, "terms.txt", "Bill Clay\nhealth care\nheartburn\n", c.options)
		if got := judgeTexts(list, "Bill Clay on healthcare and heart burn", "bill Clay on healthcare and heart burn").Counts; got != c.want {
			t.Errorf("%+v: got %+v, want %+v", c.options, got, c.want)
		}
	}
}

func TestANumberIsRightOnlyAsAWhole(t *testing.T) {
	for _, n := range []*normalize.Normalizer{nil, english(t)} {
		list, _, _ := Read([]string{Numbers}, Options{Normalizer: n})
		for hyp, want := range map[string]Counts{
			"twenty tablets of 2.5 each":      {2, 0, 0},
			"twenty five tablets of 2.5 each": {2, 1, 1},
			"twenty tablets of 2.6 each":      {2, 1, 1},
			"plenty tablets of 2.5 each":      {2, 1, 0},
		} {
			if got := judgeTexts(list, "twenty tablets of 2.5 each", hyp).Counts; got != want {
				t.Errorf("%q: got %+v, want %+v", hyp, got, want)
			}
		}
	}
}

func TestBuiltInClassesStayOutOfAListsTotal(t *testing.T) {
	r := judgeTexts(read(t, "terms.txt", "aspirin\tdrug\naspirin\tpainkiller\n", Options{}), "two aspirin", "to aspirin")
	if r.Counts != (Counts{1, 0, 0}) || r.Find(Numbers).Counts != (Counts{1, 1, 0}) || r.Find("painkiller").Occurrences != 1 {
		t.Errorf("got %+v", r)
	}
}

func TestEntityTagsSurviveNormalization(t *testing.T) {
	nlp := "token|speaker|ts|endTs|punctuation|case|tags|wer_tags\n"
	for _, line := range []string{"In []", "2020 ['0:YEAR']", "2021 ['1:YEAR']", "sales []", "$5 ['2:MONEY']", "million ['2:MONEY']"} {
		token, tags, _ := strings.Cut(line, " ")
		nlp += fmt.Sprintf("%s|0||||LC|%s|[]\n", token, tags)
	}
	all, err := transcript.ReadAll([]transcript.Source{{Path: testenv.File(t, "call.nlp", nlp), ReadOptions: transcript.ReadOptions{Reference: true}}})
	if err != nil {
		t.Fatal(err)
	}
	n := english(t)
	n.ApplyAll(all[0], true)
	list, _, _ := Read([]string{Entities}, Options{Normalizer: n, Reference: all[0]})
	hyp := normalized("in twenty twenty twenty twenty two sales five million dollars", n)
	r := list.Judge(score.Recording(&all[0].Recordings[0], &hyp, score.Options{}, score.WithPairs))
	if r.Find("YEAR").Counts != (Counts{2, 1, 0}) || r.Find("MONEY").Counts != (Counts{1, 0, 0}) || r.Occurrences != 3 || r.Precision != nil {
		t.Errorf("got %+v, years %+v, money %+v", r.Class, r.Find("YEAR"), r.Find("MONEY"))
	}
}

func TestListsAsPeopleWriteThem(t *testing.T) {
	want := read(t, "clean.tsv", "aspirin\tdrug\nvitamin d\tdrug\nchest pain\tsign\n", Options{})
	for name, text := range map[string]string{
		"excel.csv":    "\uFEFFTerm;Class\r\nAspirin;drug\r\n\"vitamin D\";Drug\r\nchest  pain;sign\r\n;\r\n",
		"bare.csv":     "aspirin,drug\nvitamin d, drug\nchest pain,sign\naspirin,drug",
		"commas.txt":   "aspirin,drug\nvitamin d,drug\nchest pain,sign\n",
		"headings.txt": "# Our terms\n[drug]\naspirin\nvitamin d\n\n[sign]\nchest pain\n",
		"tabs.txt":     "term\tclass\naspirin\t\tdrug\nvitamin d\tdrug\t\nchest pain\tsign\n",
	} {
		got := read(t, name, text, Options{})
		if got.Digest("") != want.Digest("") || got.Digest("drug") != want.Digest("drug") || !slices.Equal(got.classes, want.classes) {
			t.Errorf("%s: got %+v", name, got.terms)
		}
	}
	if got := read(t, "names.txt", "Smith, Jones\nLee, Kim\n", Options{}); got.terms[0].text != "Smith, Jones" {
		t.Errorf("got %+v", got.terms)
	}
}

func TestFaultyListsNameTheirLine(t *testing.T) {
	for text, want := range map[string]string{"# none\n": "has no terms", "a\n\"b,c\n": ":2: the quotes", "a\n" + strings.Repeat("b ", 201): ":2: the term is longer"} {
		if _, _, err := Read([]string{testenv.File(t, "terms.csv", text)}, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	_, warnings, _ := Read([]string{testenv.File(t, "terms.txt", "a\num\n")}, Options{Normalizer: english(t)})
	if len(warnings) != 1 || !strings.Contains(warnings[0], `:2: normalization leaves nothing of "um"`) {
		t.Errorf("got %q", warnings)
	}
}

func TestAListOfAllWordsGivesTheWordErrors(t *testing.T) {
	list := read(t, "terms.txt", "a\nb\nc\n", Options{})
	text := rapid.SliceOf(rapid.SampledFrom([]string{"a", "b", "c", "A"}))
	testenv.Property(t, func(t *rapid.T) {
		ref, hyp := normalized(strings.Join(text.Draw(t, "ref"), " "), nil), normalized(strings.Join(text.Draw(t, "hyp"), " "), nil)
		segments := score.Recording(&ref, &hyp, score.Options{}, score.WithPairs)
		c := score.Total(segments)
		if got := list.Judge(segments).Counts; got != (Counts{c.Words, c.Sub + c.Del, c.Sub + c.Ins}) {
			t.Fatalf("got %+v for %+v", got, c)
		}
	})
}

func FuzzList(f *testing.F) {
	f.Add("term,class\n\"a, b\",c\n[d]\ne\n", true)
	f.Fuzz(func(t *testing.T, text string, isCSV bool) {
		entries, _ := parse("terms", text, isCSV)
		if slices.ContainsFunc(entries, func(e entry) bool { return e.text == "" }) {
			t.Errorf("an empty term in %+v", entries)
		}
	})
}

package ngram

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rovertune/rovertune/internal/base/textio"
	"github.com/rovertune/rovertune/internal/testkit/testenv"
)

const trigram = `made by hand

\data\
ngram 1=6
ngram 2=4
ngram 3=2

\1-grams:
-99	<s>	-0.5
-1.0	</s>
-0.7	a	-0.3
-0.8	b	-0.2
-0.9	c
-2.0	Paris	-0.1

\2-grams:
-0.2	<s> a	-0.15
-0.3	a b	-0.25
-0.4	b c
-0.6	b a

\3-grams:
-0.1	<s> a b
-0.05	a b a

\end\
`

func parseText(text string) (*Model, []string, error) {
	file, err := textio.New("lm", strings.NewReader(text), textio.Options{})
	if err != nil {
		return nil, nil, err
	}
	return parseARPA(context.Background(), "lm", file)
}

func mustParse(t testing.TB, text string) *Model {
	t.Helper()
	m, _, err := parseText(text)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// last looks up the last word of a sentence's beginning.
func last(m *Model, sentence string, q float64) Step {
	step := Step{Next: m.Start()}
	for word := range strings.FieldsSeq(sentence) {
		step = m.Capped(step.Next, m.Find(word), q)
	}
	return step
}

func TestEachKindOfBackoff(t *testing.T) {
	forms := map[string]string{
		"plain":   trigram,
		"Windows": "\ufeff" + strings.ReplaceAll(trigram, "\n", " \r\n"),
		"spaces":  strings.NewReplacer("\t", "  ", "=", " = ", "\n", "\n\n ").Replace(trigram),
		"pasted":  strings.NewReplacer("\t", "\u00a0", " ", "\u00a0").Replace(trigram),
	}
	for form, text := range forms {
		m := mustParse(t, text)
		for _, c := range []struct {
			sentence, kind string
			log10          float64
		}{
			{"a", "T", -0.2},
			{"a b", "T", -0.1},
			{"a b a", "T", -0.05},
			{"a b c", "BB-B", -0.25 - 0.4},
			{"c b c", "B", -0.4},
			{"a b b", "BB-BU", -0.25 - 0.2 - 0.8},
			{"b c a", "BB-BU", -0.7}, // no backoff weights, so 0
			{"b", "BB-BU", -0.5 - 0.8},
			{"c a c", "BU", -0.3 - 0.9},
			{"c PARIS", "BU", -2},
			{"c a rome", "unknown", -0.3 - 2},
			{"a rome b", "BU", -0.8},
		} {
			if got := last(m, c.sentence, 0); got.Kind.String() != c.kind || math.Abs(got.LogP/math.Ln10-c.log10) > 1e-6 {
				t.Errorf("%s, %q: %v %.4f, want %s %.4f", form, c.sentence, got.Kind, got.LogP/math.Ln10, c.kind, c.log10)
			}
		}
	}
}

func TestALackingWordIsNoLikelierThanTheRarest(t *testing.T) {
	m := mustParse(t, "\\data\\\nngram 1=4\nngram 2=1\n\\1-grams:\n-0.5 <UNK>\n-3 us\n-1 US\n-2 a\u00a0b\n\\2-grams:\n-0.25 <UNK> us\n\\end\\")
	for sentence, want := range map[string]float64{"<unk>": -0.5, "new": -3, "new us": -0.25, "us": -3, "US": -1} {
		if got := last(m, sentence, 0).LogP / math.Ln10; math.Abs(got-want) > 1e-6 {
			t.Errorf("%q: %g, want %g", sentence, got, want)
		}
	}
	if m.Find("a\u00a0b") == Lacking {
		t.Error("a word with a no-break space was taken apart")
	}
}

func TestFewerNGramsThanStatedAreReadWithAWarning(t *testing.T) {
	want := string(mustParse(t, trigram).Encode())
	for line, stated := range map[string]string{"ngram 1=6": "ngram 1=7", "ngram 2=4": "ngram 2=400000000", "ngram 3=2": "ngram 3=3"} {
		text := strings.Replace(trigram, line, stated, 1)
		m, warnings, err := parseText(text)
		if err != nil || len(warnings) != 1 || !strings.Contains(warnings[0], "the header says "+stated) || string(m.Encode()) != want {
			t.Errorf("%s: %q, %v", stated, warnings, err)
		}
		unended, _, _ := strings.Cut(text, `\end\`)
		if _, _, err := parseText(unended); err == nil {
			t.Errorf("%s: read without its end", stated)
		}
	}
}

func TestBadFilesAreRefusedWithTheLine(t *testing.T) {
	change := func(from, to string) string { return strings.Replace(trigram, from, to, 1) }
	for text, want := range map[string]string{
		"":                                       `lm: not an ARPA language model`,
		change("ngram 2=4", "ngram 2=3"):         "lm:20: the header says ngram 2=3, but there are more",
		change("ngram 3=2\n", ""):                `lm:21: expected \end\`,
		change("ngram 2=4", "ngram 2=four"):      `lm:5: expected "ngram 2=COUNT"`,
		change("ngram 2=4", "ngram 2=900000000"): "lm:5: the model is past the limit",
		change("-0.4\t", "-0,4\t"):               `lm:19: "-0,4" is not a log probability`,
		change("-0.4\t", "NaN\t"):                `lm:19: "NaN" is not a log probability`,
		change("b c\n", "b c a\n"):               `lm:19: "a" is not a backoff weight`,
		change("b c\n", "b\n"):                   "lm:19: a 2-gram is",
		change("b c\n", "b d\n"):                 `lm:19: "d" is not among the unigrams`,
		change("b c\n", "a b\n"):                 `lm:19: "a b" is listed twice`,
		change("\tc\n", "\tb\n"):                 `lm:13: "b" is listed twice`,
		"iARPA\n" + trigram:                      "lm:1: this is IRSTLM's iARPA",
		trigram + trigram:                        "lm:29: a second model",
	} {
		if _, _, err := parseText(text); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	for end := strings.Index(trigram, `\1-grams`); end < len(trigram)-1; end++ {
		line := strings.Count(strings.TrimSuffix(trigram[:end], "\n"), "\n") + 1
		if _, _, err := parseText(trigram[:end]); err == nil || !strings.HasPrefix(err.Error(), fmt.Sprintf("lm:%d: ", line)) {
			t.Errorf("cut at byte %d, in line %d: %v", end, line, err)
		}
	}
}

// A plain is a model as the format's manual defines it.
type plain map[string][2]float64

func (p plain) log10(words []string) float64 {
	if entry, ok := p[strings.Join(words, " ")]; ok {
		return entry[0]
	}
	return p[strings.Join(words[:len(words)-1], " ")][1] + p.log10(words[1:])
}

// The models lack beginnings and ends of their n-grams, as pruned ones do.
func TestLookupsFollowTheDefinitionAtAnyOrder(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	vocabulary := []string{"a", "b", "c", "<s>"}
	for trial := range 300 {
		order, want := 1+trial%6, plain{}
		var header, body strings.Builder
		for length := 1; length <= order; length++ {
			fmt.Fprintf(&body, "\\%d-grams:\n", length)
			before := len(want)
			for i := range 4 * length * length {
				words := []string{vocabulary[i%4]}
				for len(words) < length {
					words = append(words, vocabulary[random.IntN(3)])
				}
				if key, entry := strings.Join(words, " "), [2]float64{-random.Float64(), random.Float64() - 0.7}; want[key] == [2]float64{} {
					want[key] = entry
					fmt.Fprintln(&body, entry[0], key, entry[1])
				}
			}
			fmt.Fprintf(&header, "ngram %d=%d\n", length, len(want)-before)
		}
		m, err := Decode(mustParse(t, "\\data\\\n"+header.String()+body.String()+"\\end\\\n").Encode())
		if err != nil {
			t.Fatal(err)
		}
		words, step := []string{"<s>"}, Step{Next: m.Start()}
		for range 40 {
			words = append(words, vocabulary[random.IntN(3)])
			step = m.Next(step.Next, m.Find(words[len(words)-1]))
			ngram := words[max(len(words)-order, 0):]
			_, listed := want[strings.Join(ngram, " ")]
			if math.Abs(step.LogP/math.Ln10-want.log10(ngram)) > 1e-5 || listed != (step.Kind == T) {
				t.Fatalf("order %d, %v: %v %g, want %g", order, ngram, step.Kind, step.LogP/math.Ln10, want.log10(ngram))
			}
		}
	}
}

func TestTheCapMatchesAWorkedExample(t *testing.T) {
	for name, counts := range map[string]string{
		"histories":     "a b\t10\nb\t100\nrome\t3\n",
		"continuations": "a b a\t4\na b c\t6\nb a\t100\nrome a\t3\n",
	} {
		m := mustParse(t, trigram)
		warnings, err := m.ReadCounts(t.Context(), "", testenv.File(t, "lm.counts", counts))
		if err != nil || len(warnings) != 1 || !strings.Contains(warnings[0], "skipped: 1 (first: rome)") {
			t.Fatal(warnings, err)
		}
		m, err = Decode(m.Encode())
		if err != nil {
			t.Fatal(err)
		}
		for _, c := range []struct {
			sentence string
			q, want  float64
		}{
			{"a b c", 0, 0.223872},    // 10^-0.65
			{"a b c", 0.05, 0.223872}, // under 1 - 0.05^(1/10) = 0.258866
			{"a b c", 0.5, 0.066967},  // 1 - 0.5^(1/10)
			{"a b a", 0.5, 0.891251},  // listed, so never capped
			{"c b b", 0.5, 0.006908},  // 1 - 0.5^(1/100)
			{"a b b", 0.5, 0.003884},  // that, times the weight 10^-0.25 of "a b"
			{"b c a", 0.5, 0.199526},  // neither history has a count
		} {
			if got := math.Exp(last(m, c.sentence, c.q).LogP); math.Abs(got-c.want) > 1e-6 {
				t.Errorf("%s, %q at %g: %.6f, want %.6f", name, c.sentence, c.q, got, c.want)
			}
		}
	}
	if got, want := logCap(0.5, 1e15), math.Log(math.Ln2/1e15); math.Abs(got-want) > 1e-9 {
		t.Errorf("the cap at a huge count is %g, want %g", got, want)
	}
}

func TestTheCountFileLiesBesideTheModel(t *testing.T) {
	for _, name := range []string{"lm.counts", "lm.counts.gz", "lm.arpa.counts"} {
		path := testenv.File(t, name, "")
		if got := CountFile(filepath.Join(filepath.Dir(path), "lm.arpa.gz")); got != path {
			t.Errorf("found %q, want %q", got, path)
		}
		if got := CountFile(filepath.Join(filepath.Dir(path), "other.arpa")); got != "" {
			t.Errorf("found %q for another model", got)
		}
	}
}

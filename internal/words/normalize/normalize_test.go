package normalize

import (
	"bytes"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/BurntSushi/toml"
	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/rovertune/rovertune/internal/testkit/testenv"
	"github.com/rovertune/rovertune/transcript"
)

func normalizer(t testing.TB, flag string) *Normalizer {
	t.Helper()
	var c Config
	if err := c.Set(flag); err != nil {
		t.Fatal(err)
	}
	n, err := New(c, "")
	if err != nil {
		t.Fatal(err)
	}
	return n
}

// applyAs normalizes r as a reference or as a hypothesis.
func applyAs(n *Normalizer, r *transcript.Recording, isReference bool) {
	alone := &transcript.Transcript{Recordings: []transcript.Recording{*r}}
	n.ApplyAll(alone, isReference)
	*r = alone.Recordings[0]
}

func save(t testing.TB, text string) string {
	t.Helper()
	return testenv.File(t, "rules", text)
}

// recording gives each token a second of its own.
func recording(text string) *transcript.Recording {
	kinds := map[string]transcript.Kind{"{": transcript.AltOpen, "/": transcript.AltNext, "}": transcript.AltClose, "@": transcript.Null}
	r := &transcript.Recording{}
	for i, field := range strings.Fields(text) {
		r.Words = append(r.Words, transcript.Word{Text: field, Kind: kinds[field], Start: time.Duration(i) * time.Second, Duration: time.Second})
	}
	return r
}

func textOf(words []transcript.Word) string {
	var texts []string
	for _, word := range words {
		texts = append(texts, word.Text)
	}
	return strings.Join(texts, " ")
}

func applied(n *Normalizer, text string) string {
	r := recording(text)
	n.Apply(r)
	return textOf(r.Words)
}

func TestEachStepDoesItsOwnJobOnly(t *testing.T) {
	for _, c := range [][3]string{
		{"case", "Hello, ÉCOLE Straße", "hello, école straße"},
		{"unicode", "e\u0301 It’s ﬁne ＡＢ１ co\u00adop น้ำ 1½", "é It's fine AB1 coop น้ำ 1½"},
		{"accents", "México naïve किताब й", "Mexico naive किताब й"},
		{"tags", "a <unk> [door slams] b <inaudible>. (laughs) ++um++ !SIL c[x]d read(2) [e", "a b c d read [e"},
		{"punctuation", `"Well," he said--no... it's U.S. long-term - 1,000.5% (a) b- 你好，世界。 C++`, "Well he said no it's US long-term 1,000.5% a b 你好 世界 C++"},
		{"hyphens", "long-term, th- -ing 10-K", "long term, th- -ing 10 K"},
		{"fillers", "Um, so (uh) mm-hmm yes", "so yes"},
		{"contractions", "We're sure it’s John's, don't. I'd've", "We are sure it is John's, do not. I would have"},
		{"abbreviations", "Mr. Lee, R&D vs. sec.gov", "mister Lee, R and D versus sec dot gov"},
		{"numbers", "In 2020, (5%) well-known", "In twenty twenty, (five) (percent) well-known"},
		{"basic", "Ça, c’est-à-dire 5 <unk> er", "ça c'est à dire 5 er"},
		{"english,fillers=false", "Um, 5", "um five"},
	} {
		if got := applied(normalizer(t, c[0]), c[1]); got != c[2] {
			t.Errorf("%s: %q gives %q, want %q", c[0], c[1], got, c[2])
		}
	}
}

// Each line begins with the normal form, and goes on with other ways to write it.
var englishForms = []string{
	"twenty twenty|2020|2020.|Twenty-twenty|two thousand and twenty|2,020|20/20|20-20",
	"two thousand five|2005|two thousand and five",
	"nineteen zero five|1905|nineteen oh five|nineteen hundred and five",
	"nineteen ninety five|1995|1,995|one thousand nine hundred and ninety-five",
	"twenty twenty twenty twenty one|2020 2021",
	"one hundred five|105|one hundred and five|a hundred and five",
	"one hundred first|101st|one hundred and first",
	"five hundred and six hundred|500 and 600",
	"twenty five hundred|2500|2,500|two thousand five hundred",
	"twenty two thousand nineteen|22,019|22019",
	"one million|1,000,000|1000000|a million|1 million|10,00,000",
	"five dollars|$5|$5.00|$5 dollars|5$|($5),",
	"one dollar|$1|a dollar",
	"one dollar five cents|$1.05|a dollar and five cents",
	"twenty five cents|$0.25|$.25|25¢",
	"one point five million dollars|$1.5 million|$1.5 Million.|$1.5M|$1.5-million|$1.5 million dollars|$ 1.5 million",
	"one point zero five billion euros|€1.05 billion|€1.05bn|one point oh five billion euros",
	"five to ten million dollars|$5-10 million|$5–$10 million",
	"point five percent|0.5%|.5%|zero point five per cent|0.5 %",
	"minus three degrees|-3°|−3 degrees",
	"ten to twelve percent|10-12%",
	"thirty first|31st|thirty-first",
	"nineteen sixties|1960s|1960's",
	"five o'clock|5:00",
	"five pm|5:00 p.m.|5pm|5 PM|5:00pm",
	"four zero five am|4:05 a.m.|four oh five AM|four o five a m",
	"three quarters|3/4|¾|three-quarters",
	"twenty four seven|24/7",
	"zero zero seven|007",
	"one point zero point four|1.0.4",
	"number eighteen|#18",
	"q three|Q3|Q-3|q 3",
	"ten k|10-K|10K",
	"covid nineteen|COVID-19|Covid19",
	"b two b|B2B",
	"q and a|Q&A|q & a",
	"us|U.S.|U.S|US|u._s.|u s|U. S.",
	"a cio i know|a CIO I know|a c i o i know",
	"www sec dot gov|www.sec.gov",
	"can not|can't|cannot|Can’t",
	"that is|That's-",
	"okay mister smith|OK, Mr. Smith|o. k. mister smith",
}

func TestEnglishGivesEveryWayOfWritingTheSameWords(t *testing.T) {
	n := normalizer(t, "english")
	for _, line := range englishForms {
		forms := strings.Split(line, "|")
		for _, form := range forms {
			if got := applied(n, form); got != forms[0] {
				t.Errorf("%q gives %q, want %q", form, got, forms[0])
			}
		}
	}
}

func TestDigitsEqualTheirSpokenNumber(t *testing.T) {
	n := normalizer(t, "english")
	for number := range int64(12000) {
		spoken := cardinal(number)
		british := strings.Replace(spoken, "hundred ", "hundred and ", 1)
		want := applied(n, strconv.FormatInt(number, 10))
		if a, b := applied(n, spoken), applied(n, british); a != want || b != want {
			t.Fatalf("%d gives %q, but its words give %q and %q", number, want, a, b)
		}
	}
}

func TestMarksSurviveWhereTheScorerReadsThem(t *testing.T) {
	n := normalizer(t, "english")
	const text = "(It's), th- -ing (re-) (uh)"
	if got, want := applied(n, text), "it is th ing re"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	n.KeepMarks(true, true)
	if got, want := applied(n, text), "(it) (is) th- -ing (re-)"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestTimesAndConfidencesSurviveSplitsAndJoins(t *testing.T) {
	word := func(text string, start, duration time.Duration, confidence transcript.Confidence) transcript.Word {
		return transcript.Word{Text: text, Start: start * time.Millisecond, Duration: duration * time.Millisecond, Confidence: confidence, HasConfidence: true}
	}
	r := &transcript.Recording{Timed: true, Words: []transcript.Word{
		word("105", 0, 1000, 7), word("per", 1000, 200, 9), word("cent", 1300, 200, 4),
		word("hundred", 2000, 100, 1), word("and", 2100, 100, 2), word("six", 2200, 100, 3),
	}}
	normalizer(t, "english").Apply(r)
	want := []transcript.Word{
		word("one", 0, 333, 7), word("hundred", 333, 333, 7), word("five", 666, 334, 7), word("percent", 1000, 500, 4),
		word("hundred", 2000, 100, 1), word("six", 2200, 100, 3),
	}
	if diff := cmp.Diff(want, r.Words); diff != "" {
		t.Error(diff)
	}
}

func TestSegmentsAndAlternationsKeepTheirWords(t *testing.T) {
	r := recording("21 per cent { uh / it's } um IGNORE_ME")
	r.Segments = []transcript.Segment{{To: 2}, {From: 2, To: 8}, {From: 8, To: 9}, {From: 9, To: 10, Ignored: true}}
	before := slices.Clone(r.Segments)
	shared := r.Segments
	applyAs(normalizer(t, "english"), r, true)
	var got []string
	for _, s := range r.Segments {
		got = append(got, textOf(r.Words[s.From:s.To]))
	}
	if diff := cmp.Diff([]string{"twenty one per", "cent { @ / it is }", "", "IGNORE_ME"}, got); diff != "" {
		t.Error(diff)
	}
	if !cmp.Equal(before, shared) {
		t.Error("the caller's segments were changed")
	}
}

func anyText() *rapid.Generator[string] {
	tokens := strings.Fields(strings.ReplaceAll(strings.Join(englishForms, " "), "|", " ") + " um <unk> [noise] , - (uh) (it's) th- É")
	pieces := strings.Fields(`a I x s K st 0 1 20 000 $ € % & . , - ' ’ ( ) : / # + é ß İ 好 uh n't ok com million`)
	glued := rapid.Map(rapid.SliceOfN(rapid.SampledFrom(pieces), 1, 6), func(p []string) string { return strings.Join(p, "") })
	token := rapid.OneOf(rapid.SampledFrom(tokens), rapid.SampledFrom(tokens), glued).Filter(func(s string) bool { return s != "/" })
	return rapid.Map(rapid.SliceOfN(token, 0, 40), func(p []string) string { return strings.Join(p, " ") })
}

func TestNormalizingTwiceChangesNothingMore(t *testing.T) {
	rules := ",map=" + save(t, "k => big k\nq three => third quarter\nus => united states\nx =>\n")
	for _, flag := range []string{"english", "basic", "english" + rules, "case,punctuation", "numbers", "punctuation,numbers", "hyphens,contractions,abbreviations,fillers"} {
		for _, marks := range []bool{false, true} {
			n := normalizer(t, flag)
			n.KeepMarks(marks, marks)
			testenv.Property(t, func(t *rapid.T) {
				r := recording(anyText().Draw(t, "text"))
				n.Apply(r)
				once := r.Words
				n.Apply(r)
				if !slices.Equal(once, r.Words) {
					t.Fatalf("%s, marks %v: once %q, twice %q", flag, marks, textOf(once), textOf(r.Words))
				}
				for i := 1; i < len(once); i++ {
					if once[i].Start < once[i-1].Start+once[i-1].Duration {
						t.Fatalf("word %d begins before the last has ended: %v", i, once)
					}
				}
			})
		}
	}
}

func TestRestoreGivesBackWhatWasWritten(t *testing.T) {
	n := normalizer(t, "english")
	n.KeepWritten()
	for _, c := range []struct{ text, lost, want string }{
		{text: "In Q3, we're at $1.5 million — a hundred and five per cent of 2,500.", want: "In Q3, we're at $1.5 million a hundred and five per cent of 2,500."},
		{text: "Um, yes <unk> . 100 and 5", want: "yes. 100 and 5"},
		{text: "Twenty-five, in 2021.", lost: "five", want: "Twenty in 2021."},
		{text: "in $25.", lost: "twenty", want: "in five dollars"},
	} {
		r := recording(c.text)
		n.Apply(r)
		if i := slices.IndexFunc(r.Words, func(w transcript.Word) bool { return w.Text == c.lost }); i >= 0 {
			r.Words, r.Written = slices.Delete(r.Words, i, i+1), slices.Delete(r.Written, i, i+1)
		}
		n.Restore(r)
		if got := textOf(r.Words); got != c.want || r.Written != nil {
			t.Errorf("%q comes back as %q, want %q", c.text, got, c.want)
		}
	}
}

func TestRestoredTokenSpansItsWords(t *testing.T) {
	n := normalizer(t, "english")
	n.KeepWritten()
	r := recording("In 2021, yes")
	want := r.Words
	n.Apply(r)
	n.Restore(r)
	if diff := cmp.Diff(want, r.Words); diff != "" {
		t.Error(diff)
	}
}

func TestConcurrentUseGivesTheSameWords(t *testing.T) {
	n := normalizer(t, "english,glm="+save(t, "[K] => [{K / KAY}] / [ ] __ [ ]"))
	text := strings.ReplaceAll(strings.Join(englishForms, " "), "|", " ")
	results := make([]string, 8)
	var group sync.WaitGroup
	for i := range results {
		group.Go(func() { results[i] = applied(n, text) })
	}
	group.Wait()
	if len(slices.Compact(append(results, applied(n, text)))) != 1 {
		t.Error("goroutines disagree")
	}
}

func TestFlagAndTableSayTheSame(t *testing.T) {
	var fromFlag, fromTable, again Config
	if err := fromFlag.Set("English, fillers=false,case,map=a,b.txt,glm=c=d"); err != nil {
		t.Fatal(err)
	}
	var table bytes.Buffer
	if err := toml.NewEncoder(&table).Encode(fromFlag); err != nil {
		t.Fatal(err)
	}
	if want := "preset = \"english\"\ncase = true\nfillers = false\nmap = \"a,b.txt\"\nglm = \"c=d\"\n"; table.String() != want {
		t.Errorf("got\n%swant\n%s", &table, want)
	}
	if _, err := toml.Decode(table.String(), &fromTable); err != nil {
		t.Fatal(err)
	}
	if err := again.Set(fromTable.String()); err != nil || !cmp.Equal(again, fromFlag) {
		t.Errorf("%q does not round-trip: %v", fromTable.String(), err)
	}
}

func TestBadFlagNamesTheNearestValue(t *testing.T) {
	for flag, want := range map[string]string{
		"englsh": `did you mean "english"`, "case,punct": `did you mean "punctuation"`, "preset=base": `did you mean "basic"`,
		"map": "map=FILE", "case=maybe": "true or false", "english=false": "takes no value", "glm=a,glm=b": "twice",
	} {
		if err := new(Config).Set(flag); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", flag, err, want)
		}
	}
}

func TestConfigThatAsksForNothingGivesNil(t *testing.T) {
	if n := normalizer(t, "case=false"); n != nil || applied(n, "A") != "A" {
		t.Errorf("got %v", n)
	}
}

func TestAnyNumberOfZerosBeforeAPointGoesAtOnce(t *testing.T) {
	if got := applied(normalizer(t, "english"), strings.Repeat("0", 40)+".5"); got != "point five" {
		t.Errorf("got %q", got)
	}
}

func FuzzEnglish(f *testing.F) {
	for _, line := range englishForms {
		f.Add(strings.ReplaceAll(line, "|", " "))
	}
	n := normalizer(f, "english")
	n.KeepWritten()
	f.Fuzz(func(t *testing.T, text string) {
		r := recording(strings.ToValidUTF8(text, ""))
		n.Apply(r)
		once := textOf(r.Words)
		twice := *r
		n.Apply(&twice)
		if textOf(twice.Words) != once {
			t.Errorf("once %q, twice %q", once, textOf(twice.Words))
		}
		n.Restore(r)
	})
}

// BenchmarkPresets normalizes a pool of each language from cold caches.
func BenchmarkPresets(b *testing.B) {
	for _, c := range [][2]string{
		{"english", "primock"}, {"en", "primock"}, {"basic", "fleurs_de_de"}, {"de", "fleurs_de_de"},
		{"basic", "fleurs_cmn_hans_cn"}, {"zh", "fleurs_cmn_hans_cn"},
	} {
		paths, _ := filepath.Glob(testenv.Shared(b, "data/pools/"+c[1]) + "/*.txt.gz")
		var recordings []transcript.Recording
		for _, path := range paths {
			t, err := transcript.Read(path, transcript.ReadOptions{})
			if err != nil {
				b.Fatal(err)
			}
			recordings = append(recordings, t.Recordings...)
		}
		b.Run(c[0]+"/"+c[1], func(b *testing.B) {
			words := 0
			for b.Loop() {
				n := normalizer(b, c[0])
				for _, r := range recordings {
					words += len(r.Words)
					n.Apply(&r)
				}
			}
			b.ReportMetric(float64(words)/b.Elapsed().Seconds(), "words/s")
		})
	}
}

package gate

import (
	"encoding/json"
	"encoding/xml"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/rovertune/rovertune/internal/gate/scorecard"
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/testkit/testenv"
	"github.com/rovertune/rovertune/internal/testkit/transcripttest"
	"github.com/rovertune/rovertune/transcript"
)

var byChance = Rule{Tolerance: 0.1, Level: 0.05}

// runOf is a run whose searches have the given errors in each recording, which are
// all deletions. A recording has one segment of so many words.
func runOf(words int, searches ...[]int) Side {
	split := &scorecard.Split{Name: "train"}
	for i := range searches[0] {
		split.Recordings = append(split.Recordings, scorecard.Recording{ID: fmt.Sprintf("r%04d", i), Words: [][]int{{words}}})
	}
	for k, errors := range searches {
		var total score.Counts
		for i, n := range errors {
			split.Recordings[i].Errors = append(split.Recordings[i].Errors, scorecard.Digits{n})
			total = total.Add(score.Counts{Words: words, Del: n})
		}
		split.Outputs = append(split.Outputs, scorecard.Output{Kind: scorecard.Search, Name: fmt.Sprint("s", k), Totals: score.TotalsOf(total)})
	}
	return Side{Name: "run", Card: &scorecard.Card{Splits: []*scorecard.Split{split}}}
}

// errorsOf has n recordings with the usual errors, but for the first ones.
func errorsOf(n, usual int, first ...int) []int {
	return append(first, slices.Repeat([]int{usual}, n-len(first))...)
}

func TestDamageIsNeverChance(t *testing.T) {
	for name, c := range map[string]struct {
		words    int
		old, now []int
		passes   bool
		reason   string
	}{
		"four calls lost":      {1000, errorsOf(11, 80), errorsOf(11, 80, 1000, 1000, 1000, 1000), false, "4 recordings lost or wrecked"},
		"a call wrecked":       {1000, errorsOf(11, 80), errorsOf(11, 80, 250), false, "1 recording lost or wrecked"},
		"a call a bit worse":   {1000, errorsOf(11, 80), errorsOf(11, 80, 150), true, "could be chance"},
		"an utterance lost":    {10, errorsOf(60, 1), errorsOf(60, 1, 10), false, "1 recording lost or wrecked"},
		"as many came back":    {10, errorsOf(60, 1, 1, 10), errorsOf(60, 1, 10, 1, 3), true, "could be chance"},
		"a short one is wrong": {2, errorsOf(60, 0), errorsOf(60, 0, 2), true, "could be chance"},
		"many points":          {20, errorsOf(10, 5), errorsOf(10, 5, 19), false, "over 5 points past the tolerance"},
		"twice the errors":     {1000, errorsOf(11, 10), errorsOf(11, 10, 100), false, "grew by more than half"},
	} {
		r := mustCheck(t, runOf(c.words, c.old), runOf(c.words, c.now), byChance)
		if row := r.Rows[0]; r.Passed != c.passes || !strings.Contains(row.Reason, c.reason) {
			t.Errorf("%s: passed = %t: %s", name, r.Passed, row.Reason)
		}
	}
}

func TestAWreckedSpeakerIsNeverChance(t *testing.T) {
	// Bob's gains hide Ann's lost recording from the total.
	old, now := slices.Repeat([]int{5, 20}, 10), slices.Repeat([]int{5, 0}, 10)
	now[0] = 100
	rule := Rule{Level: 0.05, Speakers: &SpeakerRule{Tolerance: 0.1}}
	if r := mustCheck(t, sideWith(t, old...), sideWith(t, now...), rule); r.Passed {
		t.Error(r.text())
	}
}

func TestOnlyLevelsWithinReachAreTaken(t *testing.T) {
	r := mustCheck(t, runOf(100, errorsOf(50, 10)), runOf(100, errorsOf(50, 11)), Rule{Level: smallestLevel})
	if p := *r.Rows[0].Test.P; p != smallestLevel || r.Passed {
		t.Errorf("the least p is %v", p)
	}
	if err := (Rule{Level: 0.0004}).Validate(); err == nil || !strings.Contains(err.Error(), "out of reach") {
		t.Errorf("got %v", err)
	}
}

func TestGrossDamageNeverPasses(t *testing.T) {
	testenv.Property(t, func(rt *rapid.T) {
		recordings := rapid.IntRange(1, 40).Draw(rt, "recordings")
		length := rapid.IntRange(1, 80).Draw(rt, "words")
		speakers := rapid.IntRange(1, 12).Draw(rt, "speakers")
		harm := rapid.SampledFrom([]func([]string) []string{
			func([]string) []string { return nil },
			func(w []string) []string { return w[:len(w)/2] },
			func(w []string) []string { return slices.Repeat([]string{"noise"}, len(w)) },
			func(w []string) []string { return slices.Repeat(w, 3) },
			func(w []string) []string { return slices.Concat(w[len(w)/3:], w[:len(w)/3]) },
		}).Draw(rt, "harm")
		hit := rapid.IntRange(1, speakers).Draw(rt, "speakers hit")
		var ref, old, now strings.Builder
		for i := range recordings {
			words := make([]string, length)
			for k := range words {
				words[k] = fmt.Sprint("w", k)
			}
			write := func(to *strings.Builder) { fmt.Fprintf(to, "%s (s%d-%02d)\n", strings.Join(words, " "), i%speakers, i) }
			write(&ref)
			for k := range rapid.IntRange(0, length/4).Draw(rt, "errors") {
				words[3*k] = "wrong"
			}
			write(&old)
			if i%speakers < hit {
				words = harm(words)
			}
			write(&now)
		}
		side := func(hyp string) Side {
			return sideOf(t, "dev", transcripttest.Parse(t, "trn", ref.String()), transcripttest.Parse(t, "trn", hyp))
		}
		was, is := side(old.String()), side(now.String())
		rule := Rule{
			Tolerance: rapid.SampledFrom([]float64{0, 0.1, 2}).Draw(rt, "tolerance"),
			Level:     rapid.SampledFrom([]float64{0, 0.0001, 0.0005, 0.01, 0.05, 0.5}).Draw(rt, "level"),
			Systems:   rapid.Bool().Draw(rt, "systems"),
		}
		if rapid.Bool().Draw(rt, "speakers gated") {
			rule.Speakers = &SpeakerRule{Tolerance: 100, MinWords: rapid.IntRange(0, 1000).Draw(rt, "least words")}
		}
		if rapid.Bool().Draw(rt, "saved") {
			was = saved(t, was)
		}
		rise := is.Splits[0].Outputs[0].WER - was.Splits[0].Outputs[0].WER
		r, err := Check(was, is, rule, 1)
		if err != nil && rule.Validate() == nil {
			rt.Fatal(err)
		}
		if err == nil && r.Passed && rise > rule.Tolerance+5.001 {
			rt.Fatal(r.text())
		}
	})
}

func TestTheNewWinnerIsHeldToTheOld(t *testing.T) {
	withTest := func(train, test Side) Side {
		test.Splits[0].Name = "test"
		train.Splits = append(train.Splits, test.Splits[0])
		return train
	}
	old := withTest(runOf(100, []int{10}), runOf(100, []int{10}))
	for onTest, passes := range map[int]bool{10: true, 11: false} {
		now := withTest(runOf(100, []int{10}, []int{9}), runOf(100, []int{10}, []int{onTest}))
		r := mustCheck(t, old, now, defaultRule)
		if r.Passed != passes || !strings.Contains(r.text(), "winner s1 (was s0)") {
			t.Error(r.text())
		}
		now.Winner = "s0"
		if r := mustCheck(t, old, saved(t, now), defaultRule); !r.Passed || strings.Contains(r.text(), "winner") {
			t.Error(r.text())
		}
	}
}

func TestABaselineWithGapsHidesNothing(t *testing.T) {
	const refused, fails, passes = "has no word for", "FAIL", "Passed"
	for name, c := range map[string]struct {
		words    int
		old, now []int
		want     string
	}{
		"only its first lines":     {1000, errorsOf(11, 1000, 900), errorsOf(11, 430), refused},
		"two of eleven calls gone": {1000, errorsOf(11, 80, 1000, 1000), errorsOf(11, 200), refused},
		"many utterances gone":     {10, errorsOf(100, 1, errorsOf(20, 10)...), errorsOf(100, 2), refused},
		"each call cut short":      {1000, errorsOf(11, 600), errorsOf(11, 430), refused},
		"one call gone, and worse": {1000, errorsOf(11, 80, 1000), errorsOf(11, 120), fails},
		"one call gone, and equal": {1000, errorsOf(11, 80, 1000), errorsOf(11, 80), passes},
		"single words unheard":     {1, slices.Repeat([]int{0, 0, 1}, 99), slices.Repeat([]int{1, 0, 0}, 99), passes},
	} {
		for _, rule := range []Rule{defaultRule, byChance} {
			r, err := Check(runOf(c.words, c.old), runOf(c.words, c.now), rule, 0)
			if (err != nil) != (c.want == refused) {
				t.Errorf("%s: got %v", name, err)
			} else if err == nil && !strings.Contains(r.text(), c.want) || err != nil && !strings.Contains(err.Error(), c.want) {
				t.Errorf("%s: got %+v, %v", name, r, err)
			}
		}
	}
}

func TestEveryFormatCarriesTheWarnings(t *testing.T) {
	now := runOf(10, errorsOf(60, 1, 10))
	now.Warnings = []string{"from the reader " + markupName}
	r := mustCheck(t, runOf(10, errorsOf(60, 1)), now, Rule{Tolerance: 50})
	for _, format := range Formats {
		text := written(t, r, format)
		if !strings.Contains(text, "from the reader") || !strings.Contains(text, "no better than silence in 1 recording") || strings.Contains(text, "\x1b") {
			t.Errorf("%s:\n%s", format, text)
		}
	}
}

// The attributes are those that junit-10.xsd of Jenkins's xUnit plugin allows and we use.
func TestJUnitKeepsToTheXUnitSchema(t *testing.T) {
	r := mustCheck(t, runOf(10, []int{1}), runOf(10, []int{10}, []int{10}), defaultRule)
	got := map[string]string{}
	decoder := xml.NewDecoder(strings.NewReader(written(t, r, "junit")))
	for token, err := decoder.Token(); err == nil; token, err = decoder.Token() {
		if element, ok := token.(xml.StartElement); ok {
			var names []string
			for _, attribute := range element.Attr {
				names = append(names, attribute.Name.Local)
			}
			got[element.Name.Local] = strings.Join(names, " ")
		}
	}
	want := map[string]string{
		"testsuites": "name tests failures errors", "testsuite": "name tests failures errors skipped",
		"testcase": "classname name", "failure": "message type", "skipped": "message", "system-err": "",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func withoutChecksum(text string) string {
	return regexp.MustCompile(`"checksum": "\w+",`).ReplaceAllString(text, "")
}

func TestNoFlippedBitChangesACard(t *testing.T) {
	side := sideOf(t, "dev", transcripttest.Parse(t, "trn", "a b c (s-1)\nd é (t-2)\n"), transcripttest.Parse(t, "trn", "x b (s-1)\nd é y (t-2)\n"))
	var text strings.Builder
	if err := side.Write(&text); err != nil {
		t.Fatal(err)
	}
	counts := func(c *scorecard.Card) string {
		all := fmt.Sprint(c.Splits[0].Outputs[0].Totals)
		for _, r := range c.Splits[0].Recordings {
			all += fmt.Sprint(r.Errors, r.Words)
		}
		return all
	}
	content := func(c *scorecard.Card) string { return fmt.Sprint(*c.Splits[0]) }
	for stored, kept := range map[string]func(*scorecard.Card) string{text.String(): content, withoutChecksum(text.String()): counts} {
		for bit := range 8 * len(stored) {
			flipped := []byte(stored)
			flipped[bit/8] ^= 1 << (bit % 8)
			if card, err := scorecard.Parse("flipped", string(flipped)); err == nil && kept(card) != kept(side.Card) {
				t.Fatalf("accepted:\n%s", flipped)
			}
		}
	}
	if _, err := scorecard.Parse("old", strings.Replace(withoutChecksum(text.String()), "Sx", "Ix", 1)); err == nil {
		t.Error("an edit of another kind is accepted")
	}
	var fields map[string]any
	if err := json.Unmarshal([]byte(text.String()), &fields); err != nil {
		t.Fatal(err)
	}
	formatted, _ := json.MarshalIndent(fields, "", "\t")
	if _, err := scorecard.Parse("formatted", string(formatted)); err != nil {
		t.Error(err)
	}
}

func TestEarningsCallsWholeAndDamaged(t *testing.T) {
	testenv.Slow(t)
	dev := testenv.Shared(t, "data/earnings21/dev")
	var sources []transcript.Source
	for _, name := range strings.Fields("ref.stm rev-kaldi.ctm amazon.ctm google.ctm kaldi-librispeech.ctm microsoft.ctm rev-espnet.ctm speechmatics.ctm") {
		sources = append(sources, transcript.Source{Path: dev + "/" + name + ".gz"})
	}
	read, err := transcript.ReadAll(sources)
	if err != nil {
		t.Fatal(err)
	}
	var sides []Side
	for _, hyp := range read[1:] {
		sides = append(sides, sideOf(t, "dev", read[0], hyp))
	}
	for _, old := range sides {
		for _, now := range sides {
			r, err := Check(old, now, byChance, 0)
			if err != nil || len(r.Warnings) > 0 || strings.Contains(r.Rows[0].Reason, "never chance") {
				t.Errorf("sound output gives %+v, %v", r, err)
			}
		}
	}
	read[1].Recordings = read[1].Recordings[4:]
	lacking := sideOf(t, "dev", read[0], read[1])
	if r := mustCheck(t, sides[0], lacking, byChance); r.Passed || len(r.Warnings) != 1 {
		t.Error(r.text())
	}
	if lacking.CheckAsBaseline() == nil {
		t.Error("seven of eleven calls make a baseline")
	}
}

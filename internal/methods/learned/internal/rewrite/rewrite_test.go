package rewrite

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rovertune/rovertune/transcript"
)

// parse takes words such as "so um= gonna=going+to": the vote's, and after "=" the reference's.
func parse(line string, recording int) (words []Word) {
	for field := range strings.FieldsSeq(line) {
		text, ref, differs := strings.Cut(field, "=")
		if !differs {
			ref = text
		}
		words = append(words, Word{Text: text, Ref: strings.Fields(strings.ReplaceAll(ref, "+", " ")), Fold: recording % 5, Recording: recording})
	}
	return words
}

func learn(recordings int, line func(i int) string) [][]Rule {
	return Learn(func(yield func([]Word) bool) {
		for i := 0; i < recordings && yield(parse(line(i), i)); i++ {
		}
	}, 5)
}

func timed(line string) *transcript.Recording {
	r := &transcript.Recording{Timed: true}
	for i, text := range strings.Fields(line) {
		r.Words = append(r.Words, transcript.Word{Text: text, Start: time.Duration(i) * time.Second, Duration: 900 * time.Millisecond})
	}
	return r
}

func applied(rules []Rule, r *transcript.Recording) string {
	set := NewSet(rules, false)
	Apply(r, func(int) *Set { return set })
	var words []string
	for _, w := range r.Words {
		words = append(words, w.Text)
	}
	return strings.Join(words, " ")
}

func TestConventionsAreLearned(t *testing.T) {
	rules := learn(20, func(i int) string {
		return fmt.Sprintf("a%d um= b%[1]d gonna=going+to c%[1]d site=sitime time= d%[1]d time e%[1]d site f%[1]d "+
			"john=jon snow g%[1]d john h%[1]d john i%[1]d new =york city j%[1]d", i)
	})
	got := applied(rules[5], timed("um John Snow and john GONNA see site time on time at a site in new city"))
	if want := "Jon Snow and john GOING TO see sitime on time at a site in new york city"; got != want {
		t.Errorf("got %q from\n%s", got, Text(rules[5]))
	}
}

func TestAFoldsRulesKnowNothingOfIt(t *testing.T) {
	rules := learn(40, func(i int) string {
		if i%5 == 2 {
			return fmt.Sprintf("a%d um= b%[1]d marcus=markus c%[1]d", i)
		}
		return fmt.Sprintf("a%d um= b%[1]d", i)
	})
	for fold := range rules {
		if knows := applied(rules[fold], timed("marcus")) == "markus"; knows != (fold != 2) {
			t.Errorf("the rules for fold %d are\n%s", fold, Text(rules[fold]))
		}
	}
}

func TestRandomErrorsGiveNoRules(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	rules := learn(200, func(int) (line string) {
		for range 50 {
			line += fmt.Sprint(" w", random.IntN(60))
			if random.IntN(5) == 0 {
				line += fmt.Sprint("=w", random.IntN(6))
			}
		}
		return line
	})
	if all := slices.Concat(rules...); len(all) > 0 {
		t.Errorf("got\n%s", Text(all))
	}
}

func TestNewWordsShareTheOldOnesTimeAndSegment(t *testing.T) {
	r := timed("um gonna site time now")
	r.Segments = []transcript.Segment{{Speaker: "A", To: 1}, {Speaker: "B", From: 1, To: 4}, {Speaker: "C", From: 4, To: 5}}
	applied([]Rule{{From: []string{"um"}}, {From: []string{"gonna"}, To: []string{"going", "to"}}, {From: []string{"site", "time"}, To: []string{"sitime"}}}, r)
	var got []string
	for _, s := range r.Segments {
		for _, w := range r.Words[s.From:s.To] {
			got = append(got, fmt.Sprint(s.Speaker, " ", w.Text, " ", w.Start, " ", w.Duration))
		}
	}
	if want := []string{"B going 1s 450ms", "B to 1.45s 450ms", "B sitime 2s 1.9s", "C now 4s 900ms"}; !slices.Equal(got, want) || len(r.Segments) != 2 {
		t.Errorf("got %q in %d segments", got, len(r.Segments))
	}
}

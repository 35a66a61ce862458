package corpus

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rovertune/rovertune/internal/testkit/testenv"
	"github.com/rovertune/rovertune/transcript"
)

func write(t testing.TB, text string) string {
	return testenv.File(t, "text.txt", text)
}

// spell returns the documents, with "?" for an unknown word.
func spell(t *testing.T, c *Corpus) (lines []string) {
	t.Helper()
	err := c.Each(t.Context(), func(document []ID) {
		words := make([]string, len(document))
		for i, id := range document {
			words[i] = "?"
			if id != Unknown {
				words[i] = c.Words.Word(id)
			}
		}
		lines = append(lines, strings.Join(words, " "))
	})
	if err != nil {
		t.Fatal(err)
	}
	return lines
}

func TestWordsAreNormalizedFoldedAndNumberedByFrequency(t *testing.T) {
	dropFillers := func(r *transcript.Recording) {
		r.Words = slices.DeleteFunc(r.Words, func(w transcript.Word) bool { return w.Text == "uh" })
	}
	c, err := Open(t.Context(), File(write(t, "\ufeffThe cat uh\r\n\r\nuh\nÉTÉ\tthe e\u0301te\u0301 THE"), "", dropFillers))
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff([]string{"the cat", "été the été the"}, spell(t, c)); diff != "" {
		t.Error(diff)
	}
	if !slices.Equal(c.Counts, []int64{3, 2, 1}) || c.Tokens != 6 || c.Documents != 2 || c.Words.Find("Été") != 1 || c.Words.Find("dog") != Unknown {
		t.Errorf("got %+v", c)
	}
}

func TestRareWordsPastTheCapAreUnknownWhetherKeptOrStreamed(t *testing.T) {
	var text strings.Builder
	var want []string
	for i := range 50 {
		fmt.Fprintf(&text, "a rare%d b a\n", i)
		want = append(want, "a ? b a")
	}
	for _, limit := range []limits{{2, 100, 1000}, {2, 100, 10}, {2, 8, 1000}} {
		c, err := open(t.Context(), File(write(t, text.String()), "", nil), limit)
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(want, spell(t, c)); diff != "" {
			t.Errorf("%v: %s", limit, diff)
		}
		if len(c.Warnings) != 1 || !strings.Contains(c.Warnings[0], "50 of 200 running words") {
			t.Errorf("%v: warnings are %q", limit, c.Warnings)
		}
	}
}

func TestAStreamedCorpusThatChangesIsAnError(t *testing.T) {
	path := write(t, "a b c d")
	c, err := open(t.Context(), File(path, "", nil), limits{10, 10, 1})
	if err != nil {
		t.Fatal(err)
	}
	if err := os.Truncate(path, 3); err != nil {
		t.Fatal(err)
	}
	if err := c.Each(t.Context(), func([]ID) {}); err == nil || !strings.Contains(err.Error(), "2 when read again") {
		t.Errorf("got %v", err)
	}
}

func TestAnEmptyCorpusIsAnError(t *testing.T) {
	path := write(t, " \n\n")
	if _, err := Open(t.Context(), File(path, "", nil)); err == nil || err.Error() != path+": the corpus has no words" {
		t.Errorf("got %v", err)
	}
}

func reference(id, text string) *transcript.Recording {
	kinds := map[string]transcript.Kind{"{": transcript.AltOpen, "/": transcript.AltNext, "}": transcript.AltClose, "@": transcript.Null}
	r := &transcript.Recording{ID: id}
	for word := range strings.FieldsSeq(text) {
		r.Words = append(r.Words, transcript.Word{Text: word, Kind: kinds[word]})
	}
	return r
}

func TestOnlyTheFirstBranchOfAnAlternationIsText(t *testing.T) {
	got := AppendSpoken(nil, reference("", "a { b { c / x } / y { x / y } x } { @ / x } d").Words)
	if !slices.Equal(got, []string{"a", "b", "c", "d"}) {
		t.Errorf("got %q", got)
	}
}

func TestAFoldHidesOtherChannelsAndOtherReadingsOfItsReferences(t *testing.T) {
	refs := []*transcript.Recording{
		reference("call", "left"), reference("call", "right"), reference("bdl1", "a prompt"),
		reference("silent", ""), reference("slt1", "A prompt"), reference("other", "alone"),
	}
	r, err := DealReferences(refs, 5)
	if err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(r.Fold, []int{0, 0, 1, 0, 1, 2}) || r.Folds != 3 {
		t.Fatalf("got %d folds: %v", r.Folds, r.Fold)
	}
	c, err := Open(t.Context(), r.Without(1))
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff([]string{"left", "right", "alone"}, spell(t, c)); diff != "" {
		t.Error(diff)
	}
	if _, err := DealReferences(refs[:2], 5); err == nil {
		t.Error("one recording was dealt into folds")
	}
}

func TestAMalformedCountFileGetsItsLineAndCause(t *testing.T) {
	for line, cause := range map[string]string{
		"word": "found only", "a,b,3": "found only", "3 word": "not a count", "a -1": "not a count",
		"a 1.5": "not a count", "a NaN": "not a count", "a 1,5": "not a count", "a 12.000": "thousands", "a Inf": "add up to", "a 1e16": "add up to",
	} {
		path := write(t, "fine 1.2e+06\n\n"+line+"\n")
		_, err := ReadCounts(t.Context(), path, "", func([]string, int64) {})
		if err == nil || !strings.HasPrefix(err.Error(), path+":3: ") || !strings.Contains(err.Error(), cause) {
			t.Errorf("%q: got %v, want %q", line, err, cause)
		}
	}
}

func TestCountsMayBeWrittenAsSpreadsheetsDo(t *testing.T) {
	for _, line := range []string{
		"net 500 1234", "net\t500\t1234\t", "net\t500 1234", "net 500 1,234", "net 500\t1 234", "net 500\t1\u00a0234",
		"\"net 500\"\t\"1234\"", "\"net\"\t\"500\"\t\"1,234\"", "net 500 1234.000",
	} {
		got := ""
		_, err := ReadCounts(t.Context(), write(t, line), "", func(words []string, count int64) { got = fmt.Sprint(words, count) })
		if err != nil || got != "[net 500] 1234" {
			t.Errorf("%q: got %q, %v", line, got, err)
		}
	}
}

package lexicon

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

var forms = map[string]string{
	"CMU":     ";;; a comment\nREAD  R IY D\nREAD(2)  R EH D # past\n'EM  AH M\n",
	"Kaldi":   "read 1.0 R IY D\nread\t0.4\tR EH D\n'em 1 0.2 1.1 0.9 AH M\n",
	"HTK":     "READ [read] R IY D sp\nREAD [read] 0.5 R EH D sil\n\\'EM [] AH M sp\n",
	"Windows": "\uFEFFread R IY D \r\n\r\nread(2) R EH D\r\n'em AH M",
}

func TestEveryFormGivesTheSamePronunciations(t *testing.T) {
	for name, text := range forms {
		l, warnings, err := Parse(name, strings.NewReader(text))
		if err != nil || len(warnings) > 0 {
			t.Fatal(name, warnings, err)
		}
		got := slices.Concat(l.Pronunciations("Read"), l.Pronunciations("'em"), l.Pronunciations("unknown"))
		if diff := cmp.Diff([]string{"R IY D", "R EH D", "AH M"}, got); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
}

func TestWordsWithoutPhonesAreCountedAndAWordListIsRefused(t *testing.T) {
	_, warnings, err := Parse("x", strings.NewReader("a AH\nb\nc\n"))
	if err != nil || !slices.Equal(warnings, []string{"x:2: words without phones were left out: 2"}) {
		t.Error(warnings, err)
	}
	if _, _, err := Parse("x", strings.NewReader("a\nb\n")); err == nil {
		t.Error("a word list was taken for a lexicon")
	}
}

func FuzzWrittenLexiconsReadBackTheSame(f *testing.F) {
	for _, text := range forms {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		l, _, err := Parse("x", strings.NewReader(text))
		if err != nil {
			return
		}
		written := bytes.NewBufferString(";;; a header, as the stored model has\n")
		if err := l.Write(written); err != nil {
			t.Fatal(err)
		}
		again, _, err := Parse("x", written)
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(l.words, again.words); diff != "" {
			t.Error(diff)
		}
	})
}

package score

import (
	"fmt"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/rovertune/rovertune/internal/testkit/testenv"
	"github.com/rovertune/rovertune/transcript"
)

func spokenEachSecond(text string) *transcript.Recording {
	r := new(transcript.Recording)
	for i, field := range strings.Fields(text) {
		r.Words = append(r.Words, transcript.Word{Text: field, Start: time.Duration(i) * time.Second, Duration: time.Second})
	}
	return r
}

func TestSpacedCharactersCountAsInJiwer(t *testing.T) {
	texts := []string{"the cat sat", "thecat s at", "Größe ist gut", "größe gut", "a", "a b c", "今天 很好", "今天很 好 啊"}
	const script = `
import sys, jiwer
for ref, hyp in zip(sys.argv[1::2], sys.argv[2::2]):
    o = jiwer.process_characters(ref, hyp)
    print(o.hits + o.substitutions + o.deletions, o.substitutions + o.deletions + o.insertions)`
	want, err := exec.Command(testenv.Python(t, "jiwer"), append([]string{"-c", script}, texts...)...).Output()
	if err != nil {
		t.Fatal(err)
	}
	got := ""
	for i := 0; i < len(texts); i += 2 {
		c := Total(Recording(spokenEachSecond(texts[i]), spokenEachSecond(texts[i+1]), Options{Unit: Spaced, CaseSensitive: true}, CountsOnly))
		got += fmt.Sprintln(c.Words, c.Errors())
	}
	if got != string(want) {
		t.Errorf("characters and errors:\n%sjiwer has\n%s", got, want)
	}
}

func TestSegmentsThatAreScoredApartHaveNoSpaceBetweenThem(t *testing.T) {
	ref := spokenEachSecond("ab cd ef")
	ref.Segments = []transcript.Segment{{To: 2, End: 2 * time.Second}, {From: 2, To: 3, Start: 2 * time.Second, End: 3 * time.Second}}
	for timed, want := range map[bool]int{true: 7, false: 8} {
		hyp := spokenEachSecond("ab cd ef")
		hyp.Timed = timed
		if c := Total(Recording(ref, hyp, Options{Unit: Spaced}, CountsOnly)); c.Words != want || c.Errors() != 0 {
			t.Errorf("timed %v: got %+v, want %d characters and no error", timed, c, want)
		}
	}
}

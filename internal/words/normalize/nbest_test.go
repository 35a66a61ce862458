package normalize

import (
	"slices"
	"strings"
	"testing"

	"github.com/rovertune/rovertune/transcript"
)

func TestNBestListsAreNormalizedWithTheirRecording(t *testing.T) {
	const list = `{"id": "u", "nbest": [{"text": "Good day.", "score": -1}, {"text": "Um, 2 days!", "score": -2}]}`
	read, err := transcript.Parse("in.json", strings.NewReader(list), transcript.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	n, err := New(Config{Preset: "english"}, "")
	if err != nil {
		t.Fatal(err)
	}
	r := read.Recordings[0]
	n.Apply(&r)
	if want := []transcript.Word{{Text: "two"}, {Text: "days"}}; !slices.Equal(r.NBest[1].Words, want) || r.NBest[1].Score != -2 {
		t.Errorf("the second entry is %+v, want %+v", r.NBest[1], want)
	}
	if !slices.Equal(r.NBest[0].Words, r.Words) {
		t.Errorf("the first entry is %+v, and the words are %+v", r.NBest[0].Words, r.Words)
	}
	if first := read.Recordings[0].NBest[1].Words[0].Text; first != "Um," {
		t.Errorf("the recording that was copied now has %q", first)
	}
}

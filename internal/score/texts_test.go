package score

import (
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/rovertune/rovertune/internal/base/textio"
	"github.com/rovertune/rovertune/internal/testkit/testenv"
	"github.com/rovertune/rovertune/transcript"
)

func TestTextsCountAsTranscriptsDo(t *testing.T) {
	piece := rapid.SampledFrom([]string{"a", "A", "b", "ß", "ss", "é", "e\u0301", "好", "(a)", "a-", "@", space, " ", " ", " ", "\t", "\u00a0"})
	text := rapid.Map(rapid.SliceOfN(piece, 0, 20), func(pieces []string) string { return strings.Join(pieces, "") })
	transcriptOf := func(texts []string) *transcript.Transcript {
		all := new(transcript.Transcript)
		for i, text := range texts {
			r := transcript.Recording{ID: fmt.Sprintf("%03d", i)}
			for _, word := range textio.Fields(nil, text) {
				r.Words = append(r.Words, transcript.Word{Text: word})
			}
			all.Recordings = append(all.Recordings, r)
		}
		return all
	}
	testenv.Property(t, func(t *rapid.T) {
		o := Options{Unit: rapid.SampledFrom([]string{"word", Spaced}).Draw(t, "unit"), CaseSensitive: rapid.Bool().Draw(t, "case")}
		n := rapid.SampledFrom([]int{1, 3, 131}).Draw(t, "pairs")
		refs := rapid.SliceOfN(text, n, n).Draw(t, "refs")
		hyps := rapid.SliceOfN(text, n, n).Draw(t, "hyps")
		segments, _, err := Transcripts(transcriptOf(refs), transcriptOf(hyps), o, CountsOnly)
		if err != nil {
			t.Fatal(err)
		}
		if got, want := Texts(refs, hyps, o), Total(segments); got != want {
			t.Errorf("got %+v, want %+v", got, want)
		}
	})
}

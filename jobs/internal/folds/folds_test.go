package folds

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/words/pairing"
	"github.com/rovertune/rovertune/transcript"
)

func recording(text string) *transcript.Recording {
	marks := map[string]transcript.Kind{"{": transcript.AltOpen, "/": transcript.AltNext, "}": transcript.AltClose}
	r := &transcript.Recording{ID: "r"}
	for _, word := range strings.Fields(text) {
		kind, isMark := marks[word]
		if !isMark {
			kind = transcript.Spoken
		}
		r.Words = append(r.Words, transcript.Word{Text: word, Kind: kind})
	}
	return r
}

func texts(parts []*pairing.Row, pick func(*pairing.Row) *transcript.Recording) string {
	var all []string
	for _, p := range parts {
		var words []string
		for _, w := range pick(p).Words {
			words = append(words, w.Text)
		}
		all = append(all, strings.Join(words, " "))
	}
	return strings.Join(all, "|")
}

func TestEachSystemIsCutWhereItMeetsTheReferencesCut(t *testing.T) {
	for _, c := range []struct{ unit, ref, hyp, wantRef, wantHyp string }{
		{"", "a b c d e f", "a b x c d f", "a b|c d|e f", "a b x|c d|f"},
		{"", "a b c d e f", "e f", "a b|c d|e f", "||e f"},
		{"", "a b c d e f", "", "a b|c d|e f", "||"},
		{"", "a { b / c } d e f", "a c d e f", "a { b / c }|d e f", "a c|d e f"},
		{"char", "甲乙丙丁戊己", "甲 乙 丁 戊 己", "甲 乙|丙 丁|戊 己", "甲 乙|丁|戊 己"},
	} {
		row := &pairing.Row{Ref: recording(c.ref), Hyps: []*transcript.Recording{recording(c.hyp), nil}}
		parts := cut(row, 3, score.Options{Unit: c.unit})
		ref := texts(parts, func(p *pairing.Row) *transcript.Recording { return p.Ref })
		hyp := texts(parts, func(p *pairing.Row) *transcript.Recording { return p.Hyps[0] })
		if ref != c.wantRef || hyp != c.wantHyp || parts[1].Hyps[1] != nil {
			t.Errorf("%q and %q are cut into %q and %q", c.ref, c.hyp, ref, hyp)
		}
	}
}

func TestPartsKeepTheirSegmentsAndIgnoredRegions(t *testing.T) {
	ref := recording("a b c d e f")
	ref.Segments = []transcript.Segment{{Ignored: true}, {To: 3}, {From: 3, To: 3, Ignored: true}, {From: 3, To: 6}, {From: 6, To: 6, Ignored: true}}
	var got []string
	for _, p := range cut(&pairing.Row{Ref: ref}, 3, score.Options{}) {
		text := ""
		for _, s := range p.Ref.Segments {
			text += fmt.Sprintf("%d-%d ", s.From, s.To)
		}
		got = append(got, text)
	}
	if want := []string{"0-0 0-2 ", "0-1 1-1 1-2 ", "0-2 2-2 "}; !slices.Equal(got, want) {
		t.Errorf("the segments are %q, want %q", got, want)
	}
}

func TestNoiseIsTheStandardErrorOfThePairedDifference(t *testing.T) {
	words := make([]string, 4*leastStretch)
	for i := range words {
		words[i] = fmt.Sprint("w", i)
	}
	tally := func(wrong ...int) *Tally {
		hyp := recording(strings.Join(words, " "))
		for _, i := range wrong {
			hyp.Words[i].Text = "x"
		}
		own := NewTally(len(words))
		own.Add(score.Recording(recording(strings.Join(words, " ")), hyp, score.Options{}, score.WithPairs), nil)
		return own
	}
	// The differences are 3, 0, -1 and 0, whose variance is 3: that of their sum is 12.
	a, b := tally(1, 5, 24, 30), tally(40, 50)
	if noise := Noise(a, b); a.Errors() != 4 || b.Errors() != 2 || noise != math.Sqrt(12) {
		t.Errorf("%d and %d errors, with a noise of %v", a.Errors(), b.Errors(), noise)
	}
}

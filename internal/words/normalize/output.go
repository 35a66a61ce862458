package normalize

import (
	"slices"

	"github.com/rovertune/rovertune/transcript"
)

// An output gathers a recording's new words.
type output struct {
	words   []transcript.Word
	written []string // nil if not kept
}

func (o *output) add(word transcript.Word, written string) {
	o.words = append(o.words, word)
	if o.written != nil {
		o.written = append(o.written, written)
	}
}

// eachRun replaces every run of r by what do adds for it. Marks of alternations
// and regions that are not scored stay as they are.
func eachRun(r *transcript.Recording, do func(dst *output, words []transcript.Word, written []string)) {
	size := len(r.Words) + len(r.Words)/8
	dst := output{words: make([]transcript.Word, 0, size)}
	if r.Written != nil {
		dst.written = make([]string, 0, size)
	}
	written := func(from, to int) []string {
		if r.Written == nil {
			return nil
		}
		return r.Written[from:to]
	}
	stretch := func(from, to int, ignored bool) {
		for from < to {
			end := from
			for end < to && !ignored && r.Words[end].Kind == transcript.Spoken {
				end++
			}
			if end > from {
				do(&dst, r.Words[from:end], written(from, end))
			} else {
				end++
				dst.fillEmptyBranch(r.Words[from])
				dst.add(r.Words[from], joinWritten(written(from, end)))
			}
			from = end
		}
	}
	segments, done := slices.Clone(r.Segments), 0
	for i := range segments {
		s := &segments[i]
		stretch(done, s.From, false)
		from := len(dst.words)
		stretch(s.From, s.To, s.Ignored)
		done = max(done, s.To)
		s.From = from
		s.To = len(dst.words)
	}
	stretch(done, len(r.Words), false)
	r.Words = dst.words
	r.Written = dst.written
	r.Segments = segments
}

// fillEmptyBranch adds "@" if mark would end a branch that has lost its words.
func (o *output) fillEmptyBranch(mark transcript.Word) {
	if mark.Kind != transcript.AltNext && mark.Kind != transcript.AltClose || len(o.words) == 0 {
		return
	}
	if last := o.words[len(o.words)-1]; last.Kind == transcript.AltOpen || last.Kind == transcript.AltNext {
		o.add(transcript.Word{Text: "@", Kind: transcript.Null, Start: last.Start}, "")
	}
}

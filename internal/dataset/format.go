package dataset

import (
	"slices"

	"github.com/rovertune/rovertune/transcript"
)

// DefaultFormat is CTM, or Kaldi text for a transcript with words but no times at all.
// What came in lines goes back in lines.
func DefaultFormat(t *transcript.Transcript) string {
	if t.Format == "lines" {
		return t.Format
	}
	timed := slices.ContainsFunc(t.Recordings, func(r transcript.Recording) bool { return r.Timed && len(r.Words) > 0 })
	if !timed && slices.ContainsFunc(t.Recordings, func(r transcript.Recording) bool { return len(r.Words) > 0 }) {
		return "kaldi"
	}
	return "ctm"
}

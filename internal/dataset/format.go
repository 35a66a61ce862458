package dataset

import (
	"slices"

	"github.com/rovertune/rovertune/transcript"
)

// DefaultFormat is CTM, or Kaldi text for a transcript with words but no times at all.
func DefaultFormat(t *transcript.Transcript) string {
	timed := slices.ContainsFunc(t.Recordings, func(r transcript.Recording) bool { return r.Timed && len(r.Words) > 0 })
	if !timed && slices.ContainsFunc(t.Recordings, func(r transcript.Recording) bool { return len(r.Words) > 0 }) {
		return "kaldi"
	}
	return "ctm"
}

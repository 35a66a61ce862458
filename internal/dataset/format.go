package dataset

import (
	"slices"

	"github.com/rovertune/rovertune/transcript"
)

// DefaultFormat is CTM, or Kaldi text for a transcript with words that have no times.
func DefaultFormat(t *transcript.Transcript) string {
	if slices.ContainsFunc(t.Recordings, func(r transcript.Recording) bool { return !r.Timed && len(r.Words) > 0 }) {
		return "kaldi"
	}
	return "ctm"
}

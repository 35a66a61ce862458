package pairing

import (
	"sort"

	"github.com/rovertune/rovertune/transcript"
)

// ForScoring returns hyp with word times if it has times only for its segments,
// and each of those lies inside one segment of ref. Otherwise guessed times would
// put right words into wrong segments, so hyp stays as it is, and is aligned whole.
func ForScoring(ref, hyp *transcript.Recording) *transcript.Recording {
	if hyp.Timed {
		return hyp
	}
	for _, s := range hyp.Segments {
		if s.From == s.To {
			continue
		}
		after := sort.Search(len(ref.Segments), func(i int) bool { return ref.Segments[i].Start > s.Start })
		// A word goes to the first segment that has not ended, so none before may reach in.
		if after == 0 || ref.Segments[after-1].End < s.End || after > 1 && ref.Segments[after-2].End > s.Start {
			return hyp
		}
	}
	return hyp.WithTimes()
}

package pairing

import (
	"slices"

	"github.com/rovertune/rovertune/transcript"
)

// Spoken returns a hypothesis as a vote takes it: of an alternation only the
// first branch, and no marks. It returns r itself if that has none, or is nil.
func Spoken(r *transcript.Recording) *transcript.Recording {
	if r == nil || !slices.ContainsFunc(r.Words, func(w transcript.Word) bool { return w.Kind != transcript.Spoken }) {
		return r
	}
	plain := *r
	plain.Words = nil
	plain.Written = nil
	var kept []int
	for i, word := range transcript.FirstBranches(r.Words) {
		kept = append(kept, i)
		plain.Words = append(plain.Words, word)
		if r.Written != nil {
			plain.Written = append(plain.Written, r.Written[i])
		}
	}
	plain.Segments = slices.Clone(r.Segments)
	for i, s := range r.Segments {
		plain.Segments[i].From, _ = slices.BinarySearch(kept, s.From)
		plain.Segments[i].To, _ = slices.BinarySearch(kept, s.To)
	}
	return &plain
}

package transcript

import (
	"slices"
	"time"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// WithTimes returns a timed copy of a recording that has times only for its
// segments. Each word gets a part of its segment in proportion to its length in
// characters plus one. Any other recording is returned as it is.
func (r *Recording) WithTimes() *Recording {
	if r.Timed || !r.Segmented() {
		return r
	}
	timed := *r
	timed.Timed, timed.Words = true, slices.Clone(r.Words)
	for _, s := range r.Segments {
		spread(timed.Words[s.From:s.To], s.Start, s.End)
	}
	return &timed
}

// spread lays words end to end from start to end, in whole milliseconds.
func spread(words []Word, start, end time.Duration) {
	weight := func(w Word) int {
		if w.Kind != Spoken {
			return 0
		}
		return utf8.RuneCountInString(norm.NFC.String(w.Text)) + 1
	}
	total := 0
	for _, w := range words {
		total += weight(w)
	}
	length := max(end-start, 0)
	at, sum := start, 0
	for i, w := range words {
		sum += weight(w)
		next := start + length
		if sum < total {
			next = start + time.Duration(float64(length)*float64(sum)/float64(total)).Truncate(time.Millisecond)
		}
		words[i].Start, words[i].Duration = at, next-at
		at = next
	}
}

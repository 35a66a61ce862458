package score

import (
	"cmp"
	"fmt"
	"time"

	"github.com/rovertune/rovertune/transcript"
)

// slightOverlap is too short to hold a word. Rounded times and padded segments give that much.
const slightOverlap = 100 * time.Millisecond

// overlapWarnings tells of segments that are spoken at once. WER takes a
// recording as one row of words, and their order there is a matter of chance.
func overlapWarnings(ref *transcript.Transcript) []string {
	count := 0
	var first string
	for i := range ref.Recordings {
		r := &ref.Recordings[i]
		var end time.Duration
		for _, s := range r.Segments {
			if s.Ignored || s.From == s.To {
				continue
			}
			if min(end, s.End)-s.Start > slightOverlap {
				count++
				if count == 1 {
					first = fmt.Sprintf("%q at %.2f s", r.ID, s.Start.Seconds())
				}
			}
			end = max(end, s.End)
		}
	}
	if count == 0 {
		return nil
	}
	return []string{fmt.Sprintf("%s: segments that overlap an earlier one: %d, such as in %s; as in sclite, right words there may count as errors; the metrics cpwer and tcpwer score each speaker apart",
		cmp.Or(ref.Path, "the reference"), count, first)}
}

package vote

import (
	"math"

	"github.com/rovertune/rovertune/transcript"
)

// borrowSegments cuts the output where one of the systems is cut, so that
// subtitles can come out where subtitles went in. A word that this system lacks
// goes with the word before it. The result is nil if no system has segments.
func (s *Sheet) borrowSegments(picks []Pick, words int) []transcript.Segment {
	column := s.closestSegmented(words)
	if column == Nobody {
		return nil
	}
	borrowed := s.Hyp(column).Segments
	sizes := make([]int, len(borrowed))
	current := 0
	for slot, pick := range picks {
		for s.Position(slot, column) >= borrowed[current].To && current < len(borrowed)-1 {
			current++
		}
		if pick.Column != Nobody {
			sizes[current]++
		}
	}
	var segments []transcript.Segment
	from := 0
	for i, b := range borrowed {
		if sizes[i] > 0 {
			segments = append(segments, transcript.Segment{Speaker: b.Speaker, Start: b.Start, End: b.End, From: from, To: from + sizes[i]})
			from += sizes[i]
		}
	}
	return segments
}

// closestSegmented passes over a system that dropped or invented a long stretch.
func (s *Sheet) closestSegmented(words int) (column int) {
	column = Nobody
	least := math.MaxInt
	for c := range s.Order {
		hyp := s.Hyp(c)
		if hyp == nil || !hyp.Segmented() {
			continue
		}
		if distance := max(len(hyp.Words)-words, words-len(hyp.Words)); distance < least {
			column, least = c, distance
		}
	}
	return column
}

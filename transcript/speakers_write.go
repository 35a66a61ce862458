package transcript

import (
	"bufio"
	"cmp"
	"slices"
	"strings"
)

// HasSpeakers tells whether the recording has words of more than one speaker.
func (r *Recording) HasSpeakers() bool {
	first := slices.IndexFunc(r.Segments, func(s Segment) bool { return s.To > s.From })
	return first >= 0 && slices.ContainsFunc(r.Segments, func(s Segment) bool { return s.To > s.From && s.Speaker != r.Segments[first].Speaker })
}

// longestName is the most characters that bracketedLabel takes.
const longestName = 40

// turnLabel returns what stands before a speaker's words, in a form that cutSpeaker takes off again.
func turnLabel(speaker string) string {
	name := cmp.Or(strings.Join(strings.Fields(speaker), " "), "Unknown")
	if strings.Trim(name, "0123456789") == "" {
		name = "Speaker " + name
	}
	if read, _ := cutSpeaker(name + ": "); read == name {
		return name + ": "
	}
	letters := []rune(strings.NewReplacer("[", "(", "]", ")").Replace(name))
	return "[" + string(letters[:min(len(letters), longestName)]) + "]: "
}

// writeTurns writes a line for each turn, after the speaker's name.
func writeTurns(out *bufio.Writer, r *Recording) {
	segments := slices.DeleteFunc(slices.Clone(r.Segments), func(s Segment) bool { return s.From == s.To })
	for len(segments) > 0 {
		turn := segments[0]
		for len(segments) > 0 && segments[0].Speaker == turn.Speaker {
			turn.To = segments[0].To
			segments = segments[1:]
		}
		out.Write(appendProse([]byte(turnLabel(turn.Speaker)), r, turn.From, turn.To))
		out.WriteByte('\n')
	}
}

// inOrderOfTime returns r with the words of overlapping turns mixed, as sclite needs them in a CTM.
func inOrderOfTime(r *Recording) *Recording {
	overlaps := false
	for k := 1; k < len(r.Segments); k++ {
		overlaps = overlaps || r.Segments[k].Start < r.Segments[k-1].End
	}
	if !overlaps || !r.HasSpeakers() || slices.ContainsFunc(r.Words, func(w Word) bool { return w.Kind != Spoken }) {
		return r
	}
	sorted := Recording{ID: r.ID, Channel: r.Channel, Timed: r.Timed, Words: slices.Clone(r.Words)}
	slices.SortStableFunc(sorted.Words, func(a, b Word) int { return cmp.Compare(a.Start, b.Start) })
	return &sorted
}

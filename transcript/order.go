package transcript

import (
	"cmp"
	"slices"
	"time"
)

// farBack is a step back in time that no decoder makes by itself.
const farBack = 60 * time.Second

// longWord is more than a word lasts, but for a decoder's slips.
const longWord = 5 * time.Second

// settleOrder sorts timed words where the file is plainly shuffled: more than a
// quarter of its words lie wholly before their predecessors, or a recording
// jumps far back. Small steps back stay, because the order of the words is then
// better evidence than their times.
func (p *parser) settleOrder() {
	steps, back := 0, 0
	orders := make([]wordOrder, len(p.recordings))
	for i := range p.recordings {
		r := &p.recordings[i]
		r.dropZeroTimes()
		if r.Timed && !r.Segmented() {
			orders[i] = r.order()
			steps, back = steps+orders[i].steps, back+orders[i].back
		}
	}
	words, long := 0, 0
	for i, o := range orders {
		shuffled := back > 1 && 4*back > steps || o.back > 3 && 3*o.back > o.steps
		if o.longest > 0 && shuffled || o.longest > farBack {
			sortWords(&p.recordings[i])
			o = p.recordings[i].order()
			p.noteFile("a recording's words are shuffled: sorted by start time", 1)
		} else if o.back > 0 {
			p.noteFile("a word lies before the one above it: the file's order is kept", o.back)
		}
		if 10*o.repeats > o.words { // a few are a decoder's own, or a vote's
			p.noteFile("a word is there twice with the same times: both count", o.repeats)
		}
		words, long = words+o.words, long+o.long
	}
	if long > 2 && 2*long > words {
		p.noteFile("most words last over 5 seconds: check that times are in seconds, and that a duration is no end time", 1)
	}
}

type wordOrder struct {
	words, long          int // long ones last more than longWord
	steps, back, repeats int
	longest              time.Duration // of the steps back
}

func (r *Recording) order() wordOrder {
	if r.Segments != nil {
		return orderOfTurns(r)
	}
	return orderOf(r.Words)
}

func orderOf(words []Word) (o wordOrder) {
	var previous *Word
	for i := 0; i < len(words); {
		w, n := &words[i], 1
		if w.Kind == AltOpen {
			w, n = firstOfUnit(words[i:])
		}
		i += n
		if w.Kind != Spoken {
			continue
		}
		o.words++
		if w.Duration > longWord {
			o.long++
		}
		if previous != nil {
			o.steps++
			if step := previous.Start - w.Start; step > 0 {
				o.longest = max(o.longest, step)
				// Half a word's length allows for times that were rounded.
				if 2*step > w.Duration {
					o.back++
				}
			} else if step == 0 && w.Duration > 0 && w.Duration == previous.Duration && w.Text == previous.Text {
				o.repeats++
			}
		}
		previous = w
	}
	return o
}

// firstOfUnit returns the length of the word or whole alternation that words
// begin with, and its first spoken word if it has one.
func firstOfUnit(words []Word) (first *Word, length int) {
	first = &words[0]
	depth := 0
	for i := range words {
		switch words[i].Kind {
		case AltOpen:
			depth++
		case AltClose:
			depth--
		case Spoken:
			if first.Kind != Spoken {
				first = &words[i]
			}
		}
		if depth <= 0 {
			return first, i + 1
		}
	}
	return first, len(words)
}

// sortWords sorts stably by start and then end, and moves an alternation as one.
func sortWords(r *Recording) {
	words := r.Words
	type unit struct {
		start, duration time.Duration
		from, to        int
	}
	units := make([]unit, 0, len(words))
	for i := 0; i < len(words); {
		first, n := firstOfUnit(words[i:])
		units = append(units, unit{first.Start, first.Duration, i, i + n})
		i += n
	}
	slices.SortFunc(units, func(a, b unit) int {
		return cmp.Or(cmp.Compare(a.start, b.start), cmp.Compare(a.duration, b.duration), a.from-b.from)
	})
	old, sorted := slices.Clone(words), words[:0]
	written := slices.Clone(r.Written)
	var turns []Segment
	for _, u := range units {
		if r.Segments != nil {
			turns = append(turns, Segment{Speaker: r.SpeakerOf(u.from), From: len(sorted), To: len(sorted) + u.to - u.from})
		}
		if written != nil {
			copy(r.Written[len(sorted):], written[u.from:u.to])
		}
		sorted = append(sorted, old[u.from:u.to]...)
	}
	r.setTurns(turns)
}

const segmentsSorted = "a recording's segments are out of order: sorted by start time"

// settleSegments puts each recording's segments in order of their starts, stably.
func (p *parser) settleSegments() {
	for i := range p.recordings {
		r := &p.recordings[i]
		r.dropZeroTimes()
		if !r.Segmented() {
			continue
		}
		if !slices.IsSortedFunc(r.Segments, byStart) {
			sortSegments(r)
			p.noteFile(segmentsSorted, 1)
		}
		for j := 1; j < len(r.Segments); j++ {
			a, b := &r.Segments[j-1], &r.Segments[j]
			if a.Start == b.Start && a.End == b.End && a.Speaker == b.Speaker && a.To > a.From && slices.Equal(r.Words[a.From:a.To], r.Words[b.From:b.To]) {
				p.noteFile("a segment is there twice with the same times and words: both count", 1)
			}
		}
	}
}

func byStart(a, b Segment) int { return cmp.Compare(a.Start, b.Start) }

func sortSegments(r *Recording) {
	slices.SortStableFunc(r.Segments, byStart)
	words := make([]Word, 0, len(r.Words))
	var written []string
	for j := range r.Segments {
		s := &r.Segments[j]
		from := len(words)
		words = append(words, r.Words[s.From:s.To]...)
		if r.Written != nil {
			written = append(written, r.Written[s.From:s.To]...)
		}
		s.From, s.To = from, len(words)
	}
	r.Words, r.Written = words, written
}

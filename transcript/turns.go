package transcript

import "slices"

// This file keeps who said each word where a recording has no segments of its
// own: as turns, which are segments that only name a speaker.

// Segmented tells whether the recording has segments other than turns.
func (r *Recording) Segmented() bool { return len(r.Segments) > 0 && !r.Segments[0].Turn }

// endTurn gives the words added since the last stretch to a speaker.
func (r *Recording) endTurn(speaker string) {
	last := len(r.Segments) - 1
	if last >= 0 && r.Segments[last].End == noTime && r.Segments[last].Speaker == speaker {
		r.Segments[last].To = len(r.Words)
		return
	}
	r.endStretch(speaker, span{})
}

// keepTurns makes turns of a recording's stretches, or drops them if one speaker
// has all the words. Phrases that are out of order are sorted, each as a whole.
func (p *parser) keepTurns(r *Recording) {
	r.Segments = slices.DeleteFunc(r.Segments, func(s Segment) bool { return s.From == s.To })
	if !slices.ContainsFunc(r.Segments, func(s Segment) bool { return s.Speaker != r.Segments[0].Speaker }) {
		if len(r.Segments) > 0 {
			r.Speaker = r.Segments[0].Speaker
		}
		r.Segments = nil
		return
	}
	allTimed := !slices.ContainsFunc(r.Segments, func(s Segment) bool { return s.End == noTime })
	if allTimed && slices.ContainsFunc(r.Segments, r.isPhrase) && !slices.IsSortedFunc(r.Segments, byStart) {
		sortSegments(r)
		p.noteFile(segmentsSorted, 1)
	}
	r.setTurns(r.Segments)
}

// setTurns joins neighbouring stretches of one speaker, and times them by their words.
func (r *Recording) setTurns(stretches []Segment) {
	var turns []Segment
	for _, s := range stretches {
		if last := len(turns) - 1; last >= 0 && turns[last].Speaker == s.Speaker {
			turns[last].To = s.To
		} else {
			turns = append(turns, Segment{Speaker: s.Speaker, From: s.From, To: s.To, Turn: true})
		}
	}
	for i := range turns {
		t := &turns[i]
		first, _ := firstOfUnit(r.Words[t.From:t.To])
		t.Start = first.Start
		t.End = first.Start
		for _, w := range r.Words[t.From:t.To] {
			t.End = max(t.End, w.Start+w.Duration)
		}
	}
	r.Segments = turns
}

// orderOfTurns judges the order of each speaker's words by itself, as turns may overlap.
func orderOfTurns(r *Recording) (o wordOrder) {
	bySpeaker := map[string][]Word{}
	for i, t := range r.Segments {
		bySpeaker[t.Speaker] = append(bySpeaker[t.Speaker], r.Words[t.From:t.To]...)
		if i == 0 {
			continue
		}
		// Only a file that lists one speaker after the other goes so far back.
		before := r.Segments[i-1]
		step := max(before.Start, min(before.End, t.End)) - t.Start
		if step > farBack {
			o.longest = max(o.longest, step)
		}
	}
	for _, words := range bySpeaker {
		own := orderOf(words)
		o.words += own.words
		o.long += own.long
		o.steps += own.steps
		o.back += own.back
		o.repeats += own.repeats
		o.longest = max(o.longest, own.longest)
	}
	return o
}

// dropZeroTimes takes a recording in which every time is 0 for one without
// times. That is how CTM and STM hold such a recording.
func (r *Recording) dropZeroTimes() {
	if len(r.Words) == 0 || !r.hasOnlyZeroTimes() {
		return
	}
	r.Timed = false
	for i := range r.Segments {
		r.Segments[i].Turn = true
	}
	if len(r.Segments) == 1 && r.Segments[0].Labels == nil && !r.Segments[0].Ignored {
		r.Speaker = r.SpeakerOf(0)
		r.Segments = nil
	}
}

func (r *Recording) hasOnlyZeroTimes() bool {
	return !slices.ContainsFunc(r.Words, func(w Word) bool { return w.Start != 0 || w.Duration != 0 }) &&
		!slices.ContainsFunc(r.Segments, func(s Segment) bool { return s.Start != 0 || s.End != 0 && s.End != noTime })
}

// hasTimes tells whether the words or the segments have times.
func (r *Recording) hasTimes() bool { return r.Timed || r.Segmented() }

// checkTimes fails if a transcript has words, and none of them has a time.
func checkTimes(t *Transcript, format string) error {
	var untimed *Recording
	for i := range t.Recordings {
		r := &t.Recordings[i]
		switch {
		case len(r.Words) == 0:
		case r.hasTimes():
			return nil
		case untimed == nil:
			untimed = r
		}
	}
	if untimed == nil {
		return nil
	}
	return errNoTimes(untimed, format)
}

package transcript

import (
	"slices"
	"time"
	"unicode/utf8"
)

// This file builds recordings for the formats in which times are optional:
// on words, on the stretches that hold them, on some of either, or nowhere.

// noTime is the Duration of a word, and the End of a segment, that has no times.
const noTime time.Duration = -1 << 63

// A span is a start and an end, if they are known.
type span struct {
	start, end time.Duration
	known      bool
}

// span parses two times. Without an end it has no length.
func (p *parser) span(start, end string) (s span, err error) {
	if isMissing(start) {
		return span{}, nil
	}
	s.start, err = p.clock("start time", start)
	if err != nil {
		return span{}, err
	}
	s.end, s.known = s.start, true
	if isMissing(end) {
		return s, nil
	}
	s.end, err = p.clock("end time", end)
	if err != nil {
		return span{}, err
	}
	if s.end < s.start {
		s.end = s.start
		p.note("an end before its start is read as the start")
	}
	return s, nil
}

// inThousandths is for times that were milliseconds.
func (s span) inThousandths() span { return span{s.start / 1000, s.end / 1000, s.known} }

// appendToken appends the words of a text that has one time and one confidence.
func (p *parser) appendToken(words []Word, text string, at span, confidence string) ([]Word, error) {
	from := len(words)
	words = p.appendText(words, text)
	added := words[from:]
	for i := range added {
		added[i].Duration = noTime
		if confidence == "" {
			continue
		}
		if err := p.confidence(&added[i], confidence); err != nil {
			return nil, err
		}
	}
	if at.known {
		spread(added, at.start, at.end)
	}
	return words, nil
}

// appendUntimed appends the words of a text that has no times of its own.
func (p *parser) appendUntimed(words []Word, text string) []Word {
	from := len(words)
	words = p.appendText(words, text)
	for i := from; i < len(words); i++ {
		words[i].Duration = noTime
	}
	return words
}

// endStretch makes a segment of the words added since the last one.
func (r *Recording) endStretch(speaker string, at span) {
	s := Segment{Speaker: speaker, Start: at.start, End: at.end, To: len(r.Words)}
	if n := len(r.Segments); n > 0 {
		s.From = r.Segments[n-1].To
	}
	if !at.known {
		s.End = noTime
	}
	r.Segments = append(r.Segments, s)
}

// settleStretches leaves each recording with timed words, or else with timed
// segments, or else with neither. No recording's form depends on another's.
func (p *parser) settleStretches() {
	isTimed := func(w Word) bool { return w.Duration != noTime }
	for i := range p.recordings {
		r := &p.recordings[i]
		var speakers speakerColumn
		timedSegments, untimedWords := 0, 0
		for _, s := range r.Segments {
			speakers.add(s.Speaker)
			if s.End != noTime {
				timedSegments++
			} else {
				untimedWords += s.To - s.From
			}
		}
		r.Speaker = speakers.only()
		switch {
		case p.wordColumn && timedSegments > 0 && len(r.Words) == 0:
			r.Timed, r.Segments = true, nil
		case slices.ContainsFunc(r.Words, isTimed), timedSegments > 0 && (untimedWords > 0 || p.wordColumn || r.hasWordRows()):
			guessed := fillTimes(r)
			if guessed > 0 && !r.hasOnlyZeroTimes() {
				p.noteFile("a word without times is placed between its neighbours", guessed)
			}
			r.Timed = true
			p.keepTurns(r)
		default:
			for j := range r.Words {
				r.Words[j].Duration = 0
			}
			if timedSegments == 0 {
				p.keepTurns(r)
			}
			r.Segments = slices.DeleteFunc(r.Segments, func(s Segment) bool { return s.End == noTime })
		}
	}
	p.settleSegments()
	p.settleOrder()
}

// hasWordRows tells whether a recording's segments are timed words, of which one
// in five may be a name such as "New York". One word alone may be a short segment.
func (r *Recording) hasWordRows() bool {
	const mostWords = 3
	phrases := 0
	for _, s := range r.Segments {
		if !r.isPhrase(s) {
			continue
		}
		if n := s.To - s.From; n == 1 || n > mostWords {
			return false
		}
		phrases++
	}
	return len(r.Words) > 1 && 5*phrases <= len(r.Segments)
}

// isPhrase tells whether a segment has several words, with or without spaces between them.
func (r *Recording) isPhrase(s Segment) bool {
	if s.To-s.From != 1 {
		return s.To > s.From
	}
	const wordLetters, wordTime = 6, 1200 * time.Millisecond
	text := r.Words[s.From].Text
	return s.End != noTime && s.End-s.Start > wordTime && isUnspaced(text) && utf8.RuneCountInString(text) > wordLetters
}

// fillTimes spreads each run of untimed words over the gap that its timed
// neighbours or its segment leave, and counts the words that it had to guess.
func fillTimes(r *Recording) (guessed int) {
	for _, s := range r.Segments {
		if s.End == noTime {
			continue
		}
		if n := fillGaps(r.Words[s.From:s.To], span{s.Start, s.End, true}); s.To-s.From > 1 {
			guessed += n
		}
	}
	return guessed + fillGaps(r.Words, span{})
}

func fillGaps(words []Word, within span) (filled int) {
	for from := 0; from < len(words); from++ {
		to := from
		for to < len(words) && words[to].Duration == noTime {
			to++
		}
		if to == from {
			continue
		}
		start, end := within.start, within.end
		if to < len(words) {
			end = words[to].Start
		}
		if from > 0 {
			start = words[from-1].Start + words[from-1].Duration
		} else if !within.known {
			start = end
		}
		if to < len(words) {
			start = min(start, end)
		}
		spread(words[from:to], start, end)
		filled, from = filled+to-from, to
	}
	return filled
}

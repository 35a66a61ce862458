package transcript

import (
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/rovertune/rovertune/internal/words/vocab"
)

// Bounds on a segment that is cut from timed words; they suit subtitles.
const (
	cuePause      = 700 * time.Millisecond
	cueDuration   = 7 * time.Second
	cueCharacters = 84
)

// segmentsOf returns a recording's own segments, or else cuts its timed words at
// changes of speaker, at pauses, after sentences, and where a subtitle would grow too long.
func segmentsOf(r *Recording) []Segment {
	switch {
	case r.Segmented(), !r.Timed && r.Segments != nil:
		return r.Segments
	case !r.Timed && len(r.Words) > 0:
		return []Segment{{To: len(r.Words)}}
	}
	var segments []Segment
	characters, sentenceEnded := 0, false
	for i := 0; i < len(r.Words); {
		w, n := firstOfUnit(r.Words[i:])
		text := r.spelling(i)
		characters += utf8.RuneCountInString(text) + 1
		last := len(segments) - 1
		speaker := ""
		if r.Segments != nil {
			speaker = r.SpeakerOf(i)
		}
		newTurn := last < 0 || speaker != segments[last].Speaker
		// A word without a spelling is the rest of the token before it.
		if newTurn || text != "" && w.Start > segments[last].Start && (sentenceEnded || characters > cueCharacters+1 ||
			w.Start-segments[last].End >= cuePause || w.Start+w.Duration-segments[last].Start > cueDuration) {
			if !newTurn { // players stack cues that overlap
				segments[last].End = min(segments[last].End, w.Start)
			}
			segments = append(segments, Segment{Speaker: speaker, Start: w.Start, End: w.Start, From: i})
			characters = utf8.RuneCountInString(text) + 1
			last++
		}
		i += n
		segments[last].To = i
		segments[last].End = max(segments[last].End, w.Start+w.Duration)
		if end, _ := utf8.DecodeLastRuneInString(text); text != "" {
			sentenceEnded = strings.ContainsRune(".?!。？！", end) && characters > cueCharacters/4
		}
	}
	if r.Segments != nil { // one turn may begin in the middle of another
		slices.SortStableFunc(segments, byStart)
	}
	return segments
}

// spelling returns word i as it stood before normalization, if that is known.
func (r *Recording) spelling(i int) string {
	if r.Written != nil {
		return r.Written[i]
	}
	return r.Words[i].Text
}

// appendProse writes Words[from:to] for people: as they were spelled, and with
// only the first alternative of an alternation.
func appendProse(b []byte, r *Recording, from, to int) []byte {
	start := len(b)
	for i := range FirstBranches(r.Words[from:to]) {
		if text := r.spelling(from + i); text != "" {
			text, spaced := strings.CutPrefix(text, " ")
			if len(b) > start && (spaced || r.Written == nil || !joinsWithoutSpace(b, text)) {
				b = append(b, ' ')
			}
			b = append(b, text...)
		}
	}
	return b
}

// joinsWithoutSpace tells whether two pieces of Chinese, Japanese or Thai meet.
func joinsWithoutSpace(before []byte, after string) bool {
	last, _ := utf8.DecodeLastRune(before)
	first, _ := utf8.DecodeRuneInString(after)
	wideMark := func(r rune) bool { return r >= '\u3001' && unicode.In(r, unicode.P, unicode.Lm) }
	return wideMark(last) || wideMark(first) || vocab.IsUnspaced(last) && vocab.IsUnspaced(first)
}

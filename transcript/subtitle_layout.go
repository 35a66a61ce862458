package transcript

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"

	"github.com/rovertune/rovertune/internal/words/vocab"
)

// Subtitles say how text is cut into cues. A field that is 0 takes the value that
// is usual in broadcasting. A character of Chinese, Japanese or Korean counts as two.
type Subtitles struct {
	// LineLength is the most characters on a line: 42.
	LineLength int
	// Lines is the most lines of a cue: 2.
	Lines int
	// ReadingSpeed is in characters a second: 20. A cue stays for as long as that
	// asks, where the speech leaves room.
	ReadingSpeed float64
}

const (
	shortestCue = 833 * time.Millisecond
	// cueGap lets the eye see that a new cue has come.
	cueGap = 80 * time.Millisecond
	// A cue may come up to earliestCue before its speech, and go up to latestCue after it.
	earliestCue, latestCue = 500 * time.Millisecond, 1500 * time.Millisecond
	// longestPause is the most silence within a cue.
	longestPause = 2 * time.Second
)

// Write writes t as "srt" or "vtt", broken at clauses. No word is left out.
func (s Subtitles) Write(w io.Writer, t *Transcript, format string) error {
	if format != "srt" && format != "vtt" {
		return fmt.Errorf("subtitles are srt or vtt, not %q", format)
	}
	if s.LineLength < 0 || s.Lines < 0 || !(s.ReadingSpeed >= 0) {
		return fmt.Errorf("subtitles cannot have %d lines of %d characters, read at %v a second", s.Lines, s.LineLength, s.ReadingSpeed)
	}
	s = Subtitles{cmp.Or(s.LineLength, 42), cmp.Or(s.Lines, 2), cmp.Or(s.ReadingSpeed, 20)}
	out := bufio.NewWriter(w)
	if err := writeSubtitles(out, t, format == "vtt", s.layOut); err != nil {
		return err
	}
	return out.Flush()
}

// A subtitle is a cue that is ready to be written.
type subtitle struct {
	speaker    string
	start, end time.Duration
	// text has its line breaks, and no speaker's name.
	text string
}

// An atom is text that no break divides: a word, or a character of a script without spaces.
type atom struct {
	text       string
	start, end time.Duration
	// spaced is set if a space stands before it within a line.
	spaced bool
	// upTo is the width of all atoms through this one, as one line.
	upTo int
	// cost is that of a break after it.
	cost int
}

// layOut cuts a recording into cues. Named is set if each will begin with its speaker's name.
func (s Subtitles) layOut(r *Recording, named bool) (cues []subtitle) {
	stretches := r.Segments
	if stretches == nil {
		stretches = []Segment{{To: len(r.Words)}}
	}
	for _, stretch := range stretches {
		l := breaker{Subtitles: s, atoms: atomsOf(r, stretch)}
		if named {
			l.indent = displayWidth(turnLabel(stretch.Speaker))
		}
		bounds := []int{0, len(l.atoms)}
		if _, cost := l.breakLines(0, len(l.atoms)); r.Timed || cost >= impossible {
			bounds = l.breakCues()
		}
		for k := 1; k < len(bounds) && len(l.atoms) > 0; k++ {
			cues = append(cues, l.cue(stretch.Speaker, bounds[k-1], bounds[k]))
		}
	}
	if r.Segments != nil { // one turn may begin in the middle of another
		slices.SortStableFunc(cues, func(a, b subtitle) int { return cmp.Compare(a.start, b.start) })
	}
	if r.Timed { // the times of cues that went in are someone's choice
		s.retime(cues)
	}
	return cues
}

// retime lengthens cues that are too short to read into the silence around them.
func (s Subtitles) retime(cues []subtitle) {
	needs := func(c *subtitle) time.Duration {
		characters := displayWidth(strings.ReplaceAll(c.text, "\n", " "))
		return min(max(time.Duration(min(float64(characters)/s.ReadingSpeed, 60)*1000+1)*time.Millisecond, shortestCue), cueDuration)
	}
	for i := range cues {
		c := &cues[i]
		end := max(c.end, min(c.start+needs(c), c.end+latestCue))
		if i+1 < len(cues) {
			next := &cues[i+1]
			// Players stack cues that overlap, which is right only where two people really speak at once.
			if next.start > c.start && (next.speaker == c.speaker || c.end-next.start < earliestCue) {
				c.end = min(c.end, next.start)
			}
			end = max(min(end, next.start-cueGap), c.end)
		}
		c.end = end
		free := time.Duration(0)
		if i > 0 {
			free = cues[i-1].end + cueGap
		}
		c.start = min(c.start, max(c.end-needs(c), c.start-earliestCue, free))
	}
}

// atomsOf returns the text of a segment. Where its words have no times, they share the segment's.
func atomsOf(r *Recording, s Segment) (atoms []atom) {
	var before []byte
	first := 0
	for i, word := range FirstBranches(r.Words[s.From:s.To]) {
		text, spaced := strings.CutPrefix(r.spelling(s.From+i), " ")
		if text == "" { // the rest of the token before it
			if len(atoms) > 0 {
				shareTime(atoms[first:], atoms[first].start, max(atoms[len(atoms)-1].end, word.Start+word.Duration))
			}
			continue
		}
		first = len(atoms)
		spaced = spaced || r.Written == nil || !joinsWithoutSpace(before, text)
		for field := range strings.FieldsSeq(text) {
			atoms = appendAtoms(atoms, field, spaced)
			spaced = true
		}
		first = min(first, max(len(atoms)-1, 0))
		shareTime(atoms[first:], word.Start, word.Start+word.Duration)
		before = append(before[:0], text...)
	}
	if !r.Timed {
		shareTime(atoms, s.Start, s.End)
	}
	return weighBreaks(atoms)
}

// appendAtoms cuts a field between the characters of a script without spaces. Marks
// stay with their words, and so do the signs that may not begin a line.
func appendAtoms(atoms []atom, field string, spaced bool) []atom {
	from := 0
	var last rune
	for i, r := range field {
		opens := unicode.In(last, unicode.Ps, unicode.Pi)
		mayBegin := unicode.In(r, unicode.Lo, unicode.Lu, unicode.Ll, unicode.Nd, unicode.Ps, unicode.Pi) && !strings.ContainsRune("ぁぃぅぇぉっゃゅょァィゥェォッャュョะาำๅ", r)
		if i > 0 && mayBegin && !opens && !strings.ContainsRune("เแโใไ", last) && (vocab.IsUnspaced(r) || vocab.IsUnspaced(last) || last >= '\u3001' && unicode.IsPunct(last)) {
			atoms = append(atoms, atom{text: field[from:i], spaced: spaced})
			from, spaced = i, false
		}
		last = r
	}
	return append(atoms, atom{text: field[from:], spaced: spaced})
}

// shareTime divides a time among atoms by their lengths.
func shareTime(atoms []atom, start, end time.Duration) {
	total, done := 0, 0
	for _, a := range atoms {
		total += len(a.text)
	}
	at := func() time.Duration {
		if done == total {
			return end
		}
		return start + ((end - start) / time.Duration(total) * time.Duration(done)).Truncate(time.Millisecond)
	}
	for i := range atoms {
		atoms[i].start = at()
		done += len(atoms[i].text)
		atoms[i].end = at()
	}
}

func displayWidth(text string) (n int) {
	for _, r := range text {
		switch {
		case r < utf8.RuneSelf:
			n++
		case unicode.In(r, unicode.Mn, unicode.Cf):
		case width.LookupRune(r).Kind() == width.EastAsianWide, width.LookupRune(r).Kind() == width.EastAsianFullwidth:
			n += 2
		default:
			n++
		}
	}
	return n
}

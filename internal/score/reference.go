// Package score divides a hypothesis into the pieces that are scored apart,
// and counts the errors of each piece as NIST's sclite does.
package score

import (
	"slices"
	"time"

	"github.com/rovertune/rovertune/internal/score/align"
	"github.com/rovertune/rovertune/internal/words/vocab"
	"github.com/rovertune/rovertune/transcript"
)

// Options choose what counts as an error. The zero value is sclite's default.
type Options struct {
	// Fragments lets "th-" match "the" (sclite's -F).
	Fragments bool
	// Optional lets a word in parentheses be left out at no cost (sclite's -D).
	Optional bool
	// Unit is what is counted: "word" (or empty), "char", "mixed", or "spaced",
	// which is characters and the spaces between words.
	Unit string
	// Metric is "wer" (or empty), "cpwer" or "tcpwer". The last two score each
	// speaker apart, as MeetEval does, and take neither Fragments nor Optional.
	Metric string
	// Collar is how far in time a word may be off under "tcpwer". 5 s is usual.
	Collar time.Duration
	// CaseSensitive makes "Bill" and "bill" different words (sclite's -s).
	CaseSensitive bool
}

// A Reference is one recording's reference, ready to be scored against. It is
// safe for concurrent use.
type Reference struct {
	// Words are the recording's words in the unit that is counted, without
	// those of ignored regions.
	Words []transcript.Word
	// Segments are the recording's, with From and To as indexes into Words.
	Segments []transcript.Segment

	text  align.Text
	rules align.Rules
	// bySegment is nil where there are no segments with times.
	bySegment []stretch
	whole     []stretch
}

// A stretch is the part of the reference that one piece is aligned with.
type stretch struct {
	from, to       int
	plain, ignored bool
}

// Compile prepares ref, which it does not change. It adds the words to v, and
// from then on only reads v. A v that has words must keep case as o says.
func Compile(ref *transcript.Recording, v *vocab.Vocabulary, o Options) *Reference {
	if v.Len() == 1 {
		v.KeepCase = o.CaseSensitive
	}
	scored := transcript.Recording{Words: ref.Words, Segments: ref.Segments}
	if slices.ContainsFunc(ref.Segments, func(s transcript.Segment) bool { return s.Ignored && s.To > s.From }) {
		scored = withoutIgnoredWords(ref)
	}
	scored = splitForScoring(scored, o)
	r := &Reference{
		Words:    scored.Words,
		Segments: scored.Segments,
		text:     Encode(scored.Words, v),
		rules:    align.Rules{Words: v, Fragments: o.Fragments, Optional: o.Optional},
	}
	if o.Optional {
		for _, w := range r.Words {
			if bare, optional := align.CutParentheses(w.Text); optional {
				v.Add(bare)
			}
		}
	}
	r.whole = []stretch{r.stretch(0, len(r.Words))}
	if slices.ContainsFunc(r.Segments, func(s transcript.Segment) bool { return s.End != 0 && !s.Turn }) {
		r.bySegment = make([]stretch, len(r.Segments))
		for i, s := range r.Segments {
			r.bySegment[i] = r.stretch(s.From, s.To)
			r.bySegment[i].ignored = s.Ignored
		}
	}
	return r
}

func withoutIgnoredWords(ref *transcript.Recording) transcript.Recording {
	scored := transcript.Recording{Segments: slices.Clone(ref.Segments)}
	for i, s := range ref.Segments {
		scored.Segments[i].From = len(scored.Words)
		if !s.Ignored {
			scored.Words = append(scored.Words, ref.Words[s.From:s.To]...)
		}
		scored.Segments[i].To = len(scored.Words)
	}
	return scored
}

func (r *Reference) stretch(from, to int) stretch {
	return stretch{from: from, to: to, plain: r.rules.Plain(r.text.Slice(from, to))}
}

// Encode numbers words, adding them to v.
func Encode(words []transcript.Word, v *vocab.Vocabulary) align.Text {
	text := align.Text{IDs: make([]vocab.ID, len(words))}
	for i := range words {
		w := &words[i]
		if w.Kind == transcript.Spoken {
			text.IDs[i] = v.Add(w.Text)
			continue
		}
		if text.Kinds == nil {
			text.Kinds = make([]transcript.Kind, len(words))
		}
		text.Kinds[i] = w.Kind
	}
	return text
}

// Pieces divides a hypothesis, or a row of slots, into parts that are scored apart.
type Pieces struct {
	// Piece i holds hyp[Bounds[i]:Bounds[i+1]].
	Bounds []int
	// BySegment tells whether times gave the words to the reference's segments.
	// Unless Cut is set, piece i is then segment i.
	BySegment bool
	// Cut tells whether a long stretch was cut by program, so that the sum of
	// the counts may differ a little from sclite's.
	Cut bool
	// Outside counts the words whose midpoints lie in no segment.
	Outside int

	ref       *Reference
	stretches []stretch
}

// Len is the number of pieces.
func (p *Pieces) Len() int { return len(p.stretches) }

// Assign gives words to segments as sclite does. Each segment in turn takes
// words until one's midpoint is not before its end, and the last takes the rest.
// Where midpoints never go back, a word's piece thus depends on its own time
// alone. Without times or segments the whole recording is one piece.
func (r *Reference) Assign(hyp []transcript.Word, timed bool) *Pieces {
	if r.bySegment == nil || !timed && len(hyp) > 0 {
		return &Pieces{Bounds: []int{0, len(hyp)}, ref: r, stretches: r.whole}
	}
	p := &Pieces{Bounds: make([]int, 1, len(r.Segments)+1), BySegment: true, ref: r, stretches: r.bySegment}
	// opens[i] is the earliest start from segment i on; segments may overlap.
	opens := make([]time.Duration, len(r.Segments))
	for i, s := range slices.Backward(r.Segments) {
		opens[i] = s.Start
		if i+1 < len(opens) {
			opens[i] = min(s.Start, opens[i+1])
		}
	}
	next, closed := 0, r.Segments[0].Start-1
	for i, s := range r.Segments {
		// sclite reads a segment's times as float32, and a word's as float64.
		end, last := float64(float32(seconds(s.End))), i == len(r.Segments)-1
		for next < len(hyp) {
			latest, after := latestWord(hyp, next)
			if midpoint(latest) >= end && !last {
				break
			}
			middle := latest.Start + latest.Duration/2
			if latest.Kind == transcript.Spoken && middle > closed && (middle < opens[i] || last && middle > s.End) {
				p.Outside++
			}
			next = after
		}
		closed = max(closed, s.End)
		p.Bounds = append(p.Bounds, next)
	}
	return p
}

// latestWord returns the word at i and the index after it. An alternation goes
// to one segment whole, by the word in it that has the latest midpoint.
func latestWord(hyp []transcript.Word, i int) (latest *transcript.Word, after int) {
	latest = &hyp[i]
	if latest.Kind != transcript.AltOpen {
		return latest, i + 1
	}
	for depth := 1; depth > 0 && i+1 < len(hyp); {
		i++
		switch w := &hyp[i]; w.Kind {
		case transcript.AltOpen:
			depth++
		case transcript.AltClose:
			depth--
		case transcript.Spoken, transcript.Null:
			if latest.Kind == transcript.AltOpen || midpoint(w) > midpoint(latest) {
				latest = w
			}
		}
	}
	return latest, i + 1
}

func midpoint(w *transcript.Word) float64 {
	return seconds(w.Start) + float64(seconds(w.Duration)/2)
}

// seconds rounds once, so it gives what parsing the time's decimal digits gives.
func seconds(d time.Duration) float64 { return float64(d) / 1e9 }

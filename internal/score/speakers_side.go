package score

import (
	"cmp"
	"math/bits"
	"slices"
	"sort"
	"time"
	"unicode/utf8"

	"github.com/rovertune/rovertune/internal/score/speaker"
	"github.com/rovertune/rovertune/internal/words/pairing"
	"github.com/rovertune/rovertune/internal/words/vocab"
	"github.com/rovertune/rovertune/transcript"
)

// A side is a recording of the reference or the hypothesis, by speaker. Its
// arrays serve one recording after another.
type side struct {
	timed bool
	// segments are those that are scored, and ignored the others.
	segments, ignored []transcript.Segment
	// These have an entry for each speaker who says anything.
	names   []string
	words   [][]placedWord
	streams []speaker.Stream
}

type placedWord struct {
	*transcript.Word
	segment int
	// order is what a speaker's words are sorted by: the start of the word, or of its segment.
	order  time.Duration
	middle time.Duration
	span   speaker.Span
}

func hasTimes(r *transcript.Recording) bool { return r.Timed || r.Segmented() }

func segmentsOrWhole(r *transcript.Recording) []transcript.Segment {
	if len(r.Segments) > 0 {
		return r.Segments
	}
	return []transcript.Segment{wholeSpan(r, len(r.Words))}
}

// load takes a reference, for which ref is nil, or a hypothesis.
//
// Times are MeetEval's. A word without its own gets a part of its segment in
// proportion to its characters. A word of the hypothesis then shrinks to its
// midpoint, and grows by the collar on both sides.
func (s *side) load(r *transcript.Recording, v *vocab.Vocabulary, o Options, ref *side) {
	units := Split(*pairing.Spoken(r), o.Unit, false)
	*s = side{timed: hasTimes(r), segments: s.segments[:0], words: s.words[:0], streams: s.streams[:0]}
	index := map[string]int{}
	for _, segment := range segmentsOrWhole(&units) {
		if segment.Ignored {
			s.ignored = append(s.ignored, segment)
			continue
		}
		s.segments = append(s.segments, segment)
		name := cmp.Or(segment.Speaker, r.Speaker)
		k, known := index[name]
		characters := 0
		for _, w := range units.Words[segment.From:segment.To] {
			characters += utf8.RuneCountInString(w.Text)
		}
		passed := 0
		for i := segment.From; i < segment.To; i++ {
			w := placedWord{Word: &units.Words[i], segment: len(s.segments) - 1}
			at := share{start: w.Start, length: w.Duration, to: 1, parts: 1}
			if !r.Timed {
				at = share{start: segment.Start, length: segment.End - segment.Start, from: passed, parts: max(characters, 1)}
				passed += utf8.RuneCountInString(w.Text)
				at.to = passed
			}
			w.order = at.start
			w.middle = time.Duration(at.point(at.from+at.to, 0))
			switch {
			case ref != nil && s.timed && ref.ignores(w.middle):
				continue
			case o.Metric != TCPWER:
			case ref == nil:
				w.span = speaker.Span{Start: at.point(2*at.from, 0), End: at.point(2*at.to, 0)}
			default:
				w.span = speaker.Span{Start: at.point(at.from+at.to, -o.Collar), End: at.point(at.from+at.to, o.Collar)}
			}
			if !known {
				k, known = len(s.names), true
				index[name] = k
				s.names = append(s.names, name)
				s.words = slices.Grow(s.words, 1)[:k+1]
				s.words[k] = s.words[k][:0]
			}
			s.words[k] = append(s.words[k], w)
		}
	}
	s.streams = slices.Grow(s.streams, len(s.words))[:len(s.words)]
	for k, words := range s.words {
		fillStream(&s.streams[k], words, v, o.Metric == TCPWER)
	}
}

// fillStream also sorts the words.
func fillStream(stream *speaker.Stream, words []placedWord, v *vocab.Vocabulary, withSpans bool) {
	byOrder := func(a, b placedWord) int { return cmp.Compare(a.order, b.order) }
	if !slices.IsSortedFunc(words, byOrder) {
		slices.SortStableFunc(words, byOrder)
	}
	stream.IDs = stream.IDs[:0]
	stream.Spans = stream.Spans[:0]
	for i := range words {
		stream.IDs = append(stream.IDs, v.Add(words[i].Text))
		if withSpans {
			stream.Spans = append(stream.Spans, words[i].span)
		}
	}
}

// ignores tells whether a time lies in a region that is not scored.
func (s *side) ignores(at time.Duration) bool {
	after := sort.Search(len(s.ignored), func(i int) bool { return s.ignored[i].Start > at })
	return after > 0 && at < s.ignored[after-1].End
}

// A share is some of the equal parts of a stretch of time.
type share struct {
	start, length   time.Duration
	from, to, parts int
}

// point returns the time after a number of half parts, plus a shift, in
// nanoseconds. It is rounded only at the end, so that equal times come out equal:
// words that just touch do not overlap.
func (s share) point(halves int, shift time.Duration) float64 {
	high, low := bits.Mul64(uint64(max(s.length, 0)), uint64(halves))
	whole, rest := bits.Div64(high, low, uint64(2*s.parts))
	return float64(s.start+shift+time.Duration(whole)) + float64(rest)/float64(2*s.parts)
}

// joinChannels returns t with one recording for each ID. Where a channel names
// no speakers, the channel is the speaker.
func joinChannels(t *transcript.Transcript) *transcript.Transcript {
	joined := *t
	joined.Recordings = nil
	var groups [][]*transcript.Recording
	index := make(map[string]int, len(t.Recordings))
	for i := range t.Recordings {
		r := &t.Recordings[i]
		g, known := index[r.ID]
		if !known {
			g = len(groups)
			index[r.ID] = g
			groups = append(groups, nil)
		}
		groups[g] = append(groups[g], r)
	}
	for _, channels := range groups {
		one := *channels[0]
		if len(channels) > 1 {
			one = joinRecordings(channels)
		}
		one.Channel = ""
		joined.Recordings = append(joined.Recordings, one)
	}
	return &joined
}

func joinRecordings(channels []*transcript.Recording) transcript.Recording {
	type part struct {
		transcript.Segment
		words []transcript.Word
	}
	anyTimed := slices.ContainsFunc(channels, func(r *transcript.Recording) bool { return r.Timed && len(r.Words) > 0 })
	untimed := slices.ContainsFunc(channels, func(r *transcript.Recording) bool { return !hasTimes(r) && len(r.Words) > 0 })
	var parts []part
	for _, r := range channels {
		if anyTimed {
			r = r.WithTimes()
		}
		for _, s := range segmentsOrWhole(r) {
			s.Speaker = cmp.Or(s.Speaker, r.Speaker, r.Channel)
			s.Turn = untimed
			parts = append(parts, part{s, r.Words[s.From:s.To]})
		}
	}
	slices.SortStableFunc(parts, func(a, b part) int { return cmp.Compare(a.Start, b.Start) })
	joined := transcript.Recording{ID: channels[0].ID, Timed: anyTimed && !untimed, Columns: channels[0].Columns}
	for _, p := range parts {
		p.From = len(joined.Words)
		joined.Words = append(joined.Words, p.words...)
		p.To = len(joined.Words)
		joined.Segments = append(joined.Segments, p.Segment)
	}
	return joined
}

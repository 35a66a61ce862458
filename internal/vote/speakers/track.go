package speakers

import (
	"cmp"
	"slices"
	"time"

	"github.com/rovertune/rovertune/internal/score/align"
	"github.com/rovertune/rovertune/internal/words/vocab"
	"github.com/rovertune/rovertune/transcript"
)

const (
	// nobody stands for an unknown label, speaker or group.
	nobody = -1
	// usualWord is how long a word is taken to last where there are no times.
	usualWord = 350 * time.Millisecond
	// anchorRun is how many words in a row two tracks must share to tie their clocks together.
	anchorRun = 3
	// segmentSlack is more than spreading words over their segments shifts them on the whole.
	segmentSlack = 2 * time.Second
)

// A timing says where a track's times come from. Later ones are more exact.
type timing int

const (
	noTimes timing = iota
	segmentTimes
	wordTimes
)

// A track is one transcript of a meeting. Its slices have an entry for each word.
type track struct {
	*transcript.Recording
	ids    []vocab.ID
	timing timing
	// own is each word's time by the track's own account, and at its middle on the pivot's clock.
	own []span
	at  []time.Duration
	// opens marks the first word of each segment or turn.
	opens []bool

	// labels index names. Both are nil unless the track has speakers.
	labels []int32
	names  []string
	// speakerOf maps each label to one of the meeting's speakers.
	speakerOf []int32
	// firstWord is the number that the meeting's groups give the first word of a voter.
	firstWord int32
	// byWord lists a voter's words by ID and time, and those of an ID start at wordStarts[id].
	byWord, wordStarts []int32

	// group is the voters' word that each word is linked with, and speakers who said it by their vote.
	group, speakers []int32
	// settled is each word's middle by all the tracks that have it.
	settled []time.Duration
}

type span struct{ start, end time.Duration }

func (s span) middle() time.Duration { return s.start + (s.end-s.start)/2 }

func (s span) holds(at time.Duration) bool { return s.start < at && at < s.end }

// labelOf returns a segment's speaker, or "" if that is unknown. Speechmatics writes UU for that.
func labelOf(s transcript.Segment) string {
	if s.Speaker == "UU" {
		return ""
	}
	return s.Speaker
}

// hasSpeakers tells whether a recording has words of two speakers or more. One
// label for everything is what a system without diarization writes.
func hasSpeakers(r *transcript.Recording) bool {
	if r == nil {
		return false
	}
	first := ""
	for _, s := range r.Segments {
		if name := labelOf(s); name != "" && s.To > s.From {
			first = cmp.Or(first, name)
			if name != first {
				return true
			}
		}
	}
	return false
}

func newTrack(r *transcript.Recording, ids []vocab.ID) *track {
	n := len(r.Words)
	t := &track{Recording: r, ids: ids, own: make([]span, n), at: make([]time.Duration, n), opens: make([]bool, n)}
	if r.Timed {
		t.timing = wordTimes
	} else if r.Segmented() {
		t.timing = segmentTimes
	}
	for i, w := range r.WithTimes().Words {
		t.own[i] = span{w.Start, w.Start + w.Duration}
		if t.timing == noTimes {
			t.own[i] = span{time.Duration(i) * usualWord, time.Duration(i+1) * usualWord}
		}
		t.at[i] = t.own[i].middle()
	}
	for _, s := range r.Segments {
		if s.To > s.From {
			t.opens[s.From] = true
		}
	}
	return t
}

func (t *track) readLabels() {
	t.labels = make([]int32, len(t.ids))
	index := map[string]int32{"": nobody}
	for _, s := range t.Segments {
		name := labelOf(s)
		label, known := index[name]
		if !known && s.To > s.From {
			label = int32(len(t.names))
			index[name] = label
			t.names = append(t.names, name)
		}
		for i := s.From; i < s.To; i++ {
			t.labels[i] = label
		}
	}
}

// claimed returns the speaker that the track itself gives a word to, or nobody.
func (t *track) claimed(i int) int32 {
	if t.labels == nil || t.labels[i] == nobody {
		return nobody
	}
	return t.speakerOf[t.labels[i]]
}

// choosePivot returns the first track with the most exact times, passing over
// those that have lost much of the recording unless only they have times.
func choosePivot(tracks []*track) *track {
	var sizes []int
	for _, t := range tracks {
		sizes = append(sizes, len(t.ids))
	}
	slices.Sort(sizes)
	merit := func(t *track) int {
		whole := 4*len(t.ids) >= 3*sizes[len(sizes)/2]
		switch {
		case t.timing > noTimes && whole:
			return 3 + int(t.timing)
		case t.timing > noTimes:
			return 1 + int(t.timing)
		case whole:
			return 1
		}
		return 0
	}
	return slices.MaxFunc(tracks, func(a, b *track) int { return merit(a) - merit(b) })
}

// follow puts t on the pivot's clock. Word times are on one clock already.
func (t *track) follow(pivot *track) {
	if t == pivot || t.timing == wordTimes {
		return
	}
	anchors := t.anchors(pivot)
	if len(anchors) == 0 {
		return
	}
	if t.timing == segmentTimes {
		offsets := make([]time.Duration, len(anchors))
		for k, a := range anchors {
			offsets[k] = pivot.at[a.Ref] - t.at[a.Hyp]
		}
		slices.Sort(offsets)
		if offset := offsets[len(offsets)/2]; offset.Abs() > segmentSlack {
			for i := range t.at {
				t.at[i] += offset
			}
		}
		return
	}
	next := 0
	for i := range t.at {
		if next < len(anchors) && int(anchors[next].Hyp) < i {
			next++
		}
		before, after := anchors[max(next-1, 0)], anchors[min(next, len(anchors)-1)]
		step := usualWord
		if after != before {
			step = (pivot.at[after.Ref] - pivot.at[before.Ref]) / time.Duration(after.Hyp-before.Hyp)
		}
		t.at[i] = pivot.at[after.Ref] - step*time.Duration(int(after.Hyp)-i)
	}
}

// anchors returns the words that t (Hyp) and the pivot (Ref) share. A lone one,
// which may be chance, counts only if it lies close behind another.
func (t *track) anchors(pivot *track) (anchors []align.Step) {
	var aligner align.Aligner
	steps := aligner.AlignPlain(pivot.ids, t.ids)
	for from := 0; from < len(steps); from++ {
		to := from
		for to < len(steps) && steps[to].Op == align.Correct {
			to++
		}
		if to == from {
			continue
		}
		var last align.Step
		if len(anchors) > 0 {
			last = anchors[len(anchors)-1]
		}
		if to-from >= anchorRun || max(steps[from].Ref-last.Ref, steps[from].Hyp-last.Hyp) <= anchorRun+1 {
			anchors = append(anchors, steps[from:to]...)
		}
		from = to
	}
	return anchors
}

// encode numbers words that the meeting's systems may lack. Those all get an ID that none of them has.
func (m *meeting) encode(words []transcript.Word) []vocab.ID {
	v := m.input.Vocabulary
	ids := make([]vocab.ID, len(words))
	for i := range words {
		ids[i] = cmp.Or(v.Find(words[i].Text), vocab.ID(v.Len()))
	}
	return ids
}

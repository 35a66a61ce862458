package gate

import (
	"cmp"
	"slices"

	"github.com/rovertune/rovertune/internal/gate/scorecard"
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/words/vocab"
)

// A Part is a recording or a speaker that got worse.
type Part struct {
	Name string `json:"name"`
	// Words are those of the reference, as the new output was aligned with it.
	Words     int      `json:"words"`
	OldErrors int      `json:"old_errors"`
	NewErrors int      `json:"new_errors"`
	OldWER    float64  `json:"old_wer"`
	NewWER    float64  `json:"new_wer"`
	Change    float64  `json:"change"`
	Test      *Test    `json:"test,omitempty"`
	Example   *Example `json:"example,omitempty"`
}

func newPart(name string, old, now score.Counts) *Part {
	return &Part{Name: name, Words: now.Words, OldErrors: old.Errors(), NewErrors: now.Errors(), OldWER: old.WER(), NewWER: now.WER(), Change: change(old, now)}
}

func mostAddedErrors(a, b *Part) int {
	return cmp.Or((b.NewErrors-b.OldErrors)-(a.NewErrors-a.OldErrors), cmp.Compare(b.Change, a.Change))
}

// A column is one output of a split.
type column struct {
	*scorecard.Split
	output int
}

func (c column) totals() *score.Totals { return &c.Outputs[c.output].Totals }

// counts has all of a segment's errors as Sub: a card does not tell their kinds.
func (c column) counts(recording, segment int) score.Counts {
	r := &c.Recordings[recording]
	return score.Counts{Words: r.WordsOf(c.output)[segment], Sub: r.Errors[c.output][segment]}
}

// segment is nil in a saved baseline.
func (c column) segment(recording, segment int) *scorecard.Segment {
	if segments := c.Recordings[recording].Segments; segments != nil {
		return &segments[segment]
	}
	return nil
}

// A pair is the same output in the baseline and in the new release. Their
// recordings and segments line up.
type pair struct{ old, now column }

func (p *pair) hasSegments() bool {
	return len(p.now.Recordings) == 0 || p.now.segment(0, 0) != nil || p.old.segment(0, 0) != nil
}

type pairedSegment struct {
	recording, speaker string
	old, now           score.Counts
}

func (p *pair) segments() []pairedSegment {
	var segments []pairedSegment
	for i, r := range p.now.Recordings {
		for k := range r.Words[0] {
			s := pairedSegment{recording: r.ID, old: p.old.counts(i, k), now: p.now.counts(i, k)}
			if known := cmp.Or(p.now.segment(i, k), p.old.segment(i, k)); known != nil {
				s.speaker = known.Speaker
			}
			segments = append(segments, s)
		}
	}
	return segments
}

// worseRecordings gives each of the top ones an example, from the segment that
// gained the most errors.
func (p *pair) worseRecordings(top int) []*Part {
	var parts []*Part
	worstAt := map[*Part][2]int{}
	for i, r := range p.now.Recordings {
		var old, now score.Counts
		worst, most := 0, 0
		for k := range r.Words[0] {
			was, is := p.old.counts(i, k), p.now.counts(i, k)
			old, now = old.Add(was), now.Add(is)
			if added := is.Errors() - was.Errors(); added > most {
				worst, most = k, added
			}
		}
		if now.Errors() > old.Errors() {
			part := newPart(r.ID, old, now)
			parts, worstAt[part] = append(parts, part), [2]int{i, worst}
		}
	}
	slices.SortStableFunc(parts, mostAddedErrors)
	for _, part := range parts[:min(top, len(parts))] {
		part.Example = p.example(worstAt[part][0], worstAt[part][1])
	}
	return parts
}

// worseSpeakers returns the speakers that break the rule. As in "score --by
// speaker", a segment without one goes under its recording's name.
func worseSpeakers(segments []pairedSegment, rule Rule) ([]*Part, error) {
	var speakers [][]pairedSegment
	index := map[string]int{}
	for _, s := range segments {
		key := vocab.Fold(cmp.Or(s.speaker, s.recording))
		i, known := index[key]
		if !known {
			i = len(speakers)
			index[key] = len(speakers)
			speakers = append(speakers, nil)
		}
		speakers[i] = append(speakers[i], s)
	}
	var parts []*Part
	for _, own := range speakers {
		old, now := sum(own)
		if now.Words < rule.Speakers.MinWords || !exceeds(old, now, rule.Speakers.Tolerance) {
			continue
		}
		part := newPart(cmp.Or(own[0].speaker, own[0].recording), old, now)
		var err error
		part.Test, err = rule.test(own)
		if err != nil {
			return nil, err
		}
		if !part.Test.couldBeChance(rule.Level) || damage(own, rule.Speakers.Tolerance) != "" {
			parts = append(parts, part)
		}
	}
	slices.SortStableFunc(parts, mostAddedErrors)
	return parts, nil
}

package score

import (
	"slices"

	"github.com/rovertune/rovertune/internal/score/align"
	"github.com/rovertune/rovertune/internal/words/vocab"
	"github.com/rovertune/rovertune/transcript"
)

// A Scorer is one worker's scratch space, and allocates nothing once warm. The
// zero value is ready to use.
type Scorer struct {
	aligner align.Aligner
	// choices is a row of slots as alternations; slotOf has each word's slot.
	choices align.Text
	slotOf  []int32
}

// Count scores the words of one piece, skipping vocab.Null. An ignored region
// counts nothing.
func (s *Scorer) Count(p *Pieces, piece int, hyp []vocab.ID) Counts {
	r, stretch := p.ref, &p.stretches[piece]
	switch {
	case stretch.ignored:
		return Counts{}
	case stretch.plain && r.rules.Plain(align.Text{IDs: hyp}):
		return s.aligner.CountPlain(r.text.IDs[stretch.from:stretch.to], hyp)
	}
	return align.Count(s.Align(p, piece, align.Text{IDs: hyp}))
}

// Align returns the alignment of one piece, valid until the Scorer's next use.
// A step's Ref is an index into Reference.Words, and its Hyp one into hyp.
func (s *Scorer) Align(p *Pieces, piece int, hyp align.Text) []align.Step {
	r, stretch := p.ref, p.stretches[piece]
	if stretch.ignored {
		return nil
	}
	steps := s.aligner.Align(r.text.Slice(stretch.from, stretch.to), hyp, &r.rules)
	for i := range steps {
		if steps[i].Ref >= 0 {
			steps[i].Ref += int32(stretch.from)
		}
	}
	return steps
}

// NoRightWord is the oracle's verdict on a slot in which every choice is an
// error, or which lies in an ignored region.
const NoRightWord vocab.ID = -1

// Oracle counts the path with the fewest errors through one piece's slots, which
// have width words each. Unless right is nil, it gets each slot's word on that
// path: vocab.Null where no word is right, or NoRightWord.
func (s *Scorer) Oracle(p *Pieces, piece int, slots []vocab.ID, width int, right []vocab.ID) Counts {
	r, stretch := p.ref, p.stretches[piece]
	if stretch.ignored {
		for i := range right {
			right[i] = NoRightWord
		}
		return Counts{}
	}
	// Unanimous right words at either end lie on a best path, and need no table.
	from := stretch.from
	to := stretch.to
	first := 0
	end := len(slots) / max(width, 1)
	settled := func(slot, word int) bool {
		return stretch.plain && !slices.ContainsFunc(slots[slot*width:(slot+1)*width], func(id vocab.ID) bool { return id != r.text.IDs[word] })
	}
	for from < to && first < end && settled(first, from) {
		from, first = from+1, first+1
	}
	for from < to && first < end && settled(end-1, to-1) {
		to, end = to-1, end-1
	}
	s.layOut(slots[first*width:end*width], width)
	steps := s.aligner.FewestErrors(r.text.Slice(from, to), s.choices, &r.rules)
	if right != nil {
		for slot := range right {
			right[slot] = slots[slot*width]
		}
		right = right[first:end]
		clear(right)
		for _, step := range steps {
			if step.Hyp < 0 {
				continue
			}
			right[s.slotOf[step.Hyp]] = NoRightWord
			if step.Op == align.Correct {
				right[s.slotOf[step.Hyp]] = s.choices.IDs[step.Hyp]
			}
		}
	}
	counts := align.Count(steps)
	counts.Words += (stretch.to - stretch.from) - (to - from)
	return counts
}

// layOut writes each disputed slot as an alternation of its different words.
func (s *Scorer) layOut(slots []vocab.ID, width int) {
	ids := s.choices.IDs[:0]
	kinds := s.choices.Kinds[:0]
	slotOf := s.slotOf[:0]
	for i := range len(slots) / max(width, 1) {
		add := func(id vocab.ID, kind transcript.Kind) {
			ids = append(ids, id)
			kinds = append(kinds, kind)
			slotOf = append(slotOf, int32(i))
		}
		slot := slots[i*width : (i+1)*width]
		if !slices.ContainsFunc(slot, func(id vocab.ID) bool { return id != slot[0] }) {
			add(slot[0], transcript.Spoken)
			continue
		}
		mark := transcript.AltOpen
		for column, id := range slot {
			if !slices.Contains(slot[:column], id) {
				add(vocab.Null, mark)
				add(id, transcript.Spoken)
				mark = transcript.AltNext
			}
		}
		add(vocab.Null, transcript.AltClose)
	}
	s.choices, s.slotOf = align.Text{IDs: ids, Kinds: kinds}, slotOf
}

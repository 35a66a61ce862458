package folds

import (
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/score/align"
	"github.com/rovertune/rovertune/internal/words/pairing"
	"github.com/rovertune/rovertune/internal/words/vocab"
	"github.com/rovertune/rovertune/transcript"
)

// cut returns a row in up to n parts of about equal length. Each system is cut
// where its own alignment with the reference passes the reference's cut.
func cut(row *pairing.Row, n int, o score.Options) []*pairing.Row {
	ref := score.Split(*row.Ref, o.Unit, o.Optional)
	bounds := cutPoints(&ref, n)
	parts := make([]*pairing.Row, len(bounds)-1)
	for i := range parts {
		parts[i] = &pairing.Row{
			ID: row.ID, Channel: row.Channel, Ref: slice(&ref, bounds, i),
			Hyps: make([]*transcript.Recording, len(row.Hyps)), Lattices: row.Lattices,
		}
	}
	for system, hyp := range row.Hyps {
		if hyp == nil {
			continue
		}
		own := follow(&ref, hyp, bounds)
		for i, p := range parts {
			p.Hyps[system] = slice(hyp, own, i)
		}
	}
	return parts
}

// cutPoints returns the bounds of the parts, from 0 to the number of words. None
// lies inside an alternation, and each moves on to the end of a segment that is near.
func cutPoints(ref *transcript.Recording, n int) []int {
	length := len(ref.Words)
	bounds := []int{0}
	at, depth := 0, 0
	for i := 1; i < n; i++ {
		target := i * length / n
		for _, s := range ref.Segments {
			if s.To >= target && s.To < target+length/n/4 {
				target = s.To
				break
			}
		}
		for ; at < length && (at < target || depth > 0); at++ {
			switch ref.Words[at].Kind {
			case transcript.AltOpen:
				depth++
			case transcript.AltClose:
				depth = max(depth-1, 0)
			}
		}
		if at > bounds[len(bounds)-1] && at < length {
			bounds = append(bounds, at)
		}
	}
	return append(bounds, length)
}

// follow returns the bounds in hyp that match those in ref. Words that are
// inserted at a bound go to the part before it.
func follow(ref, hyp *transcript.Recording, bounds []int) []int {
	var words vocab.Vocabulary
	var refIDs, hypIDs []vocab.ID
	var positions []int
	for i, w := range ref.Words {
		if w.Kind == transcript.Spoken {
			refIDs = append(refIDs, words.Add(w.Text))
			positions = append(positions, i)
		}
	}
	for _, w := range hyp.Words {
		hypIDs = append(hypIDs, words.Add(w.Text))
	}
	own := []int{0}
	passed := 0
	for _, step := range new(align.Aligner).AlignPlain(refIDs, hypIDs) {
		for step.Ref >= 0 && positions[step.Ref] >= bounds[len(own)] {
			own = append(own, passed)
		}
		if step.Hyp >= 0 {
			passed++
		}
	}
	for len(own) < len(bounds) {
		own = append(own, len(hyp.Words))
	}
	return own
}

// slice returns part i of a recording. A segment without words that lies on a
// bound goes to the part before it, with the words that were inserted in it.
func slice(r *transcript.Recording, bounds []int, i int) *transcript.Recording {
	from, to := bounds[i], bounds[i+1]
	own := &transcript.Recording{ID: r.ID, Channel: r.Channel, Speaker: r.Speaker, Timed: r.Timed, Words: r.Words[from:to:to]}
	for _, s := range r.Segments {
		overlaps := s.From < to && s.To > from
		onBound := s.From == s.To && (s.To == to || i == 0 && s.To == 0)
		if overlaps || onBound {
			s.From, s.To = max(s.From, from)-from, min(s.To, to)-from
			own.Segments = append(own.Segments, s)
		}
	}
	return own
}

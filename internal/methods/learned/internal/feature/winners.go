package feature

import (
	"unicode/utf8"

	"github.com/rovertune/rovertune/internal/base/exact"
	"github.com/rovertune/rovertune/internal/methods/learned/internal/choice"
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/score/align"
	"github.com/rovertune/rovertune/internal/vote"
	"github.com/rovertune/rovertune/internal/words/vocab"
	"github.com/rovertune/rovertune/transcript"
)

// Winners appends a choice for each slot that a word wins, between two rows: the
// word is right, or wrong. Its features are sparse.
func (d *Describer) Winners(t *Table, belief []float32, out *choice.Examples) {
	d.follow(t, belief)
	d.countAgreement()
	for k := range d.path {
		own := d.step(k)
		add := func(kind hash, parts ...hash) { out.Sparse = append(out.Sparse, name(kind, parts...)) }
		sure := hash(chance(own.belief) / 4)
		add(1)
		add(2, sure)
		add(3, hash(linear(d.share(own.slot, own.Candidate), 0, 1)/4), hash(min(d.Voters[own.slot].Len(), 3)))
		add(4, own.hash)
		add(5, hash(min(utf8.RuneCountInString(d.text(own.Word)), 10)))
		add(6, hash(flag(own.hash == d.step(k-1).hash)), hash(flag(own.hash == d.step(k+1).hash)))
		for side, slot := range [...]int{own.slot - 1, own.slot + 1} {
			if slot >= 0 && slot < t.Slots() {
				best := d.best[slot]
				add(7, hash(side), hash(chance(belief[best])/8), hash(flag(t.Candidates[best].Word == vocab.Null)), sure/8)
			}
		}
		for _, reach := range [...]int{3, 25} {
			var form mean
			for column := range d.Voters[own.slot].All {
				form.add(d.form(column, own.slot-reach, own.slot+reach+1, own.slot))
			}
			add(8, hash(reach), hash(form.level(chance)/3), sure/8)
		}
		for column := range own.Backers.All {
			if word := t.Sheet.Word(own.slot, column); word.HasConfidence {
				add(9, hash(column), hash(chance(float32(word.Confidence)/float32(transcript.Certain))/6))
			}
		}
		// Untrained, a word is right nine times in ten that it is the best choice.
		guess := float64(0.9 * float64(own.belief))
		out.EndRow(float32(exact.Log(guess / (1 - guess))))
		out.EndRow(0)
		out.EndChoice()
	}
}

// A Verdict says how a slot's word is scored.
type Verdict uint8

const (
	Unscored Verdict = iota
	Correct
	Wrong
)

// Verdicts scores a path, which has a word or NULL for each slot of s.
func Verdicts(s *vote.Sheet, path []vocab.ID, scorer *score.Scorer) []Verdict {
	verdicts, pieces := make([]Verdict, len(path)), s.Pieces()
	for piece := range pieces.Len() {
		from, to := pieces.Bounds[piece], pieces.Bounds[piece+1]
		for _, step := range scorer.Align(pieces, piece, align.Text{IDs: path[from:to]}) {
			if step.Hyp < 0 {
				continue
			}
			verdicts[from+int(step.Hyp)] = Wrong
			if step.Op == align.Correct {
				verdicts[from+int(step.Hyp)] = Correct
			}
		}
	}
	return verdicts
}

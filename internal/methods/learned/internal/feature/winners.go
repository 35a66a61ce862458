package feature

import (
	"unicode/utf8"

	"github.com/rovertune/rovertune/internal/base/exact"
	"github.com/rovertune/rovertune/internal/vote/candidate"
	"github.com/rovertune/rovertune/internal/vote/choice"
	"github.com/rovertune/rovertune/internal/words/vocab"
	"github.com/rovertune/rovertune/transcript"
)

// Winners appends a choice for each slot that a word wins, between two rows: the
// word is right, or wrong. Its features are sparse.
func (d *Describer) Winners(set Set, t *candidate.Table, posterior []float32, out *choice.Examples) {
	d.follow(t, posterior)
	d.countAgreement()
	for k := range d.path {
		own := d.step(k)
		for _, g := range set.winner {
			out.Sparse = g.winner(d, out.Sparse, own)
		}
		// Untrained, a word is right nine times in ten that it is the best choice.
		guess := float64(0.9 * float64(own.posterior))
		out.EndRow(float32(exact.Log(guess / (1 - guess))))
		out.EndRow(0)
		out.EndChoice()
	}
}

func (s step) certainty() hash { return hash(choice.Chance(s.posterior) / 4) }

func (d *Describer) hashWinnerVotes(row []uint32, own step) []uint32 {
	return append(row,
		name(1),
		name(2, own.certainty()),
		name(3, d.shareLevel(own.slot, own.Candidate), hash(min(d.Voters[own.slot].Len(), 3))))
}

func (d *Describer) hashWinnerWord(row []uint32, own step) []uint32 {
	k := int(d.place[own.slot])
	return append(row,
		name(4, own.hash),
		name(5, hash(min(utf8.RuneCountInString(d.Text(own.Word)), 10))),
		name(6, hash(choice.Flag(own.hash == d.step(k-1).hash)), hash(choice.Flag(own.hash == d.step(k+1).hash))))
}

func (d *Describer) hashWinnerNeighbours(row []uint32, own step) []uint32 {
	certainty := own.certainty() / 8
	for side, slot := range [...]int{own.slot - 1, own.slot + 1} {
		if slot >= 0 && slot < d.Slots() {
			best := d.best[slot]
			row = append(row, name(7, hash(side), hash(choice.Chance(d.posterior[best])/8), hash(choice.Flag(d.Candidates[best].Word == vocab.Null)), certainty))
		}
	}
	for _, reach := range [...]int{3, 25} {
		var agreement mean
		for column := range d.Voters[own.slot].All {
			agreement.add(d.agreement(column, own.slot-reach, own.slot+reach+1, own.slot))
		}
		row = append(row, name(8, hash(reach), hash(agreement.level(choice.Chance)/3), certainty))
	}
	return row
}

func (d *Describer) hashWinnerConfidences(row []uint32, own step) []uint32 {
	for column := range own.Backers.All {
		if word := d.Sheet.Word(own.slot, column); word.HasConfidence {
			row = append(row, name(9, hash(column), hash(choice.Chance(float32(word.Confidence)/float32(transcript.Certain))/6)))
		}
	}
	return row
}

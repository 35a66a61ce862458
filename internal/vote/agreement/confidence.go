package agreement

import (
	"github.com/rovertune/rovertune/internal/vote/choice"
	"github.com/rovertune/rovertune/internal/words/vocab"
)

// WinnerWidth is the number of features that describe a winning word.
const WinnerWidth = 12

// DescribeWinners appends, for each slot that a word wins, a choice between its
// being right and wrong. It follows Describe, whose rows gave the posteriors.
func (d *Describer) DescribeWinners(posteriors []float32, out *choice.Examples) {
	t := d.table
	out.Width = WinnerWidth
	doubt := func(slot int) float32 {
		if slot < 0 || slot >= t.Slots() {
			return 0
		}
		return 1 - posteriors[t.Best(slot, posteriors)]
	}
	for slot := range t.Slots() {
		best := t.Best(slot, posteriors)
		c := t.Candidates[best]
		if c.Word == vocab.Null {
			continue
		}
		from, to := max(slot-10, 0), min(slot+11, t.Slots())
		u := d.usage(c.Word)
		out.Dense = append(out.Dense,
			choice.Chance(posteriors[best]),
			choice.Whole(t.Voters[slot].Len()),
			choice.Whole(c.Backers.Len()),
			choice.Scaled(float32(c.Backers.Len())/float32(t.Voters[slot].Len()), 0, 1),
			choice.Whole(len(t.Slot(slot))),
			choice.Chance(d.local[c.Backers.First()]),
			choice.Chance(d.systems[0].Error),
			choice.Chance((doubt(slot-1)+doubt(slot+1))/2),
			choice.Scaled(float32(d.disputes[to]-d.disputes[from])/float32(to-from), 0, 1),
			choice.Amount(float32(u.agreed)*10_000/float32(d.profile.words+1000)),
			choice.Scaled(float32(u.agreed+1)/float32(u.agreed+u.disputed+2), 0, 1),
			choice.Whole(min(slot, t.Slots()-1-slot, 2)),
		)
		out.EndRow(rightOdds)
		out.Dense = append(out.Dense, make([]uint8, WinnerWidth)...)
		out.EndRow(0)
		out.EndChoice()
	}
}

// rightOdds is the log odds of being right that a winner starts from.
const rightOdds = 2.5

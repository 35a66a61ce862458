package feature

import (
	"github.com/rovertune/rovertune/internal/vote/candidate"
	"github.com/rovertune/rovertune/internal/vote/choice"
)

// ListPosterior is a candidate's posterior in the systems' N-best lists, as a mean
// over those systems. A column that stands for an entry of a list has a list of
// its own with only that entry, whose score is its posterior.
func ListPosterior(t *candidate.Table, c candidate.Candidate) float32 {
	var own, all float64
	for column := range t.Sheet.Order {
		if hyp := t.Sheet.Hyp(column); hyp != nil && len(hyp.NBest) == 1 {
			all += hyp.NBest[0].Score
			if c.Backers.Has(column) {
				own += hyp.NBest[0].Score
			}
		}
	}
	return float32(own / max(all, 1))
}

func (d *Describer) appendLists(row []uint8, own, rival *measurements) []uint8 {
	return append(row, choice.Chance(ListPosterior(d.Table, own.Candidate)), choice.Chance(ListPosterior(d.Table, rival.Candidate)))
}

func (d *Describer) appendAuto(row []uint8, own, rival *measurements) []uint8 {
	return append(row, choice.Chance(d.auto[own.index]), choice.Signed(choice.Log2(d.auto[own.index]/d.auto[rival.index]), 0.7))
}

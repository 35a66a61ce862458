package candidate

import "github.com/rovertune/rovertune/internal/vote"

// keepWhole makes the best candidates of a phrase those of one system: the one
// whose words are expected to be right in the most slots. Their rivals are
// lowered and they are not raised, so that their confidence stays low.
func (t *Table) keepWhole(p *vote.Phrase, posteriors []float32) {
	voters := ^Columns(0)
	for _, here := range t.Voters[p.From:p.To] {
		voters &= here
	}
	best, most := vote.Nobody, float32(-1)
	for column := range voters.All {
		var sum float32
		for slot := p.From; slot < p.To; slot++ {
			sum += posteriors[t.backedBy(slot, column)]
		}
		if sum > most {
			best, most = column, sum
		}
	}
	for slot := p.From; slot < p.To && best != vote.Nobody; slot++ {
		winner := t.backedBy(slot, best)
		posteriors[winner] = max(posteriors[winner], 1e-6)
		for i, to := t.Range(slot); i < to; i++ {
			if i != winner {
				posteriors[i] = min(posteriors[i], 0.999*posteriors[winner])
			}
		}
	}
}

// backedBy returns the candidate of a column that votes in the slot.
func (t *Table) backedBy(slot, column int) int {
	i := t.First(slot)
	for !t.Candidates[i].Backers.Has(column) {
		i++
	}
	return i
}

package agreement

import "github.com/rovertune/rovertune/internal/vote/candidate"

// Workers err independently and differ widely, so their estimates can be trusted
// further than those of recognizers: weights are less even, and count for more.
const (
	crowdDiscount, leastWeight = 2, 0.1
	crowdSupportWeight         = 0.5
)

// rateWorkers sets each worker's error rate from their differences with the
// others' vote. Workers have different recordings, so each is measured against
// what the others got wrong in the same ones.
func (p *Profile) rateWorkers(tables []*candidate.Table) {
	const rounds, priorErrors = 3, 5
	for i := range p.systems {
		p.systems[i].Error = 0.1 // any rate will do that is the same for all
	}
	var n panel
	for range rounds {
		made, expected := make([]float64, len(p.systems)), make([]float64, len(p.systems))
		errors, words := 1.0, 10.0
		for _, t := range tables {
			n.weigh(p, t)
			found := n.habits()
			var sum, rates float64
			for column, h := range found {
				sum += float64(h.outvoted)
				rates += float64(n.systems[column].Error)
				words += float64(h.words)
			}
			errors += sum
			for column, h := range found {
				place := p.place[t.Sheet.Order[column]]
				made[place] += float64(h.outvoted)
				// The recording's errors for each unit of its workers' rates.
				expected[place] += sum / rates
			}
		}
		usual := errors / words
		for i := range p.systems {
			p.systems[i].Error = float32((made[i] + priorErrors) / (expected[i] + priorErrors/usual))
		}
	}
}

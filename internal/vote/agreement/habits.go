package agreement

import (
	"cmp"
	"context"

	"github.com/rovertune/rovertune/internal/base/parallel"
	"github.com/rovertune/rovertune/internal/vote/candidate"
	"github.com/rovertune/rovertune/internal/words/vocab"
)

// habits count how a system stands to the weighted vote.
type habits struct{ words, outvoted, sub, del, ins, compared, commoner int64 }

func (h *habits) add(g habits) {
	h.words += g.words
	h.outvoted += g.outvoted
	h.sub += g.sub
	h.del += g.del
	h.ins += g.ins
	h.compared += g.compared
	h.commoner += g.commoner
}

func (p *Profile) findHabits(ctx context.Context, workers int, tables []*candidate.Table) error {
	found := make([][]habits, len(tables))
	panels := make([]panel, max(workers, 1))
	err := parallel.For(ctx, workers, len(tables), func(worker, i int) error {
		panels[worker].weigh(p, tables[i])
		found[i] = panels[worker].habits()
		return nil
	})
	if err != nil {
		return err
	}
	sums := make([]habits, len(p.systems))
	all := habits{words: 1}
	for i, t := range tables {
		for column, system := range t.Sheet.Order {
			sums[p.place[system]].add(found[i][column])
			all.add(found[i][column])
		}
	}
	const prior = 20 // words at the rates of all systems
	for i, h := range sums {
		rate := func(own, ofAll int64) float32 {
			return (float32(own) + float32(prior*ofAll)/float32(all.words)) / float32(h.words+prior)
		}
		s := &p.systems[i]
		s.Outvoted = rate(h.outvoted, all.outvoted)
		s.Sub = rate(h.sub, all.sub)
		s.Del = rate(h.del, all.del)
		s.Ins = rate(h.ins, all.ins)
		s.Fluency = float32(h.commoner) / float32(h.compared+prior)
	}
	return nil
}

// habits counts, by column, on the panel's recording.
func (n *panel) habits() []habits {
	t := n.table
	counts := make([]habits, len(n.systems))
	for slot := range t.Slots() {
		winner := t.Candidates[n.winners[slot]]
		if winner.Word != vocab.Null {
			for column := range t.Voters[slot].All {
				counts[column].words++
			}
		}
		if !t.Disputed(slot) {
			continue
		}
		for i, to := t.Range(slot); i < to; i++ {
			c, rival := t.Candidates[i], n.rival(slot, i)
			var h habits
			switch {
			case c == winner:
			case c.Word == vocab.Null:
				h.del = 1
			case winner.Word == vocab.Null:
				h.ins = 1
			default:
				h.sub = 1
			}
			if other := t.Candidates[rival].Word; c.Word != vocab.Null && other != vocab.Null {
				h.compared = 1
				h.commoner = int64(cmp.Compare(n.usage(c.Word).agreed, n.usage(other).agreed))
			}
			for column := range c.Backers.All {
				counts[column].add(h)
				if c != winner || n.support(c.Backers&^(1<<column)) < n.supports[rival] {
					counts[column].outvoted++
				}
			}
		}
	}
	return counts
}

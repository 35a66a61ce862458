package learned

import (
	"github.com/rovertune/rovertune/internal/vote/candidate"
	"github.com/rovertune/rovertune/internal/vote/choice"
	"github.com/rovertune/rovertune/internal/words/vocab"
)

// A plainVote is the half votes that NULL gets on top of its own. It is where
// learning starts, at 0, and what it falls back to, once tuned.
type plainVote int

// mostHalfVotes bounds a plainVote either way.
const mostHalfVotes = 3

// score is a candidate's log odds: all votes together are worth 3. The earlier
// system wins a tie by a hair.
func (v plainVote) score(t *candidate.Table, slot int, c candidate.Candidate) float32 {
	halves := 2 * c.Backers.Len()
	if c.Word == vocab.Null {
		halves += int(v)
	}
	return float32(3*halves)/float32(2*max(t.Voters[slot].Len(), 1)) - float32(float32(c.Backers.First())/4096)
}

// posteriors returns every candidate's chance.
func (v plainVote) posteriors(t *candidate.Table) []float32 {
	posteriors := make([]float32, len(t.Candidates))
	for slot := range t.Slots() {
		from, to := t.Range(slot)
		for i := from; i < to; i++ {
			posteriors[i] = v.score(t, slot, t.Candidates[i])
		}
		choice.Softmax(posteriors[from:to], posteriors[from:to])
	}
	return posteriors
}

// tunePlainVotes returns, for each fold, the vote that is right most often in the others.
func (c *trainingSet) tunePlainVotes(right [][]bool) (best [folds + 1]plainVote) {
	var most [folds + 1]int
	for size := range plainVote(2*mostHalfVotes + 1) {
		v := (size + 1) / 2 * (1 - 2*(size%2)) // 0, -1, 1, -2...: of equals the mildest wins
		var hits [folds + 1]int
		total := 0
		for i, t := range c.tables {
			posteriors := v.posteriors(t)
			for slot := range t.Slots() {
				if t.Disputed(slot) && right[i][t.Best(slot, posteriors)] {
					hits[c.folds[i][slot]]++
					total++
				}
			}
		}
		for fold, own := range hits {
			if total-own > most[fold] {
				best[fold], most[fold] = v, total-own
			}
		}
	}
	return best
}

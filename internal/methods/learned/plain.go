package learned

import (
	"github.com/rovertune/rovertune/internal/vote/candidate"
	"github.com/rovertune/rovertune/internal/words/vocab"
)

// A plainVote is the half votes that NULL gets on top of its own. The first pass
// begins with it, at 0. Models of formats 1 and 2 fall back to it, tuned.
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

// scores returns those of t's disputed candidates.
func (v plainVote) scores(t *candidate.Table) (scores []float32) {
	for slot := range t.Slots() {
		if t.Disputed(slot) {
			for _, c := range t.Slot(slot) {
				scores = append(scores, v.score(t, slot, c))
			}
		}
	}
	return scores
}

// posteriors returns every candidate's chance.
func (v plainVote) posteriors(t *candidate.Table) []float32 { return t.Posteriors(v.scores(t)) }

package candidate

import (
	"slices"

	"github.com/rovertune/rovertune/internal/vote"
	"github.com/rovertune/rovertune/internal/vote/choice"
	"github.com/rovertune/rovertune/transcript"
)

// Posteriors turns the scores of the disputed candidates into the chances of all.
func (t *Table) Posteriors(scores []float32) []float32 {
	posteriors := make([]float32, len(t.Candidates))
	for slot := range t.Slots() {
		from, to := t.Range(slot)
		posteriors[from] = 1
		if t.Disputed(slot) {
			choice.Softmax(posteriors[from:to], scores[:to-from])
			scores = scores[to-from:]
		}
	}
	for i := range t.Sheet.Phrases {
		t.keepWhole(&t.Sheet.Phrases[i], posteriors)
	}
	return posteriors
}

// PickWinners fills picks, one a slot, with the likeliest candidates.
func (t *Table) PickWinners(posteriors []float32, picks []vote.Pick) {
	for slot := range picks {
		best := t.Best(slot, posteriors)
		picks[slot] = vote.Pick{Column: t.Candidates[best].Column(), Confidence: millionths(posteriors[best])}
	}
}

// Options returns the candidates of each of the sheet's disputes, as a vote.Judge does.
func (t *Table) Options(posteriors []float32) [][]vote.Pick {
	s := t.Sheet
	options := make([][]vote.Pick, len(s.Disputes))
	for d, slot := range s.Disputes {
		for i, to := t.Range(int(slot)); i < to; i++ {
			options[d] = append(options[d], vote.Pick{Column: t.Candidates[i].Column(), Confidence: millionths(posteriors[i])})
		}
		// What only abstaining systems have is shown, with no chance.
		for column, word := range s.Slot(int(slot)) {
			if !slices.ContainsFunc(options[d], func(p vote.Pick) bool { return s.ID(int(slot), p.Column) == word }) {
				options[d] = append(options[d], vote.Pick{Column: Candidate{Word: word, Backers: 1 << column}.Column()})
			}
		}
	}
	return options
}

// SetConfidences takes two scores for each word among picks, for its being
// right and wrong, and returns the rest.
func SetConfidences(picks []vote.Pick, scores []float32) []float32 {
	const step = transcript.Certain / 1000 // further digits are noise
	for slot := range picks {
		if picks[slot].Column != vote.Nobody {
			choice.Softmax(scores[:2], scores[:2])
			steps := (millionths(scores[0]) + step/2) / step
			picks[slot].Confidence, scores = min(max(steps*step, step), transcript.Certain-step), scores[2:]
		}
	}
	return scores
}

func millionths(p float32) transcript.Confidence {
	return transcript.Confidence(float32(p*float32(transcript.Certain)) + 0.5)
}

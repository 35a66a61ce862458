package agreement

import (
	"context"

	"github.com/rovertune/rovertune/internal/base/parallel"
	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/internal/vote"
	"github.com/rovertune/rovertune/internal/words/vocab"
	"github.com/rovertune/rovertune/transcript"
)

// An Expectation is what the model expects a reference to show for one recording.
type Expectation struct {
	// Words is the length of the reference, and Errors those of the combination.
	Words, Errors float64
	Sheet         *vote.Sheet
	// ByColumn holds the errors of each of the sheet's systems.
	ByColumn []float64
}

// Expect returns an Expectation for each of data's recordings.
func (m *Model) Expect(ctx context.Context, p *Profile, data *method.Data) ([]Expectation, error) {
	c := m.Combiner(p, data.Scoring.Unit)
	expectations := make([]Expectation, len(data.Recordings))
	judges := make([]*Judge, max(data.Workers, 1))
	err := parallel.For(ctx, data.Workers, len(expectations), func(worker, i int) error {
		if judges[worker] == nil {
			judges[worker] = c.NewJudge().(*Judge)
		}
		expectations[i] = judges[worker].expect(c.Sheet(data, i))
		return nil
	})
	return expectations, err
}

func (j *Judge) expect(s *vote.Sheet) Expectation {
	e := Expectation{Sheet: s, ByColumn: make([]float64, len(s.Order))}
	picks := make([]vote.Pick, s.Slots())
	j.Decide(s, vote.Nobody, picks)
	t := j.table
	inNetwork := make([]int, len(s.Order))
	for slot, pick := range picks {
		// sound is the chance that the slot's best candidate is right at all.
		best := j.posteriors[t.Best(slot, j.posteriors)]
		sound, spoken := 1.0, 1.0
		if pick.Column != vote.Nobody {
			sound = min(float64(pick.Confidence)/float64(transcript.Certain)/float64(best), 1)
		}
		e.Errors += 1 - float64(sound*float64(best))
		for i, to := t.Range(slot); i < to; i++ {
			c := t.Candidates[i]
			if c.Word == vocab.Null {
				spoken -= float64(j.posteriors[i])
			}
			for column := range c.Backers.All {
				e.ByColumn[column] += 1 - float64(sound*float64(j.posteriors[i]))
			}
		}
		e.Words += spoken
		for column, word := range s.Slot(slot) {
			if !t.Voters[slot].Has(column) {
				e.ByColumn[column] += max(spoken, float64(min(word, 1)))
			}
			if word != vocab.Null {
				inNetwork[column]++
			}
		}
	}
	// The words of a loop are not in the network, and are errors.
	for column, system := range s.Order {
		e.ByColumn[column] = max(e.ByColumn[column], float64(len(s.IDs[system])-inNetwork[column]))
	}
	return e
}

// ErrorRates sums expectations up to each system's WER, in percent, on the
// recordings that it has.
func ErrorRates(systems int, expectations []Expectation) []float64 {
	rates, words := make([]float64, systems), make([]float64, systems)
	for _, e := range expectations {
		for column, system := range e.Sheet.Order {
			if e.Sheet.Hyp(column) != nil || e.Sheet.Faults(column).Has(vote.Silent) {
				rates[system] += e.ByColumn[column]
				words[system] += e.Words
			}
		}
	}
	for system := range rates {
		rates[system] = 100 * rates[system] / max(words[system], 1)
	}
	return rates
}

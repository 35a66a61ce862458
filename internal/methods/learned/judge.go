package learned

import (
	"slices"

	"github.com/rovertune/rovertune/internal/methods/learned/internal/choice"
	"github.com/rovertune/rovertune/internal/methods/learned/internal/feature"
	"github.com/rovertune/rovertune/internal/vote"
	"github.com/rovertune/rovertune/internal/words/vocab"
	"github.com/rovertune/rovertune/transcript"
)

// enoughExamples is the number of disputes from which a model is fully trusted.
const enoughExamples = 200

// weight is the share of a model that learned from so many disputes.
func (s applyParams) weight(examples int) float32 {
	if s.trust.Name == auto {
		return min(float32(examples)/enoughExamples, 1)
	}
	return float32(s.trust.Float())
}

// posteriors blends a model's scores for t's disputed candidates with the plain vote's.
// trainedWith tells, for a slot, that vote and the disputes that the model learned from.
func (s applyParams) posteriors(t *feature.Table, scores []float32, trainedWith func(slot int) (plainVote, int)) []float32 {
	blend := make([]float32, 0, len(scores))
	for slot := range t.Slots() {
		if !t.Disputed(slot) {
			continue
		}
		plain, examples := trainedWith(slot)
		weight := s.weight(examples)
		for _, c := range t.Slot(slot) {
			score := float32(weight*scores[len(blend)]) + float32((1-weight)*plain.score(t, slot, c))
			if c.Word == vocab.Null {
				score += s.nullBias
			}
			blend = append(blend, score)
		}
	}
	return posteriorsFrom(t, blend)
}

// posteriorsFrom turns the scores of the disputed candidates into the chances of all.
func posteriorsFrom(t *feature.Table, scores []float32) []float32 {
	posteriors := make([]float32, len(t.Candidates))
	for slot := range t.Slots() {
		from, to := t.Range(slot)
		posteriors[from] = 1
		if t.Disputed(slot) {
			choice.Softmax(posteriors[from:to], scores[:to-from])
			scores = scores[to-from:]
		}
	}
	return posteriors
}

// A judge applies a model. It is a vote.Judge and a vote.Abstainer.
type judge struct {
	*model
	applyParams

	describer feature.Describer
	examples  choice.Examples
	choices   []int32

	// Explain asks twice about a sheet.
	table      *feature.Table
	posteriors []float32
}

// weigh sets j.table and j.posteriors.
func (j *judge) weigh(s *vote.Sheet, without int) {
	t, e := feature.NewTable(s, without), &j.examples
	e.Reset()
	j.describer.Words(j.features, t, plainVote(0).posteriors(t), e)
	scores := make([]float32, len(e.Base))
	j.words.Scores(e, j.allChoices(), scores)

	e.Reset()
	j.describer.Measures(j.features, t, posteriorsFrom(t, scores), func(int) feature.Language { return j.language }, e)
	j.net.Scores(e, j.allChoices(), scores)
	scores = average(j.forest.Scores(e), scores)
	j.table, j.posteriors = t, j.applyParams.posteriors(t, scores, func(int) (plainVote, int) { return j.plain, j.model.examples })
}

func (j *judge) allChoices() []int32 {
	for len(j.choices) < len(j.examples.Ends) {
		j.choices = append(j.choices, int32(len(j.choices)))
	}
	return j.choices[:len(j.examples.Ends)]
}

func (j *judge) Decide(s *vote.Sheet, without int, picks []vote.Pick) {
	j.weigh(s, without)
	pickWinners(j.table, j.posteriors, picks)
	if without != vote.Nobody {
		j.table = nil
		return
	}
	e := &j.examples
	e.Reset()
	j.describer.Winners(j.features, j.table, j.posteriors, e)
	scores := make([]float32, len(e.Base))
	j.confidence.Scores(e, j.allChoices(), scores)
	setConfidences(picks, scores)
}

func (j *judge) Options(s *vote.Sheet) [][]vote.Pick {
	if j.table == nil || j.table.Sheet != s {
		j.weigh(s, vote.Nobody)
	}
	options := make([][]vote.Pick, len(s.Disputes))
	for d, slot := range s.Disputes {
		for i, to := j.table.Range(int(slot)); i < to; i++ {
			options[d] = append(options[d], vote.Pick{Column: j.table.Candidates[i].Column(), Confidence: millionths(j.posteriors[i])})
		}
		// What only abstaining systems have is shown, with no chance.
		for column, word := range s.Slot(int(slot)) {
			if !slices.ContainsFunc(options[d], func(p vote.Pick) bool { return s.ID(int(slot), p.Column) == word }) {
				options[d] = append(options[d], vote.Pick{Column: feature.Candidate{Word: word, Backers: 1 << column}.Column()})
			}
		}
	}
	return options
}

func (j *judge) Abstains(slot, column int) bool { return !j.table.Voters[slot].Has(column) }

func pickWinners(t *feature.Table, posteriors []float32, picks []vote.Pick) {
	for slot := range picks {
		picks[slot] = vote.Pick{Column: t.Candidates[t.Best(slot, posteriors)].Column()}
	}
}

func millionths(p float32) transcript.Confidence {
	return transcript.Confidence(float32(p*float32(transcript.Certain)) + 0.5)
}

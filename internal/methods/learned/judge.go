package learned

import (
	"github.com/rovertune/rovertune/internal/methods/learned/internal/feature"
	"github.com/rovertune/rovertune/internal/vote"
	"github.com/rovertune/rovertune/internal/vote/candidate"
	"github.com/rovertune/rovertune/internal/vote/choice"
	"github.com/rovertune/rovertune/internal/words/vocab"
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
func (s applyParams) posteriors(t *candidate.Table, scores []float32, trainedWith func(slot int) (plainVote, int)) []float32 {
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
	return t.Posteriors(blend)
}

// A judge applies a model. It is a vote.Judge and a vote.Abstainer.
type judge struct {
	*model
	applyParams

	describer feature.Describer
	examples  choice.Examples
	choices   []int32

	// Explain asks twice about a sheet.
	table      *candidate.Table
	posteriors []float32
}

// weigh sets j.table and j.posteriors.
func (j *judge) weigh(s *vote.Sheet, without int) {
	t, e := candidate.NewTable(s, without), &j.examples
	e.Reset()
	j.describer.Words(j.features, t, plainVote(0).posteriors(t), e)
	scores := make([]float32, len(e.Base))
	j.words.Scores(e, j.allChoices(), scores)

	e.Reset()
	j.describer.Measures(j.features, t, t.Posteriors(scores), func(int) feature.Language { return j.language }, e)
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
	j.table.PickWinners(j.posteriors, picks)
	if without != vote.Nobody {
		j.table = nil
		return
	}
	e := &j.examples
	e.Reset()
	j.describer.Winners(j.features, j.table, j.posteriors, e)
	scores := make([]float32, len(e.Base))
	j.confidence.Scores(e, j.allChoices(), scores)
	candidate.SetConfidences(picks, scores)
}

func (j *judge) Options(s *vote.Sheet) [][]vote.Pick {
	if j.table == nil || j.table.Sheet != s {
		j.weigh(s, vote.Nobody)
	}
	return j.table.Options(j.posteriors)
}

func (j *judge) Abstains(slot, column int) bool { return !j.table.Voters[slot].Has(column) }

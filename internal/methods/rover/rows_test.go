package rover

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/rovertune/rovertune/grid"
	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/internal/score"
	mt "github.com/rovertune/rovertune/internal/testkit/methodtest"
	"github.com/rovertune/rovertune/internal/vote"
	"github.com/rovertune/rovertune/internal/words/vocab"
	"github.com/rovertune/rovertune/transcript"
)

var allVotes = mt.Names("vote", "frequency", "average", "maximum", "share")

func trial(t testing.TB, data *method.Data, axes ...grid.Axis) *mt.Trial {
	t.Helper()
	m := Method
	return mt.Prepare(t, m, mt.Task(t, m, data, axes...))
}

func TestEveryRowEqualsCombineThenScore(t *testing.T) {
	grids := [][]grid.Axis{
		{allVotes, mt.Numbers("missing_conf", 0, 0.5), mt.Steps("null_conf", 4), mt.Steps("alpha", 5)},
		{mt.Names("order", "all", "best-first"), mt.Names("align", "profile", "nist", "time"), mt.Numbers("alpha", 0.3, 1)},
		{mt.Numbers("weights.a", 0, 1), mt.Numbers("weights.b", 0, 0.7, 2), mt.Numbers("weights.c", 0, 1), allVotes, mt.Numbers("alpha", 0, 0.6)},
		{allVotes, mt.Names("calibrate", "false", "true"), mt.Steps("null_conf", 3), mt.Steps("alpha", 3)},
	}
	scorings := []score.Options{{}, {Unit: "char"}, {Fragments: true, Optional: true}}
	for seed := range 36 {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			data := mt.Random(uint64(seed), mt.Options{Timing: mt.Timing(seed % 3)})
			mt.SetScoring(data, scorings[seed/12])
			trial(t, data, grids[seed%len(grids)]...).CheckRows()
		})
	}
}

func TestEveryRowEqualsAVoteInFractions(t *testing.T) {
	weights := [][]float64{{1, 1}, {1, 2}, {0.3, 1.7}, {0.01, 99.99}}
	for seed := range 12 {
		data := mt.Random(uint64(seed), mt.Options{Systems: 2 + seed%5, Recordings: 2, Timing: mt.Timing(seed % 3)})
		w := weights[seed%len(weights)]
		r := trial(t, data, mt.Numbers("weights.a", w[0]), mt.Numbers("weights.b", w[1]),
			allVotes, mt.Numbers("missing_conf", float64(seed%3)/2), mt.Steps("null_conf", 5), mt.Steps("alpha", 10))
		for i, row := range r.Rows() {
			p := r.Grid.Point(int64(i))
			if want := mt.Score(t, data, plainOracle(t, data, p)); row != want {
				t.Fatalf("seed %d, at %v: the row is %+v, the oracle %+v", seed, p, row, want)
			}
		}
	}
}

// plainOracle votes on every slot by the documented formulas, in fractions. It
// shares only the network with the code under test.
func plainOracle(t *testing.T, data *method.Data, p grid.Point) *transcript.Transcript {
	rules, err := (&vote.Setup{Systems: data.Systems}).Rules(p)
	if err != nil {
		t.Fatal(err)
	}
	out := new(transcript.Transcript)
	for i := range data.Recordings {
		s := vote.Shared(data, i, rules.Layout)
		picks := make([]vote.Pick, s.Slots())
		for slot := range picks {
			var best *big.Rat
			for column, word := range s.Slot(slot) {
				if score := fractionScore(data, p, s, slot, word); !s.Abstains(slot, column) && (best == nil || score.Cmp(best) > 0) {
					best, picks[slot].Column = score, column
				}
			}
			if s.ID(slot, picks[slot].Column) == vocab.Null {
				picks[slot].Column = vote.Nobody
			}
		}
		out.Recordings = append(out.Recordings, vote.Output(s, picks))
	}
	return out
}

func fractionScore(data *method.Data, p grid.Point, s *vote.Sheet, slot int, candidate vocab.ID) *big.Rat {
	var votes, total, sum, slotSum, highest int64
	for column, id := range s.Slot(slot) {
		if s.Abstains(slot, column) {
			continue
		}
		weight, confidence := p.Get("weights."+data.Systems[s.Order[column]]).Fixed, p.Get("missing_conf").Fixed
		if word := s.Word(slot, column); word == nil {
			confidence = p.Get("null_conf").Fixed
		} else if word.HasConfidence {
			confidence = int64(word.Confidence)
		}
		total, slotSum = total+weight, slotSum+weight*confidence
		if id == candidate {
			votes = votes + weight
			sum = sum + weight*confidence
			highest = max(highest, confidence)
		}
	}
	if votes == 0 {
		return new(big.Rat)
	}
	score, alpha := big.NewRat(votes, total), big.NewRat(p.Get("alpha").Fixed, grid.One)
	var confidence *big.Rat
	switch p.Get("vote").Name {
	case "frequency":
		return score
	case "average":
		confidence = big.NewRat(sum, votes*grid.One)
	case "maximum":
		confidence = big.NewRat(highest, grid.One)
	case "share":
		confidence = big.NewRat(sum, max(slotSum, 1))
	}
	score.Sub(score, confidence).Mul(score, alpha)
	return score.Add(score, confidence)
}

package learned

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/internal/testkit/methodtest"
	"github.com/rovertune/rovertune/transcript"
)

// listed returns systems whose lists have two or three entries. The one with the
// best score is right, whatever its rank, and the others have a wrong word.
func listed(seed uint64, systems, recordings int) *method.Data {
	data := talk(seed, systems, recordings, 8, func(_ *rand.Rand, said string) []string { return slices.Repeat([]string{said}, systems) })
	random := rand.New(rand.NewPCG(seed, 1))
	for _, r := range data.Recordings {
		for _, hyp := range r.Hyps {
			hyp.NBest = make([]transcript.Hypothesis, 2+random.IntN(2))
			right, place := random.IntN(len(hyp.NBest)), random.IntN(len(hyp.Words))
			for rank := range hyp.NBest {
				h := transcript.Hypothesis{Words: slices.Clone(r.Ref.Words), Score: -10, HasScore: true}
				if rank != right {
					h.Words[place].Text, h.Score = fmt.Sprint("w", random.IntN(40)), -11
				}
				hyp.NBest[rank] = h
			}
			hyp.Words = hyp.NBest[0].Words
		}
	}
	return data
}

func TestTheScoresOfNBestListsDecide(t *testing.T) {
	for _, systems := range []int{1, 2} {
		trial, unseen := start(t, learnedTask(t, listed(1, systems, 150))), listed(2, systems, 100)
		trial.CheckRows()
		out := trial.Combine(trial.Grid.Point(0), unseen)
		// A first entry is wrong in more than half of the recordings.
		if got := methodtest.Score(t, unseen, out); got.Errors() > 5 || len(out.Warnings) > 0 {
			t.Errorf("%d systems: %+v, and the warnings %q", systems, got, out.Warnings)
		}
		for _, r := range out.Recordings {
			if slices.ContainsFunc(r.Origins, func(o transcript.Origin) bool { return o.System >= systems }) {
				t.Fatalf("a word comes from no system: %+v", r.Origins)
			}
		}
	}
}

func TestInputWithoutItsListsKeepsItsWordsWithAWarning(t *testing.T) {
	trial, unseen := start(t, learnedTask(t, listed(1, 1, 50))), listed(2, 1, 10)
	for _, r := range unseen.Recordings {
		r.Hyps[0] = r.Ref
	}
	out := trial.Combine(trial.Grid.Point(0), unseen)
	if got := methodtest.Score(t, unseen, out); got.Errors() > 0 || !strings.Contains(fmt.Sprint(out.Warnings), "a had N-best lists in training") {
		t.Errorf("%+v, and the warnings %q", got, out.Warnings)
	}
}

func TestScoresBecomePosteriorsOnAnyScale(t *testing.T) {
	for name, scores := range map[string][2]float64{"probabilities": {0.6, 0.3}, "logarithms": {-500, -500 - math.Ln2}, "equal": {0, 0}} {
		got := listPosteriors([]transcript.Hypothesis{{Score: scores[0], HasScore: true}, {Score: scores[1], HasScore: true}})
		if math.Abs(got[0]-2.0/3) > 1e-6 || math.Abs(got[1]-1.0/3) > 1e-6 {
			t.Errorf("%s: got %v", name, got)
		}
	}
}

package learned

import (
	"math/rand/v2"
	"testing"

	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/internal/testkit/methodtest"
)

// houseStyle has all systems split one word and misspell another, and add a filler.
func houseStyle(random *rand.Rand, said string) []string {
	if heard, ok := map[string]string{"w10": "w 10", "w11": "x11", "w12": "w12 um"}[said]; ok {
		return []string{heard, heard, heard}
	}
	return sharedHabit(random, said)
}

func TestRewritesMendWhatAllSystemsAgreeOn(t *testing.T) {
	for _, recordings := range []int{1, 10} {
		trial := start(t, learnedTask(t, talk(1, 3, recordings, 2000/recordings, houseStyle), methodtest.Names(rewritesAxis, "false", "true")))
		trial.CheckRows()
		unseen := talk(2, 3, 4, 300, houseStyle)
		if off, on := trial.Score(trial.Grid.Point(0), unseen), trial.Score(trial.Grid.Point(1), unseen); off.Errors() < 100 || on.Errors() > 20 {
			t.Errorf("from %d recordings: %+v without rewrites, and %+v with them", recordings, off, on)
		}
	}
}

func TestNoRewriteReplacesATerm(t *testing.T) {
	trial, unseen := start(t, learnedTask(t, talk(1, 3, 10, 200, houseStyle))), talk(2, 3, 1, 1, houseStyle)
	r := unseen.Recordings[0]
	for system := range r.Hyps {
		r.Hyps[system] = spoken(r.ID, []string{"x11"})
	}
	opened, _ := trial.Open(trial.Grid.Point(0))
	for want, c := range map[string]method.Combiner{"w11": opened, "x11": opened.(method.TermTaker).WithTerms([][]string{{"x11"}})} {
		out, err := c.Combine(t.Context(), methodtest.Unseen(unseen))
		if err != nil {
			t.Fatal(err)
		}
		if got := out.Recordings[0].Words[0].Text; got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

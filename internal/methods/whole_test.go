package methods_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/rovertune/rovertune/grid"
	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/internal/methods/auto"
	"github.com/rovertune/rovertune/internal/methods/learned"
	"github.com/rovertune/rovertune/internal/methods/rover"
	"github.com/rovertune/rovertune/internal/testkit/methodtest"
	"github.com/rovertune/rovertune/internal/vote"
	"github.com/rovertune/rovertune/internal/words/pairing"
	"github.com/rovertune/rovertune/transcript"
)

// doses has three systems that often mishear a number.
func doses() *method.Data {
	random := rand.New(rand.NewPCG(1, 2))
	numbers := []string{"one hundred fifteen", "two hundred fifty", "three hundred fifty", "fifty", "two hundred and fifteen"}
	data := &method.Data{Systems: []string{"a", "b", "c"}, Workers: 2}
	for i := range 60 {
		id := string(rune('A' + i))
		say := func(number string) *transcript.Recording {
			r := &transcript.Recording{ID: id}
			for word := range strings.FieldsSeq("please take " + number + " milligrams every day") {
				r.Words = append(r.Words, transcript.Word{Text: word, HasConfidence: true, Confidence: transcript.Confidence(random.IntN(1e6))})
			}
			return r
		}
		right := numbers[random.IntN(len(numbers))]
		row := &pairing.Row{ID: id, Ref: say(right)}
		for range data.Systems {
			row.Hyps = append(row.Hyps, say([]string{right, numbers[random.IntN(len(numbers))]}[min(random.IntN(3), 1)]))
		}
		data.Recordings = append(data.Recordings, row)
	}
	return data
}

func TestWholeNumbersAreSomeSystemsInEveryRowAndMethod(t *testing.T) {
	text := func(r *transcript.Recording) (s string) {
		for _, w := range r.Words {
			s += w.Text + " "
		}
		return s
	}
	whole := methodtest.Names(vote.WholeAxis, "false", "true")
	for m, axes := range map[*method.Method][]grid.Axis{
		rover.Method:   {whole, methodtest.Steps(vote.NullConfAxis, 3), methodtest.Steps(vote.AlphaAxis, 3)},
		learned.Method: {whole, methodtest.Numbers("trees", 5)},
		auto.Method:    {whole},
	} {
		data := doses()
		trial := methodtest.Prepare(t, m, methodtest.Task(t, m, data, axes...))
		trial.CheckRows()
		madeUp := map[bool]int{}
		for k := range trial.Grid.Size() {
			p := trial.Grid.Point(k)
			for i, r := range trial.Combine(p, data).Recordings {
				hyps := data.Recordings[i].Hyps
				if got := text(&r); got != text(hyps[0]) && got != text(hyps[1]) && got != text(hyps[2]) {
					madeUp[vote.KeepsWhole(p)]++
				}
			}
		}
		if madeUp[true] > 0 || m == rover.Method && madeUp[false] == 0 {
			t.Errorf("%s made up %d numbers with %s, and %d without", m.Name, madeUp[true], vote.WholeAxis, madeUp[false])
		}
	}
}

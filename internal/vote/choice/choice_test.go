package choice

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rovertune/rovertune/internal/base/wire"
)

var testKind = wire.Kind{Name: "test", Version: 1}

// syntheticExamples returns choices between two rows of three features. The first two
// decide together, as neither does alone; a row's sparse feature tells it too.
func syntheticExamples(seed uint64, n int) (*Examples, []int32) {
	random, e := rand.New(rand.NewPCG(seed, 0)), &Examples{Width: 3}
	var choices []int32
	for i := range n {
		winner := random.IntN(2)
		for row := range 2 {
			x, y := random.IntN(Levels), random.IntN(Levels)
			if (x < 20 == (y < 40)) != (row == winner) {
				y = (y/40^1)*40 + y%20
			}
			word := 2 * random.IntN(20)
			if row == winner {
				word++
			}
			e.Dense, e.Sparse = append(e.Dense, uint8(x), uint8(y), uint8(random.IntN(Levels))), append(e.Sparse, uint32(word))
			e.Right = append(e.Right, row == winner)
			e.EndRow(0)
		}
		e.EndChoice()
		choices = append(choices, int32(i))
	}
	return e, choices
}

func mistakes(e *Examples, scores []float32) (n int) {
	for row := 0; row < len(scores); row += 2 {
		if scores[row] > scores[row+1] != e.Right[row] {
			n++
		}
	}
	return n
}

func reread[T any](t *testing.T, write func(*wire.Writer), read func(*wire.Reader) T) T {
	out := wire.NewWriter(testKind)
	write(out)
	in, err := wire.NewReader(testKind, out.Finish())
	if err != nil {
		t.Fatal(err)
	}
	value := read(in)
	if err := in.Finish(); err != nil {
		t.Fatal(err)
	}
	return value
}

func TestEachModelChoosesRightAfterItIsStored(t *testing.T) {
	training, all := syntheticExamples(1, 3000)
	tried, some := syntheticExamples(2, 501)
	scores := make([]float32, len(tried.Base))

	linear, err := TrainLinear(t.Context(), training, all, Schedule{Epochs: 1, Rate: 0.1, Damping: 1})
	if err != nil {
		t.Fatal(err)
	}
	reread(t, linear.Write, ReadLinear).Scores(tried, some, scores)
	if mistakes(tried, scores) > 0 {
		t.Errorf("the linear model makes %d mistakes", mistakes(tried, scores))
	}

	net, err := TrainNet(t.Context(), training, all, NetSchedule{Units: 16, Epochs: 5, Rate: 0.05})
	if err != nil {
		t.Fatal(err)
	}
	reread(t, net.Write, func(in *wire.Reader) *Net { return ReadNet(in, 3) }).Scores(tried, some, scores)
	if n := mistakes(tried, scores); n > 10 {
		t.Errorf("the net makes %d mistakes", n)
	}

	booster := NewBooster(training, all, Growth{Depth: 3, Rate: 0.3, Ridge: 1, LeastCurvature: 1, Features: 1, Sure: 0.5})
	for range 30 {
		booster.Grow()
	}
	forest := reread(t, booster.Forest.Write, func(in *wire.Reader) Forest { return ReadForest(in, 3) })
	if n := mistakes(tried, forest.Scores(tried)); n > 2 {
		t.Errorf("the forest makes %d mistakes", n)
	}
	own := make([]float32, len(training.Base))
	booster.Scores(all, own)
	if !slices.Equal(own, forest.Scores(training)) {
		t.Error("the booster's scores are not its forest's")
	}
}

func TestSlopeIsTheDerivativeOfTheLoss(t *testing.T) {
	scores, right := []float32{0.3, -1, 2, 0}, []bool{true, true, false, false}
	loss := func(row int, nudge float32) float64 {
		chances := slices.Clone(scores)
		chances[row] += nudge
		Softmax(chances, chances)
		return -math.Log(float64(chanceOfRight(chances, right) + labelNoise))
	}
	chances := make([]float32, len(scores))
	Softmax(chances, scores)
	for row, p := range chances {
		got, want := slope(p, chanceOfRight(chances, right), right[row]), (loss(row, 0.01)-loss(row, -0.01))/0.02
		if math.Abs(float64(got)-want) > 1e-3 {
			t.Errorf("row %d: got %v, want %v", row, got, want)
		}
	}
}

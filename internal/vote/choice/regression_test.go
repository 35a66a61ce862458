package choice

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestARegressionFindsTheWeightsAsFarAsItsPenaltiesLet(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var e Examples
	var values []float32
	var choices []int32
	for i := range int32(5000) {
		x, y := random.NormFloat64(), random.NormFloat64()
		first := random.Float64() < 1/(1+math.Exp(-x+0.5*y))
		values = append(values, float32(x), float32(y), 0, 0)
		e.Right = append(e.Right, first, !first)
		e.EndRow(0)
		e.EndRow(0)
		e.EndChoice()
		choices = append(choices, i)
	}
	// The allowance for wrong labels makes weights a little larger.
	if w := TrainRegression(&e, values, choices, []float32{1, 1}); w[0] < 0.9 || w[0] > 1.3 || w[1] > -0.4 || w[1] < -0.7 {
		t.Errorf("got %v, want about 1 and -0.5", w)
	}
	if w := TrainRegression(&e, values, choices, []float32{1, 1e6}); w[0] < 0.8 || w[1] < -0.01 {
		t.Errorf("with a high penalty on the second, got %v", w)
	}
}

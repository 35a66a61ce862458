package exact

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestAgreesWithPackageMath(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	check := func(name string, x, got, want float64) {
		t.Helper()
		if got != want && !(math.IsNaN(got) && math.IsNaN(want)) && !(math.Abs(got-want) <= 1e-15*math.Abs(want)) {
			t.Fatalf("%s(%g) = %g, want %g", name, x, got, want)
		}
	}
	for range 100_000 {
		x := (random.Float64() - 0.5) * math.Pow(10, random.Float64()*12-9)
		check("Exp", x, Exp(x), math.Exp(x))
		check("Log", math.Exp(x), Log(math.Exp(x)), math.Log(math.Exp(x)))
		check("Log1p", x, Log1p(x), math.Log1p(x))
	}
	for _, x := range []float64{0, 1, -1, -800, 800, math.Inf(1), math.Inf(-1), math.NaN()} {
		check("Exp", x, Exp(x), math.Exp(x))
		check("Log", x, Log(x), math.Log(x))
	}
}

package choice

import "github.com/rovertune/rovertune/internal/base/wire"

// A Regression is a log-linear model over a few real features. Unlike a Linear
// it is fitted to convergence, so a few dozen choices already tell.
type Regression []float32

// newtonSteps and solverSweeps are enough for weights to settle within a thousandth or so.
const newtonSteps, solverSweeps = 6, 40

// TrainRegression fits the given choices by Newton's method. values has a row of
// features for each row of e. A weight w costs its penalty times w*w/2.
func TrainRegression(e *Examples, values []float32, choices []int32, penalties []float32) Regression {
	width := len(penalties)
	weights := make(Regression, width)
	slopes, curvatures := make([]float32, width), make([]float32, width*width)
	mean, centered := make([]float32, width), make([]float32, width)
	var chances []float32
	for range newtonSteps {
		clear(curvatures)
		for i, penalty := range penalties {
			slopes[i] = penalty * weights[i]
			curvatures[i*width+i] = penalty
		}
		for _, choice := range choices {
			from, to := e.Rows(choice)
			chances = chances[:0]
			for row := from; row < to; row++ {
				chances = append(chances, weights.Score(e, values, row))
			}
			Softmax(chances, chances)
			total := chanceOfRight(chances, e.Right[from:to])
			clear(mean)
			for k, p := range chances {
				row := int(from) + k
				addMultiple(mean, p, values[row*width:])
				addMultiple(slopes, slope(p, total, e.Right[row]), values[row*width:])
			}
			for k, p := range chances {
				copy(centered, values[(int(from)+k)*width:])
				addMultiple(centered, -1, mean)
				for i, x := range centered {
					if x != 0 {
						addMultiple(curvatures[i*width:][:width], p*x, centered)
					}
				}
			}
		}
		step := solve(curvatures, slopes)
		longest := float32(1) // far from the optimum a full step overshoots
		for _, x := range step {
			longest = max(longest, x, -x)
		}
		addMultiple(weights, -1/longest, step)
	}
	return weights
}

// Score returns a row's base plus its weighted features.
func (r Regression) Score(e *Examples, values []float32, row int32) float32 {
	score := e.Base[row]
	for i, x := range values[int(row)*len(r):][:len(r)] {
		score += float32(r[i] * x)
	}
	return score
}

func addMultiple(sums []float32, factor float32, values []float32) {
	for i := range sums {
		sums[i] += float32(factor * values[i])
	}
}

// solve approaches the x with a*x = b by Gauss-Seidel. a must be positive definite.
func solve(a, b []float32) []float32 {
	x := make([]float32, len(b))
	for range solverSweeps {
		for i, rest := range b {
			row := a[i*len(b):][:len(b)]
			for k := range x {
				rest -= float32(row[k] * x[k])
			}
			x[i] += rest / row[i]
		}
	}
	return x
}

// Write adds the model to a file.
func (r Regression) Write(out *wire.Writer) {
	for _, w := range r {
		out.Int(int64(quantize(w)))
	}
}

// ReadRegression reads what Write wrote, for rows of width features.
func ReadRegression(in *wire.Reader, width int) Regression {
	r := make(Regression, width)
	for i := range r {
		r[i] = float32(in.Int(maxWeight)) / unit
	}
	return r
}

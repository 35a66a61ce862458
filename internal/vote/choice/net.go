package choice

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/rovertune/rovertune/internal/base/wire"
)

// A Net is a perceptron over the dense features, with one layer of rectified
// units. It is smooth where trees are stepped, so the two err in different places.
type Net struct {
	// A feature enters as (level - center) * scale.
	centers, scales []float32
	// inner has a row a unit: a weight for each feature, one for a constant, and padding.
	inner []float32
	outer []float32
	// trust scales a row's base.
	trust float32
}

// A NetSchedule says how a Net is trained.
type NetSchedule struct {
	Units, Epochs int
	// Rate falls in a straight line to 0. Decay draws all weights toward 0.
	Rate, Decay float32
}

const (
	maxUnits = 256
	// farthest is the most standard deviations that an input lies from its mean.
	farthest = 5
)

// stride is the length of a row of inner.
func stride(width int) int { return (width + 4) &^ 3 }

// newNet returns a net with small random weights.
func newNet(e *Examples, units int, random *rand.Rand) *Net {
	n := &Net{make([]float32, e.Width), make([]float32, e.Width), make([]float32, units*stride(e.Width)), make([]float32, units), 1}
	sums, squares := make([]int64, e.Width), make([]int64, e.Width)
	for row := range e.Base {
		for i, level := range e.dense(int32(row)) {
			sums[i], squares[i] = sums[i]+int64(level), squares[i]+int64(level)*int64(level)
		}
	}
	for i := range sums {
		mean := float64(sums[i]) / float64(len(e.Base))
		// A feature that never varied must not count when it does.
		if variance := float64(squares[i])/float64(len(e.Base)) - float64(mean*mean); variance > 1e-9 {
			n.centers[i], n.scales[i] = float32(mean), float32(1/math.Sqrt(variance+0.1))
		}
	}
	for i := range n.inner {
		n.inner[i] = float32(random.IntN(2001)-1000) / 12000
	}
	for i := range n.outer {
		n.outer[i] = float32(1-2*(i%2)) * 0.15
	}
	return n
}

// TrainNet fits the given choices by stochastic gradient descent.
func TrainNet(ctx context.Context, e *Examples, choices []int32, r NetSchedule) (*Net, error) {
	random := rand.New(rand.NewPCG(3, 3))
	n, order := newNet(e, r.Units, random), slices.Clone(choices)
	var passes []pass
	var chances []float32
	steps := r.Epochs * len(order)
	for step := range steps {
		if step%len(order) == 0 {
			random.Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
		}
		rate := r.Rate * float32(steps-step) / float32(steps)
		if step%decayEvery == 0 {
			if ctx.Err() != nil {
				return nil, context.Cause(ctx)
			}
			n.shrink(1 - float32(decayEvery*rate*r.Decay))
		}
		from, to := e.Rows(order[step%len(order)])
		for len(passes) < int(to-from) {
			passes = append(passes, n.newPass())
		}
		chances = chances[:0]
		for row := from; row < to; row++ {
			chances = append(chances, n.forward(e, row, passes[row-from]))
		}
		Softmax(chances, chances)
		total := chanceOfRight(chances, e.Right[from:to])
		for i, p := range chances {
			if g := slope(p, total, e.Right[int(from)+i]); g > negligible || g < -negligible {
				n.backward(passes[i], e.Base[int(from)+i], float32(-rate*g))
			}
		}
	}
	return n, nil
}

const decayEvery = 64 // steps

func (n *Net) shrink(factor float32) {
	for _, weights := range [][]float32{n.inner, n.outer} {
		for i := range weights {
			weights[i] *= factor
		}
	}
}

// A pass holds one row's inputs and the units' outputs.
type pass struct{ inputs, units []float32 }

func (n *Net) newPass() pass {
	p := pass{make([]float32, stride(len(n.centers))), make([]float32, len(n.outer))}
	p.inputs[len(n.centers)] = 1
	return p
}

func (n *Net) forward(e *Examples, row int32, p pass) float32 {
	for i, level := range e.dense(row) {
		x := (float32(level) - n.centers[i]) * n.scales[i]
		if x > farthest {
			x = farthest
		} else if x < -farthest {
			x = -farthest
		}
		p.inputs[i] = x
	}
	score, size := float32(n.trust*e.Base[row]), len(p.inputs)
	for j, outer := range n.outer {
		p.units[j] = max(dot(n.inner[j*size:][:size], p.inputs), 0)
		score += float32(outer * p.units[j])
	}
	return score
}

func (n *Net) backward(p pass, base, step float32) {
	size, slow := len(p.inputs), float32(step*0.3)
	n.trust += float32(slow * base)
	for j, output := range p.units {
		if output > 0 {
			addScaled(n.inner[j*size:][:size], step*n.outer[j], p.inputs)
			n.outer[j] += float32(slow * output)
		}
	}
}

// dot and addScaled take lengths that are multiples of four.
func dot(a, b []float32) float32 {
	var s0, s1, s2, s3 float32
	for len(a) >= 4 && len(b) >= 4 {
		s0 = s0 + float32(a[0]*b[0])
		s1 = s1 + float32(a[1]*b[1])
		s2 = s2 + float32(a[2]*b[2])
		s3 = s3 + float32(a[3]*b[3])
		a, b = a[4:], b[4:]
	}
	return (s0 + s1) + (s2 + s3)
}

func addScaled(a []float32, factor float32, b []float32) {
	for len(a) >= 4 && len(b) >= 4 {
		a[0] += float32(factor * b[0])
		a[1] += float32(factor * b[1])
		a[2] += float32(factor * b[2])
		a[3] += float32(factor * b[3])
		a, b = a[4:], b[4:]
	}
}

// Scores sets the scores of the choices' rows.
func (n *Net) Scores(e *Examples, choices []int32, scores []float32) {
	p := n.newPass()
	for _, choice := range choices {
		for row, to := e.Rows(choice); row < to; row++ {
			scores[row] = n.forward(e, row, p)
		}
	}
}

func (n *Net) numbers() [][]float32 { return [][]float32{n.centers, n.scales, n.inner, n.outer} }

// Write adds the net to a file.
func (n *Net) Write(out *wire.Writer) {
	out.Uint(uint64(len(n.outer)))
	for _, x := range append(slices.Concat(n.numbers()...), n.trust) {
		out.Uint(uint64(math.Float32bits(x)))
	}
}

// ReadNet reads what Write wrote, for rows of width features.
func ReadNet(in *wire.Reader, width int) *Net {
	read := func() float32 {
		x := math.Float32frombits(uint32(in.Uint(math.MaxUint32)))
		if !(-1e4 < x && x < 1e4) {
			in.Fail("a weight is out of range")
		}
		return x
	}
	units := int(in.Uint(maxUnits))
	n := &Net{centers: make([]float32, width), scales: make([]float32, width), inner: make([]float32, units*stride(width)), outer: make([]float32, units)}
	for _, numbers := range n.numbers() {
		for i := range numbers {
			numbers[i] = read()
		}
	}
	n.trust = read()
	return n
}

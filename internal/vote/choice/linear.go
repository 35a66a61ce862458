package choice

import (
	"context"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/rovertune/rovertune/internal/base/wire"
)

// Linear is a log-linear model over the sparse features.
type Linear struct {
	// weights is indexed by the low bits of a feature's hash.
	weights []int16
}

const minHashBits, maxHashBits = 10, 21

// A Schedule says how a Linear is trained.
type Schedule struct {
	Epochs int
	// A weight moves by Rate * slope / sqrt(Damping + its squared slopes so far).
	// Damping keeps a rare feature from being overfitted.
	Rate, Damping float32
}

// TrainLinear fits the given choices by AdaGrad, in a seeded random order.
func TrainLinear(ctx context.Context, e *Examples, choices []int32, s Schedule) (*Linear, error) {
	type cell struct{ weight, squares float32 }
	cells := make([]cell, 1<<min(max(bits.Len(uint(len(e.Sparse))), minHashBits), maxHashBits))
	mask := uint32(len(cells) - 1)
	order, random := slices.Clone(choices), rand.New(rand.NewPCG(1, 1))
	var chances []float32
	for range s.Epochs {
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		random.Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
		for _, choice := range order {
			from, to := e.Rows(choice)
			chances = chances[:0]
			for row := from; row < to; row++ {
				score := e.Base[row]
				for _, feature := range e.sparse(row) {
					score += cells[feature&mask].weight
				}
				chances = append(chances, score)
			}
			Softmax(chances, chances)
			total := chanceOfRight(chances, e.Right[from:to])
			for row := from; row < to; row++ {
				g := slope(chances[row-from], total, e.Right[row])
				if -negligible < g && g < negligible {
					continue
				}
				square, step := float32(g*g), float32(g*s.Rate)
				for _, feature := range e.sparse(row) {
					c := &cells[feature&mask]
					c.squares += square
					c.weight -= step / float32(math.Sqrt(float64(c.squares+s.Damping)))
				}
			}
		}
	}
	l := &Linear{make([]int16, len(cells))}
	for i, c := range cells {
		l.weights[i] = quantize(c.weight)
	}
	return l, nil
}

// negligible is a slope that is not worth a step.
const negligible = 0.002

// Untrained returns a model that changes no score.
func Untrained() *Linear { return &Linear{make([]int16, 1)} }

// Scores sets the scores of the choices' rows.
func (l *Linear) Scores(e *Examples, choices []int32, scores []float32) {
	mask := uint32(len(l.weights) - 1)
	for _, choice := range choices {
		for row, to := e.Rows(choice); row < to; row++ {
			var sum int32
			for _, feature := range e.sparse(row) {
				sum += int32(l.weights[feature&mask])
			}
			scores[row] = e.score(row, sum)
		}
	}
}

// Write adds the model to a file: its weights, with the runs of zeros between them.
func (l *Linear) Write(out *wire.Writer) {
	out.Uint(uint64(bits.Len(uint(len(l.weights))) - 1))
	zeros := uint64(0)
	for _, w := range l.weights {
		if w == 0 {
			zeros++
			continue
		}
		out.Uint(zeros)
		out.Int(int64(w))
		zeros = 0
	}
	out.Uint(zeros)
}

// ReadLinear reads what Write wrote.
func ReadLinear(in *wire.Reader) *Linear {
	l := &Linear{make([]int16, 1<<in.Uint(maxHashBits))}
	for rest := l.weights; ; rest = rest[1:] {
		rest = rest[in.Uint(uint64(len(rest))):]
		if len(rest) == 0 {
			return l
		}
		rest[0] = int16(in.Int(maxWeight))
		if rest[0] == 0 {
			in.Fail("a weight is missing")
			return l
		}
	}
}

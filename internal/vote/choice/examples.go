// Package choice learns to pick one of several candidates. A model gives each a
// score, and the softmax of the scores is its chance of being a best choice.
// Training maximizes the summed chance of the candidates that are marked right.
//
// Results have the same bits on every processor: sums run in a fixed order, and
// products are rounded before they are added.
package choice

import (
	"slices"

	"github.com/rovertune/rovertune/internal/base/exact"
)

// Levels is the number of values that a dense feature takes.
const Levels = 64

// Examples are choices, each among a few candidates. A candidate is a row.
type Examples struct {
	// Ends[i] is the row after the last of choice i.
	Ends []int32
	// Dense holds Width features a row, each below Levels.
	Dense []uint8
	Width int
	// Sparse holds the hashes of the features that a row has, up to SparseEnds[row].
	Sparse     []uint32
	SparseEnds []int32
	// Base is each row's score before the model adds to it.
	Base []float32
	// Right marks the best rows of each choice. Only training needs it.
	Right []bool
}

// Reset empties e, and keeps its memory.
func (e *Examples) Reset() {
	*e = Examples{Ends: e.Ends[:0], Dense: e.Dense[:0], Sparse: e.Sparse[:0], SparseEnds: e.SparseEnds[:0], Base: e.Base[:0], Right: e.Right[:0]}
}

// Clone returns a copy with no room to spare.
func (e *Examples) Clone() Examples {
	return Examples{slices.Clone(e.Ends), slices.Clone(e.Dense), e.Width, slices.Clone(e.Sparse), slices.Clone(e.SparseEnds), slices.Clone(e.Base), slices.Clone(e.Right)}
}

// EndRow closes the row whose features have been appended.
func (e *Examples) EndRow(base float32) {
	e.Base, e.SparseEnds = append(e.Base, base), append(e.SparseEnds, int32(len(e.Sparse)))
}

// EndChoice closes the choice whose rows have been appended.
func (e *Examples) EndChoice() { e.Ends = append(e.Ends, int32(len(e.Base))) }

// Join returns all of parts in one, and empties them.
func Join(parts []Examples) *Examples {
	var choices, rows, dense, sparse int
	for i := range parts {
		p := &parts[i]
		choices = choices + len(p.Ends)
		rows = rows + len(p.Base)
		dense = dense + len(p.Dense)
		sparse = sparse + len(p.Sparse)
	}
	e := &Examples{
		Ends: make([]int32, 0, choices), Dense: make([]uint8, 0, dense), Sparse: make([]uint32, 0, sparse),
		SparseEnds: make([]int32, 0, rows), Base: make([]float32, 0, rows), Right: make([]bool, 0, rows),
	}
	for i := range parts {
		p := &parts[i]
		for _, end := range p.Ends {
			e.Ends = append(e.Ends, end+int32(len(e.Base)))
		}
		for _, end := range p.SparseEnds {
			e.SparseEnds = append(e.SparseEnds, end+int32(len(e.Sparse)))
		}
		e.Dense = append(e.Dense, p.Dense...)
		e.Sparse = append(e.Sparse, p.Sparse...)
		e.Width = max(e.Width, p.Width)
		e.Base, e.Right = append(e.Base, p.Base...), append(e.Right, p.Right...)
		*p = Examples{}
	}
	return e
}

// Rows returns the first row of a choice, and the one after its last.
func (e *Examples) Rows(choice int32) (from, to int32) { return span(e.Ends, choice) }

func span(ends []int32, i int32) (from, to int32) {
	if i > 0 {
		from = ends[i-1]
	}
	return from, ends[i]
}

func (e *Examples) dense(row int32) []uint8 { return e.Dense[int(row)*e.Width:][:e.Width] }

func (e *Examples) sparse(row int32) []uint32 {
	from, to := span(e.SparseEnds, row)
	return e.Sparse[from:to]
}

// Informative reports whether a choice matters: some rows are right, and some not.
func (e *Examples) Informative(choice int32) bool {
	from, to := e.Rows(choice)
	return slices.Contains(e.Right[from:to], true) && slices.Contains(e.Right[from:to], false)
}

// Softmax turns the scores of one choice into chances. The two may be one slice.
func Softmax(chances, scores []float32) {
	top, sum := scores[0], float32(0)
	for _, score := range scores[1:] {
		if score > top {
			top = score
		}
	}
	for i, score := range scores {
		chances[i] = 1
		if score != top {
			chances[i] = float32(exact.Exp(float64(max(score-top, -30))))
		}
		sum += chances[i]
	}
	for i := range scores {
		chances[i] /= sum
	}
}

// chanceOfRight sums the chances of the right rows.
func chanceOfRight(chances []float32, right []bool) (sum float32) {
	for i, p := range chances {
		if right[i] {
			sum += p
		}
	}
	return sum
}

// labelNoise keeps a choice that the model finds hopeless from pulling hard on it:
// the reference is then often at fault.
const labelNoise = 0.03

// slope is the derivative of the loss, -ln(total + labelNoise), by the score of a row
// with chance p, where total is chanceOfRight.
func slope(p, total float32, right bool) float32 {
	if right {
		return p * (total - 1) / (total + labelNoise)
	}
	return p * total / (total + labelNoise)
}

// Weights are stored, and used, as whole multiples of 1/unit.
const (
	unit      = 1024
	maxWeight = 1<<15 - 1
)

func quantize(w float32) int16 {
	scaled := float32(w * unit)
	if scaled < 0 {
		return int16(max(scaled-0.5, -maxWeight))
	}
	return int16(min(scaled+0.5, maxWeight))
}

// Package oracle finds the path through a lattice that is nearest to a reference.
package oracle

import (
	"math"

	"github.com/rovertune/rovertune/internal/words/vocab"
	"github.com/rovertune/rovertune/lattice"
)

// maxCells bounds the table of nodes by reference words. Past it, each node
// keeps only the positions around its best one, and the result is approximate.
const maxCells = 8 << 20

// A cell is the best way from a node to the end, given the reference from some position on.
type cell struct {
	errors int32
	arc    int32 // the first
	next   int32 // the position after it
	score  float64
}

// beats tells whether c is at least as good as other.
func (c cell) beats(other cell) bool {
	return c.errors < other.errors || c.errors == other.errors && c.score >= other.score
}

// A row holds a node's cells for the positions from low on.
type row struct {
	low   int
	cells []cell
}

// Path returns the arcs of the path with the least edit distance to ref, and that
// distance. tokens holds, for each of l.Words, what it counts as: nothing for
// silence, and several tokens for a word that normalization splits.
func Path(l *lattice.Lattice, tokens [][]vocab.ID, ref []vocab.ID) (arcs []int32, errors int) {
	return BestPath(l, nil, tokens, ref)
}

// BestPath is Path, but of the nearest paths returns the one with the highest sum
// of scores: at a distance of 0, the forced alignment of ref within the lattice.
func BestPath(l *lattice.Lattice, scores []float64, tokens [][]vocab.ID, ref []vocab.ID) (arcs []int32, errors int) {
	return search(l, scores, tokens, ref, max(maxCells/len(l.Times), 32))
}

func search(l *lattice.Lattice, scores []float64, tokens [][]vocab.ID, ref []vocab.ID, width int) (arcs []int32, errors int) {
	const far = math.MaxInt32 / 2
	rows := make([]row, len(l.Times))
	end := len(rows) - 1
	for position := range len(ref) + 1 {
		rows[end].cells = append(rows[end].cells, cell{errors: int32(len(ref) - position)})
	}
	// Both are indexed by position; only the parts in use are ever touched.
	best, through := make([]cell, len(ref)+1), make([]cell, len(ref)+1)
	for i := range best {
		best[i].errors = far
	}
	low, high := len(ref), 0
	for i := len(l.Arcs) - 1; i >= 0; i-- {
		a := l.Arcs[i]
		after, words := rows[a.To], tokens[a.Word]
		from, to := max(after.low-len(words), 0), after.low+len(after.cells)-1
		score := 0.0
		if scores != nil {
			score = scores[i]
		}
		for position := from; position <= to; position++ {
			through[position] = cell{far, int32(i), int32(position), score}
			if position >= after.low {
				rest := after.cells[position-after.low]
				through[position].errors, through[position].score = rest.errors, score+rest.score
			}
		}
		for k := len(words) - 1; k >= 0; k-- {
			prepend(through[from:to+1], words[k], ref[from:])
		}
		for position := from; position <= to; position++ {
			if through[position].beats(best[position]) {
				best[position] = through[position]
			}
		}
		low, high = min(low, from), max(high, to)
		if i > 0 && l.Arcs[i-1].From == a.From {
			continue
		}
		// The node is complete. Reference words may be deleted before its arcs.
		low = max(low-width, 0)
		if a.From == 0 {
			low = 0
		}
		deleteWords(best[low : high+1])
		if a.From == 0 {
			errors = int(best[0].errors)
			rows[0] = row{0, best}
			break
		}
		rows[a.From] = keepNearBest(best[low:high+1], low, width)
		for position := low; position <= high; position++ {
			best[position].errors = far
		}
		low, high = len(ref), 0
	}
	if end == 0 {
		return nil, len(ref)
	}
	for node, position := 0, 0; node != end; {
		c := rows[node].cells[position-rows[node].low]
		arcs = append(arcs, c.arc)
		node, position = int(l.Arcs[c.arc].To), int(c.next)
	}
	return arcs, errors
}

// prepend puts a word before the paths that cells stand for: it is inserted, or
// takes the place of the reference's word.
func prepend(cells []cell, word vocab.ID, ref []vocab.ID) {
	for i := range cells {
		cells[i].errors++
		if i+1 < len(cells) {
			paired := cells[i+1]
			if ref[i] != word {
				paired.errors++
			}
			if paired.beats(cells[i]) {
				cells[i] = paired
			}
		}
	}
	deleteWords(cells)
}

func deleteWords(cells []cell) {
	for i := len(cells) - 2; i >= 0; i-- {
		deleted := cells[i+1]
		deleted.errors++
		if !cells[i].beats(deleted) {
			cells[i] = deleted
		}
	}
}

func keepNearBest(cells []cell, low, width int) row {
	best := 0
	for i, c := range cells {
		if c.errors < cells[best].errors {
			best = i
		}
	}
	from := max(min(best-width/2, len(cells)-width), 0)
	return row{low + from, append([]cell(nil), cells[from:min(from+width, len(cells))]...)}
}

package align

import (
	"math"
	"slices"

	"github.com/rovertune/rovertune/internal/words/vocab"
)

// Costs are float32 because sclite's are: where "@" is involved, their rounding
// decides ties.
type costs struct {
	sub, del, ins float32
	// optional and null are the costs of leaving out "(uh)" and "@".
	optional, null float32
}

var scliteCosts = costs{sub: subCost, del: gapCost, ins: gapCost, optional: 2, null: 0.001}

// errorCosts are all but equal. Of paths with equally many errors they prefer
// the one with more matches, then the one with more substitutions.
var errorCosts = costs{sub: 259, del: 260, ins: 256}

const (
	dead = math.MaxFloat32
	// blockRows is about how many rows are kept at once.
	blockRows = 256
)

// A table has a row a reference item and a column a hypothesis item. A cell is
// left out if its cost, with the gaps that must still come, exceeds a bound.
// No cell of the best path is, and leaving out others only makes that path's
// rivals dearer, so ties fall as they would in the whole table.
//
// Only one block of rows is kept. The walk back fills earlier blocks again from
// their first rows, which is cheap: by then it knows the cell to aim for.
type table struct {
	ref, hyp *graph
	costs    *costs
	// The rows aim at the cell (lastRow, lastColumn), at a cost of at most bound.
	lastRow, lastColumn int32
	bound               float32

	// rows[i] is the row of item first+i.
	first int32
	rows  []extent
	cells []float32

	blocks     []block
	blockCells []float32
}

// An extent places the live part of a row: column lo is at index from.
type extent struct {
	lo       int32
	from, to int
}

// A block begins at a row that all paths pass through.
type block struct {
	first int32
	extent
}

type row struct {
	lo    int32
	cells []float32
}

func (r row) at(column int32) float32 {
	if i := uint(column - r.lo); i < uint(len(r.cells)) {
		return r.cells[i]
	}
	return dead
}

func (r row) end() int32 { return r.lo + int32(len(r.cells)) }

func (t *table) row(i int32) row {
	e := t.rows[i-t.first]
	return row{e.lo, t.cells[e.from:e.to]}
}

// align appends the steps, last first. The best path must cost at most bound.
func (t *table) align(steps []Step, ref, hyp *graph, c *costs, bound float32) []Step {
	t.ref = ref
	t.hyp = hyp
	t.costs = c
	i, j := int32(len(ref.items)-1), int32(len(hyp.items)-1)
	t.aim(i, j, bound)
	t.blocks, t.blockCells = t.blocks[:0], t.blockCells[:0]
	t.first = 0
	t.rows = t.rows[:0]
	t.cells = t.cells[:0]
	for r := int32(0); r <= i; r++ {
		t.fillRow(r)
		if r == 0 || r-t.first >= blockRows && ref.about[r].spine && r < i {
			live := t.row(r)
			from := len(t.blockCells)
			t.blockCells = append(t.blockCells, live.cells...)
			t.blocks = append(t.blocks, block{r, extent{live.lo, from, len(t.blockCells)}})
			t.startBlock()
		}
	}
	for i > 0 || j > 0 {
		if i == t.first && i > 0 {
			t.aim(i, j, t.row(i).at(j))
			t.blocks = t.blocks[:len(t.blocks)-1]
			t.startBlock()
			for r := t.first + 1; r <= i; r++ {
				t.fillRow(r)
			}
		}
		steps, i, j = t.stepBack(steps, i, j)
	}
	return steps
}

func (t *table) aim(row, column int32, cost float32) {
	// The margin covers rounding.
	t.lastRow = row
	t.lastColumn = column
	t.bound = cost + 1
	if cost >= 1<<22 {
		t.bound = cost + cost/64
	}
}

// startBlock makes the last block's first row the only row.
func (t *table) startBlock() {
	b := t.blocks[len(t.blocks)-1]
	t.first = b.first
	t.cells = append(t.cells[:0], t.blockCells[b.from:b.to]...)
	t.rows = append(t.rows[:0], extent{b.lo, 0, len(t.cells)})
}

// alive tells whether a path through a cell can still keep within the bound.
func (t *table) alive(i, j int32, cost float32) bool {
	if j > t.lastColumn {
		return false
	}
	ref, refEnd := &t.ref.about[i], &t.ref.about[t.lastRow]
	hyp, hypEnd := &t.hyp.about[j], &t.hyp.about[t.lastColumn]
	deletions := (ref.least - refEnd.least) - (hyp.most - hypEnd.most)
	insertions := (hyp.least - hypEnd.least) - (ref.most - refEnd.most)
	return cost+float32(float32(max(deletions, insertions, 0))*t.costs.ins) <= t.bound
}

// fillRow adds the row of reference item i.
func (t *table) fillRow(i int32) {
	it := &t.ref.items[i]
	from := len(t.cells)
	var lo int32
	switch {
	case i == 0:
		t.cells = append(t.cells, 0)
		t.extendRow(i, row{}, 0, from, t.hyp.about[0].reach+1)
	case it.join:
		a, b := t.row(it.prev), t.row(it.other)
		if len(a.cells) == 0 {
			a = b
		} else if len(b.cells) == 0 {
			b = a
		}
		lo = min(a.lo, b.lo)
		for j, end := lo, max(a.end(), b.end()); j < end; j++ {
			t.cells = append(t.cells, lesser(a.at(j), b.at(j)))
		}
	default:
		if up := t.row(it.prev); len(up.cells) > 0 {
			lo = up.lo
			t.extendRow(i, up, lo, from, max(up.end(), t.hyp.about[up.end()-1].reach+1))
		}
	}
	to := len(t.cells)
	for from < to && !t.alive(i, lo, t.cells[from]) {
		from, lo = from+1, lo+1
	}
	for from < to && !t.alive(i, lo+int32(to-from-1), t.cells[to-1]) {
		to--
	}
	t.rows = append(t.rows, extent{lo, from, to})
}

// extendRow computes the row whose column lo is t.cells[from], up to column end
// and on for as long as a live cell leads further.
func (t *table) extendRow(i int32, up row, lo int32, from int, end int32) {
	for {
		done := lo + int32(len(t.cells)-from)
		end = min(end, t.lastColumn+1)
		if end <= done {
			return
		}
		t.cells = slices.Grow(t.cells, int(end-done))[:from+int(end-lo)]
		this := row{lo, t.cells[from:]}
		t.fillCells(i, up, this, done)
		last := end - 1
		for last >= lo && t.hyp.about[last].reach >= end && !t.alive(i, last, this.at(last)) {
			last--
		}
		if last < lo {
			return
		}
		end = t.hyp.about[last].reach + 1
	}
}

// fillCells is the inner loop. It computes this row from column start on.
func (t *table) fillCells(i int32, up, this row, start int32) {
	ref, sub := t.ref.items[i], t.costs.sub
	if start == 0 {
		this.cells[0] = up.at(0) + ref.gap
		start++
	}
	cells := this.cells[start-this.lo:]
	items := t.hyp.items[start:][:len(cells)]
	left, diagonal := this.at(start-1), up.at(start-1)
	for k := range cells {
		hyp, j := &items[k], start+int32(k)
		above := up.at(j)
		if hyp.prev != j-1 {
			left, diagonal = this.at(hyp.prev), up.at(hyp.prev)
		}
		if hyp.join {
			left = lesser(left, this.at(hyp.other))
		} else {
			if mayMatch := ref.word == hyp.word || ref.fragment || hyp.fragment; !mayMatch || !t.matches(i, j) {
				diagonal += sub
			}
			left = lesser(left+hyp.gap, lesser(diagonal, above+ref.gap))
		}
		cells[k], diagonal = left, above
	}
}

// lesser is min without its care for NaN.
func lesser(a, b float32) float32 {
	if b < a {
		return b
	}
	return a
}

func (t *table) matches(i, j int32) bool {
	ref, hyp := &t.ref.items[i], &t.hyp.items[j]
	switch {
	case ref.word == vocab.Null || hyp.word == vocab.Null:
		return false
	case ref.fragment || hyp.fragment:
		return fragmentMatches(t.ref.about[i].spelling, t.hyp.about[j].spelling)
	}
	return ref.word == hyp.word
}

// stepBack returns the cell that the best path to (i, j) came from, and appends
// the step between them if it has a word.
func (t *table) stepBack(steps []Step, i, j int32) (_ []Step, fromRow, fromColumn int32) {
	ref, hyp := &t.ref.items[i], &t.hyp.items[j]
	this := t.row(i)
	cost := this.at(j)
	switch {
	case ref.join && t.row(ref.prev).at(j) == cost:
		return steps, ref.prev, j
	case ref.join:
		return steps, ref.other, j
	case hyp.join && this.at(hyp.prev) == cost:
		return steps, i, hyp.prev
	case hyp.join:
		return steps, i, hyp.other
	}
	refAbout, hypAbout := &t.ref.about[i], &t.hyp.about[j]
	if ref.word != vocab.Null && hyp.word != vocab.Null {
		op, diagonal := Correct, t.row(ref.prev).at(hyp.prev)
		if !t.matches(i, j) {
			op, diagonal = Sub, diagonal+t.costs.sub
		}
		if diagonal == cost {
			return append(steps, Step{op, refAbout.source, hypAbout.source}), ref.prev, hyp.prev
		}
	}
	if i == 0 || j > 0 && this.at(hyp.prev)+hyp.gap == cost {
		if hyp.word != vocab.Null {
			steps = append(steps, Step{unless(hypAbout.optional, Ins), -1, hypAbout.source})
		}
		return steps, i, hyp.prev
	}
	if ref.word != vocab.Null {
		steps = append(steps, Step{unless(refAbout.optional, Del), refAbout.source, -1})
	}
	return steps, ref.prev, j
}

func unless(optional bool, op Op) Op {
	if optional {
		return Correct
	}
	return op
}

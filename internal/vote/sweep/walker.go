package sweep

import (
	"math"
	"math/bits"
	"slices"

	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/vote"
	"github.com/rovertune/rovertune/internal/words/vocab"
)

// A walker is one goroutine's scratch space for counting pieces over planes.
type walker struct {
	scorer score.Scorer
	stop   <-chan struct{}
	// spare stands in for a piece's memo while another goroutine holds that.
	spare memo
	// differences has an entry a point. Its sums along steps and then along rows
	// are the counts, so a rectangle of equal counts costs four updates.
	differences []tally
	areas       []area

	// The piece in hand.
	sheet  *vote.Sheet
	piece  int
	memo   *memo
	output []vocab.ID // a word a slot; the movers' are set when it is scored
	movers []mover
	// flips[step] turns the fingerprint of the step before into this step's, and
	// marks has a bit for each step at which that may be a change.
	flips []fingerprint
	marks []uint64
}

// A mover is a slot whose winner is not the same all over the plane.
type mover struct {
	Chart
	slot    int32
	runs    []run // of the row in hand
	next    int   // the band after it
	nextRow int32
	prints  []fingerprint // by column, NULL first
}

// anchor is in every fingerprint, so that none is zero.
var anchor = fingerprintOf(-1, vocab.Null)

// walk adds the counts of one piece, whose disputed slots are given, at every
// point of the plane to differences.
func (w *walker) walk(plane *Plane, disputes []int32, differences []tally) {
	w.chart(plane, disputes)
	if len(w.movers) == 0 {
		differences[0].add(w.counts(w.flips[0], 0))
		return
	}
	for row := int32(0); int(row) < plane.Rows; {
		end := int32(plane.Rows)
		for i := range w.movers {
			m := &w.movers[i]
			if m.nextRow == row {
				w.advance(m)
			}
			end = min(end, m.nextRow)
		}
		w.walkRow(differences[int(row)*plane.Steps:], differences[int(end)*plane.Steps:])
		row = end
	}
	for word, marks := range w.marks {
		for ; marks != 0; marks &= marks - 1 {
			w.flips[word*64+bits.TrailingZeros64(marks)] = fingerprint{}
		}
		w.marks[word] = 0
	}
}

// chart asks the voter for every dispute's winners. Those that never change go
// into the fingerprint of step 0, and are not looked at again.
func (w *walker) chart(plane *Plane, disputes []int32) {
	w.movers, w.output = w.movers[:0], w.output[:0]
	from, to := w.bounds()
	for slot := from; slot < to; slot++ {
		w.output = append(w.output, w.sheet.ID(slot, 0))
	}
	still := anchor
	for _, slot := range disputes {
		w.movers = slices.Grow(w.movers, 1)
		m := &w.movers[:len(w.movers)+1][len(w.movers)]
		m.Reset()
		plane.Voter.Chart(w.sheet, int(slot), &m.Chart)
		m.seal()
		if m.Size() == 1 {
			winner := w.sheet.ID(int(slot), int(m.Chart.runs[0].column))
			w.output[int(slot)-from] = winner
			still = still.xor(fingerprintOf(slot, winner))
			continue
		}
		m.slot = slot
		m.runs = nil
		m.next = 0
		m.nextRow = 0
		m.prints = append(m.prints[:0], fingerprintOf(slot, vocab.Null))
		for _, word := range w.sheet.Slot(int(slot)) {
			m.prints = append(m.prints, fingerprintOf(slot, word))
		}
		w.movers = w.movers[:len(w.movers)+1]
	}
	w.flips[0] = still
}

// advance moves m on to its next band.
func (w *walker) advance(m *mover) {
	w.toggle(m)
	m.runs = m.band(m.next)
	w.toggle(m)
	m.next++
	if m.next < len(m.bands) {
		m.nextRow = m.bands[m.next].row
	} else {
		m.nextRow = math.MaxInt32
	}
}

// toggle puts the breakpoints of m's row into flips, or takes them out again.
func (w *walker) toggle(m *mover) {
	var before fingerprint
	for _, r := range m.runs {
		now := m.prints[r.column+1]
		w.flips[r.step] = w.flips[r.step].xor(before.xor(now))
		w.marks[r.step>>6] |= 1 << (r.step & 63)
		before = now
	}
}

// walkRow goes along the breakpoints of a band of rows, given the differences
// from its first row on and from the row after its last.
func (w *walker) walkRow(first, after []tally) {
	var output fingerprint
	var before tally
	for word, marks := range w.marks {
		for ; marks != 0; marks &= marks - 1 {
			step := word*64 + bits.TrailingZeros64(marks)
			flip := w.flips[step]
			if flip == (fingerprint{}) {
				w.marks[word] &^= 1 << (step & 63)
				continue
			}
			output = output.xor(flip)
			now := w.counts(output, step)
			first[step].add(now.minus(before))
			if len(after) > 0 {
				after[step].add(before.minus(now))
			}
			before = now
		}
	}
}

// counts returns the counts of the output at a step of the row in hand.
func (w *walker) counts(output fingerprint, step int) tally {
	if e := w.memo.find(output); e.output == output {
		return e.counts
	}
	return w.score(output, step)
}

func (w *walker) score(output fingerprint, step int) tally {
	select {
	case <-w.stop: // one long piece can take minutes; Count drops the result
		return tally{}
	default:
	}
	from, _ := w.bounds()
	for i := range w.movers {
		m := &w.movers[i]
		at := len(m.runs) - 1
		for int(m.runs[at].step) > step {
			at--
		}
		w.output[int(m.slot)-from] = w.sheet.ID(int(m.slot), int(m.runs[at].column))
	}
	c := w.scorer.Count(w.sheet.Pieces(), w.piece, w.output)
	counts := tally{int32(c.Words), int32(c.Sub), int32(c.Del), int32(c.Ins)}
	w.memo.store(output, counts)
	return counts
}

func (w *walker) bounds() (from, to int) {
	bounds := w.sheet.Pieces().Bounds
	return bounds[w.piece], bounds[w.piece+1]
}

package sweep

import (
	"math"
	"math/bits"
	"slices"

	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/vote"
	"github.com/rovertune/rovertune/internal/words/vocab"
)

// A worker is one goroutine's scratch space for counting pieces over planes.
type worker struct {
	scorer score.Scorer
	stop   <-chan struct{}
	// fallback stands in for a piece's countCache while another goroutine holds that.
	fallback countCache
	// differences has an entry a point. Its sums along steps and then along rows
	// are the counts, so a rectangle of equal counts costs four updates.
	differences []packedCounts
	areas       []area

	// The piece in hand.
	sheet      *vote.Sheet
	piece      int
	countCache *countCache
	output     []vocab.ID // a word a slot; the varying slots' are set when it is scored
	varying    []varyingSlot
	// flips[step] turns the fingerprint of the step before into this step's, and
	// marks has a bit for each step at which that may be a change.
	flips []fingerprint
	marks []uint64
}

// A varyingSlot is a slot whose winner is not the same all over the plane.
type varyingSlot struct {
	Chart
	slot         int32
	runs         []run // of the row in hand
	next         int   // the band after it
	nextRow      int32
	fingerprints []fingerprint // by column, NULL first
}

// baseFingerprint is in every fingerprint, so that none is zero.
var baseFingerprint = fingerprintOf(-1, vocab.Null)

// walk adds the counts of one piece, whose disputed slots are given, at every
// point of the plane to differences.
func (w *worker) walk(plane *Plane, disputes []int32, differences []packedCounts) {
	w.chart(plane, disputes)
	if len(w.varying) == 0 {
		differences[0].add(w.counts(w.flips[0], 0))
		return
	}
	for row := int32(0); int(row) < plane.Rows; {
		end := int32(plane.Rows)
		for i := range w.varying {
			m := &w.varying[i]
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
func (w *worker) chart(plane *Plane, disputes []int32) {
	w.varying, w.output = w.varying[:0], w.output[:0]
	from, to := w.bounds()
	for slot := from; slot < to; slot++ {
		w.output = append(w.output, w.sheet.ID(slot, 0))
	}
	constant := baseFingerprint
	for _, slot := range disputes {
		w.varying = slices.Grow(w.varying, 1)
		m := &w.varying[:len(w.varying)+1][len(w.varying)]
		m.Reset()
		plane.Voter.Chart(w.sheet, int(slot), &m.Chart)
		m.seal()
		if m.Size() == 1 {
			winner := w.sheet.ID(int(slot), int(m.Chart.runs[0].column))
			w.output[int(slot)-from] = winner
			constant = constant.xor(fingerprintOf(slot, winner))
			continue
		}
		m.slot = slot
		m.runs = nil
		m.next = 0
		m.nextRow = 0
		m.fingerprints = append(m.fingerprints[:0], fingerprintOf(slot, vocab.Null))
		for _, word := range w.sheet.Slot(int(slot)) {
			m.fingerprints = append(m.fingerprints, fingerprintOf(slot, word))
		}
		w.varying = w.varying[:len(w.varying)+1]
	}
	w.flips[0] = constant
}

// advance moves m on to its next band.
func (w *worker) advance(m *varyingSlot) {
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
func (w *worker) toggle(m *varyingSlot) {
	var before fingerprint
	for _, r := range m.runs {
		now := m.fingerprints[r.column+1]
		w.flips[r.step] = w.flips[r.step].xor(before.xor(now))
		w.marks[r.step>>6] |= 1 << (r.step & 63)
		before = now
	}
}

// walkRow goes along the breakpoints of a band of rows, given the differences
// from its first row on and from the row after its last.
func (w *worker) walkRow(first, after []packedCounts) {
	var output fingerprint
	var before packedCounts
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
func (w *worker) counts(output fingerprint, step int) packedCounts {
	if e := w.countCache.find(output); e.output == output {
		return e.counts
	}
	return w.score(output, step)
}

func (w *worker) score(output fingerprint, step int) packedCounts {
	select {
	case <-w.stop: // one long piece can take minutes; Count drops the result
		return packedCounts{}
	default:
	}
	from, _ := w.bounds()
	for i := range w.varying {
		m := &w.varying[i]
		at := len(m.runs) - 1
		for int(m.runs[at].step) > step {
			at--
		}
		w.output[int(m.slot)-from] = w.sheet.ID(int(m.slot), int(m.runs[at].column))
	}
	c := w.scorer.Count(w.sheet.Pieces(), w.piece, w.output)
	counts := packedCounts{int32(c.Words), int32(c.Sub), int32(c.Del), int32(c.Ins)}
	w.countCache.store(output, counts)
	return counts
}

func (w *worker) bounds() (from, to int) {
	bounds := w.sheet.Pieces().Bounds
	return bounds[w.piece], bounds[w.piece+1]
}

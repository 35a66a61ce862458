package network

import (
	"math"
	"slices"

	"github.com/rovertune/rovertune/internal/words/vocab"
)

// NIST's rover aligns a system to the cheapest path through the slots, one arc
// of each. It adds these costs in single precision, and the rounding decides
// between paths that would tie, so the same is done here.
const (
	nistSubstitution float32 = 4
	nistGap          float32 = 3
	nistJoinNull     float32 = 1     // a word against a NULL arc
	nistSkipNull     float32 = 0.001 // no word against a NULL arc
	nistTimeMismatch         = 0.001
)

const (
	// nistExactCells is the largest merge that NIST solves without anchors.
	nistExactCells = 1 << 16
	// nistMargin is the words at each end of a run that are left to the table.
	nistMargin = 4
	// nistSilence is the pause, in seconds, at which NIST's rover may cut.
	nistSilence = 1.0
)

type nistTable struct {
	// carried is the cost of the merge so far, which later rounding depends on.
	carried     float32
	prior, best []float32
	// steps holds for each cell how its cheapest arc was entered, in the low
	// bit, and the number of words inserted since.
	steps []uint32
}

// carrySkip adds the cost of skipping the slot at row[i] outside any table.
func (b *Builder) carrySkip(i int) {
	if int(b.slots[b.row[i]].filled) < b.column {
		b.table.carried += nistSkipNull
	} else {
		b.table.carried += nistGap
	}
}

// nistPath fills the table under the costs of NIST or NISTTime.
func (b *Builder) nistPath(k block, cells int) {
	t, words := &b.table, b.words[k.j0:k.j1]
	n, m := k.size()
	t.steps = resize(t.steps, cells)
	t.prior, t.best = resize(t.prior, m+1), resize(t.best, m+1)
	byTime := b.byTime()
	t.prior[0] = t.carried
	for j := 1; j <= t.rows[0].hi; j++ {
		t.prior[j] = t.prior[j-1] + nistAlone(&words[j-1], byTime)
	}
	infinite := float32(math.Inf(1))
	for i := 1; i <= n; i++ {
		row, previous := t.rows[i], t.rows[i-1]
		for j := previous.hi + 1; j <= row.hi; j++ {
			t.prior[j] = infinite
		}
		if row.lo > 0 && row.lo == previous.lo {
			t.prior[row.lo-1] = infinite
		}
		for j := row.lo; j <= row.hi; j++ {
			t.best[j] = infinite
		}
		arcs := b.arcsAt(k.i0 + i - 1)
		opener := slices.IndexFunc(arcs, func(id vocab.ID) bool { return id != vocab.Null })
		for x := range arcs {
			c := nistColumn(x, opener)
			arc := word{id: arcs[c]}
			if byTime && arc.id != vocab.Null {
				arc = b.wordAt(k.i0+i-1, c)
			} else if x > 0 && (arc.id == arcs[opener] || slices.Contains(arcs[:c], arc.id)) {
				continue // its twin wins every tie
			}
			t.relaxArc(row, &arc, words, byTime)
		}
		t.prior, t.best = t.best, t.prior
	}
	t.carried = t.prior[m]

	t.path = t.path[:0]
	j := m
	for i := n; i > 0; i-- {
		step := t.steps[t.rows[i].offset+j]
		for range step >> 1 {
			t.path = append(t.path, insertMove)
			j--
		}
		entry := move(step & 1)
		t.path = append(t.path, entry)
		if entry == pairMove {
			j--
		}
	}
	for range j {
		t.path = append(t.path, insertMove)
	}
}

// nistColumn returns the column of a slot's x-th arc in NIST's order: the word
// that opened the slot, then the others by column.
func nistColumn(x, opener int) int {
	switch {
	case x == 0:
		return opener
	case x <= opener:
		return x - 1
	}
	return x
}

// wordAt returns the word that column c has in the slot at row[i].
func (b *Builder) wordAt(i, c int) word {
	source, words := b.sources[int(b.row[i])*len(b.systems)+c], b.systems[c].words
	at, _ := slices.BinarySearchFunc(words, source, func(w word, source int32) int { return int(w.source - source) })
	return words[at]
}

// relaxArc lowers the row's cells to what they cost by way of one arc.
func (t *nistTable) relaxArc(row tableRow, arc *word, words []word, byTime bool) {
	skip, unlike := nistAlone(arc, byTime), nistSubstitution
	if arc.id == vocab.Null {
		skip, unlike = nistSkipNull, nistJoinNull
	}
	cost, step := float32(math.Inf(1)), uint32(0)
	for j := row.lo; j <= row.hi; j++ {
		skipped := t.prior[j] + skip
		if j == 0 {
			cost, step = skipped, uint32(skipMove)
		} else {
			w := &words[j-1]
			pair, alone := unlike, nistGap
			if byTime {
				pair, alone = nistDistance(arc, w), nistAlone(w, true)
			} else if w.id == arc.id {
				pair = 0
			}
			paired, inserted := t.prior[j-1]+pair, cost+alone
			switch {
			case paired <= skipped && paired <= inserted:
				cost, step = paired, uint32(pairMove)
			case skipped < inserted:
				cost, step = skipped, uint32(skipMove)
			default:
				cost, step = inserted, step+2
			}
		}
		if cost < t.best[j] {
			t.best[j], t.steps[row.offset+j] = cost, step
		}
	}
}

// seconds returns a span as NIST's rover computes it from a CTM line.
func (s span) seconds() (start, end float64) {
	start = float64(s.start) / 1000
	return start, start + float64(s.end-s.start)/1000
}

func nistAlone(w *word, byTime bool) float32 {
	if !byTime {
		return nistGap
	}
	start, end := w.seconds()
	return float32(end - start)
}

// nistDistance is the cost of a pair under NISTTime. A NULL arc lies at time 0.
func nistDistance(arc, w *word) float32 {
	arcStart, arcEnd := arc.seconds()
	start, end := w.seconds()
	distance := math.Abs(arcStart-start) + math.Abs(arcEnd-end)
	if arc.id != w.id {
		distance += nistTimeMismatch
	}
	return float32(distance)
}

// cutAtSilence ends each system's words at the first pause of the first system
// in which every other has some pause too, as NIST's rover does. It reports
// whether there is one.
func (b *Builder) cutAtSilence() bool {
	if len(b.systems) == 0 {
		return false
	}
	for c := range b.systems {
		b.systems[c].to = b.systems[c].from
	}
	first := &b.systems[0]
	for first.to < len(first.words) {
		from, to := first.pauseAfter(first.to)
		first.to++
		if to > from+nistSilence && b.othersPause(from, to) {
			return true
		}
	}
	return false
}

// othersPause ends the other systems at their first pauses that meet the given
// one, which narrows with each.
func (b *Builder) othersPause(from, to float64) bool {
	for c := 1; c < len(b.systems); c++ {
		s := &b.systems[c]
		if s.from == len(s.words) {
			continue
		}
		// Words that an earlier try passed are not looked at again, and the
		// search ends where the pause does. Both keep this linear.
		for j := max(s.to-1, s.from); ; j++ {
			start, end := s.pauseAfter(j)
			s.to = j + 1
			if min(to, end) > max(from, start) {
				from, to = max(from, start), min(to, end)
				break
			}
			if end >= to || s.to == len(s.words) {
				return false
			}
		}
	}
	return true
}

func (s *system) pauseAfter(j int) (from, to float64) {
	_, from = s.words[j].seconds()
	if j+1 == len(s.words) {
		return from, math.Inf(1)
	}
	to, _ = s.words[j+1].seconds()
	return from, to
}

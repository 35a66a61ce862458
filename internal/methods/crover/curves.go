package crover

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/rovertune/rovertune/grid"
	"github.com/rovertune/rovertune/internal/base/parallel"
	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/vote"
	"github.com/rovertune/rovertune/internal/words/vocab"
)

const (
	// A curve goes up to k = 5, as the thesis does, unless every word is flagged sooner.
	curveStep  = grid.One / 100
	curveSteps = 500
	// curveWords bounds the work: of a larger split, evenly spaced pieces are taken.
	curveWords = 250_000
)

// A histogram counts words, and the wrong ones among them, by the first step of
// k at which they are flagged.
type histogram struct{ words, wrong [curveSteps + 2]int }

func (h *histogram) add(fit int64, wrong bool) {
	step := min(fit/curveStep+1, curveSteps+1)
	h.words[step]++
	if wrong {
		h.wrong[step]++
	}
}

// accumulate turns the counts at each step into those up to it.
func (h *histogram) accumulate() {
	for step := 1; step < len(h.words); step++ {
		h.words[step] += h.words[step-1]
		h.wrong[step] += h.wrong[step-1]
	}
}

// appendRow appends the flagged words, precision, recall and F (Abida 2011,
// equations 4.2 to 4.4). A share of nothing is left empty.
func (h *histogram) appendRow(row []byte, step int) []byte {
	flagged := h.words[step]
	found := h.wrong[step]
	wrong := h.wrong[curveSteps+1]
	row = fmt.Appendf(row, ",%d", flagged)
	for _, share := range [][2]int{{found, flagged}, {found, wrong}, {2 * found, flagged + wrong}} {
		row = append(row, ',')
		if share[1] > 0 {
			row = fmt.Appendf(row, "%.4f", float64(share[0])/float64(share[1]))
		}
	}
	return row
}

// A curve rates one detector on all words, and on those in disputed slots.
type curve struct {
	detector      string
	fitParams     *fitParams
	all, disputed histogram
}

func (c *curve) file() method.File {
	c.all.accumulate()
	c.disputed.accumulate()
	csv := []byte("k,flagged,precision,recall,f,disputed_flagged,disputed_precision,disputed_recall,disputed_f\n")
	for step := 0; step <= curveSteps; step++ {
		csv = append(csv, grid.Value{Fixed: int64(step) * curveStep}.String()...)
		csv = append(c.disputed.appendRow(c.all.appendRow(csv, step), step), '\n')
		if c.all.words[step] == c.all.words[curveSteps+1] {
			break
		}
	}
	return method.File{Name: "detector-" + c.detector + ".csv", Data: csv}
}

// curves rates each of the search's detectors, and each part of a joined one,
// as a detector of wrong words in the systems' training output.
func (s *search) curves(ctx context.Context, p grid.Point) ([]method.File, error) {
	rules, err := s.sweep.Setup.Rules(p)
	if err != nil {
		return nil, err
	}
	var curves []*curve
	for _, joined := range s.task.Axes.Values(detectorAxis) {
		for _, detector := range append(detectorsOf(joined), joined.Name) {
			if slices.ContainsFunc(curves, func(c *curve) bool { return c.detector == detector }) {
				continue
			}
			fitParams, err := newFitParams(s.curvePoint(p, detector), s.modelSet.scales)
			if err != nil {
				return nil, err
			}
			curves = append(curves, &curve{detector: detector, fitParams: fitParams})
		}
	}
	train := s.task.Train
	firstPiece := make([]int, len(train.Recordings)+1)
	for i := range train.Recordings {
		firstPiece[i+1] = firstPiece[i] + vote.Shared(train, i, rules.Layout).Pieces().Len()
	}
	scorers := make([]score.Scorer, max(train.Workers, 1))
	var mu sync.Mutex
	err = parallel.For(ctx, train.Workers, len(train.Recordings), func(worker, i int) error {
		sheet := vote.Shared(train, i, rules.Layout)
		slots, right := rightWords(&scorers[worker], sheet, firstPiece[i], s.words/curveWords+1)
		values := map[measure][]int32{}
		for _, c := range curves {
			for _, m := range c.fitParams.measures {
				if _, ok := values[m]; !ok {
					values[m] = s.modelSet.read(m, sheet, slots)
				}
			}
		}
		mu.Lock()
		defer mu.Unlock()
		for _, c := range curves {
			c.add(sheet, slots, right, values)
		}
		return nil
	})
	files := make([]method.File, len(curves))
	for i, c := range curves {
		files[i] = c.file()
	}
	return files, err
}

// curvePoint is p as a filter with another detector. An axis that p does not
// use takes the search's first value. adapt and novelty are off, as PMI would
// then know which words the systems agree on.
func (s *search) curvePoint(p grid.Point, detector string) grid.Point {
	q := slices.Clone(p)
	for i, setting := range q {
		switch values := s.task.Axes.Values(setting.Axis); {
		case setting.Axis == modeAxis:
			q[i].Value = grid.Name(filterMode)
		case setting.Axis == detectorAxis:
			q[i].Value = grid.Name(detector)
		case setting.Axis == adaptAxis || setting.Axis == noveltyAxis:
			q[i].Value = grid.Number(0)
		case !slices.Contains(values, setting.Value):
			q[i].Value = values[0]
		}
	}
	return q
}

// rightWords returns the slots of every stride-th piece, counted from first,
// and each one's word on the network's best path.
func rightWords(scorer *score.Scorer, s *vote.Sheet, first, stride int) (slots []int32, right []vocab.ID) {
	pieces, width := s.Pieces(), len(s.Order)
	for piece := range pieces.Len() {
		from, to := pieces.Bounds[piece], pieces.Bounds[piece+1]
		arcs := s.Words[from*width : to*width]
		// Only in an ignored region do all systems' words together count for nothing.
		if from == to || (first+piece)%stride != 0 || scorer.Count(pieces, piece, arcs) == (score.Counts{}) {
			continue
		}
		for slot := from; slot < to; slot++ {
			slots, right = append(slots, int32(slot)), append(right, vocab.Null)
		}
		scorer.Oracle(pieces, piece, arcs, width, right[len(right)-(to-from):])
	}
	return slots, right
}

func (c *curve) add(s *vote.Sheet, slots []int32, right []vocab.ID, measured map[measure][]int32) {
	var values [][]int32
	for _, m := range c.fitParams.measures {
		values = append(values, measured[m])
	}
	for row, slot := range slots {
		_, disputed := slices.BinarySearch(s.Disputes, slot)
		for column, word := range s.Slot(int(slot)) {
			if word == vocab.Null {
				continue
			}
			fit := c.fitParams.fit(values, row*len(s.Order)+column)
			c.all.add(fit, word != right[row])
			if disputed {
				c.disputed.add(fit, word != right[row])
			}
		}
	}
}

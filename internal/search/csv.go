package search

import (
	"bufio"
	"io"
	"strconv"

	"github.com/rovertune/rovertune/grid"
	"github.com/rovertune/rovertune/internal/base/phrase"
	"github.com/rovertune/rovertune/internal/score"
)

// WriteCSV writes a row a point, in the grid's order, with a column for each
// axis that shown marks. Past a million points it takes the best million.
func (t *Result) WriteCSV(w io.Writer, shown []bool) error {
	out := bufio.NewWriterSize(w, 1<<16)
	for axis, s := range t.Best {
		if shown[axis] {
			out.WriteString(phrase.CSVCell(s.Axis) + ",")
		}
	}
	out.WriteString("words,sub,del,ins,wer\n")

	rows := rowWriter{space: t.Space, shown: shown, labels: t.Labels, cells: map[grid.Value]string{}}
	room := t.atCut
	var tail []byte
	err := t.Scan(func(r grid.Range, c score.Counts) {
		if c.Errors() == t.cut {
			// The chosen point is among the first maxPlateau, so it is always taken.
			r.To = min(r.To, r.From+room)
			room -= r.Len()
		}
		if c.Errors() > t.cut || r.Len() == 0 {
			return
		}
		tail = tail[:0]
		for _, n := range [...]int{c.Words, c.Sub, c.Del, c.Ins} {
			tail = append(strconv.AppendInt(tail, int64(n), 10), ',')
		}
		tail = append(strconv.AppendFloat(tail, c.WER(), 'f', 4, 64), '\n')
		for i := r.From; i < r.To; i++ {
			rows.writeSettings(out, i)
			out.Write(tail)
		}
	})
	if err != nil {
		return err
	}
	return out.Flush()
}

// A rowWriter formats the slower axes once for each line of the last one.
type rowWriter struct {
	space         Space
	shown         []bool
	labels, cells map[grid.Value]string

	line grid.Range
	head []byte
	last []grid.Value
}

func (w *rowWriter) writeSettings(out *bufio.Writer, i int64) {
	lastAxis := len(w.shown) - 1
	if i >= w.line.To {
		w.line = w.space.Span(i, lastAxis)
		w.head = w.head[:0]
		w.last = w.last[:0]
		blocks := w.space.Blocks(w.line)
		for axis, a := range blocks[0][:lastAxis] {
			if axis == 0 && w.labels != nil {
				w.head = append(append(w.head, phrase.CSVCell(w.labels[a.Values[0]])...), ',')
			} else if w.shown[axis] {
				w.head = append(w.head, w.cell(a.Values[0])...)
			}
		}
		for _, b := range blocks {
			w.last = append(w.last, b[lastAxis].Values...)
		}
	}
	out.Write(w.head)
	if w.shown[lastAxis] {
		out.WriteString(w.cell(w.last[i-w.line.From]))
	}
}

func (w *rowWriter) cell(v grid.Value) string {
	text, ok := w.cells[v]
	if !ok {
		text = v.String()
		if v.Name != "" {
			text = phrase.CSVCell(text)
		}
		text += ","
		w.cells[v] = text
	}
	return text
}

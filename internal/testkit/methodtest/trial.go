package methodtest

import (
	"bytes"
	"cmp"
	"slices"
	"testing"

	"github.com/rovertune/rovertune/grid"
	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/search"
	"github.com/rovertune/rovertune/transcript"
	"github.com/rovertune/rovertune/wer"
)

// Numbers returns an axis with these values, which must ascend.
func Numbers(name string, numbers ...float64) grid.Axis {
	axis := grid.Axis{Name: name}
	for _, x := range numbers {
		axis.Values = append(axis.Values, grid.Number(x))
	}
	return axis
}

// Steps returns an axis from 0 to 1 in n steps.
func Steps(name string, n int) grid.Axis {
	axis := grid.Axis{Name: name}
	for i := range n + 1 {
		axis.Values = append(axis.Values, grid.Number(float64(i)/float64(n)))
	}
	return axis
}

// Names returns an axis with these values.
func Names(name string, names ...string) grid.Axis {
	axis := grid.Axis{Name: name}
	for _, n := range names {
		axis.Values = append(axis.Values, grid.Name(n))
	}
	return axis
}

// Task returns a search of m on data. Axes that are not given take their
// defaults. Set its Context or Store before Prepare, if it needs them.
func Task(t testing.TB, m *method.Method, data *method.Data, axes ...grid.Axis) *method.Task {
	t.Helper()
	task := &method.Task{Train: data, Ranking: ranking(t, data), Warn: func(message string) { t.Log("warning:", message) }}
	for _, axis := range m.Axes(data.Systems) {
		values := grid.Block(axes).Values(axis.Name)
		if values == nil {
			values = axis.Default
		}
		task.Axes = append(task.Axes, grid.Axis{Name: axis.Name, Values: expand(t, axis, values)})
	}
	for _, axis := range axes {
		if task.Axes.Values(axis.Name) == nil {
			t.Fatalf("%s has no axis %s", m.Name, axis.Name)
		}
	}
	return task
}

func expand(t testing.TB, axis method.Axis, values []grid.Value) (expanded []grid.Value) {
	t.Helper()
	for _, v := range values {
		if axis.Expand == nil || v.Name == "" {
			expanded = append(expanded, v)
			continue
		}
		names, err := axis.Expand(v.Name)
		if err != nil {
			t.Fatal(err)
		}
		expanded = append(expanded, Names("", names...).Values...)
	}
	return expanded
}

func ranking(t testing.TB, data *method.Data) []int {
	t.Helper()
	order, errors := make([]int, len(data.Systems)), make([]int, len(data.Systems))
	for system := range order {
		own := new(transcript.Transcript)
		for _, r := range data.Recordings {
			if system < len(r.Hyps) && r.Hyps[system] != nil {
				own.Recordings = append(own.Recordings, *r.Hyps[system])
			}
		}
		order[system], errors[system] = system, Score(t, data, own).Errors()
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(errors[a], errors[b]) })
	return order
}

// Score returns the counts of hyp against data's references.
func Score(t testing.TB, data *method.Data, hyp *transcript.Transcript) score.Counts {
	t.Helper()
	ref := new(transcript.Transcript)
	for _, r := range data.Recordings {
		ref.Recordings = append(ref.Recordings, *r.Ref)
	}
	if len(hyp.Recordings) == 0 { // Score refuses files with no id in common
		first := data.Recordings[0]
		hyp = &transcript.Transcript{Recordings: []transcript.Recording{{ID: first.ID, Channel: first.Channel}}}
	}
	result, err := wer.Score(ref, hyp, wer.Options(data.Scoring))
	if err != nil {
		t.Fatal(err)
	}
	return score.Counts(result.Counts)
}

// roundTrip returns out as score would read it from the file that combine writes.
func roundTrip(t testing.TB, out *transcript.Transcript) *transcript.Transcript {
	t.Helper()
	if !slices.ContainsFunc(out.Recordings, func(r transcript.Recording) bool { return len(r.Words) > 0 }) {
		return new(transcript.Transcript)
	}
	format := "ctm"
	if slices.ContainsFunc(out.Recordings, func(r transcript.Recording) bool { return !r.Timed && len(r.Words) > 0 }) {
		format = "json" // it holds recordings with and without times
	}
	var file bytes.Buffer
	if err := transcript.Write(&file, out, format); err != nil {
		t.Fatal(err)
	}
	read, err := transcript.Parse("combined", &file, transcript.ReadOptions{Format: format})
	if err != nil {
		t.Fatal(err)
	}
	return read
}

// A Trial is a prepared search. Its methods fail the test on any error.
type Trial struct {
	Method *method.Method
	Task   *method.Task
	Search method.Search
	// Grid leaves out the points that the axes' Used and Allowed rule out.
	Grid *search.Grid

	t testing.TB
}

// Prepare prepares task.
func Prepare(t testing.TB, m *method.Method, task *method.Task) *Trial {
	t.Helper()
	prepared, err := m.Prepare(t.Context(), task)
	if err != nil {
		t.Fatal(err)
	}
	var dimensions []search.Dimension
	for i, axis := range m.Axes(task.Train.Systems) {
		dimensions = append(dimensions, search.Dimension{
			Axis: task.Axes[i], Costly: axis.Costly, Selector: axis.Selector,
			Narrow: func(selectors grid.Point) []grid.Value {
				if axis.Used != nil && !axis.Used(selectors) {
					return axis.Default[:1]
				}
				return slices.DeleteFunc(slices.Clone(task.Axes[i].Values), func(v grid.Value) bool {
					return axis.Allowed != nil && !axis.Allowed(selectors, v)
				})
			},
		})
	}
	return &Trial{m, task, prepared, search.NewGrid(dimensions...), t}
}

// Rows returns the counts of every point on the whole training split.
func (r *Trial) Rows() []score.Counts {
	r.t.Helper()
	rows := make([]score.Counts, r.Grid.Size())
	r.count(grid.Range{To: r.Grid.Size()}, 0, 1, rows)
	return rows
}

// count adds the counts of points on every stride-th recording to rows.
func (r *Trial) count(points grid.Range, first, stride int, rows []score.Counts) {
	r.t.Helper()
	var recordings []int
	for i := first; i < len(r.Task.Train.Recordings); i += stride {
		recordings = append(recordings, i)
	}
	if err := r.Search.Count(r.t.Context(), r.Grid.Blocks(points), recordings, rows[points.From:points.To]); err != nil {
		r.t.Fatal(err)
	}
}

// Best returns the first point with the fewest errors, and its counts.
func (r *Trial) Best() (grid.Point, score.Counts) {
	r.t.Helper()
	rows := r.Rows()
	best := slices.MinFunc(rows, func(a, b score.Counts) int { return cmp.Compare(a.Errors(), b.Errors()) })
	return r.Grid.Point(int64(slices.Index(rows, best))), best
}

// Open fits p and opens the settings that train would store.
func (r *Trial) Open(p grid.Point) (method.Combiner, *method.Fitted) {
	r.t.Helper()
	fitted, err := r.Search.Fit(r.t.Context(), p)
	if err != nil {
		r.t.Fatal(err)
	}
	combiner, err := r.Method.Open(&method.Settings{Systems: r.Task.Train.Systems, Point: p, Ranking: r.Task.Ranking, Models: fitted.Models})
	if err != nil {
		r.t.Fatal(err)
	}
	return combiner, fitted
}

// Combine returns the output on data at p, made without its references.
func (r *Trial) Combine(p grid.Point, data *method.Data) *transcript.Transcript {
	r.t.Helper()
	combiner, _ := r.Open(p)
	out, err := combiner.Combine(r.t.Context(), Unseen(data))
	if err != nil {
		r.t.Fatal(err)
	}
	return out
}

// Score returns what combine at p, then score, gives on data.
func (r *Trial) Score(p grid.Point, data *method.Data) score.Counts {
	r.t.Helper()
	return Score(r.t, data, roundTrip(r.t, r.Combine(p, data)))
}

// CheckRows fails unless every row equals combine then score (or, where rows
// are cross-validated, the score of Fitted.HeldOut), however the work is cut.
func (r *Trial) CheckRows() {
	r.t.Helper()
	rows, size := r.Rows(), r.Grid.Size()
	again := make([]score.Counts, size)
	for _, points := range []grid.Range{{From: size / 3, To: size - size/7}, {To: size / 3}, {From: size - size/7, To: size}} {
		r.count(points, 1, 2, again)
		r.count(points, 0, 2, again)
	}
	for i, row := range rows {
		p := r.Grid.Point(int64(i))
		if again[i] != row {
			r.t.Fatalf("at %v the row is %+v, but %+v when the work is cut", p, row, again[i])
		}
		_, fitted := r.Open(p)
		out := fitted.HeldOut
		if out == nil {
			out = r.Combine(p, r.Task.Train)
		}
		if want := Score(r.t, r.Task.Train, roundTrip(r.t, out)); row != want {
			r.t.Fatalf("at %v the row is %+v, but combine then score gives %+v", p, row, want)
		}
	}
}

package rover

import (
	"testing"

	"github.com/rovertune/rovertune/grid"
	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/internal/score"
	mt "github.com/rovertune/rovertune/internal/testkit/methodtest"
)

// fullGrid has 30,603 points.
var fullGrid = []grid.Axis{mt.Names("vote", "average", "maximum", "share"), mt.Steps("null_conf", 100), mt.Steps("alpha", 100)}

func TestSixSystemsTunedOnTrainGiveSevenPercentOnDev(t *testing.T) {
	r := trial(t, mt.Earnings(t, "train", mt.Six...), fullGrid...)
	best, row := r.Best()
	if got := r.Score(best, r.Task.Train); got != row {
		t.Errorf("the best row is %+v, but combine then score gives %+v", row, got)
	}
	dev := r.Score(best, mt.Earnings(t, "dev", mt.Six...))
	t.Logf("%v: train %.2f%%, dev %.2f%%", best, row.WER(), dev.WER())
	if dev.WER() > 7 {
		t.Errorf("dev has %.2f%%", dev.WER())
	}
}

func TestNISTsAlignmentGivesNISTsCounts(t *testing.T) {
	data := mt.BySegment(t, "dev", mt.Three...)
	for _, c := range []struct {
		vote            string
		alpha, nullConf float64
		sub, del, ins   int // of NIST's rover and sclite
	}{
		{"average", 1, 0, 3292, 1497, 1358},
		{"average", 0.5, 0.7, 3350, 1500, 1361},
		{"share", 0.5, 0.7, 3350, 1500, 1361},
		{"maximum", 0.5, 0.7, 3350, 1500, 1361},
		{"average", 0.2, 0.8, 3815, 916, 2972},
		{"share", 0.2, 0.8, 3350, 1500, 1361},
		{"maximum", 0.2, 0.8, 3468, 899, 2978},
	} {
		_, got := trial(t, data, mt.Names("align", "nist"), mt.Names("vote", c.vote), mt.Numbers("alpha", c.alpha), mt.Numbers("null_conf", c.nullConf)).Best()
		if got != (score.Counts{Words: 84163, Sub: c.sub, Del: c.del, Ins: c.ins}) {
			t.Errorf("%+v: got %+v", c, got)
		}
	}
}

// BenchmarkSearch is all that train asks of the method on 2,600 small
// recordings: networks, the full grid, the output and the insight.
func BenchmarkSearch(b *testing.B) {
	m, data := Method, mt.BySegment(b, "dev", mt.Three...)
	task := mt.Task(b, m, data, fullGrid...)
	for b.Loop() {
		task.Train = mt.Unseen(data)
		for i, r := range task.Train.Recordings {
			r.Ref = data.Recordings[i].Ref
		}
		r := mt.Prepare(b, m, task)
		best, _ := r.Best()
		combiner, _ := r.Open(best)
		if _, err := combiner.Combine(b.Context(), task.Train); err != nil {
			b.Fatal(err)
		}
		if _, err := combiner.(method.Inspector).Inspect(b.Context(), task.Train); err != nil {
			b.Fatal(err)
		}
	}
}

// BenchmarkSweep counts the full grid with networks built and memos cold.
func BenchmarkSweep(b *testing.B) {
	for _, c := range []struct {
		name, split string
		systems     []string
	}{{"three", "dev", mt.Three}, {"six", "train", mt.Six}} {
		b.Run(c.name, func(b *testing.B) {
			m := Method
			task := mt.Task(b, m, mt.Earnings(b, c.split, c.systems...), fullGrid...)
			mt.Prepare(b, m, task)
			for b.Loop() {
				mt.Prepare(b, m, task).Rows()
			}
		})
	}
}

// BenchmarkOnePoint is a refining search's step: memos are warm.
func BenchmarkOnePoint(b *testing.B) {
	r := trial(b, mt.Earnings(b, "train", mt.Six...))
	r.Rows()
	for b.Loop() {
		r.Rows()
	}
}

func BenchmarkCombine(b *testing.B) {
	r := trial(b, mt.Earnings(b, "dev", mt.Three...), mt.Numbers("alpha", 0.6))
	combiner, _ := r.Open(r.Grid.Point(0))
	for b.Loop() {
		if _, err := combiner.Combine(b.Context(), r.Task.Train); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkInspect(b *testing.B) {
	r := trial(b, mt.Earnings(b, "dev", mt.Three...), mt.Numbers("alpha", 0.6))
	combiner, _ := r.Open(r.Grid.Point(0))
	for b.Loop() {
		if _, err := combiner.(method.Inspector).Inspect(b.Context(), r.Task.Train); err != nil {
			b.Fatal(err)
		}
	}
}

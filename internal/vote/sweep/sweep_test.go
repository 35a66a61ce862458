package sweep

import (
	"math/rand/v2"
	"testing"

	"github.com/rovertune/rovertune/grid"
	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/internal/score"
	mt "github.com/rovertune/rovertune/internal/testkit/methodtest"
	"github.com/rovertune/rovertune/internal/vote"
	"github.com/rovertune/rovertune/transcript"
)

// A whim is a voter with arbitrary winners, which hold for a few rows and steps.
type whim struct{ seed, rows, steps int }

func (v whim) winner(s *vote.Sheet, slot, row, step int) int {
	hash := scramble(uint64(v.seed<<48 | slot<<32 | row/(1+slot%4)<<16 | step/(1+slot%50)))
	if column := int(hash%uint64(len(s.Order)+1)) - 1; column >= 0 && s.Word(slot, column) != nil {
		return column
	}
	return vote.Nobody
}

func (v whim) Chart(s *vote.Sheet, slot int, c *Chart) {
	for row := range v.rows {
		c.Row(row)
		for step := range v.steps {
			c.Win(step, v.winner(s, slot, row, step))
		}
	}
}

func (v whim) output(data *method.Data, layout vote.Layout, row, step int) *transcript.Transcript {
	out := new(transcript.Transcript)
	for i := range data.Recordings {
		s := vote.Shared(data, i, layout)
		picks := make([]vote.Pick, s.Slots())
		for _, slot := range s.Disputes {
			picks[slot].Column = v.winner(s, int(slot), row, step)
		}
		out.Recordings = append(out.Recordings, vote.Output(s, picks))
	}
	return out
}

func newSweep(t *testing.T, data *method.Data, axes ...grid.Axis) *Sweep {
	s, err := New(t.Context(), &method.Task{Train: data, Axes: axes})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestAnyVoterIsCountedAsIfPointByPoint(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	layouts := []vote.Layout{vote.NewLayout("profile", []int{0, 1, 2}), vote.NewLayout("time", []int{2, 0})}
	for seed := range 12 {
		data := mt.Random(uint64(seed), mt.Options{Recordings: 2, Timing: mt.Timing(seed % 3)})
		s := newSweep(t, data)
		if seed%2 == 1 {
			s.caches.pinned[0].freeBytes.Store(300) // count caches are dropped all the time
		}
		var planes []Plane
		var want []score.Counts
		for i := range 3 {
			v := whim{seed + i, 1 + random.IntN(5), []int{1, 7, 130}[(seed+i)%3]}
			planes = append(planes, Plane{layouts[i%2], v.rows, v.steps, v})
			for point := range v.rows * v.steps {
				want = append(want, mt.Score(t, data, v.output(data, layouts[i%2], point/v.steps, point%v.steps)))
			}
		}
		got := make([]score.Counts, len(want))
		for range 2 {
			if err := s.Count(t.Context(), planes, []int{0, 1}, got); err != nil {
				t.Fatal(err)
			}
		}
		for i, counts := range want {
			if got[i] != counts.Add(counts) {
				t.Fatalf("seed %d, point %d: two counts added %+v, want twice %+v", seed, i, got[i], counts)
			}
		}
		if freeBytes := s.caches.pinned[0].freeBytes.Load(); freeBytes < 0 {
			t.Errorf("the count caches are %d bytes over their budget", -freeBytes)
		}
	}
}

func TestManyOrdersKeepFewNetworks(t *testing.T) {
	orders := mt.Names(vote.OrderAxis, "a>b>c", "a>c>b", "b>a>c", "b>c>a", "c>a>b", "c>b>a")
	s := newSweep(t, mt.Random(1, mt.Options{}), orders)
	for _, order := range orders.Values {
		rules, err := s.Setup.Rules(grid.Point{{Axis: vote.OrderAxis, Value: order}})
		if err != nil {
			t.Fatal(err)
		}
		if err := s.Count(t.Context(), []Plane{{rules.Layout, 1, 1, whim{0, 1, 1}}}, []int{0}, make([]score.Counts, 1)); err != nil {
			t.Fatal(err)
		}
	}
	if kept := len(s.caches.pinned) + len(s.caches.recent); kept != leastRecent {
		t.Errorf("%d layouts are kept", kept)
	}
}

func TestAFullMemoStartsAfresh(t *testing.T) {
	m := countCache{entries: make([]entry, leastEntries)}
	for i := range int32(2 * mostEntries) {
		m.store(fingerprintOf(i, 1), packedCounts{sub: i})
		if e := m.find(fingerprintOf(i, 1)); m.used > 0 && e.counts.sub != i {
			t.Fatalf("output %d has %+v", i, e.counts)
		}
	}
	if len(m.entries) != mostEntries || m.find(fingerprintOf(0, 1)).output != (fingerprint{}) {
		t.Errorf("%d entries, %d used", len(m.entries), m.used)
	}
}

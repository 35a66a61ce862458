package report

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/rovertune/rovertune/grid"
	"github.com/rovertune/rovertune/internal/config"
	"github.com/rovertune/rovertune/internal/runfolder"
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/search"
)

func searchOf(t testing.TB, axes string) *config.Search {
	text := "data.ref = 'ref'\nsystem = [{name='a', hyp='a'}, {name='b', hyp='b'}, {name='c', hyp='c'}]\n[[search]]\nmethod = 'rover'\n"
	c, err := config.Parse(runfolder.Source{Text: text + axes})
	if err != nil {
		t.Fatal(err)
	}
	return c.Searches[0]
}

// randomRuns is a table with runs of equal counts, some of which are missing.
func randomRuns(space search.Space, seed uint64, longest int64, gaps bool) search.Table {
	return search.Table{Space: space, Scan: func(visit func(grid.Range, score.Counts)) error {
		random := rand.New(rand.NewPCG(seed, 0))
		for at := int64(0); at < space.Size(); {
			end := min(at+1+random.Int64N(longest), space.Size())
			if errors := 1000 + random.IntN(900_000); !gaps || at == 0 || random.IntN(3) > 0 {
				visit(grid.Range{From: at, To: end}, score.Counts{Words: 1_000_000, Sub: errors})
			}
			at = end
		}
		return nil
	}}
}

func project(t testing.TB, s *config.Search, table search.Table, budget int) (*search.Result, *heatMap) {
	counted, err := search.NewResult(table, false)
	if err != nil {
		t.Fatal(err)
	}
	m, err := newHeatMap(s, counted, budget)
	if err != nil {
		t.Fatal(err)
	}
	return counted, m
}

// labelledBin finds a point's bin the way a reader does: by the labels.
func labelledBin(s *config.Search, axis mapAxis, p grid.Point) int {
	place := slices.IndexFunc(s.Axes, func(a config.Axis) bool { return a.Name == axis.Name })
	if place < 0 {
		return 0
	}
	if used := s.Axes[place].Used; used != nil && !used(p) {
		return slices.Index(axis.From, "unused")
	}
	bin := -1
	for _, v := range s.Axes[place].Values {
		if bin+1 < len(axis.From) && v.String() == axis.From[bin+1] {
			bin++
		}
		if v == p[place].Value {
			break
		}
	}
	return bin
}

func TestEachCellHoldsTheLeastOverTheOtherAxes(t *testing.T) {
	for i, axes := range []string{
		"alpha = {from=0, to=1, step=0.1}",
		"vote = ['share', 'average']",
		"order = 'all'\nvote = ['share', 'frequency', 'average']",
		"vote = ['share', 'frequency', 'average']\nnull_conf = [0, 0.3, 0.5]\nalpha = {from=0, to=1, step=0.05}",
		"order = 'all'\nweights.b = [0, 1, 2]\ncalibrate = [true, false]\nmissing_conf = [0.2, 0.4]\nnull_conf = {from=0, to=1, step=0.125}",
		"strategy = 'refine'\nvote = ['share', 'frequency', 'average']\nnull_conf = {from=0, to=1, step=0.01}\nalpha = {from=0, to=1, step=0.01}",
	} {
		s := searchOf(t, axes)
		for seed := range uint64(8) {
			var space search.Space = s.Grid
			if s.Refine {
				space = search.NewRefiner(s.Grid, 0, 1000, int64(seed)).Next()
			}
			counted, m := project(t, s, randomRuns(space, seed, 1+int64(seed*seed), seed%2 == 1), []int{maxCells, 60}[seed/4])
			for j, fast := range m.Axes {
				if want := labelledBin(s, fast, counted.Best); fast.Best != want {
					t.Fatalf("grid %d, seed %d: the best %s is in bin %d, not %d", i, seed, fast.Name, want, fast.Best)
				}
				for k, slow := range m.Axes[:j] {
					want := slices.Repeat(cells{-1}, len(slow.From)*len(fast.From))
					counted.Scan(func(r grid.Range, c score.Counts) {
						for at := r.From; at < r.To; at++ {
							p, excess := space.Point(at), int32(c.Errors()-counted.Counts.Errors())
							if cell := &want[labelledBin(s, slow, p)*len(fast.From)+labelledBin(s, fast, p)]; *cell < 0 || excess < *cell {
								*cell = excess
							}
						}
					})
					if !slices.Equal(m.Planes[j][k], want) {
						t.Fatalf("grid %d, seed %d, %s by %s:\n got %v\nwant %v", i, seed, slow.Name, fast.Name, m.Planes[j][k], want)
					}
				}
			}
		}
	}
}

func TestASinglePointHasNoHeatMap(t *testing.T) {
	s := searchOf(t, "")
	if _, m := project(t, s, randomRuns(s.Grid, 1, 1, false), maxCells); m != nil {
		t.Errorf("got %+v", m)
	}
}

func TestTheWidestAxesAreShownFirst(t *testing.T) {
	s := searchOf(t, "vote = ['share', 'average']\nmissing_conf = [0, 0.1, 0.2, 0.3]\nnull_conf = [0, 1]\nalpha = [0, 0.5, 1]")
	_, m := project(t, s, randomRuns(s.Grid, 1, 1, false), maxCells)
	if x, y := m.Axes[m.X].Name, m.Axes[m.Y].Name; x != "missing_conf" || y != "alpha" {
		t.Errorf("got %s by %s", x, y)
	}
}

// Noise with six digits a cell is the most that the planes can take up.
func TestPlanesStaySmallOnAnyGrid(t *testing.T) {
	const fine = "{from=0, to=1, step=0.001}"
	for _, axes := range []string{
		"alpha = {from=0, to=1, step=0.000001}",
		fmt.Sprintf("alpha = %s\nnull_conf = %[1]s", fine),
		fmt.Sprintf("strategy = 'refine'\nweights = %s\nalpha = %[1]s\nnull_conf = %[1]s\nmissing_conf = %[1]s", fine),
	} {
		s := searchOf(t, axes)
		var space search.Space = s.Grid
		if s.Refine {
			space = search.NewRefiner(s.Grid, 0, 60_000, 1).Next()
		}
		_, m := project(t, s, randomRuns(space, 1, 3, false), maxCells)
		if text, err := json.Marshal(m); err != nil || len(text) > 2<<20 {
			t.Errorf("%s: %d bytes, %v", strings.Fields(axes), len(text), err)
		}
	}
}

func BenchmarkHeatMapOfAMillionPoints(b *testing.B) {
	s := searchOf(b, "missing_conf = {from=0, to=1, step=0.01}\nnull_conf = {from=0, to=1, step=0.01}\nalpha = {from=0, to=1, step=0.01}")
	counted, _ := project(b, s, randomRuns(s.Grid, 1, 10, false), maxCells)
	b.ReportAllocs()
	for b.Loop() {
		if _, err := newHeatMap(s, counted, maxCells); err != nil {
			b.Fatal(err)
		}
	}
}

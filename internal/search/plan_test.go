package search

import (
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/rovertune/rovertune/grid"
	"github.com/rovertune/rovertune/internal/testkit/testenv"
)

func axis(name string, n int, costly bool) Dimension {
	d := Dimension{Axis: grid.Axis{Name: name}, Costly: costly}
	for i := range n {
		d.Values = append(d.Values, grid.Number(float64(i)))
	}
	return d
}

// dearer makes each window cost more than the one before.
func dearer(setup time.Duration) func(grid.Point) (time.Duration, time.Duration) {
	return func(p grid.Point) (time.Duration, time.Duration) {
		return setup, time.Duration(1+p.Get("window").Int()) * time.Millisecond
	}
}

func TestShardsAndChunksCoverEachPointOnce(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		size := rapid.IntRange(1, 12)
		g := NewGrid(axis("window", size.Draw(t, "windows"), true), axis("k", size.Draw(t, "ks"), false), axis("beta", size.Draw(t, "betas"), false))
		p := NewPlan(g, 1, dearer(time.Duration(rapid.IntRange(0, 500).Draw(t, "setup"))*time.Millisecond))
		budget, at := rapid.Float64Range(0, 1).Draw(t, "budget"), int64(0)
		for _, shard := range p.Shards(rapid.IntRange(1, 40).Draw(t, "shards")) {
			if shard.From != at || shard.Len() < 0 {
				t.Fatalf("shard %+v follows %d", shard, at)
			}
			for at < shard.To {
				chunk := p.Chunk(grid.Range{From: at, To: shard.To}, budget)
				if chunk.From != at || chunk.Len() <= 0 || chunk.To > shard.To {
					t.Fatalf("chunk %+v at %d of %+v", chunk, at, shard)
				}
				at = chunk.To
			}
		}
		if at != g.Size() {
			t.Fatalf("%d of %d points are covered", at, g.Size())
		}
	})
}

func TestShardsAreBalancedByCostNotByPoints(t *testing.T) {
	p := NewPlan(NewGrid(axis("window", 10, true), axis("beta", 1000, false)), 1, dearer(0))
	shards := p.Shards(7)
	share := p.Cost(shards...) / 7
	for _, shard := range shards {
		if cost := p.Cost(shard); cost < 0.8*share || cost > 1.2*share {
			t.Errorf("shard %v costs %.1f s, and a fair share is %.1f s", shard, cost, share)
		}
	}
	if shards[0].Len() < 3*shards[6].Len() {
		t.Errorf("the cheap shard has %d points, and the dear one %d", shards[0].Len(), shards[6].Len())
	}
}

func TestShardsAreCutAlongCostlyAxes(t *testing.T) {
	p := NewPlan(NewGrid(axis("window", 10, true), axis("beta", 100, false)), 1, dearer(time.Minute))
	for _, shard := range p.Shards(4) {
		if shard.From%100 != 0 || shard.Len() == 0 {
			t.Errorf("shard %v splits a window's points, or has none", shard)
		}
	}
}

package lattice_test

import (
	"bytes"
	"encoding/gob"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/rovertune/rovertune/internal/testkit/latticetest"
	"github.com/rovertune/rovertune/lattice"
)

const tolerance = 1e-9

func eachRandom(do func(random *rand.Rand, l *lattice.Lattice, scores []float64)) {
	random := rand.New(rand.NewPCG(4, 4))
	for range 500 {
		l := latticetest.Small(random)
		l.WordPenalty = random.NormFloat64()
		do(random, l, l.Scores(nil, l.LMScale, l.WordPenalty))
	}
}

func TestPosteriorsEqualThoseOfAListOfAllPaths(t *testing.T) {
	eachRandom(func(random *rand.Rand, l *lattice.Lattice, scores []float64) {
		scale := 0.2 + 5*random.Float64()
		paths := latticetest.Paths(l)
		want := make([]float64, len(l.Arcs))
		for k, p := range latticetest.Posteriors(l, paths, scale) {
			for _, i := range paths[k] {
				want[i] += p
			}
		}
		for i, p := range l.Posteriors(nil, scores, scale) {
			if !(math.Abs(p-want[i]) < tolerance) {
				t.Fatalf("arc %d of %+v: %g, want %g", i, l, p, want[i])
			}
		}
	})
}

func TestPosteriorsSumToOneInEveryFrameOfAUnion(t *testing.T) {
	eachRandom(func(random *rand.Rand, l *lattice.Lattice, scores []float64) {
		other := latticetest.Small(random)
		for i := range other.Arcs {
			other.Arcs[i].Acoustic *= 1e7 // far past what a probability can hold
			other.Arcs[i].Word = int32(random.IntN(len(other.Words)))
		}
		u, err := lattice.NewUnion([]*lattice.Lattice{l, nil, other})
		if err != nil {
			t.Fatal(err)
		}
		g := u.Graph
		checkShape(t, g)
		posteriors := [][]float64{l.Posteriors(nil, scores, 2), nil, other.Posteriors(nil, other.Scores(nil, 1, 0), 1)}
		merged := u.Merge(nil, posteriors, []float64{0.25, 9, 0.75})
		for at := g.Times[0]; at < g.Times[len(g.Times)-1]; at += lattice.Frame {
			sum := 0.0
			for i, a := range g.Arcs {
				if g.Times[a.From] <= at && at < g.Times[a.To] {
					sum += merged[i]
				}
			}
			if !(math.Abs(sum-1) < tolerance) {
				t.Fatalf("at %v the posteriors sum to %g", at, sum)
			}
		}
		for i, a := range other.Arcs {
			if !lattice.IsSilence(other.Words[a.Word]) && u.Into[2][i] < 0 {
				t.Fatalf("the word of arc %d was lost", i)
			}
		}
	})
}

func TestUnionLetsAPathChangeSystemAtASharedTime(t *testing.T) {
	a := one(t, "I=0 t=0\nI=1 t=.2\nI=2 t=.4\nI=3 t=.5\nJ=0 S=0 E=1 W=the\nJ=1 S=1 E=2 W=cat\nJ=2 S=2 E=3 W=Sat")
	b := one(t, "I=0 t=0\nI=1 t=.2\nI=2 t=.4\nI=3 t=.5\nI=4 t=.6\nJ=0 S=0 E=1 W=a\nJ=1 S=1 E=2 W=hat\nJ=2 S=2 E=3 W=sat\nJ=3 S=3 E=4 W=</s>")
	u, err := lattice.NewUnion([]*lattice.Lattice{a, b})
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, path := range latticetest.Paths(u.Graph) {
		got = append(got, spoken(u.Graph, path))
	}
	if diff := cmp.Diff([]string{"the cat Sat", "the hat Sat", "a cat Sat", "a hat Sat"}, got); diff != "" {
		t.Error(diff)
	}
	if _, err := lattice.NewUnion([]*lattice.Lattice{one(t, "I=0\nI=1\nJ=0 S=0 E=1 W=a")}); err == nil || !strings.Contains(err.Error(), "no times") {
		t.Errorf("a lattice without times gave %v", err)
	}
}

func TestBestPathsAreTheBestOfAllDifferentWordSequences(t *testing.T) {
	eachRandom(func(_ *rand.Rand, l *lattice.Lattice, scores []float64) {
		paths := latticetest.Paths(l)
		slices.SortFunc(paths, func(a, b []int32) int {
			return int(math.Copysign(1, latticetest.Score(l, b)-latticetest.Score(l, a)))
		})
		if got := l.BestPath(nil, scores); !slices.Equal(got, paths[0]) {
			t.Fatalf("best path %v, want %v", got, paths[0])
		}
		seen := map[string]bool{}
		paths = slices.DeleteFunc(paths, func(path []int32) bool {
			words := strings.ToLower(spoken(l, path))
			defer func() { seen[words] = true }()
			return seen[words]
		})
		got := l.NBest(scores, 12)
		if len(got) != min(12, len(paths)) {
			t.Fatalf("%d paths of %d", len(got), len(paths))
		}
		for k, path := range got {
			if !slices.Equal(path.Arcs, paths[k]) || math.Abs(path.Score-latticetest.Score(l, paths[k])) > tolerance {
				t.Fatalf("path %d is %v, want %v", k, path, paths[k])
			}
		}
	})
}

func TestNBestDoesNotListTheRepeatsOfOneSequence(t *testing.T) {
	l := &lattice.Lattice{Words: []string{"", "a"}, Times: make([]time.Duration, 201)}
	for n := range int32(200) { // 2^200 paths of equal score
		l.Arcs = append(l.Arcs, lattice.Arc{From: n, To: n + 1, Word: 1}, lattice.Arc{From: n, To: n + 1, Word: 1})
	}
	if paths := l.NBest(l.Scores(nil, 1, 0), 10); len(paths) != 1 {
		t.Errorf("%d sequences, want 1", len(paths))
	}
}

func TestPruneKeepsTheBestPathAndThoseOfLikelyArcs(t *testing.T) {
	eachRandom(func(random *rand.Rand, l *lattice.Lattice, scores []float64) {
		posteriors := l.Posteriors(nil, scores, 1)
		threshold := random.Float64()
		best := l.BestPath(nil, scores)
		var want, got []float64
		for _, path := range latticetest.Paths(l) {
			if !slices.ContainsFunc(path, func(i int32) bool { return posteriors[i] < threshold && !slices.Contains(best, i) }) {
				want = append(want, latticetest.Score(l, path))
			}
		}
		pruned := l.Prune(posteriors, threshold)
		checkShape(t, pruned)
		for _, path := range latticetest.Paths(pruned) {
			got = append(got, latticetest.Score(pruned, path))
		}
		if !slices.Equal(got, want) {
			t.Fatalf("paths scored %v are left, want %v", got, want)
		}
	})
}

func TestALatticeSurvivesSLFAndGob(t *testing.T) {
	l := one(t, `UTTERANCE="two words"
lmscale=12.5 wdpenalty=-0.1
I=0 t=0.01
I=1 t=0.333
I=2 t=1234.5678
J=0 S=0 E=1 W=\'em v=2 a=-1e-7 l=-0.1 p=0.25 d=:a:,0.1:m,0.223:
J=1 S=0 E=1 W="new york\\" a=-123456.789 p=0.75
J=2 S=1 E=2 p=1
`)
	var text, binary bytes.Buffer
	if err := lattice.WriteSLF(&text, l); err != nil {
		t.Fatal(err)
	}
	again := one(t, text.String())
	again.Path = l.Path
	if diff := cmp.Diff(l, again); diff != "" {
		t.Errorf("through SLF: %s", diff)
	}
	var decoded lattice.Lattice
	if err := gob.NewEncoder(&binary).Encode(l); err != nil {
		t.Fatal(err)
	}
	if err := gob.NewDecoder(&binary).Decode(&decoded); err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(l, &decoded); diff != "" {
		t.Errorf("through gob: %s", diff)
	}
}

package speaker

import (
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/rovertune/rovertune/internal/score/align"
	"github.com/rovertune/rovertune/internal/testkit/testenv"
	"github.com/rovertune/rovertune/internal/words/vocab"
)

// fullTable counts the errors of the alignment that the package promises.
func fullTable(ref, hyp Stream) align.Counts {
	above := make([]align.Counts, len(hyp.IDs)+1)
	for j := range above {
		above[j].Ins = j
	}
	row := make([]align.Counts, len(above))
	for i, id := range ref.IDs {
		deletion := align.Counts{Words: 1, Del: 1}
		row[0] = above[0].Add(deletion)
		for j, other := range hyp.IDs {
			best := row[j].Add(align.Counts{Ins: 1})
			if c := above[j+1].Add(deletion); c.Errors() < best.Errors() {
				best = c
			}
			paired := above[j].Add(align.Counts{Words: 1})
			if id != other {
				paired.Sub++
			}
			if paired.Errors() < best.Errors() && (ref.Spans == nil || ref.Spans[i].overlaps(hyp.Spans[j])) {
				best = paired
			}
			row[j+1] = best
		}
		above, row = row, above
	}
	return above[len(hyp.IDs)]
}

// randomStream has no times if width is negative. Its times go back now and then.
func randomStream(random *rand.Rand, words int, width float64) (s Stream) {
	for i := range words {
		s.IDs = append(s.IDs, vocab.ID(1+random.IntN(4)))
		if width >= 0 {
			start := float64(i + random.IntN(6))
			s.Spans = append(s.Spans, Span{start - width, start + width + float64(random.IntN(2))})
		}
	}
	return s
}

func checkAlignment(t interface{ Fatalf(string, ...any) }, a *Aligner, ref, hyp Stream) {
	want := fullTable(ref, hyp)
	if got := a.Distance(ref, hyp); got != want.Errors() {
		t.Fatalf("the distance is %d, want %d", got, want.Errors())
	}
	if got := align.Count(a.Align(ref, hyp)); got != want {
		t.Fatalf("the alignment has %+v, want %+v", got, want)
	}
}

func TestAlignmentEqualsTheFullTable(t *testing.T) {
	var a Aligner
	testenv.Property(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		for _, width := range []float64{-1, 0, 2, 500} {
			checkAlignment(t, &a, randomStream(random, random.IntN(200), min(width, 0)), randomStream(random, random.IntN(200), width))
		}
	})
}

func TestLongStreamsAreAlignedInGroups(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for _, width := range []float64{-1, 3000} {
		checkAlignment(t, new(Aligner), randomStream(random, 3100, min(width, 0)), randomStream(random, 3000, width))
	}
}

// bestSum tries every way to give rows their columns.
func bestSum(gains [][]int, taken uint) int {
	if len(gains) == 0 {
		return 0
	}
	best := bestSum(gains[1:], taken)
	for column, gain := range gains[0] {
		if taken>>column&1 == 0 {
			best = max(best, gain+bestSum(gains[1:], taken|1<<column))
		}
	}
	return best
}

func TestAssignFindsTheLargestSum(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		columns := rapid.IntRange(0, 6).Draw(t, "columns")
		gains := rapid.SliceOfN(rapid.SliceOfN(rapid.IntRange(0, 20), columns, columns), 0, 6).Draw(t, "gains")
		sum := 0
		var taken []int
		for row, column := range Assign(gains) {
			if slices.Contains(taken, column) {
				t.Fatalf("column %d is given twice", column)
			}
			if column != Nobody {
				sum += gains[row][column]
				taken = append(taken, column)
			}
		}
		if want := bestSum(gains, 0); sum != want || len(taken) != min(columns, len(gains)) {
			t.Fatalf("%d pairs gain %d, want %d", len(taken), sum, want)
		}
	})
}

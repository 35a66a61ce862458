package ngram

import (
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/rovertune/rovertune/internal/lm/corpus"
	"github.com/rovertune/rovertune/internal/testkit/testenv"
)

func sumAfter(m *Model, h History) float64 {
	sum := 0.0
	for w := Word(1); int(w) < len(m.spellings); w++ {
		sum += math.Exp(m.Next(h, w).LogP)
	}
	return sum
}

func TestAKatzModelSumsToOneAfterEveryHistory(t *testing.T) {
	all := strings.Fields("a <unk> b c </s> d e f g h i j k l m n o p q r s t u v w x y z")
	testenv.Property(t, func(rt *rapid.T) {
		word := rapid.SampledFrom(all[:rapid.IntRange(1, len(all)).Draw(rt, "words")])
		documents := rapid.SliceOfN(rapid.SliceOfN(word, 1, 30), 1, 60).Draw(rt, "documents")
		m, _, err := Estimate(t.Context(), corpus.Documents("text", documents), rapid.IntRange(1, 5).Draw(rt, "order"))
		if err != nil {
			rt.Fatal(err)
		}
		m, err = Decode(m.Encode())
		if err != nil {
			rt.Fatal(err)
		}
		for h := range History(len(m.shorter)) {
			if sum := sumAfter(m, h); !(math.Abs(sum-1) < 1e-5) {
				rt.Fatalf("history %d sums to %g", h, sum)
			}
		}
	})
}

func TestAKatzModelOfRealTextSumsToOne(t *testing.T) {
	m, _, err := Estimate(t.Context(), corpus.File(testenv.Shared(t, "data/arctic/corpus.txt.gz"), "", nil), 3)
	if err != nil {
		t.Fatal(err)
	}
	for h := History(0); int(h) < len(m.shorter); h += 4001 {
		if sum := sumAfter(m, h); int(m.lengths[h]) < m.order && !(math.Abs(sum-1) < 1e-5) {
			t.Fatalf("history %d sums to %g", h, sum)
		}
	}
}

func TestKatzDiscountsMatchAWorkedExample(t *testing.T) {
	// c = 6·10/1000; (2·300/1000 - 0.06)/0.94 and (6·10/20 - 5·0.06)/0.94.
	discounted := discounter([...]float64{0, 1000, 300, 100, 40, 20, 10})
	for count, want := range map[int64]float64{1: 0.574468, 5: 2.872340, 6: 6} {
		if got := discounted(count); math.Abs(got-want) > 1e-6 {
			t.Errorf("%d is discounted to %g, want %g", count, got, want)
		}
	}
}

func TestAnEstimateCountsItsHistories(t *testing.T) {
	documents := [][]string{{"a", "b"}, {"a", "b"}, {"A", "b", "c"}, {"b", "a"}}
	m, _, err := Estimate(t.Context(), corpus.Documents("text", documents), 3)
	if err != nil {
		t.Fatal(err)
	}
	// "a b" was seen three times, twice at the end, and a half is taken from that.
	if got := math.Exp(last(m, "a b </s>", 0).LogP); math.Abs(got-1.5/3) > 1e-6 {
		t.Errorf("P(</s>|a b) = %g, want 0.5", got)
	}
	if h := last(m, "a b", 0).Next; m.counts[h] != 3 || m.counts[m.Start()] != 4 {
		t.Errorf("counts %d and %d, want 3 and 4", m.counts[h], m.counts[m.Start()])
	}
}

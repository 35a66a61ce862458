package oracle

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/agnivade/levenshtein"

	"github.com/rovertune/rovertune/internal/testkit/latticetest"
	"github.com/rovertune/rovertune/internal/words/vocab"
	"github.com/rovertune/rovertune/lattice"
)

func distance(l *lattice.Lattice, path []int32, tokens [][]vocab.ID, ref []vocab.ID) int {
	letters := func(ids []vocab.ID) (text string) {
		for _, id := range ids {
			text += string('a' + rune(id))
		}
		return text
	}
	var hyp string
	for _, i := range path {
		hyp += letters(tokens[l.Arcs[i].Word])
	}
	return levenshtein.ComputeDistance(hyp, letters(ref))
}

func TestThePathIsTheNearestOfAll(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	tokens := [][]vocab.ID{nil, nil, {1}, {2}, {2}, {3, 1, 2}, {4, 2}}
	for range 2000 {
		l := latticetest.Small(random)
		ref := make([]vocab.ID, random.IntN(9))
		for i := range ref {
			ref[i] = vocab.ID(1 + random.IntN(5))
		}
		want, wantScore := 99, 0.0
		for _, path := range latticetest.Paths(l) {
			if d, score := distance(l, path, tokens, ref), latticetest.Score(l, path); d < want || d == want && score > wantScore {
				want, wantScore = d, score
			}
		}
		best, _ := BestPath(l, l.Scores(nil, l.LMScale, l.WordPenalty), tokens, ref)
		if score := latticetest.Score(l, best); distance(l, best, tokens, ref) != want || math.Abs(score-wantScore) > 1e-9 {
			t.Fatalf("the best of the nearest paths scores %g, want %g", score, wantScore)
		}
		if path, errors := Path(l, tokens, ref); errors != want || distance(l, path, tokens, ref) != want {
			t.Fatalf("%d errors on a path with %d, want %d", errors, distance(l, path, tokens, ref), want)
		}
	}
}

func TestANarrowTableStillFollowsALongReference(t *testing.T) {
	const words, wrong = 3000, 300
	random := rand.New(rand.NewPCG(2, 2))
	l := &lattice.Lattice{Times: make([]time.Duration, words+1)}
	var tokens [][]vocab.ID
	for id := range vocab.ID(50) {
		tokens = append(tokens, []vocab.ID{id})
	}
	var ref []vocab.ID
	for n := range int32(words) {
		word := random.Int32N(49)
		l.Arcs = append(l.Arcs, lattice.Arc{From: n, To: n + 1, Word: 49}, lattice.Arc{From: n, To: n + 1, Word: word})
		ref = append(ref, vocab.ID(word))
		if n%(words/wrong) == 0 {
			ref = append(ref, 99)
		}
	}
	if path, errors := search(l, nil, tokens, ref, 32); errors != wrong || distance(l, path, tokens, ref) != wrong {
		t.Errorf("%d errors, want %d", errors, wrong)
	}
}

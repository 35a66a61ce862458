package kneser

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rovertune/rovertune/internal/base/wire"
	"github.com/rovertune/rovertune/internal/words/vocab"
)

var testKind = wire.Kind{Name: "test", Version: 1}

func sample() (*Model, []vocab.Hash) {
	words := []vocab.Hash{Edge}
	for i := range 200 {
		words = append(words, vocab.HashOf(fmt.Sprint(i)))
	}
	random := rand.New(rand.NewPCG(1, 1))
	zipf := rand.NewZipf(random, 1.3, 1, 199)
	var counter Counter
	for range 300 {
		document := make([]vocab.Hash, random.IntN(30))
		for i := range document {
			document[i] = words[1+zipf.Uint64()]
		}
		counter.Add(document)
	}
	return counter.Model(), words
}

func TestProbabilitiesSumToOne(t *testing.T) {
	m, words := sample()
	for _, a := range []vocab.Hash{Edge, words[1], words[50], vocab.HashOf("new")} {
		for _, b := range []vocab.Hash{Edge, words[1], words[2], words[150], vocab.HashOf("new")} {
			unknown, _ := m.Score(a, b, vocab.HashOf("unknown"))
			sum := float64(unseenWords-len(words)) * math.Exp(float64(unknown))
			for _, c := range words {
				logP, _ := m.Score(a, b, c)
				sum += math.Exp(float64(logP))
			}
			// Three costs may add up, each rounded by 1/64.
			if math.Abs(sum-1) > 0.05 {
				t.Errorf("after %x %x they sum to %v", a, b, sum)
			}
		}
	}
}

func TestAWordThatFollowsOnlyOneOtherIsUnlikelyElsewhere(t *testing.T) {
	var counter Counter
	for i := range 20 {
		counter.Add([]vocab.Hash{vocab.HashOf(fmt.Sprint(i)), vocab.HashOf("san"), vocab.HashOf("francisco")})
		counter.Add([]vocab.Hash{vocab.HashOf(fmt.Sprint(i % 5)), vocab.HashOf("glasses")})
	}
	m := counter.Model()
	score := func(b, c string) float32 {
		logP, _ := m.Score(vocab.HashOf("my"), vocab.HashOf(b), vocab.HashOf(c))
		return logP
	}
	if score("reading", "francisco") >= score("reading", "glasses") || score("san", "francisco") < -0.3 {
		t.Error(score("reading", "francisco"), score("reading", "glasses"), score("san", "francisco"))
	}
}

func TestAModelSurvivesItsFile(t *testing.T) {
	full, _ := sample()
	for _, m := range []*Model{full, new(Counter).Model()} {
		out := wire.NewWriter(testKind)
		m.Write(out)
		in, err := wire.NewReader(testKind, out.Finish())
		if err != nil {
			t.Fatal(err)
		}
		if read := Read(in); in.Finish() != nil || read.unknown != m.unknown || !slices.Equal(read.table, m.table) {
			t.Errorf("a model of %d n-grams came back changed: %v", m.size, in.Finish())
		}
	}
}

func TestCrowdedKeysAreRefused(t *testing.T) {
	out := wire.NewWriter(testKind)
	out.Uint(0)
	out.Uint(50_000)
	for range 3 * 50_000 {
		out.Uint(0)
	}
	in, _ := wire.NewReader(testKind, out.Finish())
	Read(in)
	if in.Finish() == nil {
		t.Error("they pass")
	}
}

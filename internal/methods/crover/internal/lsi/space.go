package lsi

import (
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"gonum.org/v1/gonum/blas/gonum"

	"github.com/rovertune/rovertune/internal/lm/corpus"
)

// One is a cosine or a rank of 1.
const One = length * length

// landmarks is how many words, evenly spread over the order of frequency, stand
// for the vocabulary when a cosine is ranked.
const landmarks = 256

// A Space is a model cut to its leading dimensions. It is safe for concurrent
// use. Its results are whole numbers, the same on every machine.
type Space struct {
	model *Model
	dim   int
	// Both are filled as words are met: a transcript has few of the model's.
	vectors []atomic.Pointer[[]float32]
	cosines []atomic.Pointer[[]int32]
	marks   func() [][]float32
}

// Space returns the model's first dim dimensions; dim is at most m.Dim().
func (m *Model) Space(dim int) *Space {
	n := m.Words.Len()
	s := &Space{model: m, dim: dim,
		vectors: make([]atomic.Pointer[[]float32], n), cosines: make([]atomic.Pointer[[]int32], n)}
	s.marks = sync.OnceValue(func() [][]float32 {
		marks := make([][]float32, min(n, landmarks))
		for i := range marks {
			marks[i] = s.vector(corpus.ID(i * n / len(marks)))
		}
		return marks
	})
	return s
}

// vector returns whole numbers that make a vector of the common length, or zeros.
func (s *Space) vector(word corpus.ID) []float32 {
	if v := s.vectors[word].Load(); v != nil {
		return *v
	}
	leading := s.model.vectors[int(word)*s.model.dim:][:s.dim]
	squares := int64(0)
	for _, x := range leading {
		squares += int64(x) * int64(x)
	}
	size := math.Sqrt(float64(max(squares, 1)))
	v := make([]float32, s.dim)
	for i, x := range leading {
		v[i] = float32(math.Round(float64(x) / size * length))
	}
	s.vectors[word].Store(&v)
	return v
}

func dot(a, b []float32) int32 { return int32(gonum.Implementation{}.Sdot(len(a), a, 1, b, 1)) }

// Cosine is the similarity of two known words, from about -One to One (equation 3.10).
func (s *Space) Cosine(a, b corpus.ID) int32 { return dot(s.vector(a), s.vector(b)) }

// Rank is the share of the vocabulary that is no more similar to a than b is,
// from 0 to One. It rises with similarity.
func (s *Space) Rank(a, b corpus.ID) int32 {
	cosines := s.sortedCosines(a)
	below, _ := slices.BinarySearch(cosines, s.Cosine(a, b)+1)
	return int32(int64(below) * One / int64(len(cosines)))
}

// sortedCosines returns the sorted cosines of a word with the landmarks.
func (s *Space) sortedCosines(word corpus.ID) []int32 {
	if l := s.cosines[word].Load(); l != nil {
		return *l
	}
	v, marks := s.vector(word), s.marks()
	cosines := make([]int32, len(marks))
	for i, mark := range marks {
		cosines[i] = dot(v, mark)
	}
	slices.Sort(cosines)
	s.cosines[word].Store(&cosines)
	return cosines
}

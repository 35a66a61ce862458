// Package lsi is latent semantic indexing: words as vectors, from a truncated
// SVD of a log-entropy matrix of words by documents (Abida 2011, 3.4.2).
package lsi

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/rovertune/rovertune/internal/base/exact"
	"github.com/rovertune/rovertune/internal/base/wire"
	"github.com/rovertune/rovertune/internal/lm/corpus"
)

const (
	// MaxDim is the most dimensions that a model may have.
	MaxDim = 1000
	// MaxWords is how many of the most frequent words get a vector.
	MaxWords = 30_000
	// maxCells bounds the matrix: past it, evenly spaced documents stand for all.
	maxCells = 16 << 20
	// length is that of every stored vector. Its square is below 2^24 even after
	// rounding, so every partial sum of a dot product is exact in a float32.
	length = 4000
)

// A Model holds a vector for each word.
type Model struct {
	Words *corpus.Words
	// Warnings say what was left out of the model. They are not stored.
	Warnings []string
	dim      int
	vectors  []int16 // a row a word
}

// Dim is the number of dimensions.
func (m *Model) Dim() int { return m.dim }

// Build decomposes the corpus into dim dimensions.
func Build(ctx context.Context, c *corpus.Corpus, dim int) (*Model, error) {
	terms := min(c.Words.Len(), MaxWords)
	if limit := min(terms, c.Documents, MaxDim); dim < 1 || dim > limit {
		return nil, fmt.Errorf("%s: lsi_dim is %d, but %d documents (one a line) with %d different words allow at most %d; set it in the search",
			c.Name, dim, c.Documents, c.Words.Len(), limit)
	}
	matrix, err := frequencies(ctx, c, terms, maxCells)
	if err != nil {
		return nil, err
	}
	m := &Model{dim: dim}
	if matrix.cols < c.Documents {
		m.Warnings = append(m.Warnings, fmt.Sprintf("%s: LSI uses an even sample of %d of the %d documents", c.Name, matrix.cols, c.Documents))
	}
	weigh(matrix)
	sigma, scaled, err := truncatedSVD(ctx, matrix, min(dim, matrix.cols))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", c.Name, err)
	}
	noise := 1e-7 * sigma[0]
	if rank := floats.Count(func(s float64) bool { return s > noise }, sigma); rank < dim {
		return nil, fmt.Errorf("%s: lsi_dim is %d, but the documents are so alike that they allow at most %d", c.Name, dim, rank)
	}
	var words []string
	for term := range terms {
		row := scaled.RawRowView(term)
		// A word outside the leading dimensions has only rounding noise for a direction.
		if size := math.Sqrt(inner(row, row)); size > noise {
			words = append(words, c.Words.Word(corpus.ID(term)))
			for _, x := range row {
				m.vectors = append(m.vectors, int16(math.Round(x/size*length)))
			}
		}
	}
	m.Words = corpus.NewWords(words)
	return m, nil
}

// frequencies counts the first terms words (rows) in each document (columns).
// Whenever there are more than limit cells, every other document is dropped.
func frequencies(ctx context.Context, c *corpus.Corpus, terms, limit int) (*sparse, error) {
	m := &sparse{cols: terms, starts: []int{0}}
	seen, stride := 0, 1
	var sorted []corpus.ID
	err := c.Each(ctx, func(document []corpus.ID) {
		seen++
		if (seen-1)%stride != 0 {
			return
		}
		sorted = append(sorted[:0], document...)
		slices.Sort(sorted)
		for i, id := range sorted {
			switch {
			case id == corpus.Unknown || int(id) >= terms:
			case i > 0 && id == sorted[i-1]:
				m.values[len(m.values)-1]++
			default:
				m.columns, m.values = append(m.columns, int32(id)), append(m.values, 1)
			}
		}
		m.starts = append(m.starts, len(m.values))
		if len(m.values) > limit && m.rows() > 1 {
			m.keepEvenRows()
			stride *= 2
		}
	})
	return m.transpose(), err
}

// weigh turns each frequency f into log(1+f) · (1 + Σ p log p / log documents),
// where p is a document's share of the word's occurrences (equations 3.7 to 3.9).
func weigh(m *sparse) {
	for term := range m.rows() {
		_, row := m.row(term)
		total, entropy := floats.Sum(row), 0.0
		for _, f := range row {
			entropy -= float64(f / total * exact.Log(f/total))
		}
		global := 1.0
		if m.cols > 1 {
			global -= entropy / exact.Log(float64(m.cols))
		}
		if global < 1e-9 { // spread evenly over all documents
			global = 0
		}
		for i, f := range row {
			row[i] = exact.Log(1+f) * global
		}
	}
}

var fileKind = wire.Kind{Name: "lsi", Version: 1}

// MarshalBinary returns the model's file.
func (m *Model) MarshalBinary() ([]byte, error) {
	out := wire.NewWriter(fileKind)
	m.Words.Write(out)
	out.Uint(uint64(m.dim))
	out.Uint(uint64(len(m.vectors)))
	for _, x := range m.vectors {
		out.Int(int64(x))
	}
	return out.Finish(), nil
}

// UnmarshalBinary reads and checks a model's file.
func (m *Model) UnmarshalBinary(data []byte) error {
	in, err := wire.NewReader(fileKind, data)
	if err != nil {
		return err
	}
	m.Words = corpus.ReadWords(in)
	m.dim = int(in.Uint(MaxDim))
	m.vectors = make([]int16, in.Len(1))
	if m.dim == 0 || len(m.vectors) != m.dim*m.Words.Len() {
		in.Fail("its vectors do not match its words")
	}
	for i := range m.vectors {
		m.vectors[i] = int16(in.Int(length))
	}
	return in.Finish()
}

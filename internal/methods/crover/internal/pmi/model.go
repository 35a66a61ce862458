// Package pmi counts which words occur together, and scores pairs of words by
// their pointwise mutual information (Abida 2011, 3.4.1).
package pmi

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/rovertune/rovertune/internal/base/wire"
	"github.com/rovertune/rovertune/internal/lm/corpus"
	"github.com/rovertune/rovertune/transcript"
)

const (
	// Span is the greatest distance at which two words count as a pair.
	Span = 5
	// MaxPairs caps the adjacent pairs, and again those that lie further apart.
	MaxPairs = 8_000_000
)

// A Model holds the counts of words and of ordered pairs.
type Model struct {
	Words *corpus.Words
	// Warnings say what was left out of the model. They are not stored.
	Warnings []string
	// near holds the pairs 2 to Span apart. Count files have none: it is nil
	// without a text, and adjacent pairs then stand in at every distance.
	adjacent, near *table
}

// Sources are what a model is counted from: a text, count files, or both.
type Sources struct {
	Text   *corpus.Corpus
	Counts []string
	// Encoding is that of the count files, if they are not Unicode.
	Encoding string
	// Normalize is applied to the words of count files; it may be nil.
	Normalize func(*transcript.Recording)
}

// Build counts the sources. The counts of the files add to those of the text.
func Build(ctx context.Context, from Sources) (*Model, error) { return build(ctx, from, MaxPairs) }

func build(ctx context.Context, from Sources, maxPairs int) (*Model, error) {
	m := &Model{adjacent: &table{}}
	names := slices.Clone(from.Counts)
	if text := from.Text; text != nil {
		names = append(names, text.Name)
		m.Words = text.Words
		m.adjacent.words = text.Counts
		m.adjacent.tokens = text.Tokens
	}
	if len(from.Counts) > 0 {
		if err := m.addWordCounts(ctx, from); err != nil {
			return nil, err
		}
	}
	if m.adjacent.tokens == 0 {
		return nil, errors.New("PMI needs a corpus or count files")
	}

	adjacent, near := &counter{limit: maxPairs}, &counter{limit: maxPairs}
	if from.Text != nil {
		if err := m.countText(ctx, from.Text, adjacent, near); err != nil {
			return nil, err
		}
		near.fill(m.near)
	}
	if err := m.addPairCounts(ctx, from, adjacent); err != nil {
		return nil, err
	}
	adjacent.fill(m.adjacent)

	name := strings.Join(names, ", ")
	if floor := max(adjacent.floor, near.floor); floor > 0 {
		m.Warnings = append(m.Warnings, fmt.Sprintf("%s: PMI keeps at most %d pairs of each kind, and dropped some with counts up to %d", name, maxPairs, floor))
	}
	if len(m.adjacent.pairs) == 0 {
		return nil, fmt.Errorf(`%s: no pair of words is counted; PMI needs lines of running text, or counts as "word word count"`, name)
	}
	return m, nil
}

func (m *Model) countText(ctx context.Context, text *corpus.Corpus, adjacent, near *counter) error {
	m.near = &table{tokens: text.Tokens, words: make([]int64, m.Words.Len())}
	// With count files, the model's words are not the text's.
	renumber := make([]corpus.ID, text.Words.Len())
	for id := range renumber {
		renumber[id] = m.Words.Find(text.Words.Word(corpus.ID(id)))
		if renumber[id] != corpus.Unknown {
			m.near.words[renumber[id]] = text.Counts[id]
		}
	}
	var words []corpus.ID
	return text.Each(ctx, func(document []corpus.ID) {
		words = words[:0]
		for i, b := range document {
			if b != corpus.Unknown {
				b = renumber[b]
			}
			words = append(words, b)
			if i > 0 {
				adjacent.add(words[i-1], b, 1)
				for _, a := range words[max(i-Span, 0) : i-1] {
					near.add(a, b, 1)
				}
			}
		}
	})
}

var fileKind = wire.Kind{Name: "pmi", Version: 1}

// MarshalBinary returns the model's file.
func (m *Model) MarshalBinary() ([]byte, error) {
	out := wire.NewWriter(fileKind)
	m.Words.Write(out)
	m.adjacent.write(out)
	if m.near == nil {
		out.Uint(0)
	} else {
		out.Uint(1)
		m.near.write(out)
	}
	return out.Finish(), nil
}

// UnmarshalBinary reads and checks a model's file.
func (m *Model) UnmarshalBinary(data []byte) error {
	in, err := wire.NewReader(fileKind, data)
	if err != nil {
		return err
	}
	*m = Model{Words: corpus.ReadWords(in)}
	m.adjacent = readTable(in, m.Words.Len())
	if in.Uint(1) == 1 {
		m.near = readTable(in, m.Words.Len())
	}
	return in.Finish()
}

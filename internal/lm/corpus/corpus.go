// Package corpus turns background text into documents of word numbers, in
// memory that does not grow with the text.
package corpus

import (
	"context"
	"fmt"

	"github.com/rovertune/rovertune/internal/base/textio"
)

// MaxWords caps the vocabulary: rarer words are Unknown.
const MaxWords = 200_000

type limits struct {
	words   int // in the vocabulary
	tallied int // distinct words counted at one time
	cached  int // tokens of a text that stays in memory
}

// A Corpus is a text and its vocabulary.
type Corpus struct {
	Name  string
	Words *Words
	// Counts holds how often each word occurs.
	Counts []int64
	// Tokens counts running words, unknown ones included.
	Tokens    int64
	Documents int
	Warnings  []string

	source Source
	// A short text is kept, so that it is decoded and normalized only once.
	text []ID
	ends []int
}

// Open reads source once, for its vocabulary. A text without words is an error.
func Open(ctx context.Context, source Source) (*Corpus, error) {
	return open(ctx, source, limits{words: MaxWords, tallied: maxTallied, cached: 16 << 20})
}

func open(ctx context.Context, source Source, limit limits) (*Corpus, error) {
	c := &Corpus{Name: source.Name, source: source}
	seen := newTally(limit.tallied)
	cached := true
	warnings, err := source.Each(ctx, func(words []string) {
		c.Documents++
		c.Tokens += int64(len(words))
		for _, word := range words {
			if id := seen.add(word, 1); cached {
				c.text = append(c.text, id)
			}
		}
		c.ends = append(c.ends, len(c.text))
		cached = c.Tokens <= int64(limit.cached) && seen.floor == 0
		if !cached {
			c.text, c.ends = nil, nil
		}
	})
	if err != nil {
		return nil, err
	}
	if c.Tokens == 0 {
		return nil, textio.Errorf(c.Name, 0, "the corpus has no words")
	}
	c.Warnings = warnings
	c.Words, c.Counts = seen.Commonest(limit.words)
	known := int64(0)
	for _, count := range c.Counts {
		known += count
	}
	if known < c.Tokens {
		c.Warnings = append(c.Warnings, fmt.Sprintf(
			"%s: the vocabulary is capped at the %d most frequent words; %d of %d running words count as unknown",
			c.Name, c.Words.Len(), c.Tokens-known, c.Tokens))
	}
	final := make([]ID, len(seen.words))
	for i, word := range seen.words {
		final[i] = c.Words.Find(word)
	}
	for i, id := range c.text {
		c.text[i] = final[id]
	}
	return c, nil
}

// Each calls visit with every document, in order. visit must neither change
// nor keep the slice.
func (c *Corpus) Each(ctx context.Context, visit func(document []ID)) error {
	if c.text != nil {
		start := 0
		for _, end := range c.ends {
			if ctx.Err() != nil {
				return context.Cause(ctx)
			}
			visit(c.text[start:end])
			start = end
		}
		return nil
	}
	var document []ID
	tokens := int64(0)
	_, err := c.source.Each(ctx, func(words []string) {
		document = document[:0]
		for _, word := range words {
			document = append(document, c.Words.Find(word))
		}
		tokens += int64(len(words))
		visit(document)
	})
	if err == nil && tokens != c.Tokens {
		err = textio.Errorf(c.Name, 0, "had %d words, and %d when read again; a large corpus must be a file that does not change",
			c.Tokens, tokens)
	}
	return err
}

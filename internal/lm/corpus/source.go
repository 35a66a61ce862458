package corpus

import (
	"context"

	"github.com/rovertune/rovertune/internal/base/textio"
	"github.com/rovertune/rovertune/internal/words/vocab"
	"github.com/rovertune/rovertune/transcript"
)

// A Source is text that can be read more than once.
type Source struct {
	// Name stands for the text in messages.
	Name string
	// Each calls visit with the folded words of every document that has any. The
	// slice is reused, and a word that is kept keeps its whole line in memory.
	Each func(ctx context.Context, visit func(words []string)) (warnings []string, err error)
}

// File is a text file with one document a line. encoding may be empty, and normalize nil.
func File(path, encoding string, normalize func(*transcript.Recording)) Source {
	return Source{path, func(ctx context.Context, visit func([]string)) ([]string, error) {
		file, err := textio.Open(path, textio.Options{Encoding: encoding})
		if err != nil {
			return nil, err
		}
		defer file.Close()
		cleaner := Cleaner{Normalize: normalize}
		var words []string
		for file.Scan() {
			if ctx.Err() != nil {
				return nil, context.Cause(ctx)
			}
			words = cleaner.Clean(textio.Fields(words[:0], file.Line()))
			if len(words) > 0 {
				visit(words)
			}
		}
		return file.Warnings(), file.Err()
	}}
}

// Documents is text in memory, already normalized.
func Documents(name string, documents [][]string) Source {
	return Source{name, func(ctx context.Context, visit func([]string)) ([]string, error) {
		var cleaner Cleaner
		var words []string
		for _, document := range documents {
			words = cleaner.Clean(append(words[:0], document...))
			if len(words) > 0 {
				visit(words)
			}
		}
		return nil, context.Cause(ctx)
	}}
}

// A Cleaner spells words the way that they stand in normalized transcripts.
type Cleaner struct {
	Normalize func(*transcript.Recording) // may be nil
	scratch   []transcript.Word
}

// Clean normalizes and folds words in place, and returns what is left.
func (c *Cleaner) Clean(words []string) []string {
	if c.Normalize != nil {
		c.scratch = c.scratch[:0]
		for _, word := range words {
			c.scratch = append(c.scratch, transcript.Word{Text: word})
		}
		line := transcript.Recording{Words: c.scratch}
		c.Normalize(&line)
		words = AppendSpoken(words[:0], line.Words)
	}
	for i, word := range words {
		words[i] = vocab.Fold(word)
	}
	return words
}

// AppendSpoken appends the text of words to dst; of an alternation, the first branch.
func AppendSpoken(dst []string, words []transcript.Word) []string {
	for _, word := range transcript.FirstBranches(words) {
		dst = append(dst, word.Text)
	}
	return dst
}

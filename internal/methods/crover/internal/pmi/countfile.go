package pmi

import (
	"context"
	"fmt"
	"strings"

	"github.com/rovertune/rovertune/internal/lm/corpus"
)

// addWordCounts reads the count files for the first time, and settles the
// vocabulary. Where they count no single words, a word counts half as often as
// it stands in a pair.
func (m *Model) addWordCounts(ctx context.Context, from Sources) error {
	tally, paired := corpus.NewTally(), corpus.NewTally()
	cleaner := corpus.Cleaner{Normalize: from.Normalize}
	var tokens, pairTokens int64
	for _, path := range from.Counts {
		lines, longer := 0, 0
		warnings, err := corpus.ReadCounts(ctx, path, from.Encoding, func(words []string, count int64) {
			lines++
			switch {
			case len(words) == 1:
				for _, word := range cleaner.Clean(words) {
					tally.Add(word, count)
					tokens += count
				}
			case len(words) > 2:
				longer++
			case tokens == 0:
				for _, word := range cleaner.Clean(words) {
					paired.Add(word, count)
					pairTokens += count
				}
			}
		})
		switch {
		case err != nil:
			return err
		case lines == 0:
			return fmt.Errorf("%s: the count file is empty", path)
		case max(tokens, pairTokens) > maxCount/2:
			return fmt.Errorf("%s: the counts add up to more than %d", path, maxCount/2)
		case longer > 0:
			warnings = append(warnings, fmt.Sprintf("%s: PMI does not use the %d lines that count three or more words", path, longer))
		}
		m.Warnings = append(m.Warnings, warnings...)
	}
	name := strings.Join(from.Counts, ", ")
	if tokens == 0 {
		words, counts := paired.Commonest(corpus.MaxWords)
		for id, count := range counts {
			tally.Add(words.Word(corpus.ID(id)), (count+1)/2)
			tokens += (count + 1) / 2
		}
		if tokens == 0 {
			return fmt.Errorf("%s: no word and no pair of words is counted", name)
		}
		m.Warnings = append(m.Warnings, name+`: there are no "word count" lines, so words are counted from the pairs`)
	}
	for id, count := range m.adjacent.words {
		tally.Add(m.Words.Word(corpus.ID(id)), count)
	}
	m.adjacent.tokens += tokens
	m.Words, m.adjacent.words = tally.Commonest(corpus.MaxWords)
	return nil
}

// addPairCounts reads the count files again, for their pairs. Normalization may
// turn a word into several, whose neighbours then make pairs too.
func (m *Model) addPairCounts(ctx context.Context, from Sources, pairs *counter) error {
	cleaner := corpus.Cleaner{Normalize: from.Normalize}
	var first, second []string
	for _, path := range from.Counts {
		unlisted := 0
		add := func(a, b string, count int64) {
			x, y := m.Words.Find(a), m.Words.Find(b)
			pairs.add(x, y, count)
			if x == corpus.Unknown || y == corpus.Unknown {
				unlisted++
			}
		}
		_, err := corpus.ReadCounts(ctx, path, from.Encoding, func(words []string, count int64) {
			first = cleaner.Clean(append(first[:0], words[0]))
			switch len(words) {
			case 1:
				for i := 1; i < len(first); i++ {
					add(first[i-1], first[i], count)
				}
			case 2:
				second = cleaner.Clean(append(second[:0], words[1]))
				if len(first) > 0 && len(second) > 0 {
					add(first[len(first)-1], second[0], count)
				}
			}
		})
		if err != nil {
			return err
		}
		if unlisted > 0 {
			m.Warnings = append(m.Warnings, fmt.Sprintf(
				"%s: left out %d pairs with a word that has no count of its own or is not among the %d most frequent", path, unlisted, corpus.MaxWords))
		}
	}
	return nil
}

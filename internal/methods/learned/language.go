package learned

import (
	"context"
	"fmt"

	"github.com/rovertune/rovertune/internal/base/wire"
	"github.com/rovertune/rovertune/internal/lm/corpus"
	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/internal/methods/learned/internal/kneser"
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/words/vocab"
	"github.com/rovertune/rovertune/transcript"
)

// mostNGrams bounds the corpus's model, at about 50 MB on disk and 700 MB while it is built.
const mostNGrams = 8_000_000

// background returns the n-gram model of the task's corpus, or nil if it has none.
func background(ctx context.Context, task *method.Task) (*kneser.Model, error) {
	if task.Context.Corpus == "" {
		return nil, nil
	}
	kind := wire.Kind{Name: "trigrams", Version: 1}
	type kept struct {
		Model    []byte
		Warnings []string
	}
	k, err := method.Keep(task.Store, kind.Name, func() (kept, error) {
		m, warnings, err := countCorpus(ctx, corpus.File(task.Context.Corpus, task.Context.Encoding, task.Train.Normalize), task.Train.Scoring.Unit, mostNGrams)
		if err != nil {
			return kept{}, err
		}
		out := wire.NewWriter(kind)
		m.Write(out)
		return kept{out.Finish(), warnings}, nil
	})
	if err != nil {
		return nil, err
	}
	for _, warning := range k.Warnings {
		task.Warn(warning)
	}
	in, err := wire.NewReader(kind, k.Model)
	if err != nil {
		return nil, err
	}
	m := kneser.Read(in)
	return m, in.Finish()
}

func countCorpus(ctx context.Context, source corpus.Source, unit string, most int) (*kneser.Model, []string, error) {
	const longestDocument = 1 << 16 // so that one endless line cannot pass the bound
	var counter kneser.Counter
	var document []vocab.Hash
	used, total := 0, 0
	warnings, err := source.Each(ctx, func(words []string) {
		total += len(words)
		for len(words) > 0 && counter.Len() < most {
			n := min(len(words), longestDocument)
			document = appendUnits(document[:0], words[:n], unit)
			counter.Add(document)
			words, used = words[n:], used+n
		}
	})
	switch {
	case err != nil:
		return nil, nil, err
	case total == 0:
		return nil, nil, fmt.Errorf("%s: the corpus has no words", source.Name)
	case used < total:
		warnings = append(warnings, fmt.Sprintf("%s: the learned vote keeps about %d n-grams, so it uses only the first %d of %d words; put the most fitting text first",
			source.Name, most, used, total))
	}
	return counter.Model(), warnings, nil
}

// appendUnits hashes folded words in the unit that the network's slots hold.
func appendUnits(hashes []vocab.Hash, words []string, unit string) []vocab.Hash {
	if unit == "" || unit == "word" {
		for _, word := range words {
			hashes = append(hashes, vocab.HashOf(word))
		}
		return hashes
	}
	line := transcript.Recording{Words: make([]transcript.Word, len(words))}
	for i, word := range words {
		line.Words[i].Text = word
	}
	score.SplitUnits(&line, unit)
	for _, word := range line.Words {
		hashes = append(hashes, vocab.HashOf(vocab.Fold(word.Text)))
	}
	return hashes
}

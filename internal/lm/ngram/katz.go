package ngram

import (
	"context"

	"github.com/rovertune/rovertune/internal/base/exact"
	"github.com/rovertune/rovertune/internal/base/textio"
	"github.com/rovertune/rovertune/internal/lm/corpus"
)

const (
	// reliable is Katz's k: higher counts are not discounted.
	reliable = 5
	// maxEstimated bounds the memory of an estimate to about 3 GB.
	maxEstimated = 40_000_000
)

// Estimate makes a Katz (1987) backoff model, with counts, of a text in which
// each document is a sentence. What Good-Turing discounting takes from the
// unigrams goes to <unk>, so the words of the model sum to 1 after any history.
func Estimate(ctx context.Context, source corpus.Source, order int) (m *Model, warnings []string, err error) {
	text, err := corpus.Open(ctx, source)
	if err != nil {
		return nil, nil, err
	}
	m = newModel(order)
	for id := range corpus.ID(text.Words.Len()) {
		m.addWord(text.Words.Word(id), 0, 0)
	}
	m.closeVocabulary()
	seen, err := m.count(ctx, text)
	if err != nil {
		return nil, nil, err
	}
	m.link(order)
	m.counts = make([]int64, len(m.nodes))
	probabilities := make([]float64, len(m.nodes))
	for length := 1; length <= order; length++ {
		m.estimate(uint8(length), seen, probabilities)
	}
	m.finish()
	m.counts = m.counts[:len(m.shorter)]
	return m, text.Warnings, nil
}

// count adds the text's n-grams, and returns how often each was seen.
func (m *Model) count(ctx context.Context, text *corpus.Corpus) ([]int64, error) {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	seen := make([]int64, len(m.nodes))
	// ends[k] is the node of the last k words.
	ends := make([]History, 0, m.order+1)
	add := func(w Word) {
		if len(ends) <= m.order {
			ends = append(ends, root)
		}
		for k := len(ends) - 1; k > 0; k-- {
			ends[k] = m.extend(ends[k-1], w)
			if int(ends[k]) == len(seen) {
				seen = append(seen, 0)
			}
			seen[ends[k]]++
		}
	}
	err := text.Each(ctx, func(document []corpus.ID) {
		ends = append(ends[:0], root, History(m.start))
		for _, id := range document {
			switch w := Word(id + 1); {
			case id == corpus.Unknown:
				add(m.unknown)
			case w != m.start && w != m.end: // some corpora spell the marks out
				add(w)
			}
		}
		add(m.end)
		if len(m.nodes) > maxEstimated {
			stop(textio.Errorf(text.Name, 0, "has more than the limit of %d different n-grams: estimate a model with SRILM or KenLM, and name it as lm", maxEstimated))
		}
	})
	if ctx.Err() != nil {
		err = context.Cause(ctx)
	}
	return seen, err
}

// followers sums up the words that were seen after one history.
type followers struct {
	words int
	// kept is their discounted count, and below their probability one order lower.
	kept, below float64
}

// estimate sets the probabilities of the n-grams of one length, and the backoff
// weights and counts of their histories:
//
//	P(w|h)     = discounted(count(h w)) / count(h)
//	backoff(h) = (1 - Σ P(w|h)) / (1 - Σ P(w|h without its first word))
func (m *Model) estimate(length uint8, seen []int64, probabilities []float64) {
	var ngrams []History
	var frequencies [reliable + 2]float64
	for n, count := range seen {
		if m.lengths[n] == length && count > 0 {
			ngrams = append(ngrams, History(n))
			if count <= reliable+1 {
				frequencies[count]++
			}
		}
	}
	discounted := discounter(frequencies)
	after := make([]followers, len(m.nodes))
	for _, n := range ngrams {
		h := m.nodes[n].context
		m.counts[h] += seen[n]
		after[h].words++
		after[h].kept += discounted(seen[n])
		after[h].below += probabilities[m.shorter[n]]
	}
	unseen := 0.0                       // what the unigrams leave
	predictable := len(m.spellings) - 2 // all but Lacking and <s>
	for _, n := range ngrams {
		h := m.nodes[n].context
		total, f := float64(m.counts[h]), after[h]
		switch {
		case h != root && f.words == predictable: // no word is left to back off to
			total = f.kept
		case f.kept == total: // nothing was discounted, yet other words can follow
			total++
		}
		probabilities[n] = discounted(seen[n]) / total
		m.nodes[n].probability = float32(exact.Log(probabilities[n]))
		if left := 1 - f.kept/total; h == root {
			unseen = left
		} else if f.words < predictable {
			m.nodes[h].backoff = float32(exact.Log(left / (1 - f.below)))
		}
	}
	if length == 1 {
		probabilities[m.unknown] += unseen
		m.nodes[m.unknown].probability = float32(exact.Log(probabilities[m.unknown]))
		m.nodes[m.start].probability = never
	}
}

// discounter returns Katz's discounted count, given the numbers n[r] of n-grams
// that were seen r times:
//
//	r · (r*/r - c) / (1 - c)    r* = (r+1)·n[r+1]/n[r]    c = (k+1)·n[k+1]/n[1]
//
// It takes the highest k up to 5 at which no count rises or vanishes. A text too
// small for any has a half taken from each count up to 5.
func discounter(n [reliable + 2]float64) func(count int64) float64 {
	var table [reliable + 1]float64
	for k, sound := reliable, false; !sound; k-- {
		sound = true
		c := float64(k+1) * n[k+1] / n[1]
		for r := 1; r <= reliable; r++ {
			switch {
			case k == 1:
				table[r] = float64(r) - 0.5
			case r > k:
				table[r] = float64(r)
			default:
				table[r] = (float64(r+1)*n[r+1]/n[r] - float64(float64(r)*c)) / (1 - c)
				sound = sound && c < 1 && table[r] > 1e-3 && table[r] < float64(r)-1e-3
			}
		}
	}
	return func(count int64) float64 {
		if count > reliable {
			return float64(count)
		}
		return table[count]
	}
}

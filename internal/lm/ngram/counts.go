package ngram

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/rovertune/rovertune/internal/base/textio"
	"github.com/rovertune/rovertune/internal/lm/corpus"
)

// CountFile returns the count file that lies beside an ARPA file, or "". For
// lm.arpa or lm.arpa.gz that is lm.counts or lm.arpa.counts, perhaps gzipped.
func CountFile(arpaPath string) string {
	if arpaPath == "" {
		return ""
	}
	for _, stem := range []string{CountFileName(arpaPath), strings.TrimSuffix(arpaPath, ".gz") + ".counts"} {
		for _, path := range []string{stem, stem + ".gz"} {
			if info, err := os.Stat(path); err == nil && !info.IsDir() && path != arpaPath {
				return path
			}
		}
	}
	return ""
}

// CountFileName is the first name that CountFile tries.
func CountFileName(arpaPath string) string {
	plain := strings.TrimSuffix(arpaPath, ".gz")
	return strings.TrimSuffix(plain, filepath.Ext(plain)) + ".counts"
}

// ReadCounts gives the model the counts of its histories, from files as SRILM's
// ngram-count -write makes them. A history counts what its own line says, or
// what the n-grams that continue it add up to if that is more.
func (m *Model) ReadCounts(ctx context.Context, encoding string, paths ...string) (warnings []string, err error) {
	var own, continued []int64
	add := func(counts []int64, n History, count int64) []int64 {
		counts = append(counts, make([]int64, max(int(n)+1-len(counts), 0))...)
		counts[n] = min(counts[n]+count, corpus.MaxCount)
		return counts
	}
	for _, path := range paths {
		used := 0
		skipped := 0
		firstSkipped := ""
		notes, err := corpus.ReadCounts(ctx, path, encoding, func(words []string, count int64) {
			if len(words) > m.order {
				return
			}
			n := root
			for i, spelling := range words {
				if i > 0 && i == len(words)-1 {
					continued, used = add(continued, n, count), used+1
				}
				w := m.Find(spelling)
				if i == m.order-1 {
					return
				}
				if w == Lacking || len(m.nodes) >= maxNGrams {
					skipped++
					if skipped == 1 {
						firstSkipped = strings.Clone(spelling)
					}
					return
				}
				n = m.extend(n, w)
			}
			own, used = add(own, n, count), used+1
		})
		if err != nil {
			return nil, err
		}
		if used == 0 && m.order > 1 {
			return nil, textio.Errorf(path, 0, "no line counts a history of the language model")
		}
		warnings = append(warnings, notes...)
		if skipped > 0 {
			warnings = append(warnings, fmt.Sprintf("%s: counts with a word that the language model lacks were skipped: %d (first: %s)", path, skipped, firstSkipped))
		}
	}
	m.finish()
	m.counts = make([]int64, len(m.shorter))
	copy(m.counts, own)
	for n, count := range continued {
		m.counts[n] = max(m.counts[n], count)
	}
	return warnings, nil
}

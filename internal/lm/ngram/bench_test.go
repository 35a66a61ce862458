package ngram

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/rovertune/rovertune/internal/base/textio"
)

// writeLargeARPA writes a trigram of five million n-grams. No line shares its
// history with the one before, which is the slowest order to read.
func writeLargeARPA(b *testing.B) string {
	const words, bigrams, trigrams = 200_000, 2_000_000, 2_800_000
	file, err := os.Create(filepath.Join(b.TempDir(), "large.arpa"))
	if err != nil {
		b.Fatal(err)
	}
	defer file.Close()
	out, random := bufio.NewWriter(file), rand.New(rand.NewPCG(1, 1))
	follower := func(word, k int) int { return (word*7919 + k*104729) % words }
	fmt.Fprintf(out, "\\data\\\nngram 1=%d\nngram 2=%d\nngram 3=%d\n\n\\1-grams:\n", words, bigrams, trigrams)
	for w := range words {
		fmt.Fprintf(out, "%.6f\tword%d\t%.6f\n", -6*random.Float64(), w, -random.Float64())
	}
	fmt.Fprint(out, "\n\\2-grams:\n")
	for i := range bigrams {
		first := i * 48271 % words
		fmt.Fprintf(out, "%.6f\tword%d word%d\t%.6f\n", -4*random.Float64(), first, follower(first, i/words), -random.Float64())
	}
	fmt.Fprint(out, "\n\\3-grams:\n")
	for i := range trigrams {
		first, k := i*16807%words, i/words
		second := follower(first, k%10)
		fmt.Fprintf(out, "%.6f\tword%d word%d word%d\n", -2*random.Float64(), first, second, follower(second, k/10))
	}
	fmt.Fprint(out, "\n\\end\\\n")
	if err := out.Flush(); err != nil {
		b.Fatal(err)
	}
	return file.Name()
}

// peak-MB is all that the process has taken from the system, so run it alone.
func BenchmarkReadFiveMillionNGrams(b *testing.B) {
	path := writeLargeARPA(b)
	for b.Loop() {
		m, _, err := ReadARPA(b.Context(), path, textio.Options{})
		if err != nil {
			b.Fatal(err)
		}
		runtime.GC()
		var memory runtime.MemStats
		runtime.ReadMemStats(&memory)
		b.ReportMetric(float64(memory.Sys)/1e6, "peak-MB")
		b.ReportMetric(float64(memory.HeapAlloc)/1e6, "kept-MB")
		runtime.KeepAlive(m)
	}
}

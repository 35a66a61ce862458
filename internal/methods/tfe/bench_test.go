package tfe

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"

	"github.com/rovertune/rovertune/internal/lm/lexicon"
	"github.com/rovertune/rovertune/internal/testkit/latticetest"
	"github.com/rovertune/rovertune/internal/testkit/methodtest"
	"github.com/rovertune/rovertune/lattice"
)

// reportMemory reports what the process has taken from the system, so it tells
// of one benchmark only if that is run alone.
func reportMemory(b *testing.B) {
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	b.ReportMetric(float64(memory.Sys)/1e6, "peak-MB")
}

// BenchmarkThousandPoints reads ARCTIC's three training systems, and counts ten
// posterior scales by a hundred values of tfe_alpha on one goroutine.
func BenchmarkThousandPoints(b *testing.B) {
	for b.Loop() {
		r := trial(b, arctic(b, "train"), "", methodtest.Numbers("posterior_scale", 4, 6, 8, 10, 12, 14, 16, 18, 20, 22), methodtest.Steps("tfe_alpha", 99))
		if rows := r.Rows(); len(rows) != 1000 {
			b.Fatalf("%d points", len(rows))
		}
	}
	reportMemory(b)
}

// BenchmarkLongLattice reads one lattice from SLF and decodes it. The time a link
// should not grow with the size.
func BenchmarkLongLattice(b *testing.B) {
	words, _, err := lexicon.Parse("test", strings.NewReader(testLexicon)) // it lacks the words, so letters stand in
	if err != nil {
		b.Fatal(err)
	}
	for _, links := range []int{100_000, 1_000_000} {
		path := filepath.Join(b.TempDir(), "long.slf")
		write := sync.OnceValue(func() error { // only if this size is run
			file, err := os.Create(path)
			if err != nil {
				return err
			}
			return errors.Join(lattice.WriteSLF(file, latticetest.Long(links)), file.Close())
		})
		for _, rule := range rules {
			b.Run(fmt.Sprintf("%s/%d", rule, links), func(b *testing.B) {
				if err := write(); err != nil {
					b.Fatal(err)
				}
				for b.Loop() {
					lattices, _, err := lattice.Read(path, lattice.ReadOptions{})
					if err != nil {
						b.Fatal(err)
					}
					if chosen, _, err := Decode(lattices, Options{Rule: rule, Alpha: 0.05, Beta: 1, Lexicon: words}); err != nil || len(chosen) == 0 {
						b.Fatal(len(chosen), err)
					}
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*links), "ns/link")
			})
		}
	}
}

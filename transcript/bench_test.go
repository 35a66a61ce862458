package transcript

import (
	"fmt"
	"io"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rovertune/rovertune/internal/testkit/testenv"
)

func longCTM(lines int) string {
	random := rand.New(rand.NewPCG(1, 1))
	words := strings.Fields("the of and to quarter revenue we growth in our million that's")
	var b strings.Builder
	for i := range lines {
		fmt.Fprintf(&b, "43%05d A %.2f 0.%02d %s 0.%02d\n", i/8000, float64(i%8000)*0.37, 10+random.IntN(27), words[random.IntN(len(words))], random.IntN(100))
	}
	return b.String()
}

func TestCTMAllocatesNothingPerLine(t *testing.T) {
	text := longCTM(40_000)
	tr := parse(t, "a.ctm", text)
	if n := testing.AllocsPerRun(1, func() { parse(t, "a.ctm", text) }); n > 4000 {
		t.Errorf("reading makes %v allocations", n)
	}
	if n := testing.AllocsPerRun(1, func() { Write(io.Discard, tr, "ctm") }); n > 100 {
		t.Errorf("writing makes %v allocations", n)
	}
}

func benchmarkRead(b *testing.B, path string) {
	b.ReportAllocs()
	words := 0
	for b.Loop() {
		got, err := Read(path, ReadOptions{})
		if err != nil {
			b.Fatal(err)
		}
		for _, r := range got.Recordings {
			words += len(r.Words)
		}
	}
	b.ReportMetric(float64(b.Elapsed())/float64(words), "ns/word")
}

func BenchmarkReadCTM(b *testing.B) {
	benchmarkRead(b, filepath.Join(folderOf(b, "a.ctm", longCTM(250_000)), "a.ctm"))
}

func BenchmarkReadGzippedCTM(b *testing.B) {
	benchmarkRead(b, testenv.Shared(b, "data/earnings21/train/rev-kaldi.ctm.gz"))
}

func BenchmarkReadSTM(b *testing.B) {
	benchmarkRead(b, testenv.Shared(b, "data/earnings21/train/ref.stm.gz"))
}

func BenchmarkReadNLPFolder(b *testing.B) {
	benchmarkRead(b, testenv.Shared(b, "data/earnings21/published/output/google"))
}

func BenchmarkWriteCTM(b *testing.B) {
	tr := parse(b, "a.ctm", longCTM(250_000))
	b.ReportAllocs()
	for b.Loop() {
		if err := Write(io.Discard, tr, "ctm"); err != nil {
			b.Fatal(err)
		}
	}
}

package transcript

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rovertune/rovertune/internal/testkit/testenv"
	"github.com/rovertune/rovertune/transcript/internal/parquet"
)

// checkDataSet holds a transcript to what testdata/parquet/write.py puts into its rows.
func checkDataSet(t *testing.T, got *Transcript, rows int) {
	t.Helper()
	var want []Recording
	for i := range rows {
		r := Recording{ID: fmt.Sprint("c", i), Columns: []Column{
			{"audio.path", fmt.Sprintf("clips/c%d.wav", i), false},
			{"gender", []string{"female", "male"}[i%2], false},
			{"votes", fmt.Sprint(i - 2), true},
		}}
		if i%5 != 4 {
			r.Words = []Word{{Text: "café"}, {Text: "number"}, {Text: fmt.Sprint(i % 7)}}
		}
		if i%3 != 2 {
			r.Columns = append(r.Columns, Column{"snr", fmt.Sprint(i, ".1"), true})
		}
		r.Columns = append(r.Columns, Column{"duration", fmt.Sprint(i, ".25"), true},
			Column{"price", fmt.Sprintf("%.2f", float64(i-1)/4), true}, Column{"checked", fmt.Sprint(i%3 == 0), true})
		want = append(want, r)
	}
	if diff := cmp.Diff(want, got.Recordings); diff != "" || got.Format != "parquet" || got.Warnings != nil {
		t.Errorf("%s, read as %s with %q: %.2000s", got.Path, got.Format, got.Warnings, diff)
	}
}

// A countingReader counts the bytes that are asked of it.
type countingReader struct {
	io.ReaderAt
	bytes int
}

func (r *countingReader) ReadAt(p []byte, offset int64) (int, error) {
	r.bytes += len(p)
	return r.ReaderAt.ReadAt(p, offset)
}

func TestParquetFromPyarrow(t *testing.T) {
	folder := t.TempDir()
	if out, err := exec.Command(testenv.Python(t, "pyarrow"), "testdata/parquet/write.py", folder).CombinedOutput(); err != nil {
		t.Fatal(string(out), err)
	}
	paths, _ := filepath.Glob(filepath.Join(folder, "same-*"))
	if len(paths) != 13 {
		t.Fatal(paths)
	}
	for _, path := range append(paths, filepath.Join(folder, "audio.parquet")) {
		got, err := Read(path, ReadOptions{Reference: true})
		if err != nil {
			t.Fatal(err)
		}
		checkDataSet(t, got, 300)
	}

	data, _ := os.ReadFile(filepath.Join(folder, "audio.parquet"))
	counter := &countingReader{ReaderAt: bytes.NewReader(data)}
	_, err := parquet.Read(io.NewSectionReader(counter, 0, int64(len(data))), 1<<20)
	if err != nil || counter.bytes > len(data)/100 {
		t.Errorf("read %d of %d bytes: %v", counter.bytes, len(data), err)
	}
	if _, err := parquet.Read(io.NewSectionReader(counter, 0, int64(len(data))), 50_000); err != parquet.ErrTooLarge {
		t.Errorf("past the limit: %v", err)
	}

	if got, err := Read(filepath.Join(folder, "empty.parquet"), ReadOptions{}); err != nil || len(got.Recordings) > 0 {
		t.Errorf("no rows: %v, %v", got, err)
	}
	if _, err := Read(filepath.Join(folder, "brotli.parquet"), ReadOptions{}); err == nil || !strings.Contains(err.Error(), "uses the compression BROTLI") {
		t.Errorf("brotli: %v", err)
	}
	long, err := ReadSystems([]Source{{Path: filepath.Join(folder, "long.parquet")}})
	if err != nil || showSystems(long[0]) != "a = u1: x | u2: y; b = u1: z" {
		t.Errorf("a long table: %v, %v", long, err)
	}
}

func smallParquet(t testing.TB) []byte {
	data, err := os.ReadFile("testdata/parquet/small.parquet")
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestParquetIsReadFromAStreamAndRefusedIfCutOff(t *testing.T) {
	data := smallParquet(t)
	checkDataSet(t, parse(t, "-", string(data)), 5)
	for n := 5; n < len(data); n += 7 {
		if _, err := Parse("in", bytes.NewReader(data[:n]), ReadOptions{}); err == nil || !strings.Contains(err.Error(), "cut off") {
			t.Fatalf("%d bytes: %v", n, err)
		}
	}
	for text, want := range map[string]string{"version https://git-lfs.github.com/spec/v1\n": "LFS pointer", "id,text\na,b\n": "not Parquet"} {
		if _, err := Parse("a.parquet", strings.NewReader(text), ReadOptions{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v", text, err)
		}
	}
}

func TestDamagedParquetTakesLittleMemory(t *testing.T) {
	data := smallParquet(t)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	refused := 0
	for at := range data {
		damaged := bytes.Clone(data)
		copy(damaged[at:], "\xfe\xff\xff\xff\x07") // the largest count
		_, err := parquet.Read(io.NewSectionReader(bytes.NewReader(damaged), 0, int64(len(damaged))), 1<<20)
		if err != nil {
			refused++
		}
	}
	runtime.ReadMemStats(&after)
	if refused < len(data)/10 || after.TotalAlloc-before.TotalAlloc > 1<<30 {
		t.Errorf("%d of %d are refused, in %d bytes", refused, len(data), after.TotalAlloc-before.TotalAlloc)
	}
}

func FuzzParquet(f *testing.F) {
	f.Add(smallParquet(f))
	f.Fuzz(func(t *testing.T, data []byte) {
		got, err := Parse("in", bytes.NewReader(data), ReadOptions{Format: "parquet"})
		if err == nil {
			checkInvariants(t, got)
		} else if !strings.HasPrefix(err.Error(), "in:") {
			t.Fatalf("the error %q names no file", err)
		}
	})
}

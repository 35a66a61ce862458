package textio

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rovertune/rovertune/internal/testkit/testenv"
)

func TestOnlyALargeGzipFileIsHeldToItsRatio(t *testing.T) {
	mebibyte := testenv.Gzipped(strings.Repeat("the same words.\n", 1<<16))
	for size, refused := range map[int]bool{64: false, 256: true} {
		in, err := Unpack(strings.NewReader(strings.Repeat(mebibyte, size)))
		if err != nil {
			t.Fatal(err)
		}
		read, err := io.Copy(io.Discard, in)
		if (err != nil) != refused || read > 65<<20 {
			t.Errorf("%d MiB: read %d bytes, %v", size, read, err)
		}
	}
}

func TestAHeldFileMustKeepItsBytes(t *testing.T) {
	for name, pack := range map[string]func(string) string{"plain": strings.Clone, "gzipped": testenv.Gzipped} {
		path := filepath.Join(t.TempDir(), name)
		read := func(text string) error {
			if err := os.WriteFile(path, []byte(pack(text)), 0o666); err != nil {
				t.Fatal(err)
			}
			_, _, err := ReadAll(path, Options{})
			return err
		}
		if err := read("a b\n"); err != nil {
			t.Fatal(err)
		}
		pin, err := NewPin(path, func(_, _ string) {})
		if err != nil {
			t.Fatal(err)
		}
		release := Hold([]*Pin{pin})
		if err := read("a c\n"); err == nil || !strings.Contains(err.Error(), "changed while") {
			t.Errorf("%s, replaced: %v", name, err)
		}
		if err := read("a b\n"); err != nil {
			t.Errorf("%s, written again: %v", name, err)
		}
		release()
		if err := read("a c\n"); err != nil {
			t.Errorf("%s, released: %v", name, err)
		}
	}
}

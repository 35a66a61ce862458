package testenv

import (
	"compress/gzip"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// Folder writes files, by their paths with slashes, into a new temporary folder
// and returns that.
func Folder(t testing.TB, files map[string]string) string {
	t.Helper()
	dir := t.TempDir()
	for name, content := range files {
		path := filepath.Join(dir, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(content), 0o666)); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

// File writes one temporary file and returns its path.
func File(t testing.TB, name, content string) string {
	t.Helper()
	return filepath.Join(Folder(t, map[string]string{name: content}), name)
}

// Gzipped returns the content of a gzip file that holds text.
func Gzipped(text string) string {
	var packed strings.Builder
	w := gzip.NewWriter(&packed)
	w.Write([]byte(text)) // a Builder cannot fail
	w.Close()
	return packed.String()
}

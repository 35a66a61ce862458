// Package demo holds a small corpus inside the binary: three decoders' output on
// synthetic speech, with references. data/README.md describes its files, and
// scripts/make-demo makes them.
package demo

import (
	"embed"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

//go:embed data
var files embed.FS

const root = "data"

// unpack writes the corpus under dir, as dir/train/ref.stm and so on. It makes
// dir if need be, replaces files of the same names, and leaves others alone.
func unpack(dir string) error {
	// Not os.CopyFS, which fails on the files of an earlier run.
	err := fs.WalkDir(files, root, func(name string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		target := filepath.Join(dir, filepath.FromSlash("."+strings.TrimPrefix(name, root)))
		if entry.IsDir() {
			return os.MkdirAll(target, 0o777)
		}
		content, err := files.ReadFile(name)
		if err != nil {
			return err
		}
		return os.WriteFile(target, content, 0o666)
	})
	if err != nil {
		return fmt.Errorf("unpacking the demo: %w", err)
	}
	return nil
}

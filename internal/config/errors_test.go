package config

import (
	"errors"
	"os"
	"strings"
	"testing"

	"github.com/rovertune/rovertune/internal/base/textio"
	"github.com/rovertune/rovertune/internal/words/normalize"
	"github.com/rovertune/rovertune/internal/words/pairing"
	"github.com/rovertune/rovertune/transcript"
)

// A config names every kind of input, so one table covers all their readers.
func TestFaultyInputNamesFileAndLine(t *testing.T) {
	read := func(path string) error {
		_, err := transcript.Read(path, transcript.ReadOptions{})
		return err
	}
	wordMap := func(path string) error {
		_, err := normalize.New(normalize.Config{Map: path}, "")
		return err
	}
	glm := func(path string) error {
		_, err := normalize.New(normalize.Config{GLM: path}, "")
		return err
	}
	params := func(path string) error {
		_, err := ReadParams(path, nil, []string{"a", "b"}, nil)
		return err
	}
	digest := func(path string) error {
		_, _, err := digestPath(path)
		return err
	}
	pair := func(path string) error {
		hyp, err := transcript.Read(path, transcript.ReadOptions{})
		if err != nil {
			return err
		}
		ref, err := transcript.Parse("ref.trn", strings.NewReader("a (u1)\nb (u2)\n"), transcript.ReadOptions{})
		if err != nil {
			return err
		}
		_, _, err = pairing.Match(ref, []*transcript.Transcript{hyp})
		return err
	}
	for _, c := range []struct {
		file, text string // no text means no file
		read       func(path string) error
		line       int
		message    string // how it begins
	}{
		{"missing.ctm", "", read, 0, "missing.ctm: no such file"},
		{"*.none", "", read, 0, "*.none: no file matches"},
		{"head.ctm.gz", "\x1f\x8b\x08", read, 0, "head.ctm.gz: the gzip file is cut off"},
		{"body.ctm.gz", "\x1f\x8b\x08\x00\x00\x00\x00\x00\x00\x03", read, 1, "body.ctm.gz:1: the gzip file is cut off"},
		{"a.pdf", "%PDF-1.4\n", read, 0, "a.pdf: the file is a PDF"},
		{"cyrillic.txt", "a\n\xef\xf0\xe8\xe2\xe5\xf2\n", read, 2, "cyrillic.txt:2: the text is neither"},
		{"time.ctm", "r 1 0.0 0.5 a\nr 1 0.5 0.5 b\nr 1 x 0.5 c\n", read, 3, "time.ctm:3: "},
		{"syntax.json", "{\n\"text\": \"a\",\n\"segments\": ?}\n", read, 3, "syntax.json:3: "},
		{"other.trn", "a (x)\nb (y)\n", pair, 0, "ref.trn and other.trn have no recording in common"},
		{"missing.map", "", wordMap, 0, "missing.map: no such file"},
		{"arrow.map", "a => b\nc d e\n", wordMap, 2, "arrow.map:2: expected"},
		{"circle.map", "a => b\nb => a\n", wordMap, 1, "circle.map:1: the rules never finish"},
		{"format.glm", ";;\n* format = 'NIST2'\n", glm, 2, "format.glm:2: format"},
		{"missing.toml", "", params, 0, "missing.toml: no such file"},
		{"syntax.toml", "method = 'rover'\nalpha = = 1\n", params, 2, "syntax.toml:2: "},
		{"key.toml", "method = 'rover'\nalhpa = 1\n", params, 2, "key.toml:2: "},
		{"config.toml", "[data]\n", params, 0, "config.toml is an experiment's config"},
		{"missing.stm", "", digest, 0, "missing.stm: no such file"},
	} {
		t.Run(c.file, func(t *testing.T) {
			t.Chdir(t.TempDir())
			if c.text != "" {
				if err := os.WriteFile(c.file, []byte(c.text), 0o666); err != nil {
					t.Fatal(err)
				}
			}
			err := c.read(c.file)
			fault, ok := errors.AsType[*textio.Error](err)
			if !ok {
				t.Fatalf("got %T: %v", err, err)
			}
			if fault.File != c.file || fault.Line != c.line || !strings.HasPrefix(err.Error(), c.message) {
				t.Errorf("got file %q, line %d: %v; want line %d: %s", fault.File, fault.Line, err, c.line, c.message)
			}
		})
	}
}

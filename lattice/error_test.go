package lattice

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/rovertune/rovertune/internal/base/textio"
)

func TestBadInputGivesItsFileAndLine(t *testing.T) {
	for _, c := range []struct {
		name, text string
		line       int
		message    string
	}{
		{"a.slf", "VERSION=1.0\nN=2 L=1\nI=0\nI=1\nJ=0 S=0\n", 5, ":5: utterance a: a link needs S= and E="},
		{"a.slf", "VERSION=1.0\nN=2 L=1\nI=0\nI=1\nJ=0 S=0 E=7\n", 0, ": utterance a: the link S=0 E=7 leads to no node"},
		{"a.ark", "u\n0 1 one 1,1,\nx 2 two 1,1,\n", 3, `:3: utterance u: "x" is not a state's number`},
		{"a.txt", "this is no lattice\n", 0, ": utterance a: not an SLF lattice, a Kaldi archive or an n-best list; if it is one, name its format"},
	} {
		path := filepath.Join(t.TempDir(), c.name)
		if err := os.WriteFile(path, []byte(c.text), 0o666); err != nil {
			t.Fatal(err)
		}
		_, _, err := Read(path, ReadOptions{})
		var fault *textio.Error
		if !errors.As(err, &fault) || fault.File != path || fault.Line != c.line || err.Error() != path+c.message {
			t.Errorf("got %v (%T), want line %d and %q", err, err, c.line, c.message)
		}
	}
}

package ngram

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rovertune/rovertune/internal/base/textio"
)

func TestABadModelGivesItsFileAndLine(t *testing.T) {
	for _, c := range []struct {
		text    string
		line    int
		message string
	}{
		{"hello\n", 0, ": not an ARPA language model"},
		{"\\data\\\nngram 1=2\n\\1-grams:\n-1 a\n-1", 5, ":5: the file ends inside a 1-gram"},
		{"\\data\\\nngram 1=1\n\\1-grams:\nx a\n\\end\\\n", 4, `:4: "x" is not a`},
	} {
		path := filepath.Join(t.TempDir(), "lm.arpa")
		if err := os.WriteFile(path, []byte(c.text), 0o666); err != nil {
			t.Fatal(err)
		}
		_, _, err := ReadARPA(t.Context(), path, textio.Options{})
		var fault *textio.Error
		if !errors.As(err, &fault) || fault.File != path || fault.Line != c.line || !strings.HasPrefix(err.Error(), path+c.message) {
			t.Errorf("got %v (%T), want line %d and %q", err, err, c.line, c.message)
		}
	}
}

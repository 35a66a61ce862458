package lattice

import (
	"fmt"
	"strings"

	"github.com/rovertune/rovertune/internal/base/textio"
)

// lines reads a text file with a look ahead, and trims each line.
type lines struct {
	file   *textio.File
	path   string
	ahead  []string
	line   string
	number int
}

// peek returns the first n lines that are neither blank nor comments.
func (t *lines) peek(n int) []string {
	var head []string
	for len(head) < n && t.file.Scan() {
		line := strings.TrimSpace(t.file.Line())
		t.ahead = append(t.ahead, line)
		if line != "" && (line[0] != '#' || line == mlfHeader) {
			head = append(head, line)
		}
	}
	return head
}

func (t *lines) scan() bool {
	switch {
	case len(t.ahead) > 0:
		t.line, t.ahead = t.ahead[0], t.ahead[1:]
	case t.file.Scan():
		t.line = strings.TrimSpace(t.file.Line())
	default:
		return false
	}
	t.number++
	return true
}

// failed names the file, the line and the utterance before a cause. A line that
// a failed read has cut short is not the cause: the read is.
func (t *lines) failed(utterance string, cause error) error {
	number := t.number
	if !t.scan() && t.file.Err() != nil {
		return t.err(utterance)
	}
	return textio.Errorf(t.path, number, "utterance %s: %w", utterance, cause)
}

// err tells why scanning stopped, if not at the end.
func (t *lines) err(utterance string) error {
	if err := t.file.Err(); err != nil {
		return fmt.Errorf("%w (utterance %s)", err, utterance)
	}
	return nil
}

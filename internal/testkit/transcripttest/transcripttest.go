// Package transcripttest lets tests write their transcripts as text.
package transcripttest

import (
	"strings"
	"testing"

	"github.com/rovertune/rovertune/transcript"
)

// Parse reads text in the named format, or ends the test.
func Parse(t testing.TB, format, text string) *transcript.Transcript {
	t.Helper()
	parsed, err := transcript.Parse(format, strings.NewReader(text), transcript.ReadOptions{Format: format})
	if err != nil {
		t.Fatal(err)
	}
	return parsed
}

package terms

import (
	"strings"

	"github.com/rovertune/rovertune/internal/base/textio"
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/transcript"
)

// Phrases reads a file of terms for a vote. It returns each term's words as a
// network's slots hold them. normalize may be nil.
func Phrases(path string, text textio.Options, normalize func(*transcript.Recording), scoring score.Options) (phrases [][]string, warnings []string, err error) {
	l := newList(Options{Text: text, Scoring: scoring})
	warnings, err = l.read(path, func(term string) []string {
		r := normalized(term, nil)
		if normalize != nil {
			normalize(&r)
		}
		return l.split(r)
	})
	for _, t := range l.terms {
		phrases = append(phrases, strings.Split(t.key, " "))
	}
	return phrases, warnings, err
}

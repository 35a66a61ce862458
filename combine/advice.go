package combine

import (
	"fmt"
	"slices"

	"github.com/rovertune/rovertune/internal/methods/auto"
	"github.com/rovertune/rovertune/internal/words/normalize"
	"github.com/rovertune/rovertune/internal/words/style"
	"github.com/rovertune/rovertune/internal/words/vocab"
	"github.com/rovertune/rovertune/transcript"
)

// adviseOnStyle warns where untrained settings would take differences of writing
// for differences of words.
func (m *Model) adviseOnStyle(hyps []*transcript.Transcript) (warnings []string) {
	if len(hyps) < 2 || hyps[0].Batch > 1 || m.params.Settings.Ranking != nil || m.params.Method == auto.Method {
		return nil
	}
	if m.options.Unit == "" && m.params.Score.Unit == "" {
		for _, hyp := range hyps {
			if unit, found := style.BetterUnit(hyp); found {
				warnings = append(warnings, fmt.Sprintf("%s has few spaces, so whole sentences are voted on as one word; add --unit %s, or --auto", hyp.Path, unit))
				break
			}
		}
	}
	if m.options.Normalize == "" && m.params.Normalize == (normalize.Config{}) {
		if i := slices.IndexFunc(hyps, punctuates); i >= 0 {
			warnings = append(warnings, hyps[i].Path+` has punctuation, so "days." and "days" split their votes; add --auto, or --normalize basic (with --as-written to keep the marks)`)
		}
	}
	return warnings
}

// punctuates looks at the first few thousand words.
func punctuates(t *transcript.Transcript) bool {
	const enough = 3000
	words, marked := 0, 0
	for _, r := range t.Recordings {
		for _, w := range r.Words[:min(len(r.Words), enough-words)] {
			words++
			if vocab.IsPunctuated(w.Text) {
				marked++
			}
		}
	}
	return marked > 0 && 100*marked >= words
}

package combine

import (
	"github.com/rovertune/rovertune/internal/base/textio"
	"github.com/rovertune/rovertune/internal/config"
	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/internal/score/terms"
)

// addTerms gives the method the terms of Options.Terms.
func (m *Model) addTerms() error {
	if len(m.options.Terms) == 0 {
		return nil
	}
	taker, ok := m.combiner.(method.TermTaker)
	if !ok {
		return config.Errorf("only --auto and the learned vote take terms, and this vote is %q", m.params.Method.Name)
	}
	var all [][]string
	for _, path := range m.options.Terms {
		text := textio.Options{Encoding: m.options.Encoding, Stdin: m.options.Stdin}
		phrases, warnings, err := terms.Phrases(path, text, m.normalizer.Apply, m.params.Score)
		if err != nil {
			return err
		}
		all = append(all, phrases...)
		m.warnings = append(m.warnings, warnings...)
	}
	m.combiner = taker.WithTerms(all)
	return nil
}

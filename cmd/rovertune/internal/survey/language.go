package survey

import (
	"fmt"

	"github.com/rovertune/rovertune/internal/base/phrase"
	"github.com/rovertune/rovertune/internal/words/pairing"
	"github.com/rovertune/rovertune/internal/words/style"
	"github.com/rovertune/rovertune/internal/words/vocab"
	"github.com/rovertune/rovertune/transcript"
)

// wrongLanguages says of each system whether it wrote another language than most
// of the others, in all or in some recordings.
func wrongLanguages(systems []*transcript.Transcript) [][]string {
	faults := make([][]string, len(systems))
	whole := make([]string, len(systems))
	for i, t := range systems {
		whole[i] = style.Language(t)
	}
	usual := majority(whole)
	for i, language := range whole {
		if usual != "" && language != "" && language != usual {
			faults[i] = []string{fmt.Sprintf("is in the wrong language: %s, where the others have %s", language, usual)}
		}
	}
	rows, _, _ := pairing.Match(nil, systems) // they have been paired before
	const mostRows = 2000
	wrong := make([][]string, len(systems))
	for i := 0; i < len(rows); i += len(rows)/mostRows + 1 {
		languages := make([]string, len(systems))
		for system, hyp := range rows[i].Hyps {
			if hyp != nil {
				languages[system] = style.Language(&transcript.Transcript{Recordings: []transcript.Recording{*hyp}})
			}
		}
		spoken := majority(languages)
		for system, language := range languages {
			// A guess from one sentence is weak, so the others must also be in the usual language.
			if spoken != "" && spoken == usual && language != "" && language != spoken && !sharesWords(rows[i].Hyps, system) {
				wrong[system] = append(wrong[system], rows[i].ID)
			}
		}
	}
	for system, ids := range wrong {
		if len(ids) > 0 && faults[system] == nil {
			faults[system] = []string{fmt.Sprintf("is in the wrong language in %s (the first is %s)", phrase.Plural(len(ids), "recording"), ids[0])}
		}
	}
	return faults
}

// majority returns the language of more than half of those that are known, or "".
func majority(languages []string) string {
	counts, known := map[string]int{}, 0
	for _, language := range languages {
		if language != "" {
			counts[language]++
			known++
		}
	}
	for language, count := range counts {
		if 2*count > known {
			return language
		}
	}
	return ""
}

// sharesWords tells whether half of the other systems have a third of a system's words.
func sharesWords(hyps []*transcript.Recording, system int) bool {
	own := map[string]bool{}
	for _, w := range hyps[system].Words {
		own[vocab.Fold(w.Text)] = true
	}
	others, sharing := 0, 0
	for other, hyp := range hyps {
		if other == system || hyp == nil {
			continue
		}
		shared := 0
		for _, w := range hyp.Words {
			if own[vocab.Fold(w.Text)] {
				shared++
			}
		}
		others++
		if 3*shared >= len(hyp.Words) {
			sharing++
		}
	}
	return 2*sharing > others
}

package combine

import (
	"slices"

	"github.com/rovertune/rovertune/internal/words/normalize"
	"github.com/rovertune/rovertune/transcript"
)

// keepSharedFillers returns rules that leave "uh" and "mm-hmm" to the vote, if
// every system writes them. Such transcripts are verbatim, and in a conversation
// a filler is often a whole turn.
func keepSharedFillers(rules normalize.Config, systems []*transcript.Transcript) normalize.Config {
	// A system writes fillers if they are one in rarest of its first sample words.
	const sample, rarest = 5000, 500
	keeping := rules
	keeping.Fillers = new(false)
	with, err := normalize.New(keeping, "")
	if err != nil {
		return rules
	}
	without, err := normalize.New(rules, "")
	if err != nil {
		return rules
	}
	for _, t := range systems {
		var words []transcript.Word
		for _, r := range t.Recordings {
			for _, w := range transcript.FirstBranches(r.Words[:min(len(r.Words), sample-len(words))]) {
				words = append(words, transcript.Word{Text: w.Text})
			}
		}
		count := func(n *normalize.Normalizer) int {
			r := transcript.Recording{Words: slices.Clone(words)}
			n.Apply(&r)
			return len(r.Words)
		}
		if fillers := count(with) - count(without); fillers == 0 || rarest*fillers < len(words) {
			return rules
		}
	}
	return keeping
}

package learned

import (
	"slices"
	"strings"

	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/internal/methods/learned/internal/rewrite"
	"github.com/rovertune/rovertune/internal/vote"
	"github.com/rovertune/rovertune/internal/vote/candidate"
	"github.com/rovertune/rovertune/transcript"
)

const rewritesFile = "rewrites.txt"

// learnRewrites returns each fold's rules. They mend the held-out output, whose
// errors are those that new input will have.
func (c *trainingSet) learnRewrites(truths []*candidate.Truth, posteriors func(recording int) []float32) [][]rewrite.Rule {
	return rewrite.Learn(func(yield func([]rewrite.Word) bool) {
		var words []rewrite.Word
		for i, t := range c.tables {
			path := t.Path(posteriors(i))
			for from, to := range truths[i].Scored {
				words = words[:0]
				for slot := from; slot < to; slot++ {
					word := rewrite.Word{Text: t.Text(path[slot]), Fold: int(c.folds[i][slot]), Recording: i}
					for _, id := range truths[i].At(slot) {
						word.Ref = append(word.Ref, t.Text(id))
					}
					words = append(words, word)
				}
				if !yield(words) {
					return
				}
			}
		}
	}, folds)
}

// rewriteHeldOut applies each fold's rules to the output that picks gave for a training recording.
func (t *trial) rewriteHeldOut(out *transcript.Recording, recording int, picks []vote.Pick) {
	var sets []*rewrite.Set // by word
	for slot, pick := range picks {
		if pick.Column != vote.Nobody {
			sets = append(sets, t.rewrites[t.folds[recording][slot]])
		}
	}
	rewrite.Apply(out, func(word int) *rewrite.Set { return sets[word] })
}

// sparing returns the rules that replace none of the user's terms.
func sparing(rules []rewrite.Rule, terms candidate.Terms) []rewrite.Rule {
	return slices.DeleteFunc(slices.Clone(rules), func(r rewrite.Rule) bool { return terms.Count(r.To) < terms.Count(r.From) })
}

// listRewrites gives people the rules: in a file, and for the report.
func listRewrites(fitted *method.Fitted, rules []rewrite.Rule) {
	fitted.Extras = append(fitted.Extras, method.File{Name: rewritesFile, Data: rewrite.Text(rules)})
	for _, r := range rules {
		fitted.Rewrites = append(fitted.Rewrites, method.Replacement{
			From: strings.Join(r.From, " "), To: strings.Join(r.To, " "), Seen: r.Seen, Helped: r.Helped, Hurt: r.Hurt,
		})
	}
}

// follow keeps a trace true to a rewritten output. sources is what rewrite.Apply returned.
func follow(trace *method.Trace, sources []int) {
	for column, old := range trace.Positions {
		positions := make([]int32, len(sources))
		for k, source := range sources {
			positions[k] = old[source]
			if k > 0 && sources[k-1] == source {
				positions[k] = -1
			}
		}
		trace.Positions[column] = positions
	}
}

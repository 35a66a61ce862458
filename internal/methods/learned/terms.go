package learned

import (
	"github.com/rovertune/rovertune/internal/base/textio"
	"github.com/rovertune/rovertune/internal/base/wire"
	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/internal/score/terms"
)

// readTermFile returns the words of each of the task's terms, as its networks spell them.
func readTermFile(task *method.Task) ([][]string, error) {
	if task.Context.Terms == "" {
		return nil, nil
	}
	phrases, warnings, err := terms.Phrases(task.Context.Terms, textio.Options{Encoding: task.Context.Encoding}, task.Train.Normalize, task.Train.Scoring)
	for _, warning := range warnings {
		task.Warn(warning)
	}
	return phrases, err
}

func writeTerms(out *wire.Writer, phrases [][]string) {
	out.Uint(uint64(len(phrases)))
	for _, words := range phrases {
		out.Uint(uint64(len(words)))
		for _, word := range words {
			out.Text(word)
		}
	}
}

func readTerms(in *wire.Reader) [][]string {
	phrases := make([][]string, in.Len(1))
	for i := range phrases {
		for range in.Len(1) {
			phrases[i] = append(phrases[i], in.Text())
		}
	}
	return phrases
}

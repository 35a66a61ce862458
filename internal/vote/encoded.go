package vote

import (
	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/words/pairing"
	"github.com/rovertune/rovertune/internal/words/vocab"
)

// Encoded holds a row's words as integers, which all its networks share.
type Encoded struct {
	Input *pairing.Row
	// Vocabulary must only be read.
	Vocabulary *vocab.Vocabulary
	// IDs holds each system's words.
	IDs [][]vocab.ID
	// Ref is nil where Input has no reference.
	Ref *score.Reference
}

type encodedKey struct{}

// Encode returns recording i of data. The work is done once.
func Encode(data *method.Data, i int) *Encoded {
	source := data.Recordings[i]
	return pairing.Cached(source, encodedKey{}, func() *Encoded {
		r := &Encoded{
			Input:      source,
			Vocabulary: new(vocab.Vocabulary),
			IDs:        make([][]vocab.ID, len(source.Hyps)),
		}
		// The systems' words come first, so that no ID depends on the reference.
		for system, hyp := range source.Hyps {
			if hyp == nil {
				continue
			}
			r.IDs[system] = make([]vocab.ID, len(hyp.Words))
			for k := range hyp.Words {
				r.IDs[system][k] = r.Vocabulary.Add(hyp.Words[k].Text)
			}
		}
		if source.Ref != nil {
			r.Ref = score.Compile(source.Ref, r.Vocabulary, data.Scoring)
		}
		return r
	})
}

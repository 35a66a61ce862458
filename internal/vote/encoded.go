package vote

import (
	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/words/normalize"
	"github.com/rovertune/rovertune/internal/words/pairing"
	"github.com/rovertune/rovertune/internal/words/vocab"
	"github.com/rovertune/rovertune/transcript"
)

// Encoded holds a row's words as integers, which all its networks share.
type Encoded struct {
	Input *pairing.Row
	// Hyps are Input's, on one clock.
	Hyps []*transcript.Recording
	// Vocabulary must only be read.
	Vocabulary *vocab.Vocabulary
	// IDs holds each system's words.
	IDs [][]vocab.ID
	// Ref is nil where Input has no reference.
	Ref *score.Reference

	// asGiven is set where every system votes on every slot, as in NIST's rover.
	asGiven      bool
	omitsSilence []bool
	normalizer   *normalize.Normalizer
	// Both are nil, or have an entry a system.
	loops  [][]stretch
	clocks []*clockError
}

// A stretch is a system's words, or a network's slots, from one index up to another.
type stretch struct{ from, to int }

type encodedKey struct{}

// Encode returns recording i of data, with its systems' loops found and their
// clocks corrected. The work is done once.
func Encode(data *method.Data, i int) *Encoded {
	row := data.Recordings[i]
	return pairing.Cached(row, encodedKey{}, func() *Encoded {
		r := EncodeAsGiven(row, data.Scoring)
		r.asGiven = false
		r.omitsSilence = data.OmitsSilence
		r.normalizer = data.Normalizer
		r.findLoops()
		r.correctClocks()
		// The systems' words came first, so that no ID depends on the reference.
		if row.Ref != nil {
			r.Ref = score.Compile(row.Ref, r.Vocabulary, data.Scoring)
		}
		return r
	})
}

// EncodeAsGiven numbers the systems' words, and corrects nothing.
func EncodeAsGiven(row *pairing.Row, scoring score.Options) *Encoded {
	r := &Encoded{Input: row, Hyps: row.Hyps, Vocabulary: &vocab.Vocabulary{KeepCase: scoring.CaseSensitive}, IDs: make([][]vocab.ID, len(row.Hyps)), asGiven: true}
	words := 0
	for _, hyp := range row.Hyps {
		if hyp != nil {
			words += len(hyp.Words)
		}
	}
	block := make([]vocab.ID, words)
	for system, hyp := range row.Hyps {
		if hyp == nil {
			continue
		}
		n := len(hyp.Words)
		r.IDs[system], block = block[:n:n], block[n:]
		for k := range hyp.Words {
			r.IDs[system][k] = r.Vocabulary.Add(hyp.Words[k].Text)
		}
	}
	return r
}

package tfe

import (
	"encoding/binary"

	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/words/pairing"
	"github.com/rovertune/rovertune/internal/words/vocab"
	"github.com/rovertune/rovertune/transcript"
)

// maxRemembered bounds the bytes of the paths that a pathScorer keeps.
const maxRemembered = 16 << 20

// A pathScorer counts the errors of one recording's paths, and scores a path only
// when it is new. Times are part of a path, as they decide a word's segment.
type pathScorer struct {
	data      *method.Data
	recording *pairing.Row
	words     *vocab.Vocabulary
	ref       *score.Reference
	scorer    score.Scorer
	ids       []vocab.ID

	seen       map[string]score.Counts
	remembered int
	key        []byte
}

func (j *pathScorer) begin(data *method.Data, r *pairing.Row) {
	j.data = data
	j.recording = r
	j.words = new(vocab.Vocabulary)
	j.ref = score.Compile(r.Ref, j.words, data.Scoring)
	j.seen, j.remembered = map[string]score.Counts{}, 0
}

func (j *pathScorer) count(chosen []choice, timed bool) score.Counts {
	j.key = j.key[:0]
	if timed {
		j.key = append(j.key, 0)
	}
	for _, c := range chosen {
		j.key = append(binary.AppendUvarint(j.key, uint64(len(c.text))), c.text...)
		if timed {
			j.key = binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint64(j.key, uint64(c.start)), uint64(c.end))
		}
	}
	counts, ok := j.seen[string(j.key)]
	if !ok {
		j.remembered += len(j.key)
		if j.remembered > maxRemembered {
			j.seen, j.remembered = map[string]score.Counts{}, len(j.key)
		}
		counts = j.score(transcribe(j.data, j.recording, chosen, timed))
		j.seen[string(j.key)] = counts
	}
	return counts
}

// score gives words to segments before it splits them into units, as wer.Score does.
func (j *pathScorer) score(hyp *transcript.Recording) (counts score.Counts) {
	pieces := j.ref.Assign(hyp.Words, hyp.Timed)
	for piece := range pieces.Len() {
		j.ids = j.appendUnits(j.ids[:0], hyp.Words[pieces.Bounds[piece]:pieces.Bounds[piece+1]])
		counts = counts.Add(j.scorer.Count(pieces, piece, j.ids))
	}
	return counts
}

// appendUnits appends the words, or their parts, as they are counted.
func (j *pathScorer) appendUnits(ids []vocab.ID, words []transcript.Word) []vocab.ID {
	o := j.data.Scoring
	for _, w := range score.Split(transcript.Recording{Words: words}, o.Unit, o.Optional).Words {
		ids = append(ids, j.words.Add(w.Text))
	}
	return ids
}

package score

import (
	"runtime"
	"sync"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/rovertune/rovertune/internal/base/textio"
	"github.com/rovertune/rovertune/internal/score/align"
	"github.com/rovertune/rovertune/internal/words/vocab"
)

// CountsTexts tells whether Texts can count under these options.
func (o Options) CountsTexts() bool {
	return !o.Fragments && !o.Optional && !o.BySpeaker() && (!splits(o.Unit) || o.Unit == Spaced)
}

// Texts returns the total that Transcripts gives for pairs of bare texts. It
// builds no recordings, which for short utterances cost more than aligning them.
// There must be as many hyps as refs, and o.CountsTexts must hold.
func Texts(refs, hyps []string, o Options) Counts {
	const fewestPerWorker = 64
	parts := make([]Counts, min(runtime.GOMAXPROCS(0), 1+len(refs)/fewestPerWorker))
	count := func(part int) {
		from := part * len(refs) / len(parts)
		to := (part + 1) * len(refs) / len(parts)
		c := textCounter{spaced: o.Unit == Spaced}
		c.words.KeepCase = o.CaseSensitive
		parts[part] = c.count(refs[from:to], hyps[from:to])
	}
	var group sync.WaitGroup
	for part := 1; part < len(parts); part++ {
		group.Go(func() { count(part) })
	}
	count(0)
	group.Wait()
	var total Counts
	for _, part := range parts {
		total = total.Add(part)
	}
	return total
}

// A textCounter is one worker's scratch space.
type textCounter struct {
	spaced bool
	words  vocab.Vocabulary
	// ascii holds the IDs of the ASCII characters seen so far.
	ascii  [utf8.RuneSelf]vocab.ID
	fields []string
}

func (c *textCounter) count(refs, hyps []string) (total Counts) {
	var aligner align.Aligner
	var ref, hyp []vocab.ID
	for i := range refs {
		ref = c.encode(ref[:0], refs[i])
		hyp = c.encode(hyp[:0], hyps[i])
		total = total.Add(aligner.CountPlain(ref, hyp))
	}
	return total
}

func (c *textCounter) encode(ids []vocab.ID, text string) []vocab.ID {
	c.fields = textio.Fields(c.fields, text)
	if !c.spaced {
		for _, word := range c.fields {
			ids = append(ids, c.words.Add(word))
		}
		return ids
	}
	gap := c.words.Add(space)
	for i, word := range c.fields {
		if i > 0 {
			ids = append(ids, gap)
		}
		ids = c.encodeCharacters(ids, norm.NFC.String(word))
	}
	return ids
}

func (c *textCounter) encodeCharacters(ids []vocab.ID, word string) []vocab.ID {
	for word != "" {
		r, size := utf8.DecodeRuneInString(word)
		if r >= utf8.RuneSelf {
			ids = append(ids, c.words.Add(word[:size]))
		} else {
			if c.ascii[r] == vocab.Null {
				c.ascii[r] = c.words.Add(word[:size])
			}
			ids = append(ids, c.ascii[r])
		}
		word = word[size:]
	}
	return ids
}

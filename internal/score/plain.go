package score

import (
	"slices"

	"github.com/rovertune/rovertune/internal/words/vocab"
	"github.com/rovertune/rovertune/transcript"
)

// isPlain tells whether two recordings are just two rows of ordinary words, as most utterances are.
func isPlain(ref, hyp *transcript.Recording, o Options) bool {
	isMark := func(w transcript.Word) bool { return w.Kind != transcript.Spoken }
	return len(ref.Segments) == 0 && !splits(o.Unit) && !o.Fragments && !o.Optional &&
		!slices.ContainsFunc(ref.Words, isMark) && !slices.ContainsFunc(hyp.Words, isMark)
}

// countPlain counts such recordings, and allocates nothing once warm.
func (s *recordingScorer) countPlain(ref, hyp *transcript.Recording, o Options) {
	if s.words.Len() == 1 {
		s.words.KeepCase = o.CaseSensitive
	}
	// Equal ends change no count, and so need not be looked up.
	a, b := ref.Words, hyp.Words
	for len(a) > 0 && len(b) > 0 && a[0].Text == b[0].Text {
		a, b = a[1:], b[1:]
	}
	for len(a) > 0 && len(b) > 0 && a[len(a)-1].Text == b[len(b)-1].Text {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	s.ids = appendIDs(appendIDs(s.ids[:0], a, &s.words), b, &s.words)
	counts := s.aligner.CountPlain(s.ids[:len(a)], s.ids[len(a):])
	counts.Words = len(ref.Words)
	span := wholeSpan(ref, len(ref.Words))
	s.segments = append(s.segments, Segment{Recording: ref.ID, Channel: ref.Channel, Speaker: ref.Speaker, Start: span.Start, End: span.End, Counts: counts})
}

func appendIDs(ids []vocab.ID, words []transcript.Word, v *vocab.Vocabulary) []vocab.ID {
	for i := range words {
		ids = append(ids, v.Add(words[i].Text))
	}
	return ids
}

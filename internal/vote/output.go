package vote

import (
	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/transcript"
)

// A Pick is a slot's winner, or one of its candidates.
type Pick struct {
	// Column holds the word, or is Nobody.
	Column     int
	Confidence transcript.Confidence
}

// Output returns the words that picks, one a slot, stand for. Each has the
// slot's time, the pick's confidence, and the spelling of the pick's column.
func Output(s *Sheet, picks []Pick) transcript.Recording {
	out := transcript.Recording{ID: s.Input.ID, Channel: s.Input.Channel, Timed: s.Timed}
	for _, system := range s.Order {
		if hyp := s.Hyps[system]; hyp != nil && out.Speaker == "" {
			out.Speaker = hyp.Speaker
		}
	}
	out.Words = make([]transcript.Word, 0, len(picks))
	out.Origins = make([]transcript.Origin, 0, len(picks))
	for slot, pick := range picks {
		if pick.Column == Nobody {
			out.Omitted += float64(transcript.Certain-pick.Confidence) / float64(transcript.Certain)
			continue
		}
		word := transcript.Word{Text: s.Word(slot, pick.Column).Text, Confidence: pick.Confidence, HasConfidence: true}
		if s.Timed {
			word.Start, word.Duration = s.Start[slot], s.Duration[slot]
		}
		out.Words = append(out.Words, word)
		speaker := s.Hyp(pick.Column).SpeakerOf(s.Position(slot, pick.Column))
		out.Origins = append(out.Origins, transcript.Origin{System: s.Order[pick.Column], Speaker: speaker})
	}
	if !s.Timed {
		out.Segments = s.borrowSegments(picks, len(out.Words))
	}
	return out
}

// trace tells what each system has in the slots of Output's words.
func (s *Sheet) trace(picks []Pick) *method.Trace {
	t := &method.Trace{Systems: s.Order, Hyps: s.Hyps, Positions: make([][]int32, len(s.Order)), Ref: s.Input.Ref}
	for column := range s.Order {
		t.Positions[column] = make([]int32, 0, len(picks))
		for slot, pick := range picks {
			if pick.Column != Nobody {
				t.Positions[column] = append(t.Positions[column], int32(s.Position(slot, column)))
			}
		}
	}
	return t
}

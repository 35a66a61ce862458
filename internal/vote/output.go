package vote

import (
	"slices"

	"github.com/rovertune/rovertune/internal/words/vocab"
	"github.com/rovertune/rovertune/transcript"
)

// A Pick is a slot's winner, or one of its candidates.
type Pick struct {
	// Column holds the word, or is Nobody.
	Column     int
	Confidence transcript.Confidence
}

// Output returns the words that picks, one a slot, stand for. Each has the
// slot's time, the pick's confidence, and the spelling of the pick's column. Its
// written form is that of a system that has the word and punctuates, if any does.
func Output(s *Sheet, picks []Pick) transcript.Recording {
	out := transcript.Recording{ID: s.Input.ID, Channel: s.Input.Channel, Timed: s.Timed}
	for _, system := range s.Order {
		if hyp := s.Hyps[system]; hyp != nil {
			if hyp.Written != nil && out.Written == nil {
				out.Written = make([]string, 0, len(picks))
			}
			if out.Speaker == "" {
				out.Speaker = hyp.Speaker
			}
		}
	}
	var punctuating []int
	if out.Written != nil {
		punctuating = s.punctuatingColumns()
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
		if out.Written != nil {
			speller, arcs := pick.Column, s.Slot(slot)
			if i := slices.IndexFunc(punctuating, func(column int) bool { return arcs[column] == arcs[pick.Column] }); i >= 0 {
				speller = punctuating[i]
			}
			out.Written = append(out.Written, s.written(slot, speller))
		}
	}
	if !s.Timed {
		out.Segments = s.borrowSegments(picks, len(out.Words))
	}
	return out
}

// punctuatingColumns leaves out those with less than half the marks of the
// richest: some recognizers punctuate only here and there.
func (s *Sheet) punctuatingColumns() (columns []int) {
	marks := make([]int, len(s.Order))
	most := 0
	for column, system := range s.Order {
		if hyp := s.Hyps[system]; hyp != nil {
			for _, token := range hyp.Written {
				if vocab.IsPunctuated(token) {
					marks[column]++
				}
			}
			most = max(most, marks[column])
		}
	}
	for column, n := range marks {
		if n > 0 && 2*n >= most {
			columns = append(columns, column)
		}
	}
	return columns
}

func (s *Sheet) written(slot, column int) string {
	if written := s.Hyp(column).Written; written != nil {
		return written[s.Position(slot, column)]
	}
	return s.Word(slot, column).Text
}

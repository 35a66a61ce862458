package candidate

import (
	"github.com/rovertune/rovertune/internal/vote"
	"github.com/rovertune/rovertune/internal/words/vocab"
)

// A system has dropped a stretch in which it lacks this many words of at least
// half of the systems, or, at a recording's start or end, that many of any. In
// the middle, a stretch that a minority has is more often words out of place.
const droppedOfMost, droppedOfAny = 25, 100

// voters returns, by slot, the systems that do not abstain.
func voters(s *vote.Sheet, without int) []Columns {
	var present Columns
	for column, system := range s.Order {
		if column != without && s.Hyps[system] != nil {
			present |= 1 << column
		}
	}
	voters, speakers := make([]Columns, s.Slots()), make([]Columns, s.Slots())
	for slot := range voters {
		voters[slot] = present
		for column, word := range s.Slot(slot) {
			if s.Abstains(slot, column) {
				voters[slot] &^= 1 << column
			}
			if word != vocab.Null {
				speakers[slot] |= 1 << column & present
			}
		}
	}
	for column := range present.All {
		from := 0
		for to := 0; to <= len(voters); to++ {
			if to < len(voters) && !speakers[to].Has(column) {
				continue
			}
			if to-from >= droppedOfMost {
				markAbstentions(s, speakers, voters, present, column, from, to)
			}
			from = to + 1
		}
	}
	return voters
}

// markAbstentions looks at the slots in which a column has no word. If the others
// have speech there, the column abstains. If one of them has a loop, that one does.
func markAbstentions(s *vote.Sheet, speakers, voters []Columns, present Columns, column, from, to int) {
	var words []vocab.ID
	var talkers Columns
	ofMost := 0
	for slot := from; slot < to; slot++ {
		if speakers[slot] == 0 {
			continue
		}
		words, talkers = append(words, s.ID(slot, speakers[slot].First())), talkers|speakers[slot]
		if 2*speakers[slot].Len() >= present.Len() {
			ofMost++
		}
	}
	var silenced Columns
	switch {
	case talkers.Len() == 1 && loops(words):
		silenced = talkers
	case ofMost >= droppedOfMost || len(words) >= droppedOfAny && (from == 0 || to == len(voters)):
		silenced = 1 << column
	}
	for slot := from; slot < to; slot++ {
		voters[slot] &^= silenced
	}
}

// loops tells whether a phrase is said over and over: four times or more, with
// three in four words the same as one phrase earlier.
func loops(words []vocab.ID) bool {
	const longestPhrase = 40
	for period := 1; period <= min(len(words)/4, longestPhrase) && len(words) >= droppedOfMost; period++ {
		same := 0
		for i, word := range words[period:] {
			if word == words[i] {
				same++
			}
		}
		if 4*same >= 3*(len(words)-period) {
			return true
		}
	}
	return false
}

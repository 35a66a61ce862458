package agreement

import (
	"github.com/rovertune/rovertune/internal/vote/candidate"
	"github.com/rovertune/rovertune/internal/words/vocab"
)

// A lexicon counts the input's own words, which stand in for a language model.
type lexicon struct {
	words map[vocab.Hash]usage
	// pairs counts neighbouring words that no system disputes.
	pairs map[vocab.Hash]int32
}

// A usage tells how the systems use a word.
type usage struct {
	// agreed counts the slots in which all systems have the word, and disputed those in which some do.
	agreed, disputed int32
	// users has a bit for each system that has the word anywhere; see userBit.
	users uint64
}

// userBit stands for a place in the profile. In a crowd several workers share one.
func userBit(place int) uint64 { return 1 << (place % 64) }

func (l *lexicon) add(t *candidate.Table, place []int) {
	if l.words == nil {
		l.words = map[vocab.Hash]usage{}
		l.pairs = map[vocab.Hash]int32{}
	}
	usages := make([]usage, t.Sheet.Vocabulary.Len())
	previous := vocab.Null // no word stands for the recording's edge
	agreedBefore := true
	for slot := range t.Slots() {
		agreed := !t.Disputed(slot) && t.Voters[slot].Len() > 1
		for _, c := range t.Slot(slot) {
			u := &usages[c.Word]
			for column := range c.Backers.All {
				u.users |= userBit(place[t.Sheet.Order[column]])
			}
			if agreed {
				u.agreed++
			} else if t.Disputed(slot) {
				u.disputed++
			}
		}
		word := t.Slot(slot)[0].Word
		if agreed && agreedBefore {
			l.pairs[t.Hash(previous).Then(t.Hash(word))]++
		}
		previous, agreedBefore = word, agreed
	}
	if agreedBefore && t.Slots() > 0 {
		l.pairs[t.Hash(previous).Then(t.Hash(vocab.Null))]++
	}
	for id := 1; id < len(usages); id++ {
		hash, u := t.Hash(vocab.ID(id)), usages[id]
		if u.users == 0 {
			continue // only the reference has it
		}
		sum := l.words[hash]
		l.words[hash] = usage{sum.agreed + u.agreed, sum.disputed + u.disputed, sum.users | u.users}
	}
}

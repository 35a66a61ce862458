package written

import (
	"slices"

	"github.com/rovertune/rovertune/internal/words/vocab"
)

// A part is one of the things that are voted on.
type part uint8

const (
	spellingPart part = iota + 1
	markPart
	hesitationPart
	casePart
)

// noSay scales a vote that counts only where there is no other.
const noSay = 0.01

// A vote is one system's choice.
type vote struct {
	voter  *voter
	choice string
	weight float64
	// unsure is set where the system did not face quite the same choice.
	unsure bool
	// These lead back to what the system wrote.
	text  string
	token *token
	gap   int
}

// A ballot holds the votes on one part at one word.
type ballot struct {
	part  part
	word  int
	votes []vote
	// right is the reference's choice, if known is set.
	right string
	known bool
}

// open returns the draft's one ballot, empty.
func (d *draft) open(p part, word int) *ballot {
	d.ballot = ballot{part: p, word: word, votes: d.ballot.votes[:0]}
	return &d.ballot
}

func (b *ballot) cast(v vote) { b.votes = append(b.votes, v) }

func (b *ballot) expect(choice string) { b.right, b.known = choice, true }

// decide returns the first vote for the choice with the most support. Like, which
// may be nil, tells from 0 to 1 how far a vote for one choice supports another.
func (d *draft) decide(b *ballot, like func(a, b string) float64) vote {
	var firsts []int
	total := 0.0
	for i, v := range b.votes {
		total += v.weight
		if i > 0 && !slices.ContainsFunc(b.votes[:i], func(w vote) bool { return w.choice == v.choice }) {
			firsts = append(firsts, i)
		}
	}
	if firsts == nil {
		return b.votes[0]
	}
	firsts = slices.Insert(firsts, 0, 0)
	e := example{right: -1}
	for n, i := range firsts {
		choice := b.votes[i].choice
		var c candidate
		for _, v := range b.votes {
			if v.choice == choice {
				c.support += v.weight / total
			} else if like != nil {
				c.support += float64(v.weight*like(v.choice, choice)) / total
			}
		}
		if d.Model != nil || d.reference != nil {
			c.features = d.features(b, choice)
		}
		if b.known && choice == b.right {
			e.right = n
		}
		e.candidates = append(e.candidates, c)
	}
	if e.right >= 0 {
		d.examples = append(d.examples, e)
	}
	return b.votes[firsts[d.Model.best(e.candidates)]]
}

// share is the part of all weight that a choice has.
func (b *ballot) share(choice string) float64 {
	own, total := 0.0, 0.0
	for _, v := range b.votes {
		total += v.weight
		if v.choice == choice {
			own += v.weight
		}
	}
	return own / total
}

// commonestText returns the commonest way to write a choice, among the preferred ones if there are any.
func (b *ballot) commonestText(choice string, preferred func(string) bool) (best string) {
	most := 0.0
	for _, v := range b.votes {
		if v.choice != choice {
			continue
		}
		support := 0.0
		for _, w := range b.votes {
			if w.text == v.text {
				support += w.weight
			}
		}
		if preferred(v.text) {
			support += float64(2 * len(b.votes))
		}
		if support > most {
			best, most = v.text, support
		}
	}
	return best
}

// features describe a choice to a model: what each system chose, and the words around it.
func (d *draft) features(b *ballot, choice string) []vocab.Hash {
	word := func(k int) vocab.Hash {
		if k < 0 || k >= len(d.words) {
			return 0
		}
		return vocab.HashOf(vocab.Fold(d.words[k].Text))
	}
	class := vocab.Hash(b.part).Then(b.classOf(choice))
	exact := vocab.Hash(b.part).Then(vocab.HashOf(choice))
	before, after := word(b.word-1), word(b.word)
	features := []vocab.Hash{class, exact.Then(1), exact.Then(2).Then(after)}
	if b.part == markPart {
		features = append(features, exact.Then(3).Then(before), exact.Then(4).Then(before).Then(after),
			exact.Then(5).Then(word(b.word-2)).Then(before), exact.Then(6).Then(after).Then(word(b.word+1)))
	}
	for _, v := range b.votes {
		system := v.voter.name.Then(vocab.Hash(b.part))
		if v.unsure {
			system = system.Then(1)
		}
		if v.choice == choice {
			features = append(features, system)
		}
		features = append(features, system.Then(b.classOf(v.choice)).Then(class))
	}
	return features
}

// classOf groups the choices for which a system is equally believable.
func (b *ballot) classOf(choice string) vocab.Hash {
	var special bool
	switch b.part {
	case markPart:
		return vocab.HashOf(choice)
	case spellingPart:
		special = hasDigit(choice)
	case hesitationPart:
		special = choice != ""
	case casePart:
		special = hasUpper(choice)
	}
	if special {
		return 11
	}
	return 10
}

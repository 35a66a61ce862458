package normalize

import (
	"strings"

	"github.com/rovertune/rovertune/internal/words/vocab"
)

// IsNumberWord tells whether a normalized word is part of a number: "twenty",
// "hundred", "fifth" or "42". Words that are so only between others, such as "point", are not.
// Outside English it knows the cardinals only.
func (n *Normalizer) IsNumberWord(word string) bool {
	if word != "" && isDigit(rune(word[0])) {
		return true
	}
	if n != nil && !n.isEnglish() {
		return n.lang.isCardinal != nil && n.lang.isCardinal(vocab.Fold(word))
	}
	class := numberWords[vocab.Fold(word)].class
	return digitWord <= class && class <= scaleWord
}

// IsHesitation tells whether a token, as written or normalized, is a filler
// such as "Um,". It sees no neighbours, so "ER" is none, and the "mm" of "9 mm" is one.
// The answer does not depend on whether the step fillers is on.
func (n *Normalizer) IsHesitation(token string) bool {
	core := strings.TrimFunc(token, isPunctuation)
	var s speller
	if n != nil {
		s = n.speller
	}
	return core != "ER" && s.isFiller(strings.ToLower(core))
}

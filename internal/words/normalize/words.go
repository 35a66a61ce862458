package normalize

import (
	"strings"

	"github.com/rovertune/rovertune/internal/words/vocab"
)

// IsNumberWord tells whether a normalized word is part of a number: "twenty",
// "hundred", "fifth" or "42". Words that are so only between others, such as "point", are not.
func (n *Normalizer) IsNumberWord(word string) bool {
	if word != "" && isDigit(rune(word[0])) {
		return true
	}
	class := numberWords[vocab.Fold(word)].class
	return digitWord <= class && class <= scaleWord
}

// IsHesitation tells whether a token, as written or normalized, is a filler
// such as "Um,". It sees no neighbours, so "ER" is none, and the "mm" of "9 mm" is one.
// The answer does not depend on whether the step fillers is on.
func (n *Normalizer) IsHesitation(token string) bool {
	core := strings.TrimFunc(token, isPunctuation)
	return core != "ER" && fillers[strings.ToLower(core)]
}

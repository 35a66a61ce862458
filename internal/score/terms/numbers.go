package terms

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rovertune/rovertune/internal/words/normalize"
	"github.com/rovertune/rovertune/internal/words/vocab"
)

// numberWords returns the words that n spells numbers with, which are those of
// the text's language. If it spells none, they are the English ones.
func numberWords(n *normalize.Normalizer) map[string]bool {
	words := spelledBy(n)
	if len(words) > 0 {
		return words
	}
	var config normalize.Config
	if config.Set("english") != nil {
		return words
	}
	english, _ := normalize.New(config, "") // a preset reads no file
	return spelledBy(english)
}

func spelledBy(n *normalize.Normalizer) map[string]bool {
	words := map[string]bool{}
	add := func(number int, lastOfSeveral bool) {
		spelled := normalized(strconv.Itoa(number), n).Words
		if len(spelled) == 1 || len(spelled) > 1 && lastOfSeveral {
			if word := spelled[len(spelled)-1].Text; !strings.ContainsFunc(word, unicode.IsDigit) {
				words[vocab.Fold(word)] = true
			}
		}
	}
	// Of several words, one may be no number, such as the "y" of "treinta y uno".
	for number := range 100 {
		add(number, false)
	}
	for hundreds := 1; hundreds < 10; hundreds++ {
		add(100*hundreds, true)
	}
	for _, scale := range []int{1e3, 1e6, 1e9, 1e12} {
		add(scale, true)
		add(3*scale, true)
	}
	return words
}

// isNumber is true of "25", "$3.50", "10mg" and "twenty-five", but not of "b12".
func (l *List) isNumber(word string) bool {
	word = strings.TrimFunc(vocab.Fold(word), func(r rune) bool { return unicode.IsPunct(r) || unicode.IsSymbol(r) })
	if first, _ := utf8.DecodeRuneInString(word); unicode.IsNumber(first) {
		return true
	}
	for part := range strings.SplitSeq(word, "-") {
		if !l.numberWords[part] {
			return false
		}
	}
	return true
}

// joinsDigits tells what stands inside a number, once it is spelled out or split into characters.
func joinsDigits(word string) bool { return word == "." || strings.EqualFold(word, "point") }

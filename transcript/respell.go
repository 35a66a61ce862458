package transcript

import (
	"strings"
	"unicode"

	"github.com/rovertune/rovertune/internal/base/textio"
	"github.com/rovertune/rovertune/internal/words/vocab"
)

// respell returns the words of text with the times and confidences of spoken,
// which says the same in another form: "0030" takes those of "zero zero three zero".
func respell(spoken []Word, text string) []Word {
	var heard []Word
	for _, w := range spoken {
		from := len(heard)
		for _, part := range timedUnits(w.Text) {
			w.Text = part
			heard = append(heard, w)
		}
		if w.Duration != noTime {
			spread(heard[from:], w.Start, w.Start+w.Duration)
		}
	}
	words := appendPlain(nil, timedUnits(text))
	wordKeys, heardKeys := letterKeys(words), letterKeys(heard)
	for i, j := 0, 0; i < len(words); {
		n, m := nextAgreement(wordKeys[i:], heardKeys[j:])
		if n+m == 0 {
			n, m = 1, 1
		}
		takeTimes(words[i:i+n], heard[j:j+m])
		i, j = i+n, j+m
	}
	return words
}

// timedUnits splits text at spaces, and between the characters of scripts that
// have none. Punctuation stays with what is before it.
func timedUnits(text string) (units []string) {
	for _, field := range textio.Fields(nil, text) {
		from := 0
		hasLetter, afterUnspaced := false, false
		for i, r := range field {
			if !isLetterOrDigit(r) {
				continue
			}
			if hasLetter && (afterUnspaced || vocab.IsUnspaced(r)) {
				units, from = append(units, field[from:i]), i
			}
			hasLetter, afterUnspaced = true, vocab.IsUnspaced(r)
		}
		units = append(units, field[from:])
	}
	return units
}

func isLetterOrDigit(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }

func letterKeys(words []Word) []string {
	keys := make([]string, len(words))
	for i, w := range words {
		keys[i] = strings.Map(lowerLetter, w.Text)
	}
	return keys
}

// lowerLetter drops all but letters and digits, for strings.Map.
func lowerLetter(r rune) rune {
	if isLetterOrDigit(r) {
		return unicode.ToLower(r)
	}
	return -1
}

// nextAgreement returns the nearest indices at which two lists have the same word.
// It prefers a place that leaves words on both sides or on neither.
func nextAgreement(a, b []string) (i, j int) {
	const reach = 60
	for distance := range min(reach, len(a)+len(b)) {
		for i := max(0, distance-len(b)+1); i <= distance && i < len(a); i++ {
			j := distance - i
			oneSided := (i == 0) != (j == 0)
			goesOn := i+1 == len(a) && j+1 == len(b) || i+1 < len(a) && j+1 < len(b) && a[i+1] == b[j+1]
			if a[i] == b[j] && (!oneSided || goesOn) {
				return i, j
			}
		}
	}
	if len(a) > reach && len(b) > reach {
		return 1, 1
	}
	return len(a), len(b)
}

// takeTimes spreads words over the time of others, and gives them their mean confidence.
func takeTimes(words, others []Word) {
	var at span
	var sum, n int64
	for _, w := range others {
		if w.Duration != noTime && !at.known {
			at = span{w.Start, w.Start, true}
		}
		if w.Duration != noTime {
			at.end = max(at.end, w.Start+w.Duration)
		}
		if w.HasConfidence {
			sum += int64(w.Confidence)
			n++
		}
	}
	for i := range words {
		words[i].Duration = noTime
		if n > 0 {
			words[i].Confidence, words[i].HasConfidence = Confidence(sum/n), true
		}
	}
	if at.known {
		spread(words, at.start, at.end)
	}
}

package vocab

import (
	"strings"
	"unicode"
)

// IsUnspaced tells whether r is of a script that is written without spaces.
func IsUnspaced(r rune) bool {
	return r >= 0xe00 && unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Thai, unicode.Lao, unicode.Myanmar, unicode.Khmer)
}

// IsPunctuated looks in a token for the marks of clauses, but not for the dots of "u.s." or "a.".
func IsPunctuated(token string) bool {
	body := strings.TrimRightFunc(token, func(r rune) bool { return unicode.Is(unicode.Terminal_Punctuation, r) })
	if token[len(body):] == "." && (len(body) == 1 || strings.Contains(body, ".")) {
		return false
	}
	return body != token || strings.ContainsAny(token, "，。、！？")
}

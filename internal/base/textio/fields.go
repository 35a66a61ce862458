package textio

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// IsSpace tells whether r parts fields: any Unicode space, the no-break and
// zero-width ones too, or an ASCII control character.
func IsSpace(r rune) bool {
	return r <= ' ' || r >= utf8.RuneSelf && (unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff')
}

// Trim removes the spaces around s.
func Trim(s string) string { return strings.TrimFunc(s, IsSpace) }

// Fields splits a line at runs of spaces into dst[:0], and returns that.
func Fields(dst []string, line string) []string {
	dst = dst[:0]
	start := 0
	for i := 0; i < len(line); {
		c := line[i]
		if c-'!' < utf8.RuneSelf-'!' {
			i++
			continue
		}
		size := 1
		if c >= utf8.RuneSelf {
			var r rune
			r, size = utf8.DecodeRuneInString(line[i:])
			if !IsSpace(r) {
				i += size
				continue
			}
		}
		if i > start {
			dst = append(dst, line[start:i])
		}
		i += size
		start = i
	}
	if start < len(line) {
		dst = append(dst, line[start:])
	}
	return dst
}

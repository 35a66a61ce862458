package lattice

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/rovertune/rovertune/internal/base/textio"
)

func isBlank(c byte) bool { return c == ' ' || c == '\t' }

// splitSLF appends a line's name=value fields to dst. With quoting, values
// follow HTK's rules for strings.
func splitSLF(dst []slfField, line string, quoting bool) ([]slfField, error) {
	for i := 0; i < len(line); {
		if isBlank(line[i]) {
			i++
			continue
		}
		if line[i] == '#' {
			break
		}
		start := i
		for i < len(line) && line[i] != '=' && !isBlank(line[i]) {
			i++
		}
		name := line[start:i]
		if i == len(line) || line[i] != '=' {
			// Tools write paths with blanks into the header, unquoted.
			if len(dst) > 0 && len(dst[0].name) > 1 && dst[0].name != "UTTERANCE" {
				continue
			}
			return dst, fmt.Errorf("%.40q is not a field of the form name=value", name)
		}
		i++
		value, length := cutValue(line[i:], quoting)
		dst = append(dst, slfField{name, value})
		i += length
	}
	return dst, nil
}

// cutValue returns the value that text begins with, and its length in text. A
// quote that is never closed belongs to the word, as in 'em.
func cutValue(text string, quoting bool) (value string, length int) {
	if quoting && text != "" && (text[0] == '"' || text[0] == '\'') {
		for i := 1; i < len(text); i++ {
			if text[i] == '\\' {
				i++
			} else if text[i] == text[0] && (i+1 == len(text) || isBlank(text[i+1])) {
				return unescape(text[1:i]), i + 1
			}
		}
	}
	escaped := false
	for ; length < len(text) && !isBlank(text[length]); length++ {
		if text[length] == '\\' && quoting && length+1 < len(text) {
			escaped = true
			length++
		}
	}
	if escaped {
		return unescape(text[:length]), length
	}
	return text[:length], length
}

// unescape resolves \c and \ooo.
func unescape(text string) string {
	var plain []byte
	for i := 0; i < len(text); i++ {
		switch rest := text[i+1:]; {
		case text[i] != '\\' || rest == "":
			plain = append(plain, text[i])
		case len(rest) >= 3 && rest[0] <= '3' && strings.Trim(rest[:3], "01234567") == "":
			plain = append(plain, (rest[0]-'0')<<6|(rest[1]-'0')<<3|(rest[2]-'0'))
			i += 3
		default:
			plain = append(plain, rest[0])
			i++
		}
	}
	return string(plain)
}

// decodeEscaped decodes the words whose bytes are not UTF-8. HTK writes every byte
// past ASCII in octal, which hides the file's encoding from the reader of its lines.
func (r *reader) decodeEscaped(d *draft) error {
	d.ID = strings.ToValidUTF8(d.ID, "\uFFFD")
	if !slices.ContainsFunc(d.Words, func(word string) bool { return !utf8.ValidString(word) }) {
		return nil
	}
	name := fmt.Sprintf("%s: utterance %s: its escaped words", d.Path, d.ID)
	file, err := textio.New(name, strings.NewReader(strings.Join(d.Words, "\n")), textio.Options{Encoding: r.options.Encoding})
	if err != nil {
		return err
	}
	defer file.Close()
	var words []string
	for file.Scan() {
		words = append(words, strings.Clone(file.Line()))
	}
	if err := file.Err(); err != nil {
		return err
	}
	if len(words) != len(d.Words) || words[0] != "" {
		return fmt.Errorf("%s hold line breaks", name)
	}
	d.Words = words
	r.notes.decoding = append(r.notes.decoding, file.Warnings()...)
	return nil
}

// escape is the inverse of cutValue.
func escape(value string) string {
	var text strings.Builder
	for i, c := range value {
		switch {
		case c <= ' ' || c == 0x7f || c >= utf8.RuneSelf && strings.TrimSpace(string(c)) == "":
			for _, b := range []byte(string(c)) {
				fmt.Fprintf(&text, `\%03o`, b)
			}
			continue
		case c == '\\' || i == 0 && (c == '"' || c == '\''):
			text.WriteByte('\\')
		}
		text.WriteRune(c)
	}
	return text.String()
}

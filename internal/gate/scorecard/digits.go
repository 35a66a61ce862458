package scorecard

import (
	"bytes"
	"errors"
	"strconv"
)

// Digits are counts that are mostly small. They are stored as a string with a
// digit for each, and parentheses around those past 9: "010(12)3".
type Digits []int

// MarshalText writes the string.
func (d Digits) MarshalText() ([]byte, error) {
	text := make([]byte, 0, len(d)+len(d)/8)
	for _, n := range d {
		if n < 10 {
			text = append(text, byte('0'+n))
		} else {
			text = append(strconv.AppendInt(append(text, '('), int64(n), 10), ')')
		}
	}
	return text, nil
}

// UnmarshalText reads the string.
func (d *Digits) UnmarshalText(text []byte) error {
	*d = make(Digits, 0, len(text))
	for len(text) > 0 {
		number := text[:1]
		rest := text[1:]
		closed := true
		if text[0] == '(' {
			number, rest, closed = bytes.Cut(rest, []byte(")"))
		}
		n, err := strconv.ParseUint(string(number), 10, 31)
		if err != nil || !closed {
			return errors.New(`a list of "errors" holds something that is not a count`)
		}
		*d, text = append(*d, int(n)), rest
	}
	return nil
}

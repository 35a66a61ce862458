package transcript

import (
	"strings"
	"time"
)

// Reading CTM is the largest cost of a training run, and nearly all its lines
// look alike. This file reads those in one pass; readCTM takes every other line.

// plainByte is false for the bytes that end a word or may give it a special
// meaning: spaces, the first bytes of Unicode's other spaces, and ";".
var plainByte = func() (plain [256]bool) {
	for c := range plain {
		plain[c] = c > ' ' && strings.IndexByte(";\xc2\xe1\xe2\xe3\xef", byte(c)) < 0
	}
	return plain
}()

// appendCommonLines reads lines for as long as they are the prefix, then
// "start duration word [confidence]" with single spaces and plain decimals.
func (p *parser) appendCommonLines(words []Word, prefix string) []Word {
	text := p.text
	at := p.offset
	lines := 0
	for at < len(text) && strings.HasPrefix(text[at:], prefix) {
		start, i := scanDecimal(text, at+len(prefix))
		if i < 0 || text[i] != ' ' {
			break
		}
		duration, i := scanDecimal(text, i+1)
		if i < 0 || text[i] != ' ' {
			break
		}
		from := i + 1
		for i = from; i < len(text) && plainByte[text[i]]; {
			i++
		}
		if i == from || i == len(text) || text[from] == '<' || text[from] == '@' {
			break
		}
		w := Word{Text: text[from:i], Start: time.Duration(start), Duration: time.Duration(duration)}
		if text[i] == ' ' {
			var nanos int64
			nanos, i = scanDecimal(text, i+1)
			if i < 0 || nanos > 1000e9 {
				break
			}
			w.Confidence, w.HasConfidence = Confidence((nanos+500)/1000), true
		}
		if text[i] != '\n' {
			break
		}
		words, at = append(words, w), i+1
		lines++
	}
	p.offset, p.line = at, p.line+lines
	return words
}

// scanDecimal reads up to nine digits on each side of a point, as billionths.
// It returns the index of the byte after them, or -1 if that is no such number
// or ends the text.
func scanDecimal(text string, from int) (nanos int64, end int) {
	i := from
	for ; i < len(text) && text[i]-'0' <= 9; i++ {
		nanos = nanos*10 + int64(text[i]-'0')
	}
	if i == from || i-from > 9 || i == len(text) {
		return 0, -1
	}
	if text[i] != '.' {
		return nanos * 1e9, i
	}
	from = i + 1
	for i = from; i < len(text) && text[i]-'0' <= 9; i++ {
		nanos = nanos*10 + int64(text[i]-'0')
	}
	if i-from > 9 || i == len(text) {
		return 0, -1
	}
	return nanos * powersOfTen[9-(i-from)], i
}

package transcript

import (
	"encoding/json"
	"iter"
	"strings"
	"unicode/utf8"

	"github.com/rovertune/rovertune/internal/base/textio"
)

// This file is a JSON reader for what recognizers really write, which
// encoding/json refuses or alters: Python's NaN, whisper.cpp's halves of
// characters, and numbers in strings. Values are substrings of the file, opened
// one level at a time, and each knows its place for messages.

// A jsonValue is well-formed JSON. The zero value stands for an absent one.
type jsonValue struct {
	raw    string
	offset int
}

type jsonMember struct {
	key string
	jsonValue
}

type jsonObject []jsonMember

func (v jsonValue) isObject() bool { return strings.HasPrefix(v.raw, "{") }
func (v jsonValue) isArray() bool  { return strings.HasPrefix(v.raw, "[") }
func (v jsonValue) isString() bool { return strings.HasPrefix(v.raw, `"`) }
func (v jsonValue) exists() bool   { return v.raw != "" && v.raw != "null" && v.raw != "NaN" }

// text returns a string's content, "" for null, and any other value as it stands.
func (v jsonValue) text() string {
	switch {
	case !v.exists():
		return ""
	case !v.isString():
		return v.raw
	}
	return unquote(v.raw)
}

// unquote leaves all but the escapes alone, so that bytes that are not UTF-8 survive.
func unquote(quoted string) string {
	s := quoted[1 : len(quoted)-1]
	if !strings.Contains(s, `\`) {
		return s
	}
	var out []byte
	for {
		i := strings.IndexByte(s, '\\')
		if i < 0 {
			return string(textio.StripColours(append(out, s...))) // escaped, they got past the decoder
		}
		end := i
		for end < len(s) && s[end] == '\\' { // a run, so that surrogate pairs stay together
			end += escapeLength(s[end:])
		}
		var decoded string
		if err := json.Unmarshal([]byte(`"`+s[i:end]+`"`), &decoded); err != nil {
			decoded = s[i:end] // not reached: the scanner has checked each escape
		}
		out, s = append(append(out, s[:i]...), decoded...), s[end:]
	}
}

// escapeLength returns 0 if s does not begin with a valid escape.
func escapeLength(s string) int {
	switch {
	case len(s) >= 2 && strings.IndexByte(`"\/bfnrt`, s[1]) >= 0:
		return 2
	case len(s) >= 6 && s[1] == 'u' && strings.Trim(s[2:6], "0123456789abcdefABCDEF") == "":
		return 6
	}
	return 0
}

// items yields an array's values, and nothing for any other value.
func (v jsonValue) items() iter.Seq[jsonValue] {
	return func(yield func(jsonValue) bool) {
		if !v.isArray() {
			return
		}
		s := jsonScanner{text: v.raw, at: 1, base: v.offset}
		for s.peek() != ']' && yield(s.value(0)) {
			s.accept(',')
		}
	}
}

func (v jsonValue) first() jsonValue {
	for item := range v.items() {
		return item
	}
	return jsonValue{}
}

// object returns an object's members, and none for any other value.
func (v jsonValue) object() jsonObject {
	if !v.isObject() {
		return nil
	}
	members := make(jsonObject, 0, 6)
	s := jsonScanner{text: v.raw, at: 1, base: v.offset}
	for s.peek() != '}' {
		key := s.value(0).text()
		s.accept(':')
		members = append(members, jsonMember{key, s.value(0)})
		s.accept(',')
	}
	return members
}

// get returns the value of the first of the names that has one. A name is given
// in lower case without underscores: "starttime" finds start_time and startTime.
func (o jsonObject) get(names ...string) jsonValue {
	for _, name := range names {
		for _, m := range o {
			if sameName(m.key, name) && m.exists() {
				return m.jsonValue
			}
		}
	}
	return jsonValue{}
}

// has is also true of a key whose value is null.
func (o jsonObject) has(name string) bool {
	for _, m := range o {
		if sameName(m.key, name) {
			return true
		}
	}
	return false
}

func sameName(key, name string) bool {
	n := 0
	for i := range len(key) {
		if key[i] == '_' {
			continue
		}
		if n == len(name) || key[i]|0x20 != name[n] {
			return false
		}
		n++
	}
	return n == len(name)
}

// A jsonScanner checks and skips values. It stops at its first problem.
type jsonScanner struct {
	text     string
	at, base int
	problem  string
}

// peek skips spaces, and returns 0 at the end.
func (s *jsonScanner) peek() byte {
	for ; s.at < len(s.text); s.at++ {
		if c := s.text[s.at]; strings.HasPrefix(s.text[s.at:], "\u00a0") {
			s.at++
		} else if c > ' ' {
			return c
		}
	}
	return 0
}

func (s *jsonScanner) accept(c byte) bool {
	if s.problem != "" || s.peek() != c {
		return false
	}
	s.at++
	return true
}

func (s *jsonScanner) expected(what string) {
	switch r, _ := utf8.DecodeRuneInString(s.text[s.at:]); {
	case s.problem != "":
	case s.at == len(s.text):
		s.problem = "the JSON is cut off"
	default:
		s.problem = "bad JSON: expected " + what + ", found " + quote(string(r))
	}
}

func (s *jsonScanner) value(depth int) jsonValue {
	c := s.peek()
	start := s.at
	switch {
	case c == '"':
		s.skipString()
	case c != '{' && c != '[':
		s.skipLiteral()
	case depth == maxNesting:
		s.problem = "the JSON is nested deeper than the limit of 100"
	default:
		s.skipContainer(c, depth)
	}
	return jsonValue{s.text[start:s.at], s.base + start}
}

// skipContainer allows a comma after the last item, as editing by hand leaves one.
func (s *jsonScanner) skipContainer(opener byte, depth int) {
	closer := opener + 2 // } and ] in ASCII
	for s.at++; s.problem == "" && !s.accept(closer); {
		if opener == '{' {
			if s.peek() != '"' {
				s.expected("a key in double quotes")
				return
			}
			s.skipString()
			if !s.accept(':') {
				s.expected(`":"`)
				return
			}
		}
		s.value(depth + 1)
		if !s.accept(',') && s.peek() != closer {
			s.expected(`"," or "` + string(closer) + `"`)
		}
	}
}

func (s *jsonScanner) skipString() {
	for s.at++; s.at < len(s.text); s.at++ {
		switch s.text[s.at] {
		case '"':
			s.at++
			return
		case '\n':
			s.problem = "bad JSON: a string has no closing quote, or is cut off"
			return
		case '\\':
			n := escapeLength(s.text[s.at:])
			if n == 0 {
				s.problem = "bad JSON: a backslash begins no valid escape"
				return
			}
			s.at += n - 1
		}
	}
	s.expected("a quote")
}

func (s *jsonScanner) skipLiteral() {
	end := s.at
	for ; end < len(s.text); end++ {
		if c := s.text[end]; c-'0' > 9 && c|0x20-'a' > 'z'-'a' && c != '.' && c != '-' && c != '+' {
			break
		}
	}
	switch literal := s.text[s.at:end]; literal {
	case "true", "false", "null", "NaN", "Infinity", "-Infinity", "nan", "-nan", "inf", "-inf":
	default:
		if !isNumber(literal) {
			if end == len(s.text) {
				s.at = end
			}
			s.expected("a value")
			return
		}
	}
	s.at = end
}

// jsonRecords returns the objects of a file: its one object, those of its list,
// or one from each line.
func (p *parser) jsonRecords() (records []jsonValue, err error) {
	s := jsonScanner{text: p.text}
	for s.peek() != 0 {
		v := s.value(0)
		if s.problem != "" {
			return nil, p.scanError(s)
		}
		items := v.items()
		if !v.isArray() {
			items = func(yield func(jsonValue) bool) { yield(v) }
		}
		for item := range items {
			if !item.isObject() {
				return nil, p.at(item).errorf("expected a JSON object, found %s", quote(item.raw))
			}
			records = append(records, item)
		}
	}
	return records, nil
}

func (p *parser) scanError(s jsonScanner) error {
	p.position = min(s.at, len(p.text)-1) + 1
	return p.errorf("%s", s.problem)
}

// jsonDocument returns the one object that a file holds.
func (p *parser) jsonDocument() (jsonObject, error) {
	records, err := p.jsonRecords()
	if err != nil || len(records) == 0 {
		return nil, err
	}
	if len(records) > 1 {
		return nil, p.at(records[1]).errorf("a second result in one file: this format has no ids, so each recording needs a file of its own")
	}
	return p.object(records[0]), nil
}

// at makes v's line the one that messages name.
func (p *parser) at(v jsonValue) *parser {
	if v.raw != "" {
		p.position = v.offset + 1
	}
	return p
}

// object opens v and moves to its line.
func (p *parser) object(v jsonValue) jsonObject {
	p.at(v)
	return v.object()
}

// firstJSONObject returns the first record of a text that begins like JSON.
func firstJSONObject(text string) (first jsonObject, isJSON bool) {
	s := jsonScanner{text: text}
	inList := s.accept('[')
	if inList && s.accept(']') {
		return nil, s.peek() == 0
	}
	start := s
	if !s.accept('{') || s.peek() != '"' && s.peek() != '}' {
		return nil, false
	}
	if v := start.value(0); start.problem == "" {
		return v.object(), true
	}
	return nil, true
}

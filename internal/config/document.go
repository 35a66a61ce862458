package config

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/BurntSushi/toml"
	"golang.org/x/text/unicode/norm"

	"github.com/rovertune/rovertune/internal/base/textio"
)

// An Error is a mistake in a config or in stored settings.
type Error struct{ error }

func (e *Error) Unwrap() error { return e.error }

// Errorf returns an Error, for mistakes that show only once the data is read.
func Errorf(format string, args ...any) error { return &Error{fmt.Errorf(format, args...)} }

func errorAt(file string, line int, format string, args ...any) error {
	return &Error{textio.Errorf(file, line, format, args...)}
}

// maxNesting keeps a runaway file from exhausting the TOML parser's stack.
const maxNesting = 32

// A document is a parsed TOML file. It remembers the first mistake found in it,
// so that readers can go on without checking each key.
type document struct {
	name  string
	lines map[string]int    // by key path, such as "search.0.alpha"
	sets  map[string]string // the --set argument that gave a key path its value
	err   error
}

func parseDocument(name, text string) (*table, error) {
	doc := &document{name: name, lines: map[string]int{}, sets: map[string]string{}}
	text, err := doc.scan(text)
	if err != nil {
		return nil, err
	}
	values := map[string]any{}
	if _, err := toml.Decode(text, &values); err != nil {
		if parse, ok := errors.AsType[toml.ParseError](err); ok {
			return nil, errorAt(name, parse.Position.Line, "%s%s", parse.Message, syntaxHint(text, parse.Position.Line))
		}
		return nil, errorAt(name, 0, "%v", err)
	}
	return &table{doc: doc, values: compose("", values).(map[string]any)}, nil
}

// nameKeys are those whose values name systems or searches.
var nameKeys = []string{"name", "systems", "config_systems", "ranking", "order"}

// compose gives keys and names composed accents, as a keyboard types them; a
// name taken from a file's may have others. Paths stay as they are.
func compose(key string, value any) any {
	switch v := value.(type) {
	case string:
		if slices.Contains(nameKeys, strings.ToLower(key)) {
			return norm.NFC.String(v)
		}
	case []any:
		for i := range v {
			v[i] = compose(key, v[i])
		}
	case []map[string]any:
		for i := range v {
			v[i] = compose(key, v[i]).(map[string]any)
		}
	case map[string]any:
		composed := make(map[string]any, len(v))
		for _, k := range slices.Sorted(maps.Keys(v)) {
			composed[norm.NFC.String(k)] = compose(k, v[k])
		}
		return composed
	}
	return value
}

const backslashHint = `; write a path with "/", or in 'single quotes'`

// syntaxHint names the usual cause of a line that is not TOML, if it holds.
func syntaxHint(text string, line int) string {
	lines := strings.Split(text, "\n")
	if line < 1 || line > len(lines) {
		return ""
	}
	switch statement, _, _ := strings.Cut(lines[line-1], "#"); {
	case strings.ContainsAny(statement, "“”„‘’"):
		return `; write plain "quotes", not curly ones`
	case strings.Contains(statement, `\`):
		return backslashHint
	case decimalComma.MatchString(statement):
		return "; write a number with a point, not a comma"
	}
	return ""
}

var decimalComma = regexp.MustCompile(`=\s*-?\d+,\d`)

// scan notes the line of each key, which the TOML library does not tell. It
// returns the text with the spaces of word processors made plain outside strings.
func (doc *document) scan(text string) (string, error) {
	var plain, statement strings.Builder
	line := 1
	depth := 0
	inValue := false
	header, entries := "", map[string]int{}
	for len(text) > 0 {
		token := nextToken(text)
		text = text[len(token):]
		if token != "\n" && strings.TrimFunc(token, unicode.IsSpace) == "" {
			token = " "
		}
		plain.WriteString(token)
		switch {
		case token[0] == '#':
		case token == "\n" && depth <= 0:
			statement.Reset()
			depth, inValue = 0, false
		case token == "[" || token == "{":
			depth++
			if depth > maxNesting {
				return "", errorAt(doc.name, line, "brackets nest deeper than %d", maxNesting)
			}
		case token == "]" && !inValue && statement.Len() > 0:
			header = keyPath(statement.String())
			parent, rest, nested := strings.Cut(header, ".")
			if depth == 2 && !nested {
				entries[header]++
			}
			if n := entries[parent]; n > 0 {
				header = strings.TrimSuffix(parent+"."+strconv.Itoa(n-1)+"."+rest, ".")
			}
			doc.note(header, line)
			statement.Reset()
			depth--
		case token == "]" || token == "}":
			depth--
		case token == "=" && !inValue:
			doc.note(joinPath(header, keyPath(statement.String())), line)
			inValue = true
		case !inValue:
			statement.WriteString(token)
			if token == "." && strings.Count(statement.String(), ".") > maxNesting {
				return "", errorAt(doc.name, line, "keys nest deeper than %d", maxNesting)
			}
		}
		line += strings.Count(token, "\n")
	}
	return plain.String(), nil
}

// note records the line of a key, and of its parents that have none yet.
func (doc *document) note(path string, line int) {
	for ; path != "" && doc.lines[path] == 0; path = parentPath(path) {
		doc.lines[path] = line
	}
}

// nextToken returns a whole string or comment, or else one character.
func nextToken(text string) string {
	if text[0] == '#' {
		comment, _, _ := strings.Cut(text, "\n")
		return comment
	}
	for _, quote := range []string{`"""`, `'''`, `"`, `'`} {
		if !strings.HasPrefix(text, quote) {
			continue
		}
		for i := len(quote); i < len(text); i++ {
			switch {
			case text[i] == '\\' && quote[0] == '"':
				i++
			case text[i] == '\n' && len(quote) == 1:
				return text[:i]
			case strings.HasPrefix(text[i:], quote):
				return text[:i+len(quote)]
			}
		}
		return text
	}
	for i := range text {
		if i > 0 {
			return text[:i]
		}
	}
	return text
}

func keyPath(key string) string {
	parts := strings.Split(strings.ToLower(key), ".")
	for i, part := range parts {
		parts[i] = strings.Trim(part, " \"'")
	}
	return strings.Join(parts, ".")
}

func joinPath(parent, key string) string {
	if parent == "" || key == "" {
		return parent + strings.ToLower(key)
	}
	return parent + "." + strings.ToLower(key)
}

func parentPath(path string) string { return path[:max(strings.LastIndexByte(path, '.'), 0)] }

// setBy returns the --set argument that gave path its value, if any did.
func (doc *document) setBy(path string) (string, bool) {
	for ; path != ""; path = parentPath(path) {
		if set, ok := doc.sets[path]; ok {
			return set, true
		}
	}
	return "", false
}

// place says where the key at path, or else its nearest parent, was written.
func (doc *document) place(path string) (file string, line int) {
	if set, ok := doc.setBy(path); ok {
		return "--set " + set, 0
	}
	for ; path != ""; path = parentPath(path) {
		if line := doc.lines[path]; line > 0 {
			return doc.name, line
		}
	}
	return doc.name, 0
}

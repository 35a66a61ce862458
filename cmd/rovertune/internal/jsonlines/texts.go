package jsonlines

import (
	"encoding/json"
	"errors"
	"slices"
	"strings"

	"github.com/rovertune/rovertune/transcript"
)

// decodeTexts reads a line that is exactly {"refs":[...],"hyps":[...]}, and
// reports false for any other. Such lines are long, and encoding/json would
// take longer over them than scoring does.
func decodeTexts(line []byte) (request Request, ok bool) {
	const opening = `{"refs":[`
	if len(line) < len(opening) || string(line[:len(opening)]) != opening {
		return Request{}, false
	}
	refs, rest, ok := cutStrings(string(line[len(opening):]))
	rest, found := strings.CutPrefix(rest, `,"hyps":[`)
	if !ok || !found {
		return Request{}, false
	}
	hyps, rest, ok := cutStrings(rest)
	if !ok || rest != "}" {
		return Request{}, false
	}
	return Request{Refs: refs, Hyps: hyps}, true
}

// cutStrings reads a list of strings, from after its "[" to after its "]".
func cutStrings(text string) (list Texts, rest string, ok bool) {
	for {
		item, rest, ok := cutString(text)
		if !ok || rest == "" {
			return nil, "", false
		}
		list = append(list, item)
		if rest[0] != ',' {
			return list, rest[1:], rest[0] == ']'
		}
		text = rest[1:]
	}
}

func cutString(text string) (value, rest string, ok bool) {
	if !strings.HasPrefix(text, `"`) {
		return "", "", false
	}
	escaped := false
	for i := 1; i < len(text); i++ {
		switch c := text[i]; {
		case c == '"' && escaped:
			var unquoted string
			err := json.Unmarshal([]byte(text[:i+1]), &unquoted)
			return unquoted, text[i+1:], err == nil
		case c == '"':
			return text[1:i], text[i+1:], true
		case c == '\\':
			escaped = true
			i++
		case c < ' ':
			return "", "", false
		}
	}
	return "", "", false
}

// Texts is a list of strings. Unlike a []string, it does not take null for "".
type Texts []string

// UnmarshalJSON refuses anything but a list of strings.
func (t *Texts) UnmarshalJSON(data []byte) error {
	var items []*string
	if json.Unmarshal(data, &items) != nil || items == nil || slices.Contains(items, nil) {
		return errNotTexts
	}
	*t = make(Texts, len(items))
	for i, item := range items {
		(*t)[i] = *item
	}
	return nil
}

var errNotTexts = errors.New(`"refs" and "hyps" must be lists of strings`)

// Transcript makes a recording of each text.
func Transcript(name string, texts []string) *transcript.Transcript {
	t := &transcript.Transcript{Path: name, Recordings: make([]transcript.Recording, len(texts))}
	for i, text := range texts {
		t.Recordings[i] = plain(text)
		t.Recordings[i].ID = RecordingID(i, len(texts))
	}
	return t
}

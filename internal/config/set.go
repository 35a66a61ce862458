package config

import (
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/rovertune/rovertune/internal/base/phrase"
)

// apply makes the change of one --set KEY=VALUE. In a list of tables, KEY picks
// an entry by its name or its number from 0 (search.rover.alpha), or picks all
// of them (search.alpha).
func (t *table) apply(set string) error {
	key, text, ok := strings.Cut(set, "=")
	key = strings.TrimSpace(key)
	if !ok || key == "" {
		return Errorf("--set %s: write KEY=VALUE, such as data.root=corpus", set)
	}
	text = strings.TrimSpace(text)
	var value any = text
	if parsed, err := parseDocument("", "value = "+text); err == nil && len(parsed.values) == 1 {
		value = parsed.values["value"]
	} else if strings.HasPrefix(text, "[") || strings.HasPrefix(text, "{") && strings.Contains(text, "=") {
		return Errorf("--set %s: the value is not TOML; names in a list need quotes, as in [\"a\", \"b\"]", set)
	}
	t.assign(norm.NFC.String(key), value, set)
	return t.doc.err
}

func (t *table) assign(key string, value any, set string) {
	head, rest, nested := t.cutKey(key)
	for _, k := range t.keys() {
		if strings.EqualFold(k, head) {
			head = k
		}
	}
	if !nested {
		t.values[head] = compose(head, value)
		t.doc.sets[joinPath(t.path, head)] = set
		return
	}
	if t.path == "" && t.has(head) && slices.Contains([]string{"system", "search"}, strings.ToLower(head)) {
		t.assignEntries(head, rest, value, set)
		return
	}
	if _, isTable := t.values[head].(map[string]any); !isTable {
		if strings.EqualFold(head, weightsKey) && t.has(head) {
			t.doc.err = Errorf("--set %s: the weights are not given by name, so set them all, as in weights=[1, 2]", set)
			return
		}
		t.values[head] = map[string]any{}
		t.doc.sets[joinPath(t.path, head)] = set
	}
	t.table(head).assign(rest, value, set)
}

// cutKey parts the first step of a key from the rest. Under weights a step is a
// system's name, which may have dots, as a path does.
func (t *table) cutKey(key string) (head, rest string, nested bool) {
	if t.path != weightsKey && !strings.HasSuffix(t.path, "."+weightsKey) {
		return strings.Cut(key, ".")
	}
	for _, part := range rangeKeys {
		if name, ok := strings.CutSuffix(key, "."+part); ok {
			return name, part, true
		}
	}
	return key, "", false
}

func (t *table) assignEntries(list, key string, value any, set string) {
	entries := t.tables(list)
	var names []string
	for _, entry := range entries {
		name := entry.text("name")
		if name == "" {
			name = entry.text("method")
		}
		names = append(names, name)
	}
	// Of "v1" and "v1.5" the longer name is meant, and a name goes before a number.
	picked, prefix := -1, ""
	for i, name := range names {
		if strings.HasPrefix(key, name+".") && len(name) > len(prefix) {
			picked, prefix = i, name
		}
	}
	for i := range entries {
		if picked < 0 && strings.HasPrefix(key, strconv.Itoa(i)+".") {
			picked, prefix = i, strconv.Itoa(i)
		}
	}
	if picked >= 0 {
		entries[picked].assign(key[len(prefix)+1:], value, set)
		return
	}
	if head, _, nested := strings.Cut(key, "."); nested && head != weightsKey && !slices.ContainsFunc(entries, func(e *table) bool { return e.has(head) }) {
		t.doc.err = Errorf("--set %s: no %s is named %q; the nearest is %q", set, list, head, phrase.Nearest(head, names))
		return
	}
	for _, entry := range entries {
		entry.assign(key, value, set)
	}
}

// typedText returns a value as --set had it, unless that was a list or a table.
// A folder named 2024-01-05 or 1.10 is thus no date and no number.
func (t *table) typedText(key string) (string, bool) {
	_, text, ok := strings.Cut(t.doc.sets[joinPath(t.path, key)], "=")
	text = strings.TrimSpace(text)
	return text, ok && !strings.HasPrefix(text, "[") && !strings.HasPrefix(text, "{")
}

package config

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rovertune/rovertune/internal/base/phrase"
)

// A table gives typed access to a TOML table. Keys match whatever their case.
// A getter that meets a mistake records it and returns the zero value.
type table struct {
	doc    *document
	path   string
	values map[string]any
}

func (t *table) failf(key, format string, args ...any) {
	if t.doc.err == nil {
		file, line := t.doc.place(joinPath(t.path, key))
		t.doc.err = errorAt(file, line, format, args...)
	}
}

func (t *table) keys() []string { return slices.Sorted(maps.Keys(t.values)) }

func (t *table) get(key string) any {
	if v, ok := t.values[key]; ok {
		return v
	}
	for _, k := range t.keys() {
		if strings.EqualFold(k, key) {
			return t.values[k]
		}
	}
	return nil
}

func (t *table) has(key string) bool { return t.get(key) != nil }

// allow refuses every key but the known ones.
func (t *table) allow(known ...string) {
	seen := map[string]bool{}
	for _, key := range t.keys() {
		if slices.Contains(known, key) && !seen[key] {
			seen[key] = true
			continue
		}
		switch i := slices.IndexFunc(known, func(k string) bool { return strings.EqualFold(k, key) }); {
		case i < 0:
			t.failf(key, "unknown key %q; the nearest known key is %q", key, phrase.Nearest(key, known))
		case seen[known[i]]:
			t.failf(key, "key %q is given twice", known[i])
		default:
			seen[known[i]] = true
		}
	}
}

func (t *table) text(key string) string {
	value := t.get(key)
	if text, isText := value.(string); isText || value == nil {
		return text
	}
	if _, isTable := value.(map[string]any); !isTable {
		if text, ok := t.typedText(key); ok {
			return text
		}
	}
	if n, ok := value.(int64); ok { // a split or a system named 2021
		return strconv.FormatInt(n, 10)
	}
	t.failf(key, "%s must be text in quotes", key)
	return ""
}

// choice reads one of the names; the first is the default.
func (t *table) choice(key string, names ...string) string {
	if !t.has(key) {
		return names[0]
	}
	name := strings.ToLower(t.text(key))
	if !slices.Contains(names, name) {
		t.failf(key, "unknown %s %q; the nearest is %q (of %s)", key, t.text(key), phrase.Nearest(name, names), strings.Join(names, ", "))
	}
	return name
}

// list reads a list, of which a single value is the short form.
func (t *table) list(key string) []any {
	switch v := t.get(key).(type) {
	case nil:
		return nil
	case []any:
		return v
	case []map[string]any:
		items := make([]any, len(v))
		for i := range v {
			items[i] = v[i]
		}
		return items
	default:
		return []any{v}
	}
}

// holding returns a table in t's place whose only key has the given value.
func (t *table) holding(key string, value any) *table {
	return &table{t.doc, t.path, map[string]any{key: value}}
}

func (t *table) texts(key string) []string {
	var texts []string
	for _, item := range t.list(key) {
		texts = append(texts, t.holding(key, item).text(key))
	}
	return texts
}

func (t *table) number(key string) float64 {
	switch v := t.get(key).(type) {
	case nil:
		return 0
	case int64:
		return float64(v)
	case float64:
		if !math.IsNaN(v) && !math.IsInf(v, 0) {
			return v
		}
	}
	t.failf(key, "%s must be a number", key)
	return 0
}

// whole reads a whole number that is at least low.
func (t *table) whole(key string, low, fallback int64) int64 {
	if !t.has(key) {
		return fallback
	}
	n, exact := t.get(key).(int64)
	if x := t.number(key); !exact && x == math.Trunc(x) && math.Abs(x) < 1<<62 {
		n, exact = int64(x), true
	}
	if !exact || n < low {
		t.failf(key, "%s must be a whole number, %d or more", key, low)
		return fallback
	}
	return n
}

func (t *table) flag(key string) bool {
	v, ok := t.get(key).(bool)
	if !ok && t.has(key) {
		t.failf(key, "%s must be true or false", key)
	}
	return v
}

// table returns the table under key, which is empty if there is none.
func (t *table) table(key string) *table {
	values, ok := t.get(key).(map[string]any)
	if !ok && t.has(key) {
		t.failf(key, "%s must be a table: [%s]", key, key)
	}
	return &table{t.doc, joinPath(t.path, key), values}
}

// tables returns the entries of an array of tables, or the one table under key.
func (t *table) tables(key string) []*table {
	if _, single := t.get(key).(map[string]any); single {
		return []*table{t.table(key)}
	}
	var tables []*table
	for i, item := range t.list(key) {
		values, ok := item.(map[string]any)
		if !ok {
			t.failf(key, "%s must be a list of tables: [[%s]]", key, key)
			continue
		}
		tables = append(tables, &table{t.doc, joinPath(t.path, key+"."+strconv.Itoa(i)), values})
	}
	return tables
}

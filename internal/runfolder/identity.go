package runfolder

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A Source is all that a config is made from, so that another process can make
// the same one.
type Source struct {
	Path string   `json:"path"`
	Text string   `json:"text"`
	Sets []string `json:"sets,omitempty"`
	// Dir is the working directory; if empty, paths stay relative to this process's.
	Dir string `json:"dir,omitempty"`
}

// An Identity is what makes an experiment itself: the settings that bear on its
// results, and the content of its inputs. Comments, paths, [cluster] and
// [report] are no part of it, nor is a key that the config leaves out.
type Identity struct {
	Settings []Fact `json:"settings"`
	Inputs   []Fact `json:"inputs"`

	// Paths are where the inputs were read from, for messages.
	Paths []Fact `json:"-"`
}

// A Fact is a setting and its value, or an input and its digest.
type Fact struct {
	Key   string `json:"key"`
	Value string `json:"value"`
}

// SearchesKey is the setting that holds the searches' names, each in quotes.
const SearchesKey = "the list of searches"

// Searches returns the names of the searches.
func (id Identity) Searches() []string {
	var names []string
	rest := lookup(id.Settings, SearchesKey)
	for {
		quoted, err := strconv.QuotedPrefix(rest)
		if err != nil {
			return names
		}
		name, _ := strconv.Unquote(quoted)
		names, rest = append(names, name), strings.TrimPrefix(rest[len(quoted):], " ")
	}
}

func lookup(facts []Fact, key string) string {
	if i := slices.IndexFunc(facts, func(f Fact) bool { return f.Key == key }); i >= 0 {
		return facts[i].Value
	}
	return ""
}

func digestFacts(facts []Fact) string {
	sum := sha256.New()
	for _, f := range slices.SortedFunc(slices.Values(facts), func(a, b Fact) int { return strings.Compare(a.Key, b.Key) }) {
		fmt.Fprintf(sum, "%q %q\n", f.Key, f.Value)
	}
	return fmt.Sprintf("%x", sum.Sum(nil))
}

// Digest covers the settings and the inputs.
func (id Identity) Digest() string { return digestFacts(slices.Concat(id.Settings, id.Inputs)) }

// ConfigDigest covers the settings alone.
func (id Identity) ConfigDigest() string { return digestFacts(id.Settings) }

// InputDigests returns each input's digest by its role, such as "train/ref".
func (id Identity) InputDigests() map[string]string {
	digests := map[string]string{}
	for _, f := range id.Inputs {
		digests[f.Key] = f.Value
	}
	return digests
}

// ChangesFrom says in words how id differs from old.
func (id Identity) ChangesFrom(old Identity) []string {
	var changes []string
	for _, key := range changedKeys(old.Settings, id.Settings) {
		was, is := lookup(old.Settings, key), lookup(id.Settings, key)
		changes = append(changes, fmt.Sprintf("the config changed: %s was %s, and is now %s", key, orUnset(was), orUnset(is)))
	}
	for _, key := range changedKeys(old.Inputs, id.Inputs) {
		switch {
		case lookup(old.Inputs, key) == "":
			changes = append(changes, fmt.Sprintf("the input %s is new", key))
		case lookup(id.Inputs, key) == "":
			changes = append(changes, fmt.Sprintf("the input %s is gone", key))
		default:
			changes = append(changes, fmt.Sprintf("the input %s changed%s", key, id.pathNote(key)))
		}
	}
	return changes
}

func (id Identity) pathNote(role string) string {
	if path := lookup(id.Paths, role); path != "" {
		return " (" + path + ")"
	}
	return ""
}

func orUnset(value string) string {
	if value == "" {
		return "not set"
	}
	return value
}

func changedKeys(old, now []Fact) []string {
	var keys []string
	for _, f := range slices.Concat(now, old) {
		if lookup(old, f.Key) != lookup(now, f.Key) && !slices.Contains(keys, f.Key) {
			keys = append(keys, f.Key)
		}
	}
	return keys
}

package normalize

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"
)

// Describe names the steps that are on and the version of their rules, unless it
// is the first, and gives a digest of each file's rules.
// Presets, paths, comments and layout leave no trace in it, so normalizers that
// do the same are described alike. It is "none" for a nil Normalizer.
func (n *Normalizer) Describe() string {
	if n == nil {
		return "none"
	}
	var items []string
	for _, key := range new(Config).stepKeys() {
		if n.steps.has(key.step) {
			items = append(items, key.name)
		}
	}
	if n.lang != nil {
		items = append(items, "language="+n.lang.tag)
	}
	if n.rules > FirstRules {
		items = append(items, fmt.Sprintf("rules=%d", n.rules))
	}
	add := func(name string, rules []string) {
		slices.Sort(rules)
		items = append(items, fmt.Sprintf("%s=%.6x", name, sha256.Sum256([]byte(strings.Join(rules, "\n")))))
	}
	if n.phrases != nil {
		var rules []string
		for _, phrases := range n.phrases.byFirst {
			for _, p := range phrases {
				rules = append(rules, fmt.Sprintf("%q %q", p.from, folded(p.to)))
			}
		}
		add("map", rules)
	}
	if n.glm != nil {
		var sets []string
		for input, set := range n.glm.sets {
			var text strings.Builder
			fmt.Fprintln(&text, input.format, input.purpose, set.caseSensitive, set.copyNoHit)
			for _, rule := range set.rules {
				text.WriteString(rule.from + "\n" + rule.to + "\n" + rule.left + "\n" + rule.right + "\n")
			}
			sets = append(sets, text.String())
		}
		add("glm", sets)
	}
	return strings.Join(items, ",")
}

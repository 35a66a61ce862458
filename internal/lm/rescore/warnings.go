package rescore

import (
	"fmt"
	"maps"
	"slices"
)

// A Finding is what the user should know about the rescoring of one lattice.
// The zero value is nothing.
type Finding struct {
	id      string
	lacking []string
	pruned  bool
}

// Inspect returns the finding on a lattice that r has expanded.
func (r Rescorer) Inspect(l *Lattice) Finding { return Finding{l.ID, r.lacking(l.Lattice), l.pruned} }

// Warnings sums up the findings on a set of lattices with that name.
func Warnings(name string, findings []Finding) (warnings []string) {
	lacking := map[string]bool{}
	var pruned []string
	for _, f := range findings {
		for _, word := range f.lacking {
			lacking[word] = true
		}
		if f.pruned {
			pruned = append(pruned, f.id)
		}
	}
	if len(lacking) > 0 {
		warnings = append(warnings, fmt.Sprintf("%s: words that the language model lacks are scored as its rarest word: %d (first: %s)",
			name, len(lacking), slices.Min(slices.Collect(maps.Keys(lacking)))))
	}
	if len(pruned) > 0 {
		warnings = append(warnings, fmt.Sprintf("%s: lattices that were pruned, as expansion would have added over %d arcs: %d (first: %s)",
			name, maxGrowth, len(pruned), pruned[0]))
	}
	return warnings
}

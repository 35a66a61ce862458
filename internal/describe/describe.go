// Package describe puts parts of a run's summary into words, alike for the
// terminal and the report.
package describe

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/rovertune/rovertune/grid"
	"github.com/rovertune/rovertune/internal/base/phrase"
	"github.com/rovertune/rovertune/internal/methods"
	"github.com/rovertune/rovertune/results"
)

// Settings lists a search's best point in the order of its method's axes.
func Settings(search results.Search) grid.Point {
	names := slices.Sorted(maps.Keys(search.Best))
	if m := methods.Lookup(search.Method); m != nil {
		names = names[:0]
		for _, axis := range m.Axes(search.Systems) {
			names = append(names, axis.Name)
		}
	}
	var settings grid.Point
	for _, name := range names {
		if value, ok := search.Best[name]; ok {
			settings = append(settings, grid.Setting{Axis: name, Value: value})
		}
	}
	return settings
}

// ApplyCommand is the shell command that applies the winner's settings, which lie at params.
func ApplyCommand(s *results.Summary, params string) string {
	winner := s.Searches[s.Winner]
	m := methods.Lookup(winner.Method)
	command := "rovertune combine --params " + phrase.ShellWord(params)
	for _, system := range winner.Systems {
		placeholder := "=HYP"
		if m != nil && m.Lattices || !hadHyp(s, system) {
			placeholder = "=LATTICES"
		}
		command += " " + phrase.ShellWord(system) + placeholder
	}
	return command
}

func hadHyp(s *results.Summary, system string) bool {
	for role := range s.InputDigests {
		if strings.HasSuffix(role, "/"+system+"/hyp") {
			return true
		}
	}
	return false
}

// SearchScope says how many points a search tried, and how they were counted.
func SearchScope(s *results.Summary, search results.Search) string {
	text := "best of " + phrase.Plural(search.Points, "point")
	if f := search.Frontier; f != nil {
		text += " on " + phrase.Plural(f.Sets, "set") + " of systems"
		if f.Screened {
			text += ", the best in a plain vote"
		}
	}
	if search.Plateau > 1 {
		text += fmt.Sprintf(" (%s are as good)", phrase.Grouped(search.Plateau))
	}
	if search.CrossValidated {
		text += fmt.Sprintf("; its %s counts are cross-validated", s.SplitNames[0])
	}
	if search.ScoredOnPieces {
		text += "; grid.csv was counted on pieces of the long recordings"
	}
	return text
}

// Package methods is the table of the ways to combine recognizers. Each has a
// package under this one.
package methods

import (
	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/internal/methods/auto"
	"github.com/rovertune/rovertune/internal/methods/crover"
	"github.com/rovertune/rovertune/internal/methods/learned"
	"github.com/rovertune/rovertune/internal/methods/rover"
	"github.com/rovertune/rovertune/internal/methods/tfe"
)

// All is in order of name.
var All = []*method.Method{
	auto.Method,
	crover.Method,
	tfe.Method,
	learned.Method,
	rover.Method,
}

// Lookup returns the named method, or nil.
func Lookup(name string) *method.Method {
	for _, m := range All {
		if m.Name == name {
			return m
		}
	}
	return nil
}

// Names lists the methods.
func Names() []string {
	var names []string
	for _, m := range All {
		names = append(names, m.Name)
	}
	return names
}

package config

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/rovertune/rovertune/grid"
	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/internal/methods/rover"
	"github.com/rovertune/rovertune/internal/search"
	"github.com/rovertune/rovertune/internal/vote"
)

// SetAxis is the first axis of a search that chooses its systems.
const SetAxis = "systems"

const (
	// mostListed is the most sets that are all tried, and mostWeighted the most whose weights are tuned.
	mostListed, mostWeighted = 250_000, 5_000
	// So many sets pass the screen of a vote with too many, and that of a costly method.
	screenedVotes, screenedModels = 1000, 8
	maxCost                       = 1e9
)

var chooseKeys = []string{"choose", "require", "max_cost", "screen"}

// A Choice makes the set of systems an axis. Its systems are places in Search.Systems.
type Choice struct {
	search.Choice
	// Priced is false where the systems have no costs, and each counts as 1.
	Priced bool
	// Sets follows the axis's values. It is nil where they are Screened: the
	// values then stand for the sets that the plain vote finds best.
	Sets     []search.Set
	Screened bool

	places map[grid.Value]int
}

// Place returns the position of a value on the axis of sets.
func (c *Choice) Place(v grid.Value) int { return c.places[v] }

// SetName names a set of systems in results.
func SetName(systems []string) string { return strings.Join(systems, "+") }

// readCosts reads the systems' prices, which all have or none.
func (c *Config) readCosts(systems []*table) {
	if !slices.ContainsFunc(systems, func(t *table) bool { return t.has("cost") }) {
		return
	}
	for i, t := range systems {
		cost := t.number("cost")
		switch {
		case !t.has("cost"):
			t.failf("", "system %q has no cost, though others have; give each its price for an hour of audio, or 0", c.Systems[i].Name)
		case cost < 0 || cost > maxCost:
			t.failf("cost", "cost = %v is out of range: it goes from 0 to %.0f", cost, maxCost)
		}
		c.Costs = append(c.Costs, grid.Number(cost).Fixed)
	}
}

// readChoice puts the axis of sets before the search's other axes, if it has the key choose.
func (c *Config) readChoice(t *table, s *Search) {
	if !t.has("choose") {
		for _, key := range chooseKeys {
			if t.has(key) {
				t.failf(key, "%s is for a search with choose, such as choose = 3", key)
			}
		}
		return
	}
	choice := c.readLimits(t, s)
	if t.doc.err != nil {
		return
	}
	s.Choice = choice
	sets := choice.List(mostListed + 1)
	kept := int64(len(sets))
	switch {
	case len(sets) == 0:
		t.failf("choose", "search %q has no set to try: choose, require and max_cost rule each other out", s.Name)
	case s.Method != rover.Method:
		kept = int64(max(screenedModels, len(choice.Sizes)))
	case len(sets) > mostListed:
		kept = screenedVotes
	}
	kept = min(t.whole("screen", 1, kept), mostListed)
	choice.Screened = kept < int64(len(sets))
	values := choice.nameSets(sets[:min(kept, int64(len(sets)))], c.SystemNames(s.Systems))
	if len(choice.places) < len(values) {
		t.failf("choose", "two sets would have the same name; take the + out of the systems' names")
	}
	axis := Axis{Axis: method.Axis{Name: SetAxis, Costly: true, Selector: s.TunesWeights()}, Values: values, Given: true}
	if axis.Selector && (choice.Screened || len(sets) > mostWeighted) {
		t.failf(weightsKey, "with choose, weights can be tuned for up to %d sets that are not screened; tune them in a second run, on the systems that were chosen", mostWeighted)
	}
	s.Axes = append([]Axis{axis}, c.axesUnderChoice(t, s)...)
}

func (c *Config) readLimits(t *table, s *Search) *Choice {
	choice := &Choice{Priced: c.Costs != nil, places: map[grid.Value]int{}}
	sizes := method.Axis{Name: "choose", Default: []grid.Value{grid.Number(1)}, Numeric: true, Integer: true, Min: 1, Max: float64(len(s.Systems))}
	for _, size := range t.axisValues("choose", sizes) {
		choice.Sizes = append(choice.Sizes, size.Int())
	}
	for _, system := range s.Systems {
		price := int64(grid.One)
		if choice.Priced {
			price = c.Costs[system]
		}
		choice.Prices = append(choice.Prices, price)
	}
	if t.has("require") {
		for _, place := range t.positions("require", t.texts("require"), c.SystemNames(s.Systems)) {
			choice.Required = choice.Required.With(place)
		}
	}
	choice.MaxPrice = math.MaxInt64
	if t.has("max_cost") {
		if !choice.Priced {
			t.failf("max_cost", "max_cost needs a cost on each [[system]]")
		}
		choice.MaxPrice = grid.Number(min(max(t.number("max_cost"), -1), maxSystems*maxCost)).Fixed
	}
	return choice
}

// nameSets returns the values of the axis.
func (c *Choice) nameSets(sets []search.Set, systems []string) []grid.Value {
	values := make([]grid.Value, len(sets))
	var names []string
	for i, set := range sets {
		names = names[:0]
		for _, place := range set.Systems() {
			names = append(names, systems[place])
		}
		values[i] = grid.Name(SetName(names))
		if c.Screened {
			values[i] = grid.Name(fmt.Sprint("screened set ", i+1))
		}
		c.places[values[i]] = i
	}
	if !c.Screened {
		c.Sets = sets
	}
	return values
}

// axesUnderChoice drops the weights that are not given, and ties the others to their systems' sets.
func (c *Config) axesUnderChoice(t *table, s *Search) (axes []Axis) {
	names := c.SystemNames(s.Systems)
	for _, a := range s.Axes {
		place := slices.IndexFunc(names, func(name string) bool { return method.WeightAxis(name) == a.Name })
		switch {
		case a.Name == vote.OrderAxis && slices.ContainsFunc(a.Values, func(v grid.Value) bool { return strings.Contains(v.Name, ">") }):
			t.failf(a.Name, `with choose, order is "given" or "best-first"`)
		case place >= 0 && !a.Given:
			continue
		case place >= 0 && len(a.Values) > 1 && !s.Choice.Screened:
			a.Used = func(p grid.Point) bool { return s.Choice.Sets[s.Choice.Place(p.Get(SetAxis))].Has(place) }
		}
		axes = append(axes, a)
	}
	return axes
}

// TunesWeights tells whether some system's weight has several values.
func (s *Search) TunesWeights() bool {
	return slices.ContainsFunc(s.Axes, func(a Axis) bool { return strings.HasPrefix(a.Name, method.WeightAxis("")) && len(a.Values) > 1 })
}

// Narrow returns the search that s, which chooses, is for one set: an ordinary
// search over the systems at these places.
func (c *Config) Narrow(s *Search, places []int) *Search {
	narrow := *s
	narrow.Choice = nil
	narrow.Systems = nil
	narrow.Axes = nil
	for _, place := range places {
		narrow.Systems = append(narrow.Systems, s.Systems[place])
	}
	for _, spec := range s.Method.Axes(c.SystemNames(narrow.Systems)) {
		axis := Axis{Axis: spec, Values: spec.Default}
		if i := slices.IndexFunc(s.Axes, func(a Axis) bool { return a.Name == spec.Name }); i >= 0 {
			axis.Values, axis.Given = s.Axes[i].Values, s.Axes[i].Given
		}
		narrow.Axes = append(narrow.Axes, axis)
	}
	narrow.Grid = newGrid(narrow.Axes)
	return &narrow
}

// screenFact is what decides which sets pass the screen. The prices of a search
// that is not screened bear on no count, so a run outlives a change in them.
func (c *Choice) screenFact() string {
	if c == nil || !c.Screened {
		return ""
	}
	return fmt.Sprintf("sizes %v, required %v, prices %v up to %d", c.Sizes, c.Required.Systems(), c.Prices, c.MaxPrice)
}

package config

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rovertune/rovertune/grid"
	"github.com/rovertune/rovertune/internal/base/phrase"
	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/internal/search"
)

const (
	weightsKey    = "weights"
	maxAxisValues = 2_000_000
)

var rangeKeys = []string{"from", "to", "step"}

// An Axis is one of a method's axes with the values that a config gives it.
type Axis struct {
	method.Axis
	Values []grid.Value
	// Given is false where the config leaves the axis at its default.
	Given bool
}

// Shown tells whether results list the axis.
func (a Axis) Shown() bool { return a.Given || !a.Quiet }

// axisKeys lists the config keys that set the axes.
func axisKeys(specs []method.Axis) []string {
	var keys []string
	for _, spec := range specs {
		key, _, _ := strings.Cut(spec.Name, ".")
		keys = append(keys, key)
	}
	return slices.Compact(keys)
}

func (t *table) axes(specs []method.Axis, systems []string) []Axis {
	weights := t.weights(systems)
	axes := make([]Axis, len(specs))
	for i, spec := range specs {
		holder, key := t, spec.Name
		if system, ok := strings.CutPrefix(spec.Name, weightsKey+"."); ok {
			holder, key = weights, system
		}
		axes[i] = Axis{Axis: spec, Values: spec.Default, Given: holder.has(key) || holder == weights && t.has(weightsKey)}
		if holder.has(key) {
			axes[i].Values = holder.axisValues(key, spec)
		}
	}
	return axes
}

// weights returns a table with an axis a system. A config may give just that,
// or a list with an entry a system, or one range or number for all of them.
func (t *table) weights(systems []string) *table {
	weights := &table{t.doc, joinPath(t.path, weightsKey), map[string]any{}}
	items := t.list(weightsKey)
	switch value := t.get(weightsKey).(type) {
	case nil:
		return weights
	case map[string]any:
		weights.values = value
		if !weights.has("step") || slices.Contains(systems, "step") {
			weights.allow(systems...)
			return weights
		}
		weights.values = map[string]any{}
		items = slices.Repeat(items, len(systems))
	case int64, float64:
		items = slices.Repeat(items, len(systems))
	}
	if len(items) != len(systems) {
		t.failf(weightsKey, "weights has %d entries for %d systems; give one a system, each a number, a list or a range", len(items), len(systems))
		return weights
	}
	for i, system := range systems {
		if values, _ := items[i].([]any); repeats(values) {
			t.failf(weightsKey, "weights: the list for %q repeats a value; each entry holds the weights to try for one system, and is no set of weights for all", system)
		}
		weights.values[system] = items[i]
	}
	return weights
}

func repeats(values []any) bool {
	seen := map[string]bool{}
	for _, v := range values {
		seen[fmt.Sprint(v)] = true
	}
	return len(seen) < len(values)
}

// axisValues reads a value, a range, or a list of either. Names keep their
// order, and numbers ascend after them.
func (t *table) axisValues(key string, spec method.Axis) []grid.Value {
	var names, numbers []grid.Value
	seen := map[string]bool{}
	for _, item := range t.list(key) {
		one := t.holding(key, item)
		switch item := item.(type) {
		case map[string]any:
			numbers = append(numbers, one.axisRange(key, spec)...)
		case int64, float64:
			numbers = append(numbers, one.axisNumber(key, spec))
		case string, bool:
			for _, name := range t.axisNames(key, item, spec) {
				if !seen[name] {
					seen[name], names = true, append(names, grid.Name(name))
				}
			}
		default:
			t.failf(key, "%s must be one value, a list, or { from, to, step }", spec.Name)
		}
		if len(numbers) > maxAxisValues {
			t.failf(key, "%s has more than %d values", spec.Name, maxAxisValues)
			break
		}
	}
	slices.SortFunc(numbers, grid.Value.Compare)
	values := append(names, slices.Compact(numbers)...)
	if len(values) == 0 {
		t.failf(key, "%s is an empty list", spec.Name)
		return spec.Default
	}
	return values
}

func (t *table) axisNames(key string, item any, spec method.Axis) []string {
	name, isText := item.(string)
	if !isText {
		name = strconv.FormatBool(item.(bool))
	}
	switch lower := strings.ToLower(name); {
	case spec.Expand != nil:
		names, err := spec.Expand(name)
		if err != nil {
			t.failf(key, "%s: %v", spec.Name, err)
		}
		return names
	case slices.Contains(spec.Names, lower):
		return []string{lower}
	case len(spec.Names) == 0:
		t.failf(key, "%s must be a number, not %q", spec.Name, name)
	default:
		t.failf(key, "unknown %s %q; the nearest is %q (of %s)", spec.Name, name, phrase.Nearest(name, spec.Names), strings.Join(spec.Names, ", "))
	}
	return nil
}

func (t *table) axisNumber(key string, spec method.Axis) grid.Value {
	x := t.number(key)
	switch {
	case !spec.Numeric:
		t.failf(key, "%s takes a name in quotes, such as %q, not a number", spec.Name, spec.Default[0])
	case x < spec.Min || x > spec.Max:
		t.failf(key, "%s = %v is out of range: it goes from %v to %v", spec.Name, x, spec.Min, spec.Max)
	case spec.Integer && x != math.Trunc(x):
		t.failf(key, "%s = %v must be a whole number", spec.Name, x)
	}
	return grid.Number(x)
}

func (t *table) axisRange(key string, spec method.Axis) []grid.Value {
	r := t.table(key)
	r.allow(rangeKeys...)
	for _, part := range rangeKeys {
		if !r.has(part) {
			t.failf(key, "the range of %s lacks %q; write { from = 0, to = 1, step = 0.1 }", spec.Name, part)
		}
	}
	from := r.axisNumber("from", spec)
	to := r.axisNumber("to", spec)
	step := r.number("step")
	switch {
	case step <= 0:
		t.failf(key, "the step of %s must be above zero", spec.Name)
	case to.Fixed < from.Fixed:
		t.failf(key, "the range of %s is empty: from = %v is above to = %v", spec.Name, from, to)
	case spec.Integer && step != math.Trunc(step):
		t.failf(key, "the step of %s must be a whole number", spec.Name)
	case step < 1.0/grid.One || (to.Float()-from.Float())/step >= maxAxisValues:
		t.failf(key, "the step of %s is too fine: it gives %.0f points on this axis alone (the limits are a step of 0.000001 and %d values)",
			spec.Name, math.Round((to.Float()-from.Float())/step)+1, maxAxisValues)
	}
	if t.doc.err != nil {
		return nil
	}
	// Both ends are included, so a step that overshoots ends on "to".
	var values []grid.Value
	for i := 0.0; ; i++ {
		offset := math.Round(float64(i*step) * grid.One)
		if offset >= float64(to.Fixed-from.Fixed) {
			return append(values, to)
		}
		values = append(values, grid.Value{Fixed: from.Fixed + int64(offset)})
	}
}

// newGrid lays the axes out. An axis that a point does not use adds no points.
func newGrid(axes []Axis) *search.Grid {
	dimensions := make([]search.Dimension, len(axes))
	for i, a := range axes {
		dimensions[i] = search.Dimension{Axis: grid.Axis{Name: a.Name, Values: a.Values}, Costly: a.Costly, Selector: a.Selector}
		dimensions[i].Unseen = a.Later && len(a.Values) == 1
		if a.Used != nil || a.Allowed != nil {
			dimensions[i].Narrow = a.narrow
		}
	}
	return search.NewGrid(dimensions...)
}

func (a Axis) narrow(selectors grid.Point) []grid.Value {
	switch {
	case a.Used != nil && !a.Used(selectors):
		return a.Default[:1]
	case a.Allowed != nil:
		return slices.DeleteFunc(slices.Clone(a.Values), func(v grid.Value) bool { return !a.Allowed(selectors, v) })
	}
	return a.Values
}

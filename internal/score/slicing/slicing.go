// Package slicing divides a test set into slices, such as its accents, by the
// columns of its files or of a table beside them.
package slicing

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/rovertune/rovertune/internal/base/phrase"
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/words/vocab"
	"github.com/rovertune/rovertune/transcript"
)

// None names the slice of the segments that have no value.
const None = "(none)"

// A Slicing is one way to divide the segments. A segment is in one of its
// slices, except that it may have any number of labels.
type Slicing struct {
	// By is the column's name, or several joined by "+".
	By string
	// Request is how the slicing was asked for, with the edges of its bins.
	Request string
	Slices  []Slice
}

// A Slice is the segments that have one value.
type Slice struct {
	Name string
	// Segments are indexes, in rising order.
	Segments []int
}

// Of picks the slice's segments from those of one system.
func (s Slice) Of(segments []score.Segment) []score.Segment {
	own := make([]score.Segment, len(s.Segments))
	for i, index := range s.Segments {
		own[i] = segments[index]
	}
	return own
}

// Total sums the slice's counts for one system.
func (s Slice) Total(segments []score.Segment) score.Counts {
	var total score.Counts
	for _, index := range s.Segments {
		total = total.Add(segments[index].Counts)
	}
	return total
}

// A Source is what is known about a test set.
type Source struct {
	// Segments are those of any one system.
	Segments []score.Segment
	// Inputs are the reference and the hypotheses. Where several have a column
	// for a recording, the first counts.
	Inputs []*transcript.Transcript
	// Meta may be nil. Its columns come before all others.
	Meta *Meta
	// Stored were made earlier for the same segments, from files that may be gone.
	Stored []Slicing
}

// A RequestError is a mistake in what was asked for, and not in a file.
type RequestError struct{ error }

// Divide makes the slicings that by asks for. Each is written as
//
//	accent            a slice for each value
//	accent,gender     two slicings
//	accent+gender     a slice for each pair of values
//	duration:5,10     bins with these edges
//	age:auto          about four bins of equal size
func Divide(by []string, source Source) (slicings []Slicing, warnings []string, err error) {
	if len(by) == 0 {
		return nil, nil, nil
	}
	d := divider{Source: source}
	if err := d.findColumns(); err != nil {
		return nil, nil, err
	}
	for _, list := range by {
		for _, request := range d.splitList(list) {
			if strings.TrimSpace(request) == "" {
				continue
			}
			s, err := d.divide(request)
			if err != nil {
				return nil, nil, err
			}
			s.Request = cmp.Or(s.Request, strings.TrimSpace(request))
			switch i := slices.IndexFunc(slicings, func(other Slicing) bool { return other.By == s.By }); {
			case i < 0:
				slicings = append(slicings, s)
			case !slices.EqualFunc(s.Slices, slicings[i].Slices, func(a, b Slice) bool { return a.Name == b.Name }):
				return nil, nil, RequestError{fmt.Errorf("%s is given twice, with different bins", s.By)}
			}
		}
	}
	return slicings, d.warnings, nil
}

type divider struct {
	Source
	columns  []column
	warnings []string
}

func (d *divider) warn(warning string) {
	if !slices.Contains(d.warnings, warning) {
		d.warnings = append(d.warnings, warning)
	}
}

// splitList parts names at commas, but keeps a bin's edges with their name.
func (d *divider) splitList(list string) []string {
	if d.column(list) != nil {
		return []string{list}
	}
	var requests []string
	for part := range strings.SplitSeq(list, ",") {
		edge, _, _ := strings.Cut(part, "+")
		_, isEdge := number(edge)
		if last := len(requests) - 1; isEdge && last >= 0 && strings.Contains(requests[last], ":") {
			requests[last] += "," + part
		} else {
			requests = append(requests, part)
		}
	}
	return requests
}

// divide takes a stored slicing, unless a file has its column.
func (d *divider) divide(request string) (Slicing, error) {
	s, err := d.divideAnew(request)
	if c := d.column(request); err == nil && (c == nil || !c.builtIn || len(d.Inputs) > 0) {
		return s, nil
	}
	for _, stored := range d.Stored {
		if name := strings.TrimSpace(request); strings.EqualFold(name, stored.By) || strings.EqualFold(name, stored.Request) {
			return stored, nil
		}
	}
	return s, err
}

func (d *divider) divideAnew(request string) (Slicing, error) {
	if d.column(request) != nil {
		return d.divideByOne(request, "")
	}
	var crossed Slicing
	for i, part := range strings.Split(request, "+") {
		name, edges := part, ""
		if colon := strings.LastIndex(part, ":"); colon >= 0 && d.column(part) == nil {
			name, edges = part[:colon], part[colon+1:]
		}
		s, err := d.divideByOne(name, strings.TrimSpace(edges))
		if err != nil {
			return s, err
		}
		if i > 0 {
			s = cross(crossed, s, len(d.Segments))
		}
		crossed = s
	}
	return crossed, nil
}

func (d *divider) divideByOne(name, edges string) (Slicing, error) {
	c := d.column(name)
	if c == nil {
		var known []string
		for _, c := range d.columns {
			if !slices.Contains(known, c.name) {
				known = append(known, c.name)
			}
		}
		for _, s := range d.Stored {
			known = append(known, s.By)
		}
		return Slicing{}, RequestError{phrase.Unknown("column", strings.TrimSpace(name), known)}
	}
	if c.group != nil && edges == "" {
		s := Slicing{By: c.name, Slices: c.group()}
		d.warnOfGrouping(s)
		return s, nil
	}
	if c.value == nil {
		return Slicing{}, RequestError{fmt.Errorf("%s is no number, so it has no bins", c.name)}
	}
	values := make([]string, len(d.Segments))
	lacking := 0
	for i := range values {
		var err error
		values[i], err = c.value(i)
		if err != nil {
			return Slicing{}, err
		}
		if values[i] == "" {
			lacking++
		}
	}
	if lacking > 0 && lacking == len(values) && c.builtIn {
		return Slicing{}, RequestError{fmt.Errorf("the reference gives no %s; a table of metadata can have it as a column", c.name)}
	}
	if lacking > 0 {
		first := d.Segments[slices.Index(values, "")].Recording
		d.warn(fmt.Sprintf("%s: no value for %d of %s, such as in %q: they make the slice %s",
			c.name, lacking, phrase.Plural(len(values), "segment"), first, None))
	}
	if edges == "" && !isMeasure(c, values) {
		return Slicing{By: c.name, Slices: byValue(values)}, nil
	}
	bins, err := byBin(values, edges)
	if err != nil {
		return Slicing{}, RequestError{fmt.Errorf("%s: %w", c.name, err)}
	}
	return Slicing{By: c.name, Slices: bins}, nil
}

func (d *divider) warnOfGrouping(s Slicing) {
	reference := "the reference"
	if len(d.Inputs) > 0 {
		reference = cmp.Or(d.Inputs[0].Path, reference)
	}
	switch {
	case s.By == "label" && len(s.Slices) == 0:
		d.warn(reference + ": no segment has a label, so there are no slices by label")
	case s.By == "speaker" && !slices.ContainsFunc(d.Segments, func(s score.Segment) bool { return s.Speaker != "" }):
		d.warn(reference + ": no speakers were read, so the rows are recordings")
	}
}

// A grouper gathers slices in order of first appearance.
type grouper struct {
	slices []Slice
	index  map[string]int
}

func (g *grouper) add(key, name string, segment int) {
	i, known := g.index[key]
	if !known {
		if g.index == nil {
			g.index = map[string]int{}
		}
		i = len(g.slices)
		g.index[key] = i
		g.slices = append(g.slices, Slice{Name: name})
	}
	g.slices[i].Segments = append(g.slices[i].Segments, segment)
}

// byValue sorts numbers by size, and then other values by their letters.
func byValue(values []string) []Slice {
	var g grouper
	for i, value := range values {
		value = cmp.Or(value, None)
		g.add(value, value, i)
	}
	type place struct {
		kind   int
		size   float64
		folded string
	}
	places := make(map[string]place, len(g.slices))
	for _, s := range g.slices {
		size, isNumber := number(s.Name)
		switch {
		case isNumber:
			places[s.Name] = place{size: size}
		case s.Name == None:
			places[s.Name] = place{kind: 2}
		default:
			places[s.Name] = place{kind: 1, folded: vocab.Fold(s.Name)}
		}
	}
	slices.SortFunc(g.slices, func(a, b Slice) int {
		x, y := places[a.Name], places[b.Name]
		return cmp.Or(x.kind-y.kind, cmp.Compare(x.size, y.size), cmp.Compare(x.folded, y.folded), cmp.Compare(a.Name, b.Name))
	})
	return g.slices
}

// cross has a slice for each pair of slices that share a segment.
func cross(a, b Slicing, segments int) Slicing {
	slicesOf := make([][]int, segments)
	for k, s := range b.Slices {
		for _, segment := range s.Segments {
			slicesOf[segment] = append(slicesOf[segment], k)
		}
	}
	crossed := Slicing{By: a.By + "+" + b.By}
	for _, s := range a.Slices {
		shared := map[int][]int{}
		var order []int
		for _, segment := range s.Segments {
			for _, k := range slicesOf[segment] {
				if shared[k] == nil {
					order = append(order, k)
				}
				shared[k] = append(shared[k], segment)
			}
		}
		slices.Sort(order)
		for _, k := range order {
			crossed.Slices = append(crossed.Slices, Slice{s.Name + " + " + b.Slices[k].Name, shared[k]})
		}
	}
	return crossed
}

func plain(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

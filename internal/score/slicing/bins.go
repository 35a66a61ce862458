package slicing

import (
	"fmt"
	"math"
	"slices"
	"sort"
	"strconv"
	"strings"
)

// fewValues get a slice each, even if they are fractions.
const fewValues = 12

// number also reads a decimal comma, as spreadsheets write it in many countries.
func number(text string) (float64, bool) {
	x, err := strconv.ParseFloat(strings.Replace(strings.TrimSpace(text), ",", ".", 1), 64)
	return x, err == nil && !math.IsNaN(x) && !math.IsInf(x, 0)
}

// isMissing tells the ways in which programs write that there is no number.
func isMissing(value string) bool {
	return slices.Contains([]string{"", "-", "na", "n/a", "nan", "null", "none"}, strings.ToLower(value))
}

// isMeasure tells whether a column gets bins unasked. Whole numbers are as
// likely to be ids, so they do only where the name says that they are not.
func isMeasure(c *column, values []string) bool {
	if c.builtIn {
		return c.name != "channel"
	}
	distinct := map[float64]bool{}
	continuous := strings.Contains(looseName(c.name), "duration")
	for _, value := range values {
		if isMissing(value) {
			continue
		}
		x, ok := number(value)
		if !ok {
			return false
		}
		distinct[x] = true
		continuous = continuous || x != math.Trunc(x)
	}
	return continuous && len(distinct) > fewValues
}

// byBin leaves out empty bins. A value on an edge belongs to the bin above it.
func byBin(values []string, edgeList string) ([]Slice, error) {
	numbers := make([]float64, len(values))
	var known []float64
	for i, value := range values {
		if isMissing(value) {
			numbers[i] = math.NaN()
			continue
		}
		x, ok := number(value)
		if !ok {
			return nil, fmt.Errorf("the value %q is no number, so it fits no bin", value)
		}
		numbers[i] = x
		known = append(known, x)
	}
	edges, err := parseEdges(edgeList, known)
	if err != nil {
		return nil, err
	}
	bins := make([]Slice, len(edges)+2)
	for i := range len(edges) + 1 {
		bins[i].Name = binName(edges, i)
	}
	bins[len(edges)+1].Name = None
	for i, x := range numbers {
		bin := sort.Search(len(edges), func(k int) bool { return edges[k] > x })
		if math.IsNaN(x) {
			bin = len(edges) + 1
		}
		bins[bin].Segments = append(bins[bin].Segments, i)
	}
	return slices.DeleteFunc(bins, func(s Slice) bool { return s.Segments == nil }), nil
}

func parseEdges(list string, values []float64) ([]float64, error) {
	if list == "" || strings.EqualFold(list, "auto") {
		return quartiles(values), nil
	}
	var edges []float64
	for part := range strings.SplitSeq(list, ",") {
		edge, ok := number(part)
		if !ok || len(edges) > 0 && edge <= edges[len(edges)-1] {
			return nil, fmt.Errorf("the edges of bins must be rising numbers such as 5,10,20, or auto; not %q", list)
		}
		edges = append(edges, edge)
	}
	return edges, nil
}

// quartiles are rounded to two digits, or to as many as keep them apart.
func quartiles(values []float64) []float64 {
	if len(values) == 0 {
		return nil
	}
	slices.Sort(values)
	var exact []float64
	for quarter := 1; quarter < 4; quarter++ {
		if x := values[len(values)*quarter/4]; x > values[0] {
			exact = append(exact, x)
		}
	}
	exact = slices.Compact(exact)
	for digits := 2; ; digits++ {
		var edges []float64
		below := values[0]
		for _, x := range exact {
			rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64)
			if rounded > below && rounded <= values[len(values)-1] {
				edges = append(edges, rounded)
				below = rounded
			}
		}
		if len(edges) == len(exact) {
			return edges
		}
	}
}

// binName avoids "5-10", which a spreadsheet takes for a date.
func binName(edges []float64, bin int) string {
	switch {
	case len(edges) == 0:
		return "all"
	case bin == 0:
		return "under " + plain(edges[0])
	case bin == len(edges):
		return plain(edges[bin-1]) + " and over"
	}
	return plain(edges[bin-1]) + " to " + plain(edges[bin])
}

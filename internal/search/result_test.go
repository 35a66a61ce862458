package search

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/rovertune/rovertune/grid"
	"github.com/rovertune/rovertune/internal/score"
)

func numbers(name string, n int) Dimension {
	d := Dimension{Axis: grid.Axis{Name: name}}
	for i := range n {
		d.Values = append(d.Values, grid.Number(float64(i)))
	}
	return d
}

func resultOf(t *testing.T, g *Grid, errors func(point int64) int) *Result {
	counts := make([]score.Counts, g.Size())
	for i := range counts {
		counts[i] = score.Counts{Words: 200, Sub: errors(int64(i))}
	}
	result, err := NewResult(InMemory(g, counts), true)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestTheMiddleOfThePlateauWinsAndIdleAxesAreNamed(t *testing.T) {
	g := NewGrid(numbers("idle", 3), numbers("fixed", 1), numbers("x", 11), numbers("also idle", 3))
	result := resultOf(t, g, func(i int64) int {
		x := g.Point(i).Get("x").Int()
		return max(4-x, x-8, 0)
	})
	if x := result.Best.Get("x").Int(); x != 6 || result.Plateau != 45 || !slices.Equal(result.Inert, []string{"idle", "also idle"}) {
		t.Errorf("x = %d on a plateau of %d, with idle axes %q", x, result.Plateau, result.Inert)
	}
}

func TestNoCellBecomesAFormula(t *testing.T) {
	g := NewGrid(Dimension{Axis: grid.Axis{Name: "order", Values: []grid.Value{grid.Name(`=a>b`), grid.Name(`b,"a"`)}}},
		numbers("hidden", 1), Dimension{Axis: grid.Axis{Name: "penalty", Values: []grid.Value{grid.Number(-0.5)}}})
	var got strings.Builder
	if err := resultOf(t, g, func(i int64) int { return int(i) + 1 }).WriteCSV(&got, []bool{true, false, true}); err != nil {
		t.Fatal(err)
	}
	const want = "order,penalty,words,sub,del,ins,wer\n'=a>b,-0.5,200,1,0,0,0.5000\n\"b,\"\"a\"\"\",-0.5,200,2,0,0,1.0000\n"
	if got.String() != want {
		t.Errorf("got\n%swant\n%s", &got, want)
	}
}

func TestPastAMillionPointsTheBestMillionAreWritten(t *testing.T) {
	g := NewGrid(numbers("x", 1100), numbers("y", 1000))
	var got bytes.Buffer
	// The worst 100,000 come first.
	if err := resultOf(t, g, func(i int64) int { return 12 - int(i/100_000) }).WriteCSV(&got, []bool{true, true}); err != nil {
		t.Fatal(err)
	}
	if rows := bytes.Count(got.Bytes(), []byte("\n")) - 1; rows != 1_000_000 || bytes.Contains(got.Bytes(), []byte(",200,12,")) {
		t.Errorf("%d rows, or the worst points among them", rows)
	}
}

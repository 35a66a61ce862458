package significance

import (
	"errors"

	"github.com/rovertune/rovertune/internal/score"
)

// Level is the largest p that a Verdict calls significant.
const Level = 0.05

// A Verdict tells whether two systems' WERs differ by more than chance.
type Verdict struct {
	// Points is b's WER minus a's.
	Points float64
	// Interval is nil where there are too few segments for the bootstrap.
	Interval *[2]float64
	// P is the bootstrap's. Without an Interval it is that of the matched pairs
	// test, for which a few long recordings are enough; or else it is nil.
	P           *float64
	Significant bool
	// Unit is what the test behind P counted, and Units how many there are.
	Unit  string
	Units int
}

// Judge compares two systems' segments, with pairs, for one reference. It also
// returns the bootstrap's own result.
func Judge(a, b []score.Segment) (Verdict, Difference, error) {
	d, err := Compare(a, b)
	v := Verdict{Points: d.Value, Unit: d.Unit, Units: d.Units}
	switch {
	case errors.Is(err, ErrTooFewSegments):
		if test := MatchedPairs(a, b); test.Enough() {
			v.P = &test.P
			v.Unit, v.Units = test.Unit, test.Units
		}
	case err != nil:
		return v, d, err
	default:
		v.P = &d.P
		v.Interval = &[2]float64{d.Low, d.High}
	}
	v.Significant = v.P != nil && *v.P <= Level && v.Points != 0
	return v, d, nil
}

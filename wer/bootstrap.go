package wer

import (
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/score/significance"
)

// An Estimate is a WER, or a difference of two, with its 95% confidence
// interval. All three are in percent and rounded to four decimals.
type Estimate struct {
	Value, Low, High float64
	// Unit is what the bootstrap drew: "speaker", "recording" or "segment".
	// Units is how many of them there are.
	Unit  string
	Units int
}

// A Difference is one system's WER minus another's on the same reference.
type Difference struct {
	Estimate
	// P is the chance of a difference at least as large, in either direction,
	// between two equally good systems. The interval excludes 0 if P <= 0.05.
	P float64
}

// ErrTooFewSegments is the error for a test set that is too small to resample.
var ErrTooFewSegments = significance.ErrTooFewSegments

// Interval estimates the WER of a Result's segments, by the method of Compare.
// With ErrTooFewSegments only the estimate's Value holds.
func Interval(segments []Segment) (Estimate, error) {
	estimate, err := significance.Interval(scored(segments))
	return Estimate(estimate), err
}

// Compare estimates b's WER minus a's from the segments of two Results for the
// same reference. With ErrTooFewSegments only the difference's Value holds.
//
// It is a paired bootstrap with a fixed seed (Bisani and Ney 2004). The segments
// of one call or voice are not independent, so it draws whole speakers or
// recordings where there are at least eight. Plain percentiles are too narrow
// with so few, so each draw is divided by its own standard error (the symmetric
// bootstrap-t of Hall 1988).
func Compare(a, b []Segment) (Difference, error) {
	d, err := significance.Compare(scored(a), scored(b))
	return Difference{Estimate(d.Estimate), d.P}, err
}

func scored(segments []Segment) []score.Segment {
	all := make([]score.Segment, len(segments))
	for i, s := range segments {
		all[i] = score.Segment{Recording: s.Recording, Channel: s.Channel, Speaker: s.Speaker, Start: s.Start, Counts: score.Counts(s.Counts)}
	}
	return all
}

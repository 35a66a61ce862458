package lsi

import "gonum.org/v1/gonum/floats"

// A model must have the same bits on every processor: where singular values
// repeat, rounding picks the vectors. So of gonum's kernels only those that round
// once an element are used. Its Dot and AddScaled differ between amd64 and arm64.

// inner is the dot product, summed in a fixed order.
func inner(x, y []float64) float64 {
	var a, b, c, d float64
	for ; len(x) >= 4 && len(y) >= 4; x, y = x[4:], y[4:] {
		a += float64(x[0] * y[0])
		b += float64(x[1] * y[1])
		c += float64(x[2] * y[2])
		d += float64(x[3] * y[3])
	}
	for i := range x {
		a += float64(x[i] * y[i])
	}
	return (a + b) + (c + d)
}

// addScaled adds scale·x to dst. scratch is at least as long.
func addScaled(dst []float64, scale float64, x, scratch []float64) {
	floats.Add(dst, floats.ScaleTo(scratch[:len(x)], scale, x))
}

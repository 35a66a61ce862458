package lsi

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Both are shares of the matrix's largest singular value.
const (
	converged  = 1e-9  // a residual below this ends the iteration
	negligible = 1e-10 // a vector shorter than this is rounding noise
)

// truncatedSVD returns the k largest singular values of a = UΣVᵀ, and those
// columns of UΣ. k is at most the shorter side of a.
func truncatedSVD(ctx context.Context, a *sparse, k int) (sigma []float64, scaled *mat.Dense, err error) {
	tall, wide := a, a.transpose()
	if a.rows() < a.cols {
		tall, wide = wide, tall
	}
	sigma, short, err := newLanczos(tall, wide).decompose(ctx, k)
	if err != nil {
		return nil, nil, err
	}
	scaled = mat.NewDense(a.rows(), k, nil)
	scratch := make([]float64, k)
	for i := range a.rows() {
		row := scaled.RawRowView(i)
		if tall != a { // short is U
			floats.MulTo(row, short.RawRowView(i), sigma)
			continue
		}
		columns, values := a.row(i) // short is V, and UΣ = aV
		for n, j := range columns {
			addScaled(row, values[n], short.RawRowView(int(j)), scratch)
		}
	}
	return sigma, scaled, nil
}

// lanczos is Golub-Kahan bidiagonalization, tall·V = U·B, where B has alpha on
// its diagonal and beta above it. Only V, on the short side, is stored and kept
// orthogonal (Simon and Zha 2000), so the matrix stays sparse throughout.
type lanczos struct {
	tall, wide  *sparse
	basis       [][]float64 // the columns of V
	alpha, beta []float64
	u, next     []float64 // next is nil when the basis spans an invariant subspace
	norm        float64   // the largest alpha or beta so far
	random      *rand.PCG
	scratch     []float64
}

func newLanczos(tall, wide *sparse) *lanczos {
	return &lanczos{tall: tall, wide: wide, u: make([]float64, tall.rows()), random: rand.NewPCG(1, 1), scratch: make([]float64, tall.cols)}
}

// decompose returns the k largest singular values, and tall's right singular
// vectors as columns.
func (l *lanczos) decompose(ctx context.Context, k int) ([]float64, *mat.Dense, error) {
	n := l.tall.cols
	// The limit bounds memory. Text needs about 3k steps.
	limit := min(n, 6*k+200)
	for target := min(limit, 2*k+100); ; target = min(limit, target+k/4+20) {
		for len(l.basis) < target {
			if ctx.Err() != nil {
				return nil, nil, context.Cause(ctx)
			}
			l.step()
		}
		if target == limit || l.hasConverged(ctx, k) {
			break
		}
	}
	b := newBidiagonal(l.alpha, l.beta, true)
	order, err := b.diagonalize(ctx)
	if err != nil {
		return nil, nil, err
	}
	vectors := mat.NewDense(k, n, nil)
	const stripe = 256 // of every vector; all k stripes stay in the cache
	for from := 0; from < n; from += stripe {
		to := min(from+stripe, n)
		for j, v := range l.basis {
			for i := range k {
				addScaled(vectors.RawRowView(i)[from:to], b.right.At(order[i], j), v[from:to], l.scratch)
			}
		}
	}
	sigma := make([]float64, k)
	for i := range k {
		sigma[i] = b.diagonal[order[i]]
		fixSign(vectors.RawRowView(i))
	}
	return sigma, mat.DenseCopyOf(vectors.T()), nil
}

// step adds a column to V, U and B.
func (l *lanczos) step() {
	v, beta := l.next, 0.0
	if v == nil {
		v = l.randomDirection()
	} else {
		beta = l.beta[len(l.beta)-1]
	}
	l.basis = append(l.basis, v)
	l.tall.mul(l.u, v, beta)
	alpha := l.normalize(l.u)

	l.next = slices.Clone(v)
	l.wide.mul(l.next, l.u, alpha)
	l.orthogonalize(l.next)
	beta = l.normalize(l.next)
	if beta == 0 {
		l.next = nil
	}
	l.alpha, l.beta = append(l.alpha, alpha), append(l.beta, beta)
}

// normalize scales x to length 1 and returns its length, or clears it if it is noise.
func (l *lanczos) normalize(x []float64) float64 {
	length := math.Sqrt(inner(x, x))
	l.norm = max(l.norm, length)
	if length <= negligible*l.norm {
		clear(x)
		return 0
	}
	floats.Scale(1/length, x)
	return length
}

// orthogonalize removes the basis from x, again while that cancels most of x.
func (l *lanczos) orthogonalize(x []float64) {
	for range 3 {
		before := inner(x, x)
		for _, v := range l.basis {
			addScaled(x, -inner(x, v), v, l.scratch)
		}
		if inner(x, x) >= before/2 {
			return
		}
	}
}

func (l *lanczos) randomDirection() []float64 {
	v := make([]float64, l.tall.cols)
	for i := range v {
		v[i] = float64(int32(l.random.Uint64()))
	}
	l.orthogonalize(v)
	floats.Scale(1/math.Sqrt(inner(v, v)), v)
	return v
}

// hasConverged tests the k leading triplets. With B = XΣYᵀ, the residual of the
// i-th is the last beta times the last row of X at i.
func (l *lanczos) hasConverged(ctx context.Context, k int) bool {
	b := newBidiagonal(l.alpha, l.beta, false)
	order, err := b.diagonalize(ctx)
	return err == nil && !slices.ContainsFunc(order[:k], func(i int) bool {
		return math.Abs(l.beta[len(l.beta)-1]*b.lastRow[i]) > converged*b.diagonal[order[0]]
	})
}

// fixSign makes the first large entry of v positive. Taking the largest would
// let rounding choose between entries of equal size.
func fixSign(v []float64) {
	large := 0.618 * floats.Norm(v, math.Inf(1))
	if first := slices.IndexFunc(v, func(x float64) bool { return math.Abs(x) >= large }); v[first] < 0 {
		floats.Scale(-1, v)
	}
}

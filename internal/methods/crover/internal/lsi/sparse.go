package lsi

// A sparse matrix in compressed rows: row i has values[starts[i]:starts[i+1]].
type sparse struct {
	cols    int
	starts  []int
	columns []int32
	values  []float64
}

func (m *sparse) rows() int { return len(m.starts) - 1 }

func (m *sparse) row(i int) ([]int32, []float64) {
	return m.columns[m.starts[i]:m.starts[i+1]], m.values[m.starts[i]:m.starts[i+1]]
}

// mul sets dst to m·x − scale·dst.
func (m *sparse) mul(dst, x []float64, scale float64) {
	for i := range dst {
		columns, values := m.row(i)
		sum := 0.0
		for k, value := range values {
			sum += float64(value * x[columns[k]])
		}
		dst[i] = sum - float64(scale*dst[i])
	}
}

func (m *sparse) transpose() *sparse {
	t := &sparse{m.rows(), make([]int, m.cols+1), make([]int32, len(m.columns)), make([]float64, len(m.values))}
	for _, j := range m.columns {
		t.starts[j+1]++
	}
	for j := range m.cols {
		t.starts[j+1] += t.starts[j]
	}
	filled := make([]int, m.cols)
	for i := range m.rows() {
		columns, values := m.row(i)
		for k, j := range columns {
			at := t.starts[j] + filled[j]
			t.columns[at], t.values[at] = int32(i), values[k]
			filled[j]++
		}
	}
	return t
}

// keepEvenRows drops rows 1, 3, 5 and so on, in place.
func (m *sparse) keepEvenRows() {
	starts, size := []int{0}, 0
	for i := 0; i < m.rows(); i += 2 {
		columns, values := m.row(i)
		copy(m.columns[size:], columns)
		size += copy(m.values[size:], values)
		starts = append(starts, size)
	}
	m.starts = starts
	m.columns = m.columns[:size]
	m.values = m.values[:size]
}

package choice

import "github.com/rovertune/rovertune/internal/base/wire"

// MaxDepth is the most questions that a tree asks of a row.
const MaxDepth = 8

// A Forest is a sum of regression trees over the dense features.
type Forest []Tree

// A Tree is complete: node i has the children 2i and 2i+1, and the root is 1.
type Tree struct {
	// splits[0] is not used. The nodes past the splits are the leaves.
	splits []split
	leaves []int16
}

// A split sends a row to the right if its feature is above the level.
type split struct {
	feature uint16
	level   uint8
}

// noSplit sends every row to the left.
var noSplit = split{level: Levels - 1}

func newTree(depth int) Tree { return Tree{make([]split, 1<<depth), make([]int16, 1<<depth)} }

// child has no branch, which the processor could not predict.
func (t *Tree) child(node uint, row []uint8) uint {
	s := t.splits[node]
	return 2*node + uint((uint32(s.level)-uint32(row[s.feature]))>>31)
}

// add adds the tree's value for every row of e to sums. It walks four rows at
// once, as each step of a walk waits for the one before.
func (t *Tree) add(e *Examples, from int32, sums []int32) {
	leaves, i := uint(len(t.leaves)), 0
	for ; i+4 <= len(sums); i += 4 {
		row := from + int32(i)
		w := e.dense(row)
		x := e.dense(row + 1)
		y := e.dense(row + 2)
		z := e.dense(row + 3)
		a := uint(1)
		b := uint(1)
		c := uint(1)
		d := uint(1)
		for a < leaves {
			a = t.child(a, w)
			b = t.child(b, x)
			c = t.child(c, y)
			d = t.child(d, z)
		}
		sums[i] += int32(t.leaves[a-leaves])
		sums[i+1] += int32(t.leaves[b-leaves])
		sums[i+2] += int32(t.leaves[c-leaves])
		sums[i+3] += int32(t.leaves[d-leaves])
	}
	for ; i < len(sums); i++ {
		node, row := uint(1), e.dense(from+int32(i))
		for node < leaves {
			node = t.child(node, row)
		}
		sums[i] += int32(t.leaves[node-leaves])
	}
}

// Scores returns every row's base plus the forest's value for it.
func (f Forest) Scores(e *Examples) []float32 {
	const batch = 256 // rows, which stay in the cache while the trees pass
	scores := make([]float32, len(e.Base))
	for from := 0; from < len(scores); from += batch {
		var room [batch]int32
		sums := room[:min(batch, len(scores)-from)]
		for i := range f {
			f[i].add(e, int32(from), sums)
		}
		for i, sum := range sums {
			scores[from+i] = e.score(int32(from+i), sum)
		}
	}
	return scores
}

func (e *Examples) score(row, sum int32) float32 { return e.Base[row] + float32(float32(sum)/unit) }

// Write adds the forest to a file.
func (f Forest) Write(out *wire.Writer) {
	out.Uint(uint64(len(f)))
	for _, t := range f {
		out.Uint(uint64(len(t.leaves)))
		for i, leaf := range t.leaves {
			out.Uint(uint64(t.splits[i].feature))
			out.Uint(uint64(t.splits[i].level))
			out.Int(int64(leaf))
		}
	}
}

// ReadForest reads what Write wrote, for rows of width features.
func ReadForest(in *wire.Reader, width int) Forest {
	f := make(Forest, in.Len(4))
	for k := range f {
		size := in.Len(3)
		if size == 0 || size > 1<<MaxDepth || size&(size-1) != 0 {
			in.Fail("a tree is not whole")
			return nil
		}
		f[k] = Tree{make([]split, size), make([]int16, size)}
		for i := range size {
			f[k].splits[i] = split{uint16(in.Uint(uint64(width - 1))), uint8(in.Uint(Levels - 1))}
			f[k].leaves[i] = int16(in.Int(maxWeight))
		}
	}
	return f
}

package runfolder

import (
	"encoding/binary"

	"github.com/rovertune/rovertune/grid"
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/search"
)

// A Record is the counts of a range of points, packed as runs: how many points
// in a row have equal counts, then how those differ from the run before.
type Record struct {
	grid.Range
	// Best are the counts with the fewest errors, first reached at BestAt.
	Best   score.Counts `json:"best"`
	BestAt int64        `json:"best_at"`
	Bytes  int          `json:"bytes"`
	// Folds is nil, or has the range's best point for each fold.
	Folds []search.FoldBest `json:"folds,omitempty"`

	packed []byte
}

// NewRecord packs the counts of the points from the given number on.
func NewRecord(from int64, counts []score.Counts) Record {
	r := Record{Range: grid.Range{From: from, To: from + int64(len(counts))}}
	var last score.Counts
	for i := 0; i < len(counts); {
		c, start := counts[i], i
		for i < len(counts) && counts[i] == c {
			i++
		}
		if start == 0 || c.Errors() < r.Best.Errors() {
			r.Best, r.BestAt = c, from+int64(start)
		}
		for _, n := range [...]int{i - start, c.Words - last.Words, c.Sub - last.Sub, c.Del - last.Del, c.Ins - last.Ins} {
			r.packed = binary.AppendVarint(r.packed, int64(n))
		}
		last = c
	}
	r.Bytes = len(r.packed)
	return r
}

// unpack visits the record's runs, and tells whether they add up to its range.
func (r *Record) unpack(packed []byte, visit func(grid.Range, score.Counts)) bool {
	var c score.Counts
	at := r.From
	for len(packed) > 0 {
		var fields [5]int
		for i := range fields {
			n, size := binary.Varint(packed)
			if size <= 0 {
				return false
			}
			fields[i], packed = int(n), packed[size:]
		}
		length := int64(fields[0])
		if length <= 0 || length > r.To-at {
			return false
		}
		c = c.Add(score.Counts{Words: fields[1], Sub: fields[2], Del: fields[3], Ins: fields[4]})
		visit(grid.Range{From: at, To: at + length}, c)
		at += length
	}
	return at == r.To
}

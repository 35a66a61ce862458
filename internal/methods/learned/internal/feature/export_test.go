package feature

import (
	"fmt"
	"slices"

	"github.com/rovertune/rovertune/internal/vote/choice"
)

// AddGroups puts a new group of each sort before every group of the table, as
// later releases might, until undo is called.
func AddGroups() (undo func()) {
	before := groups
	// The reversed order shows that a model's own order counts, not the table's.
	groups = nil
	for i, g := range slices.Backward(before) {
		kind := hash(100 + i)
		groups = append(groups,
			group{name: fmt.Sprint("new-sparse-", i), sparse: func(_ *Describer, row []uint32, own, _ *measurements) []uint32 {
				return append(row, name(kind, own.hash))
			}},
			group{name: fmt.Sprint("new-dense-", i), width: 1, dense: func(_ *Describer, row []uint8, own, _ *measurements) []uint8 {
				return append(row, choice.Whole(own.letters))
			}},
			group{name: fmt.Sprint("new-winner-", i), winner: func(_ *Describer, row []uint32, own step) []uint32 {
				return append(row, name(kind, own.hash))
			}},
			g)
	}
	return func() { groups = before }
}

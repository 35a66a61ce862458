package dataset

import "github.com/rovertune/rovertune/internal/words/pairing"

// Rows returns the split's recordings with the words as they go into a vote.
func (s *Split) Rows() []*pairing.Row { return s.voting }

// WithRows returns a split of the same systems that holds other rows, such as
// parts of its own. It serves only to give a method its Data.
func (s *Split) WithRows(rows []*pairing.Row) *Split {
	return &Split{name: s.name, parsed: s.parsed, options: s.options, scored: rows, voting: rows}
}

package dataset

import (
	"context"

	"github.com/rovertune/rovertune/internal/methods/tfe"
)

// listLength is how many of a lattice's word sequences the learned vote can use.
const listLength = 5

// VoteBestPath lets a system that has only lattices vote with their best paths,
// whose confidences are posteriors. The scales are the lattices' own, so that
// combine needs no setting to find the same paths.
func (s *Split) VoteBestPath(ctx context.Context, system int) error {
	data := s.Data([]int{system})
	combiner, err := tfe.BestPath(data.Systems[0])
	if err != nil {
		return err
	}
	best, err := tfe.WithLists(combiner, listLength).Combine(ctx, data)
	if err != nil {
		return err
	}
	for i, r := range s.voting {
		if r.Lattices[system] != nil {
			r.Hyps[system], _ = forVoting(&best.Recordings[i], s.options)
		}
	}
	s.views = nil // they lack these words
	s.warnings = append(s.warnings, best.Warnings...)
	return nil
}

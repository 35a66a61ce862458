package choose

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/rovertune/rovertune/grid"
	"github.com/rovertune/rovertune/internal/base/parallel"
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/search"
	"github.com/rovertune/rovertune/internal/vote"
)

var (
	bestFirst = grid.Name("best-first")
	plainVote = grid.Point{{Axis: vote.VoteAxis, Value: grid.Name("frequency")}}
	counters  = sync.Pool{New: func() any { return new(vote.SetCounter) }}
)

// A trial is a vote among some systems, and where its counts go.
type trial struct {
	places []int
	rules  *vote.Rules
	counts *score.Counts
}

func (s *Search) newTrial(places []int, p grid.Point, counts *score.Counts) (trial, error) {
	setup := vote.Setup{Systems: s.names(places), Ranking: s.ranking(places)}
	rules, err := setup.Rules(p)
	return trial{places, rules, counts}, err
}

// compareTrials is 0 for trials on one network, and puts those with a common prefix side by side.
func compareTrials(a, b trial) int {
	return cmp.Or(cmp.Compare(len(a.places), len(b.places)), a.rules.Layout.Compare(b.rules.Layout), slices.Compare(a.places, b.places))
}

func (s *Search) countVotes(ctx context.Context, blocks []grid.Block, recordings []int, out []score.Counts) error {
	var trials []trial
	for _, block := range blocks {
		places := s.places(s.Set(block[0].Values[0]), s.ranked)
		for i := range block.Size() {
			t, err := s.newTrial(places, block.Point(i), &out[len(trials)])
			if err != nil {
				return err
			}
			trials = append(trials, t)
		}
	}
	slices.SortFunc(trials, compareTrials)
	return s.countTrials(ctx, trials, recordings)
}

// countTrials takes a recording at a time, so that one set's network is at hand for the next.
func (s *Search) countTrials(ctx context.Context, trials []trial, recordings []int) error {
	counter := counters.Get().(*vote.SetCounter)
	defer counters.Put(counter)
	for _, recording := range recordings {
		for i, t := range trials {
			if ctx.Err() != nil {
				return context.Cause(ctx)
			}
			if i == 0 || compareTrials(t, trials[i-1]) != 0 {
				counter.Merge(s.data, recording, t.places, t.rules.Layout)
			}
			*t.counts = t.counts.Add(counter.Count(t.rules))
		}
	}
	return nil
}

// screen returns the n sets that do best in a plain vote, with their best system first.
func (s *Search) screen(ctx context.Context, n int) ([]search.Set, error) {
	own := make([]int, len(s.Search.Systems))
	for place := range own {
		own[place] = s.errorsAt(place)
	}
	return s.Search.Choice.Screen(n, own, func(sets []search.Set) ([]int, error) { return s.plainErrors(ctx, sets) })
}

func (s *Search) plainErrors(ctx context.Context, sets []search.Set) ([]int, error) {
	counts := make([]score.Counts, len(sets))
	trials := make([]trial, len(sets))
	for i, set := range sets {
		var err error
		trials[i], err = s.newTrial(s.places(set, true), plainVote, &counts[i])
		if err != nil {
			return nil, err
		}
	}
	slices.SortFunc(trials, compareTrials)
	recordings := make([]int, len(s.data.Recordings))
	for i := range recordings {
		recordings[i] = i
	}
	chunks := slices.Collect(slices.Chunk(trials, 64))
	err := parallel.For(ctx, s.data.Workers, len(chunks), func(_, i int) error { return s.countTrials(ctx, chunks[i], recordings) })
	errors := make([]int, len(sets))
	for i, c := range counts {
		errors[i] = c.Errors()
	}
	return errors, err
}

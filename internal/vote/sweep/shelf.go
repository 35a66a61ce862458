package sweep

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/rovertune/rovertune/grid"
	"github.com/rovertune/rovertune/internal/base/parallel"
	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/internal/vote"
	"github.com/rovertune/rovertune/internal/vote/network"
)

// These bound what a search keeps, however many points it has.
const (
	// mostPinned is the most layouts whose networks are kept for good.
	mostPinned = 4
	// Of other layouts the latest leastRecent are kept. A search that leaves
	// systems out comes back to its layouts, and keeps as many as fit into
	// recentWords (about 160 MB).
	leastRecent = 2
	recentWords = 8 << 20
	// memoBytes is for the memos of all layouts that are kept.
	memoBytes = 192 << 20
)

// A shelf holds a book a recording, for one layout.
type shelf struct {
	layout vote.Layout
	// pinned sheets are shared with other searches and the final output.
	pinned bool
	books  []book
	// room is how many more bytes its memos may take.
	room atomic.Int64
}

// A book is a sheet and a memo for each of its pieces.
type book struct {
	once  sync.Once
	sheet *vote.Sheet
	memos []memo
}

func (s *shelf) open(data *method.Data, i int) *book {
	b := &s.books[i]
	b.once.Do(func() {
		if s.pinned {
			b.sheet = vote.Shared(data, i, s.layout)
		} else {
			b.sheet = vote.Build(data, i, s.layout)
		}
		b.memos = make([]memo, b.sheet.Pieces().Len())
	})
	return b
}

// release unlocks a memo that had so many entries when it was locked. If its
// growth puts the shelf over its budget, it is dropped.
func (s *shelf) release(m *memo, had int) {
	if grown := len(m.entries) - had; grown > 0 && s.room.Add(-int64(grown*entryBytes)) < 0 {
		s.room.Add(int64(len(m.entries) * entryBytes))
		m.entries, m.used = nil, 0
	}
	m.Unlock()
}

type shelves struct {
	pinned []*shelf
	// networksVary tells that the search has other layouts too.
	networksVary           bool
	recordings, mostRecent int
	memoBytes              int64 // for each shelf

	mu     sync.Mutex
	recent []*shelf // the latest first
}

func (s *shelves) newShelf(layout vote.Layout, pinned bool) *shelf {
	fresh := &shelf{layout: layout, pinned: pinned, books: make([]book, s.recordings)}
	fresh.room.Store(s.memoBytes)
	return fresh
}

func (s *shelves) get(layout vote.Layout) *shelf {
	holds := func(s *shelf) bool { return s.layout == layout }
	if i := slices.IndexFunc(s.pinned, holds); i >= 0 {
		return s.pinned[i]
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	i := slices.IndexFunc(s.recent, holds)
	if i < 0 {
		s.recent = append(s.recent[:min(len(s.recent), s.mostRecent-1)], s.newShelf(layout, false))
		i = len(s.recent) - 1
	}
	found := s.recent[i]
	copy(s.recent[1:], s.recent[:i])
	s.recent[0] = found
	return found
}

// pin builds the networks of a search that has few orders and alignments, or
// loads them from the store. Those that leave out a system are built on demand.
func (s *Sweep) pin(ctx context.Context, task *method.Task) error {
	var choices grid.Block
	leavesOut := false
	for _, axis := range task.Axes {
		if axis.Name == vote.OrderAxis || axis.Name == vote.AlignAxis {
			choices = append(choices, axis)
		}
	}
	for _, system := range s.Setup.Systems {
		if weights := task.Axes.Values(method.WeightAxis(system)); len(weights) > 0 {
			choices = append(choices, grid.Axis{Name: method.WeightAxis(system), Values: weights[len(weights)-1:]})
			leavesOut = leavesOut || len(weights) > 1 && weights[0].Fixed == 0
		}
	}
	pins, shelves := choices.Size(), &s.shelves
	if pins > mostPinned {
		pins = 0
	}
	shelves.recordings = len(s.data.Recordings)
	shelves.networksVary = leavesOut || pins == 0
	shelves.mostRecent = leastRecent
	if leavesOut {
		shelves.mostRecent = min(max(recentWords/max(s.words, 1), leastRecent), 64)
	}
	kept := pins
	if shelves.networksVary {
		kept += shelves.mostRecent
	}
	shelves.memoBytes = memoBytes / int64(kept)
	for i := range pins {
		rules, err := s.Setup.Rules(choices.Point(i))
		if err != nil {
			return err
		}
		if slices.ContainsFunc(shelves.pinned, func(s *shelf) bool { return s.layout == rules.Layout }) {
			continue
		}
		if err := Stock(ctx, s.data, task.Store, rules.Layout); err != nil {
			return err
		}
		shelves.pinned = append(shelves.pinned, shelves.newShelf(rules.Layout, true))
	}
	return nil
}

// Stock readies vote.Shared for all of data's recordings in one layout. It takes
// the networks from store if they are there, and else puts them there.
func Stock(ctx context.Context, data *method.Data, store method.Store, layout vote.Layout) error {
	networks, err := method.Keep(store, "networks-"+layout.String(), func() ([]network.Network, error) {
		networks := make([]network.Network, len(data.Recordings))
		return networks, parallel.For(ctx, data.Workers, len(networks), func(_, i int) error {
			networks[i] = vote.Shared(data, i, layout).Network
			return nil
		})
	})
	if err != nil || len(networks) != len(data.Recordings) {
		return err
	}
	return parallel.For(ctx, data.Workers, len(networks), func(_, i int) error {
		vote.Restore(data, i, layout, &networks[i])
		return nil
	})
}

package jobs

import (
	"context"
	"slices"
	"time"

	"github.com/rovertune/rovertune/results"
)

// MergeOptions say what to do about points that are missing.
type MergeOptions struct {
	// Partial takes the best of the points that were counted.
	Partial bool
	// Patience is how long to wait for them, as files show late on NFS.
	Patience time.Duration
	// Stage, if not 0, asks only that the stages up to it, from 1, are whole.
	// Merge then writes nothing, and returns no summary.
	Stage int
}

// Merge writes the results of a run whose shards are done. If some are not, its
// error names the missing points.
func Merge(ctx context.Context, o Options, m MergeOptions) (*results.Summary, error) {
	e, err := open(ctx, o, merging)
	if err != nil {
		return nil, err
	}
	gaps, err := e.lastingGaps(ctx, m)
	switch {
	case err != nil:
		return nil, err
	case gaps != nil && !m.Partial:
		return nil, gaps
	case m.Stage > 0:
		return nil, nil
	case gaps != nil:
		e.warn("this result is partial:" + gaps.list())
	}
	if err := e.load(ctx); err != nil {
		return nil, err
	}
	if err := e.prepare(ctx); err != nil {
		return nil, err
	}
	return e.finish(ctx, gaps != nil)
}

// lastingGaps returns what is still missing when patience has run out.
func (e *experiment) lastingGaps(ctx context.Context, m MergeOptions) (unfinished, error) {
	deadline := time.Now().Add(m.Patience)
	for pause := time.Second / 4; ; pause *= 2 {
		gaps, err := e.gaps()
		gaps = slices.DeleteFunc(gaps, func(g storedStage) bool { return m.Stage > 0 && g.key.Stage >= m.Stage })
		if err != nil || len(gaps) == 0 {
			return nil, err
		}
		if !time.Now().Before(deadline) {
			return gaps, nil
		}
		e.tracker.doing("waiting for shard files to show")
		if err := sleep(ctx, min(pause, 10*time.Second, time.Until(deadline))); err != nil {
			return nil, err
		}
	}
}

func sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-ctx.Done():
		return context.Cause(ctx)
	case <-time.After(d):
		return nil
	}
}

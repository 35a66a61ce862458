package parallel

import (
	"iter"
	"sync"
)

// Ordered calls work for the items, for up to workers of them at once, and use for
// the results, in the items' order. It stops at the first error in that order.
func Ordered[In, Out any](items iter.Seq2[In, error], workers int, work func(In) (Out, error), use func(Out) error) error {
	type task struct {
		done   sync.WaitGroup
		result Out
		err    error
	}
	var running []*task
	defer func() {
		for _, t := range running {
			t.done.Wait()
		}
	}()
	// finish leaves so many tasks running.
	finish := func(left int) error {
		for len(running) > left {
			t := running[0]
			t.done.Wait()
			running = append(running[:0], running[1:]...)
			if t.err != nil {
				return t.err
			}
			if err := use(t.result); err != nil {
				return err
			}
		}
		return nil
	}
	for item, err := range items {
		t := &task{err: err}
		running = append(running, t)
		if err != nil {
			break
		}
		t.done.Go(func() { t.result, t.err = work(item) })
		if err := finish(workers - 1); err != nil {
			return err
		}
	}
	return finish(0)
}

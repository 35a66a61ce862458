package parallel

import (
	"errors"
	"fmt"
	"slices"
	"testing"
)

func TestForCallsEachNumberOnce(t *testing.T) {
	calls := make([]int, 100)
	err := For(t.Context(), 3, len(calls), func(worker, i int) error {
		calls[i]++
		if worker >= 3 {
			return fmt.Errorf("worker %d of 3", worker)
		}
		return nil
	})
	if err != nil || slices.Min(calls) != 1 || slices.Max(calls) != 1 {
		t.Errorf("got %v after the calls %v", err, calls)
	}
}

func TestForStopsAtAnError(t *testing.T) {
	failure, calls := errors.New("failure"), 0
	err := For(t.Context(), 1, 100, func(_, _ int) error {
		calls++
		return failure
	})
	if err != failure || calls != 1 {
		t.Errorf("got %v after %d calls", err, calls)
	}
}

func TestAllReturnsTheErrorOfTheLowestNumber(t *testing.T) {
	err := All(100, func(i int) error {
		if i < 7 {
			return nil
		}
		return fmt.Errorf("%d", i)
	})
	if fmt.Sprint(err) != "7" {
		t.Errorf("got %v", err)
	}
}

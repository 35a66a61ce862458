package heap

import (
	"context"
	"os"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

// Past largeHeap bytes in use, the heap may grow by tightPercent between collections.
const largeHeap, tightPercent = 160 << 20, 30

// KeepTight is for a long job that keeps most of what it builds, and so would take
// twice that memory at the usual pace. It returns once it has acted, or ctx ends.
func KeepTight(ctx context.Context) {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	for {
		select {
		case <-ctx.Done():
			return
		case <-time.After(2 * grace):
		}
		metrics.Read(live)
		if live[0].Value.Uint64() > largeHeap {
			debug.SetGCPercent(tightPercent)
			return
		}
	}
}

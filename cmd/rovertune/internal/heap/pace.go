package heap

import (
	"os"
	"runtime/debug"
	"runtime/metrics"
)

// Pace is for work that keeps little alive and allocates much, which would be
// collected after every few megabytes. Called now and then, it lets the heap grow
// by a fixed amount between collections, or else double, as is usual.
func Pace() {
	const room, mostPercent = 64 << 20, 800
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	samples := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/gogc:percent"}}
	metrics.Read(samples)
	percent := min(max(room/max(samples[0].Value.Uint64(), 1), 1)*100, mostPercent)
	if percent != samples[1].Value.Uint64() {
		debug.SetGCPercent(int(percent))
	}
}

// Usual ends what Pace has set.
func Usual() {
	if os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" {
		debug.SetGCPercent(100)
	}
}

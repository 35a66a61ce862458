package memory

import (
	"fmt"
	"math"
	"os"
	"syscall"
)

// measure returns the cap that leaves the least.
func measure() (tightest usage, capped bool) {
	var space, data syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &space) != nil || syscall.Getrlimit(syscall.RLIMIT_DATA, &data) != nil {
		return usage{}, false
	}
	const none = math.MaxInt64
	if min(space.Cur, data.Cur) >= none {
		return usage{}, false
	}
	// These are pages, as proc_pid_statm(5) lists them.
	var mapped, writable, other int64
	text, _ := os.ReadFile("/proc/self/statm")
	if _, err := fmt.Sscan(string(text), &mapped, &other, &other, &other, &other, &writable); err != nil {
		return usage{}, false
	}
	page := int64(os.Getpagesize())
	bySpace := usage{int64(min(space.Cur, none)), mapped * page}
	byData := usage{int64(min(data.Cur, none)), writable * page}
	if byData.limit-byData.used < bySpace.limit-bySpace.used {
		return byData, true
	}
	return bySpace, true
}

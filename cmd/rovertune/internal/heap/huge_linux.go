//go:build (amd64 || arm64) && !race

package heap

import (
	"os"
	"runtime"
	"strings"
	"syscall"
)

// stretch is address space: only what is later used takes memory.
const stretch = 1 << 30

// askForHugePages advises a stretch of the heap and frees it untouched, so that
// later allocations land there. Many systems give huge pages only on request,
// and the runtime makes none. If the kernel declines, nothing changes.
func askForHugePages() {
	if setting("/sys/kernel/mm/transparent_hugepage/enabled", "[madvise]") && addressSpaceIsFree() {
		advise()
		runtime.GC()
	}
}

// addressSpaceIsFree is false under ulimit -v or -d, and under strict
// overcommit, all of which clusters use.
func addressSpaceIsFree() bool {
	for _, resource := range []int{syscall.RLIMIT_AS, syscall.RLIMIT_DATA} {
		var limit syscall.Rlimit
		if syscall.Getrlimit(resource, &limit) != nil || limit.Cur < 16*stretch {
			return false
		}
	}
	// A small machine refuses so large a mapping, which the runtime would not survive.
	probe, err := syscall.Mmap(-1, 0, 2*stretch-1, syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_PRIVATE|syscall.MAP_ANON)
	return err == nil && syscall.Munmap(probe) == nil && !setting("/proc/sys/vm/overcommit_memory", "2")
}

func setting(path, value string) bool {
	text, _ := os.ReadFile(path)
	return strings.Contains(string(text), value)
}

// advise has a frame of its own, so that no pointer to the stretch outlives it.
//
//go:noinline
func advise() { _ = syscall.Madvise(make([]byte, stretch), syscall.MADV_HUGEPAGE) }

package heap

import (
	"runtime"
	"runtime/debug"
)

// Reserve is for work that keeps little alive and allocates much. The collector
// would run after every few megabytes; until release is called, a block that is
// never touched spaces its runs out.
func Reserve() (release func()) {
	const size = 48 << 20
	debug.FreeOSMemory()
	block := make([]byte, size)
	return func() { runtime.KeepAlive(block) }
}

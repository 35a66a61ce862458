// Package memory keeps a process within a cap on its address space or data, as
// ulimit and batch schedulers set them. The Go runtime does not survive an
// allocation that fails, so input has to be refused before that. Without a cap
// nothing is refused.
package memory

import (
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

// What input takes at the least, in bytes, until it has been aligned.
const (
	// HeldWord is for a word among many recordings.
	HeldWord = 64
	// UnbrokenWord is for a word of one long line or recording, whose lists are
	// copied as they grow.
	UnbrokenWord = 200
	// HeldRecording is for a recording, without its words.
	HeldRecording = 400
)

// A usage is a cap and what counts against it, in bytes.
type usage struct{ limit, used int64 }

// room returns what can still be allocated. The runtime keeps what it has freed
// mapped, so that counts as used and is yet at hand.
func (u usage) room() int64 {
	samples := []metrics.Sample{{Name: "/memory/classes/heap/free:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return u.limit - u.used + int64(samples[0].Value.Uint64()+samples[1].Value.Uint64())
}

func (u usage) exceeded(what string) error {
	return fmt.Errorf("%s more memory than the limit of %d MiB leaves: split the input, or raise the limit (ulimit -v, or the job's memory)", what, u.limit>>20)
}

// Check refuses to hold so many more bytes. It calls size only under a cap.
func Check(size func() int64) error {
	u, capped := measure()
	if !capped {
		return nil
	}
	need := size()
	if need <= u.room() {
		return nil
	}
	runtime.GC()
	u, capped = measure()
	if !capped || need <= u.room() {
		return nil
	}
	return u.exceeded(fmt.Sprintf("it takes about %d MiB, which is", need>>20))
}

// CountWords counts the tokens of a text, but not numbers and the syntax of JSON.
func CountWords(text string) int64 {
	var words int64
	for i := range len(text) {
		c := text[i]
		if c >= 'A' && c|0x20 != '{' && c|0x20 != '}' && (i == 0 || text[i-1] <= ' ') {
			words++
		}
	}
	return words
}

// Watch is for a program's main. Under a cap it has the collector work harder as
// the cap comes near, and calls full, which should exit, when that no longer helps.
func Watch(full func(error)) {
	// The heap grows by 64 MiB at a time, and goes on growing between two looks.
	const reserve = 256 << 20
	u, capped := measure()
	// Under a tighter cap, the reserve would refuse much that fits.
	if !capped || u.room() < 4*reserve {
		return
	}
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(u.room() - 2*reserve)
	}
	go func() {
		for range time.Tick(2 * time.Millisecond) {
			if u, capped := measure(); capped && u.room() < reserve {
				full(u.exceeded("the input takes"))
				return
			}
		}
	}()
}

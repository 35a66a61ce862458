//go:build !linux

package memory

// measure finds no cap: macOS does not enforce one.
func measure() (tightest usage, capped bool) { return usage{}, false }

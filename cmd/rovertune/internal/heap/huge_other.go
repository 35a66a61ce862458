//go:build !linux || !(amd64 || arm64) || race

package heap

// Under the race detector, the shadow of a large stretch would cost a third of a second.
func askForHugePages() {}

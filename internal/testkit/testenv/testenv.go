// Package testenv finds the public data and outside programs that some tests
// use. Where one is absent the test skips, and says what it lacks. It also writes
// temporary files and seeds property tests.
package testenv

import (
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"testing"

	"pgregory.net/rapid"
)

// Root returns the folder that holds go.mod.
func Root(t testing.TB) string {
	t.Helper()
	dir, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}
	for ; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
	}
	t.Fatal("no go.mod above the test's folder")
	return ""
}

// Demo returns the folder that holds the demo's config, and its corpus under data.
func Demo(t testing.TB) string {
	t.Helper()
	return filepath.Join(Root(t), "cmd", "rovertune", "internal", "demo")
}

// Slow skips a test under -short, which is for runs with the race detector.
func Slow(t testing.TB) {
	t.Helper()
	if testing.Short() {
		t.Skip("needs more time than -short gives")
	}
}

// Shared returns a path under the folder "shared" beside the checkout.
func Shared(t testing.TB, path string) string {
	t.Helper()
	Slow(t)
	full := filepath.Join(Root(t), "..", "shared", path)
	if _, err := os.Stat(full); err != nil {
		t.Skipf("needs ../shared/%s", path)
	}
	return full
}

// Program returns the path of a program. Debian keeps SCTK's off the PATH.
func Program(t testing.TB, name string) string {
	t.Helper()
	for _, candidate := range []string{filepath.Join("/usr/lib/sctk/bin", name), name} {
		if path, err := exec.LookPath(candidate); err == nil {
			return path
		}
	}
	t.Skipf("needs the program %s", name)
	return ""
}

// AsRoot is Program for one that only root can use.
func AsRoot(t testing.TB, name string) string {
	t.Helper()
	if os.Geteuid() != 0 {
		t.Skipf("needs root to run %s", name)
	}
	return Program(t, name)
}

// Property checks a property on the same random cases in every run. The
// variable RAPID_SEED chooses others.
func Property(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	fixSeed()
	rapid.Check(t, property)
}

var fixSeed = sync.OnceFunc(func() {
	if seed := flag.Lookup("rapid.seed").Value; seed.String() == "0" {
		seed.Set("1")
	}
})

// Package version tells which build this is.
package version

import (
	"fmt"
	"runtime/debug"
)

// Format is the version of every file that is stored for later use.
const Format = 1

// TooNew is the error for something that was stored in a format above Format.
func TooNew(what string, format int) error {
	return fmt.Errorf("%s has format %d, and this rovertune reads up to format %d; use a newer rovertune", what, format, Format)
}

// release and commit are set by the release script, with -ldflags -X.
var release, commit string

// Release names the release, or is "devel" for a build from a checkout.
func Release() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}

// Commit names the commit that was built, or is empty if the build did not note it.
func Commit() string {
	info, ok := debug.ReadBuildInfo()
	if commit != "" || !ok {
		return commit
	}
	revision, changed := "", ""
	for _, s := range info.Settings {
		switch {
		case s.Key == "vcs.revision":
			revision = s.Value
		case s.Key == "vcs.modified" && s.Value == "true":
			changed = " with changes"
		}
	}
	return revision + changed
}

package dataset

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/rovertune/rovertune/internal/config"
)

// An Argument is a system's path, or name=path. Name is empty where it gave only a path.
type Argument struct{ Name, Path string }

// Arguments are in the order in which they were given.
type Arguments []Argument

// ParseArguments takes each of args as a path, or as name=path.
func ParseArguments(args []string) (Arguments, error) {
	parsed := make(Arguments, len(args))
	for i, arg := range args {
		h := Argument{Path: arg}
		if name, path, ok := strings.Cut(arg, "="); ok && name != "" && !isThere(arg) {
			h = Argument{norm.NFC.String(name), path}
		}
		switch {
		case h.Path == "":
			return nil, config.Errorf("%q names no file", arg)
		case h.Name != "" && slices.ContainsFunc(parsed, func(other Argument) bool { return other.Name == h.Name }):
			return nil, config.Errorf("the system %s is given twice", h.Name)
		}
		parsed[i] = h
	}
	return parsed, nil
}

// isThere tells a path or a pattern with "=" in it, such as lmwt=10/*.ctm, from name=path.
func isThere(path string) bool {
	_, err := os.Stat(path)
	matches, _ := filepath.Glob(path)
	return err == nil || len(matches) > 0
}

// Names makes up names for settings that have none.
func (hs Arguments) Names() []string {
	var names []string
	for i, h := range hs {
		name := cmp.Or(h.Name, norm.NFC.String(h.Path))
		if slices.Contains(names, name) {
			name = fmt.Sprintf("%s#%d", name, i+1)
		}
		names = append(names, name)
	}
	return names
}

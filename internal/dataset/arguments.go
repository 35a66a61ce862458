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
	"github.com/rovertune/rovertune/transcript"
)

// An Argument is a system's path, or name=path. Name is empty where it gave only a path.
type Argument struct {
	Name, Path string
	// Hyp is what ReadArguments read there, not yet normalized.
	Hyp *transcript.Transcript
}

// Label is what a table of results calls the system.
func (a Argument) Label() string { return cmp.Or(a.Name, a.Path) }

// Arguments are in the order in which they were given.
type Arguments []Argument

// ParseArguments takes each of args as a path, or as name=path.
func ParseArguments(args []string) (Arguments, error) {
	parsed := make(Arguments, len(args))
	for i, arg := range args {
		h := Argument{Path: arg}
		if name, path, ok := strings.Cut(arg, "="); ok && name != "" && !isThere(arg) {
			h = Argument{Name: norm.NFC.String(name), Path: path}
		}
		switch {
		case h.Path == "":
			return nil, config.Errorf("%q names no file", arg)
		case h.Path == "-" && slices.ContainsFunc(parsed, func(other Argument) bool { return other.Path == "-" }):
			return nil, config.Errorf(`only one input can be standard input ("-")`)
		case h.Name != "" && slices.ContainsFunc(parsed, func(other Argument) bool { return other.Name == h.Name }):
			return nil, config.Errorf("the system %s is given twice", h.Name)
		}
		parsed[i] = h
	}
	return parsed, nil
}

// Given is what a command's arguments stand for, not yet normalized.
type Given struct {
	Ref *transcript.Transcript
	// Systems each have their Hyp. Those of a long table have its names for them.
	Systems  Arguments
	Warnings []string
}

// Hyps returns the systems' transcripts.
func (hs Arguments) Hyps() []*transcript.Transcript {
	hyps := make([]*transcript.Transcript, len(hs))
	for i, h := range hs {
		hyps[i] = h.Hyp
	}
	return hyps
}

// ReadArguments reads f.Ref, if it is set, and the systems that a command's
// arguments stand for, in place of f.Systems. A path is one system or, if it is a
// long table, all of that table's. name=path names the system, or picks it from
// a long table. The format may be empty.
func (f Files) ReadArguments(args []string, format string) (*Given, error) {
	parsed, err := ParseArguments(args)
	if err != nil {
		return nil, err
	}
	f.Systems = nil
	for _, arg := range parsed {
		f.Systems = append(f.Systems, config.System{Name: arg.Name, Hyp: arg.Path, Format: format})
	}
	ref, systems, warnings, err := f.readTranscripts()
	if err != nil {
		return nil, err
	}
	given := &Given{Ref: ref, Warnings: warnings}
	uses := map[string]int{}
	for i, arg := range parsed {
		for _, hyp := range systems[i] {
			name := cmp.Or(arg.Name, hyp.System)
			given.Systems = append(given.Systems, Argument{name, arg.Path, hyp})
			uses[name]++
		}
	}
	// Two tables may have the same systems, such as last month's and today's.
	for i, s := range given.Systems {
		if s.Name != "" && uses[s.Name] > 1 && !slices.Contains(parsed, Argument{Name: s.Name, Path: s.Path}) {
			given.Systems[i].Name = s.Path + ":" + s.Name
		}
	}
	return given, nil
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
	taken := map[string]bool{}
	for i, h := range hs {
		name := cmp.Or(h.Name, norm.NFC.String(h.Path))
		if taken[name] {
			name = fmt.Sprintf("%s#%d", name, i+1)
		}
		names = append(names, name)
		taken[name] = true
	}
	return names
}

// RepeatedFiles warns of a file that is given for two of the named systems, unless
// it is a long table.
func (hs Arguments) RepeatedFiles(names []string) (warnings []string) {
	files := make([]os.FileInfo, len(hs))
	for i, h := range hs {
		if h.Hyp != nil && h.Hyp.Table != "" {
			continue
		}
		files[i], _ = os.Stat(h.Path)
		for k := range i {
			if hs[k].Path == h.Path && h.Path != "" || files[i] != nil && files[k] != nil && os.SameFile(files[i], files[k]) {
				warnings = append(warnings, fmt.Sprintf("%s is given twice, as the systems %s and %s, so it has two votes", h.Path, names[k], names[i]))
				break
			}
		}
	}
	return warnings
}

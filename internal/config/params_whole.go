package config

import (
	"strings"

	"github.com/rovertune/rovertune/internal/base/textio"
)

// Any first part of a TOML file is valid TOML, and the keys that it lacks have
// defaults. So best.toml announces its last line before its first key. Both marks are
// comments: the values may be edited, and a file written by hand needs neither.
const (
	endMark   = "# end of settings"
	startMark = `# This file is whole if it has the line "` + endMark + `". Its values may be edited.`
)

// checkWhole refuses settings that are cut off.
func checkWhole(path, text string) error {
	var started, ended, hasKeys bool
	for line := range strings.Lines(text) {
		line = textio.Trim(line)
		started = started || line == startMark
		ended = ended || line == endMark
		hasKeys = hasKeys || line != "" && line[0] != '#'
	}
	switch {
	case started && !ended:
		return textio.Statef(textio.Name(path), "is cut off: it lacks its last line, %q; copy it again, or add that line if you removed it", endMark)
	case !hasKeys && text != "":
		return textio.Statef(textio.Name(path), "holds only comments: is it cut off?")
	}
	return nil
}

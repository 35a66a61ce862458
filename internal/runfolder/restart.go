package runfolder

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// restartFile marks a finished run that was to be replaced. A restart that fails
// keeps that run, whose results must then not be taken for the new one's.
var restartFile = filepath.Join(WorkDir, "restart")

// MarkRestart marks dir if it holds a finished run. Discard and ClearRestart remove the mark.
func MarkRestart(dir string) error {
	if _, _, finished := readSummary(dir); !finished {
		return nil
	}
	const note = "train --restart has not replaced this run, so check refuses it. Delete this file to keep the run.\n"
	return (&Folder{Dir: dir}).WriteBytes(restartFile, []byte(note))
}

// RestartMark returns the path of the mark, and whether dir has it.
func RestartMark(dir string) (path string, marked bool) {
	path = filepath.Join(dir, restartFile)
	_, err := os.Stat(path)
	return path, err == nil
}

// ClearRestart is for a folder that has proved to hold the experiment at hand.
func (f *Folder) ClearRestart() error {
	path, marked := RestartMark(f.Dir)
	if !marked {
		return nil
	}
	// Another shard may have been quicker.
	if err := os.Remove(path); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

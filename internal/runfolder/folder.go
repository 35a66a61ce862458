// Package runfolder keeps the files of a run. Many processes may share one
// folder over NFS without locks: each file is written whole under another name,
// synced and renamed, and each working file carries a checksum and the digest
// of its experiment.
package runfolder

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"syscall"
	"time"

	"github.com/rovertune/rovertune/internal/base/safefile"
)

// The names that a run folder holds, besides a folder a search.
const (
	SummaryFile = "summary.json"
	ScoresFile  = "scores.json"
	BestFile    = "best.toml"
	ReportFile  = "report.html"
	WorkDir     = "shards"
	LogDir      = "logs"
	DemoDir     = "demo-data"
)

// A Folder is the run folder of one experiment.
type Folder struct {
	Dir      string
	Manifest Manifest
	digest   string
	created  bool
}

// Path returns the path of a file in the folder.
func (f *Folder) Path(name ...string) string {
	return filepath.Join(append([]string{f.Dir}, name...)...)
}

// Write stores what write produces under name, a path inside the folder.
func (f *Folder) Write(name string, write func(io.Writer) error) error {
	path, scratch := f.Path(name), f.Path(WorkDir, "tmp")
	err := errors.Join(os.MkdirAll(scratch, 0o777), os.MkdirAll(filepath.Dir(path), 0o777))
	if err == nil {
		err = safefile.Replace(path, scratch, write)
	}
	if DiskFull(err) {
		return fmt.Errorf("cannot write %s: the disk is full (%w); finished work is kept, so make room and run the same command again", path, safefile.Cause(err))
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, safefile.Cause(err))
	}
	return nil
}

// DiskFull tells whether err is for want of room or of quota.
func DiskFull(err error) bool {
	return errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT)
}

// WriteBytes is Write for content that is already at hand.
func (f *Folder) WriteBytes(name string, data []byte) error {
	return f.Write(name, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// Tidy removes what killed processes left half written. Newer files may belong
// to a process that still runs.
func (f *Folder) Tidy() {
	entries, _ := os.ReadDir(f.Path(WorkDir, "tmp"))
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && time.Since(info.ModTime()) > time.Hour {
			os.Remove(f.Path(WorkDir, "tmp", entry.Name()))
		}
	}
}

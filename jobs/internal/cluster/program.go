package cluster

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"

	"github.com/rovertune/rovertune/internal/runfolder"
)

// A Program is the binary that jobs run. They get a copy in the run folder: the
// nodes can see it there, and an upgrade overnight does not reach it.
type Program struct {
	content []byte
	// Name is the copy's path inside the run folder.
	Name string
}

// ReadProgram reads the binary at path.
func ReadProgram(path string) (*Program, error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("the jobs need a copy of the program, or program in [cluster]: %w", err)
	}
	return &Program{content, filepath.Join(runfolder.WorkDir, "bin", fmt.Sprintf("%.6x", sha256.Sum256(content)), "rovertune")}, nil
}

// Install makes the copy, unless it is there.
func (p *Program) Install(folder *runfolder.Folder) error {
	if old, err := os.ReadFile(folder.Path(p.Name)); err != nil || !bytes.Equal(old, p.content) {
		if err := folder.WriteBytes(p.Name, p.content); err != nil {
			return err
		}
	}
	info, err := os.Stat(folder.Path(p.Name))
	if err != nil {
		return err
	}
	// Whoever may read it may run it.
	return os.Chmod(folder.Path(p.Name), info.Mode()|info.Mode()&0o444>>2)
}

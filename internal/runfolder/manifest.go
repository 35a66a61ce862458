package runfolder

import (
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/rovertune/rovertune/internal/base/safefile"
	"github.com/rovertune/rovertune/internal/base/version"
)

var manifestFile = filepath.Join(WorkDir, "run.json")

// A Manifest says which experiment a folder belongs to, and lets commands that
// are given only the folder find its config.
type Manifest struct {
	Format   int      `json:"format"`
	Source   Source   `json:"config"`
	Identity Identity `json:"identity"`
	Checksum uint32   `json:"checksum"`
}

func (m Manifest) checksum() uint32 {
	sum := crc32.NewIEEE()
	fmt.Fprintf(sum, "%q %q %q %q %s", m.Source.Path, m.Source.Text, m.Source.Sets, m.Source.Dir, m.Identity.Digest())
	return sum.Sum32()
}

var errDamaged = errors.New("damaged or cut off")

func otherFormat(path string, format int) error {
	return fmt.Errorf("%s has format %d, and this rovertune reads format %d; run every shard with the release that began the run", path, format, version.Format)
}

func readManifest(dir string) (Manifest, error) {
	path := filepath.Join(dir, manifestFile)
	data, err := os.ReadFile(path)
	if err != nil {
		return Manifest{}, err
	}
	var m Manifest
	err = json.Unmarshal(data, &m)
	switch {
	case m.Format != version.Format && m.Format != 0:
		return m, otherFormat(path, m.Format)
	case err != nil || m.Format == 0 || m.Checksum != m.checksum():
		return m, fmt.Errorf("%s is %w; run the train command again to restore it", path, errDamaged)
	}
	return m, nil
}

// Open opens the folder of a run that has begun.
func Open(dir string) (*Folder, error) {
	m, err := readManifest(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s is not a run folder: it has no %s", dir, manifestFile)
	}
	return &Folder{Dir: dir, Manifest: m, digest: m.Identity.Digest()}, err
}

// Check returns the folder for an experiment, and writes nothing. It refuses a
// folder that holds another experiment, or anything else.
func Check(dir string, source Source, identity Identity) (*Folder, error) {
	f := &Folder{Dir: dir, Manifest: Manifest{Format: version.Format, Source: source, Identity: identity}, digest: identity.Digest()}
	f.Manifest.Checksum = f.Manifest.checksum()
	old, err := readManifest(dir)
	switch {
	case err == nil:
		return f, f.Same(old.Identity)
	case errors.Is(err, fs.ErrNotExist), errors.Is(err, errDamaged):
		return f, f.checkUnmarked()
	}
	return nil, err
}

// Same refuses to go on where the experiment is not the one in old.
func (f *Folder) Same(old Identity) error {
	changes := f.Manifest.Identity.ChangesFrom(old)
	if len(changes) == 0 {
		return nil
	}
	return fmt.Errorf("%s holds a different experiment:\n  %s\nTake another --out, or discard that run with train --restart",
		f.Dir, strings.Join(changes, "\n  "))
}

// checkUnmarked decides about a folder without a sound manifest. It may be new,
// be claimed by another shard this very moment, or have lost its working files.
func (f *Folder) checkUnmarked() error {
	if old, _, ok := readSummary(f.Dir); ok {
		if old.ConfigDigest == f.Manifest.Identity.ConfigDigest() && reflect.DeepEqual(old.Inputs, f.Manifest.Identity.InputDigests()) {
			return nil
		}
		return fmt.Errorf("%s holds the result of a different config or input; take another --out, or discard that run with train --restart", f.Dir)
	}
	entries, err := os.ReadDir(f.Dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	_, statErr := os.Stat(f.Path(manifestFile))
	for _, entry := range entries {
		name := entry.Name()
		if statErr != nil && !slices.Contains([]string{WorkDir, LogDir, DemoDir, "lost+found", ".DS_Store", ".gitkeep"}, name) {
			return fmt.Errorf("%s is not a run folder, and is not empty (it holds %q); take another --out", f.Dir, name)
		}
	}
	return nil
}

type summaryMarks struct {
	Format       int                        `json:"format"`
	ConfigDigest string                     `json:"config_digest"`
	Inputs       map[string]string          `json:"input_digests"`
	Searches     map[string]json.RawMessage `json:"searches"`
}

func readSummary(dir string) (marks summaryMarks, searches []string, ok bool) {
	data, err := os.ReadFile(filepath.Join(dir, SummaryFile))
	if err != nil || json.Unmarshal(data, &marks) != nil || marks.ConfigDigest == "" {
		return marks, nil, false
	}
	for name := range marks.Searches {
		searches = append(searches, name)
	}
	return marks, searches, true
}

// Claim marks the folder as this experiment's, or notes where its config now lies.
func (f *Folder) Claim() error {
	old, err := readManifest(f.Dir)
	if err == nil {
		if old.Checksum == f.Manifest.Checksum {
			return nil
		}
		if err := f.Same(old.Identity); err != nil {
			return err
		}
	}
	f.created = errors.Is(err, fs.ErrNotExist)
	data, err := json.MarshalIndent(f.Manifest, "", "  ")
	if err != nil {
		return err
	}
	return f.WriteBytes(manifestFile, append(data, '\n'))
}

// Release undoes Claim for a run that failed before it counted anything, so
// that a mended config may take the folder.
func (f *Folder) Release() {
	names, err := f.countFiles()
	if _, _, finished := readSummary(f.Dir); f.created && err == nil && len(names) == 0 && !finished && !f.hasLogs() {
		os.RemoveAll(f.Path(WorkDir))
		os.Remove(f.Path(LogDir))
		os.Remove(f.Dir)
	}
}

// hasLogs tells whether a job has run, whose failure status should be able to show.
func (f *Folder) hasLogs() bool {
	entries, _ := os.ReadDir(f.Path(LogDir))
	return len(entries) > 0
}

// Discard removes the run that the folder holds, and leaves alone whatever a run
// did not write. It refuses a folder that holds only other things.
// beside names the files that lie beside best.toml.
func (f *Folder) Discard(beside []string) error {
	dir := f.Dir
	_, searches, finished := readSummary(dir)
	m, err := readManifest(dir)
	if errors.Is(err, fs.ErrNotExist) && !finished {
		return f.checkUnmarked()
	}
	names := append(slices.Clone(beside), SummaryFile, ScoresFile, BestFile, ReportFile, LogDir, WorkDir)
	for _, search := range append(searches, m.Identity.Searches()...) {
		if search != "" {
			names = append(names, safefile.Name(search))
		}
	}
	for _, name := range names {
		if err := os.RemoveAll(filepath.Join(dir, name)); err != nil {
			return err
		}
	}
	return nil
}

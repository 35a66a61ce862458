package runfolder

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/rovertune/rovertune/internal/base/safefile"
	"github.com/rovertune/rovertune/internal/base/version"
)

// A Store keeps prepared work under one prefix. It is a method.Store.
type Store struct {
	folder *Folder
	prefix string
	shared bool
}

// Store returns a place for prepared work. A shared one keeps everything, for
// other shards; otherwise only what would be a loss to a resumed run.
func (f *Folder) Store(prefix string, shared bool) *Store { return &Store{f, prefix, shared} }

var preparedDir = filepath.Join(WorkDir, "prepared")

// HasPrepared tells whether any store holds an entry.
func (f *Folder) HasPrepared() bool {
	entries, _ := os.ReadDir(f.Path(preparedDir))
	return len(entries) > 0
}

func (s *Store) file(name string) string {
	return filepath.Join(preparedDir, safefile.Name(s.prefix+"-"+name))
}

// build heads each entry: another build may lay its structures out otherwise.
// The binary's size tells apart builds that name no commit, or the same one.
func build() []byte {
	var size int64
	if path, err := os.Executable(); err == nil {
		if info, err := os.Stat(path); err == nil {
			size = info.Size()
		}
	}
	return fmt.Appendf(nil, "%s %s %d\n", version.Release(), version.Commit(), size)
}

// Load returns the named entry if it is there and whole.
func (s *Store) Load(name string) ([]byte, bool) {
	body, err := s.folder.readSealed(s.file(name))
	if err != nil {
		return nil, false
	}
	return bytes.CutPrefix(body, build())
}

// Worth tells whether work that took this long should be saved.
func (s *Store) Worth(took time.Duration) bool { return s.shared || took > 10*time.Second }

// Save stores an entry.
func (s *Store) Save(name string, data []byte) error {
	return s.folder.writeSealed(s.file(name), build(), data)
}

package runfolder

import (
	"bytes"
	"cmp"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"syscall"

	"github.com/rovertune/rovertune/grid"
	"github.com/rovertune/rovertune/internal/score"
)

// A StageKey names one stage of one search.
type StageKey struct {
	Search int `json:"search"`
	Stage  int `json:"stage"`
	// Points is a digest of the stage's points where the config alone does not fix them.
	Points string `json:"points,omitempty"`
}

// A shard file's name holds its stage and the range that its writer was given,
// so that a shard need not read the files of the others.
const (
	countsPrefix = "search%d-stage%d-%d-%d-"
	countsSuffix = ".counts"
	// A checkpoint rewrites its file until it is this large, to keep files few.
	fullFileBytes = 1 << 20
)

// countsHeader is a shard file's first line. The records' runs follow in order.
type countsHeader struct {
	StageKey
	Records []Record `json:"records"`
}

func (f *Folder) countFiles() ([]string, error) {
	entries, err := os.ReadDir(f.Path(WorkDir))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	var names []string
	for _, entry := range entries {
		if strings.HasSuffix(entry.Name(), countsSuffix) {
			names = append(names, entry.Name())
		}
	}
	return names, err
}

// A CountsWriter gathers the records of one process. It is safe for concurrent use.
type CountsWriter struct {
	folder *Folder
	key    StageKey
	within grid.Range

	mutex sync.Mutex
	fresh []Record

	saving  sync.Mutex
	name    string
	records []Record
	unsaved bool
}

// NewCountsWriter returns a writer for records that lie within a range.
func (f *Folder) NewCountsWriter(key StageKey, within grid.Range) *CountsWriter {
	return &CountsWriter{folder: f, key: key, within: within}
}

// Add takes a record, which is safe once Checkpoint has returned.
func (w *CountsWriter) Add(r Record) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.fresh = append(w.fresh, r)
}

// Checkpoint saves the records that were added.
func (w *CountsWriter) Checkpoint() error {
	w.saving.Lock()
	defer w.saving.Unlock()
	w.mutex.Lock()
	w.records = append(w.records, w.fresh...)
	w.unsaved = w.unsaved || len(w.fresh) > 0
	w.fresh = nil
	w.mutex.Unlock()
	if !w.unsaved {
		return nil
	}
	if w.name == "" {
		// The random part keeps two runs of the same shard out of each other's way.
		w.name = fmt.Sprintf(countsPrefix, w.key.Search, w.key.Stage, w.within.From, w.within.To) + strings.ToLower(rand.Text()[:10]) + countsSuffix
	}
	slices.SortFunc(w.records, func(a, b Record) int { return cmp.Compare(a.From, b.From) })
	header, err := json.Marshal(countsHeader{w.key, w.records})
	if err != nil {
		return err
	}
	body, size := [][]byte{append(header, '\n')}, len(header)
	for _, r := range w.records {
		body, size = append(body, r.packed), size+r.Bytes
	}
	if err := w.folder.writeSealed(filepath.Join(WorkDir, w.name), body...); err != nil {
		return err
	}
	w.unsaved = false
	if size >= fullFileBytes {
		w.name, w.records = "", nil
	}
	return nil
}

// Counts is the finished work of one stage. It holds an index, and reads the
// counts themselves a file at a time.
type Counts struct {
	// Unusable says which files were left out and why. Their points count as not done.
	Unusable []string

	folder   *Folder
	records  []storedRecord // by From
	unusable []string
}

type storedRecord struct {
	Record
	file string
}

// ReadCounts indexes the stage's files that may hold points within a range.
func (f *Folder) ReadCounts(key StageKey, within grid.Range) (*Counts, error) {
	names, err := f.countFiles()
	if err != nil {
		return nil, err
	}
	c := &Counts{folder: f}
	for _, name := range names {
		var search, stage int
		var r grid.Range
		_, err := fmt.Sscanf(name, countsPrefix, &search, &stage, &r.From, &r.To)
		if err != nil || search != key.Search || stage != key.Stage || r.To <= within.From || r.From >= within.To {
			continue
		}
		header, err := f.readCountsFile(name)
		switch {
		case errors.Is(err, errDamaged), errors.Is(err, errOtherRun):
			c.Unusable, c.unusable = append(c.Unusable, err.Error()), append(c.unusable, name)
		case errors.Is(err, fs.ErrNotExist), errors.Is(err, syscall.ESTALE): // another process, maybe across NFS, has just removed it
		case err != nil:
			return nil, err
		case header.StageKey == key:
			for _, record := range header.Records {
				record.packed = nil
				c.records = append(c.records, storedRecord{record, name})
			}
		}
	}
	slices.SortStableFunc(c.records, func(a, b storedRecord) int { return cmp.Compare(a.From, b.From) })
	return c, nil
}

func (f *Folder) readCountsFile(name string) (*countsHeader, error) {
	body, err := f.readSealed(filepath.Join(WorkDir, name))
	if err != nil {
		return nil, err
	}
	header, ok := parseCounts(body)
	if !ok {
		return nil, fmt.Errorf("%s is %w", f.Path(WorkDir, name), errDamaged)
	}
	return header, nil
}

func parseCounts(body []byte) (*countsHeader, bool) {
	line, rest, _ := bytes.Cut(body, []byte("\n"))
	var header countsHeader
	if json.Unmarshal(line, &header) != nil {
		return nil, false
	}
	for i := range header.Records {
		r := &header.Records[i]
		if r.Bytes < 0 || r.Bytes > len(rest) || r.From < 0 || r.BestAt < r.From || r.BestAt >= r.To {
			return nil, false
		}
		for _, best := range r.Folds {
			if best.At < r.From || best.At >= r.To {
				return nil, false
			}
		}
		r.packed, rest = rest[:r.Bytes], rest[r.Bytes:]
	}
	return &header, len(rest) == 0
}

// RemoveUnusable deletes the files that were left out, before they are done again.
func (c *Counts) RemoveUnusable() {
	for _, name := range c.unusable {
		os.Remove(c.folder.Path(WorkDir, name))
	}
}

// Missing returns the parts of r that are not done.
func (c *Counts) Missing(r grid.Range) []grid.Range {
	done := make([]grid.Range, len(c.records))
	for i, record := range c.records {
		done[i] = record.Range
	}
	return r.Without(done)
}

// Best returns the first of the finished points with the fewest errors.
func (c *Counts) Best() (point int64, counts score.Counts, ok bool) {
	for _, r := range c.records {
		if !ok || cmp.Or(cmp.Compare(r.Best.Errors(), counts.Errors()), cmp.Compare(r.BestAt, point)) < 0 {
			point = r.BestAt
			counts = r.Best
			ok = true
		}
	}
	return point, counts, ok
}

// Scan visits each finished point once, in order, in runs of equal counts.
func (c *Counts) Scan(visit func(grid.Range, score.Counts)) error {
	var at int64
	var header *countsHeader
	loaded := ""
	for _, want := range c.records {
		if want.To <= at {
			continue
		}
		if want.file != loaded {
			var err error
			header, err = c.folder.readCountsFile(want.file)
			if err != nil {
				return err
			}
			loaded = want.file
		}
		i := slices.IndexFunc(header.Records, func(r Record) bool { return r.Range == want.Range })
		whole := i >= 0 && want.unpack(header.Records[i].packed, func(r grid.Range, counts score.Counts) {
			r.From = max(r.From, at)
			if r.Len() > 0 {
				visit(r, counts)
			}
		})
		if !whole {
			return fmt.Errorf("%s is %w", c.folder.Path(WorkDir, want.file), errDamaged)
		}
		at = want.To
	}
	return nil
}

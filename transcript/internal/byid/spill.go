package byid

import (
	"bufio"
	"cmp"
	"container/heap"
	"encoding/binary"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/rovertune/rovertune/internal/base/safefile"
)

// A spill is a temporary file of runs, each sorted by id. An entry is the length
// of an id, the id, the first line's number, the number of lines, the length of
// their text, and the text.
type spill struct {
	file *os.File
	// ends has the offset after each run.
	ends []int64
}

// An entry is a stretch of lines with one id, in the run that is being gathered.
type entry struct {
	id string
	stretch
	from, to int
}

func sortOnDisk(f *File, runSize int) (*spill, error) {
	const entrySize = 100 // with its id
	file, err := os.CreateTemp("", "rovertune-")
	if err != nil {
		return nil, spillError(f, err)
	}
	// Without a name it goes away however the program ends.
	os.Remove(file.Name())
	s := &spill{file: file}
	var entries []entry
	var lines Lines
	flush := func() error {
		err := s.writeRun(entries, lines.Text)
		clear(entries)
		entries = entries[:0]
		lines.Reset()
		return spillError(f, err)
	}
	err = f.each(func(c *fileCursor) error {
		e := entry{id: c.id, from: len(lines.Text)}
		lines.stretches = lines.stretches[:0]
		if err := c.Take(&lines); err != nil {
			return err
		}
		e.stretch, e.to = lines.stretches[0], len(lines.Text)
		entries = append(entries, e)
		if c.id == "" || 2*len(lines.Text)+entrySize*len(entries) > runSize {
			return flush()
		}
		return nil
	})
	if err != nil {
		file.Close()
		return nil, err
	}
	return s, nil
}

func spillError(f *File, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot sort %s by id in %s (TMPDIR names another folder): %w", f.path, os.TempDir(), safefile.Cause(err))
}

func (s *spill) writeRun(entries []entry, text []byte) error {
	slices.SortFunc(entries, func(a, b entry) int { return cmp.Or(cmp.Compare(a.id, b.id), a.from-b.from) })
	out := bufio.NewWriterSize(s.file, 64<<10)
	var head []byte
	for _, e := range entries {
		head = append(binary.AppendUvarint(head[:0], uint64(len(e.id))), e.id...)
		for _, n := range [...]int{e.first, e.count, e.to - e.from} {
			head = binary.AppendUvarint(head, uint64(n))
		}
		out.Write(head)
		out.Write(text[e.from:e.to])
	}
	if err := out.Flush(); err != nil {
		return err
	}
	end, err := s.file.Seek(0, io.SeekCurrent)
	s.ends = append(s.ends, end)
	return err
}

// A run is read up to the id of its next entry, which is "" at its end.
type run struct {
	in     *bufio.Reader
	number int
	id     string
	buffer []byte
}

func (r *run) readID() error {
	r.id = ""
	length, err := binary.ReadUvarint(r.in)
	if err == io.EOF {
		return nil
	}
	if err != nil {
		return err
	}
	r.buffer = slices.Grow(r.buffer[:0], int(length))[:length]
	_, err = io.ReadFull(r.in, r.buffer)
	r.id = string(r.buffer)
	return err
}

func (r *run) take(lines *Lines) error {
	var numbers [3]int
	for i := range numbers {
		n, err := binary.ReadUvarint(r.in)
		if err != nil {
			return err
		}
		numbers[i] = int(n)
	}
	lines.addStretch(stretch{numbers[0], numbers[1]})
	from := len(lines.Text)
	lines.Text = slices.Grow(lines.Text, numbers[2])[:from+numbers[2]]
	if _, err := io.ReadFull(r.in, lines.Text[from:]); err != nil {
		return err
	}
	return r.readID()
}

// A merge is a Cursor over all runs, and a heap of those that have not ended.
type merge []*run

func (s *spill) cursor() (Cursor, error) {
	const allBuffers = 2 << 20
	var m merge
	start := int64(0)
	for number, end := range s.ends {
		r := &run{number: number, in: bufio.NewReaderSize(io.NewSectionReader(s.file, start, end-start), max(allBuffers/len(s.ends), 4<<10))}
		if err := r.readID(); err != nil {
			return nil, err
		}
		m = append(m, r)
		start = end
	}
	heap.Init(&m)
	return &m, nil
}

func (m *merge) ID() string {
	if len(*m) == 0 {
		return ""
	}
	return (*m)[0].id
}

func (m *merge) Take(lines *Lines) error {
	for id := m.ID(); m.ID() == id; {
		first := (*m)[0]
		if err := first.take(lines); err != nil {
			return fmt.Errorf("cannot read a temporary file: %w", err)
		}
		if first.id == "" {
			heap.Pop(m)
		} else {
			heap.Fix(m, 0)
		}
	}
	return nil
}

func (m *merge) Close() error  { return nil }
func (m *merge) Len() int      { return len(*m) }
func (m *merge) Swap(i, j int) { (*m)[i], (*m)[j] = (*m)[j], (*m)[i] }
func (m *merge) Push(r any)    { *m = append(*m, r.(*run)) }

func (m *merge) Less(i, j int) bool {
	a, b := (*m)[i], (*m)[j]
	return cmp.Or(cmp.Compare(a.id, b.id), a.number-b.number) < 0
}

func (m *merge) Pop() any {
	last := (*m)[len(*m)-1]
	*m = (*m)[:len(*m)-1]
	return last
}

// Package byid reads the lines of a large file in the order of their ids, in
// bounded memory. A file that is in another order is sorted on disk.
package byid

import (
	"errors"
	"io"
	"strings"

	"github.com/rovertune/rovertune/internal/base/textio"
)

// A Layout says where a file's lines have their ids.
type Layout struct {
	// Header is how many lines come before the first record.
	Header int
	// ID returns "" for a line that belongs to no recording, such as a comment.
	ID func(line string) (string, error)
	// Leading is set if a line that begins with an id and a space has that id.
	Leading bool
}

// A File can be read in order any number of times.
type File struct {
	path    string
	options textio.Options
	layout  Layout
	// sorted is nil if the file itself is in order.
	sorted *spill
	// Size counts the bytes of the records.
	Size int64
	// Warnings are those of decoding.
	Warnings []string
}

// Open reads the whole file once, and again if it has to be sorted. That takes
// about runSize bytes of memory.
func Open(path string, o textio.Options, layout Layout, runSize int) (*File, error) {
	f := &File{path: path, options: o, layout: layout}
	last := ""
	var lines Lines
	err := f.each(func(c *fileCursor) error {
		if c.id < last {
			return errUnsorted
		}
		last = c.id
		lines.Reset()
		return c.Take(&lines)
	})
	if err != errUnsorted {
		return f, err
	}
	f.sorted, err = sortOnDisk(f, runSize)
	return f, err
}

var errUnsorted = errors.New("the ids are not in order")

// each calls take, which must move the cursor on, until the file ends.
func (f *File) each(take func(*fileCursor) error) error {
	c, err := f.newFileCursor()
	if err != nil {
		return err
	}
	defer c.Close()
	for c.id != "" {
		if err := take(c); err != nil {
			return err
		}
	}
	f.Size, f.Warnings = c.size, c.file.Warnings()
	return nil
}

// Close frees the disk space of a sorted copy.
func (f *File) Close() error {
	if f.sorted == nil {
		return nil
	}
	return f.sorted.file.Close()
}

// A Cursor goes through a file's ids in ascending order.
type Cursor interface {
	// ID returns "" at the end.
	ID() string
	// Take appends the lines of the id, in the file's order, and moves on.
	Take(*Lines) error
	io.Closer
}

// Cursor begins at the lowest id.
func (f *File) Cursor() (Cursor, error) {
	if f.sorted != nil {
		return f.sorted.cursor()
	}
	return f.newFileCursor()
}

// Lines are some of a file's, and know their numbers there.
type Lines struct {
	Text      []byte
	stretches []stretch
}

// A stretch is lines that follow each other in the file.
type stretch struct{ first, count int }

// Reset empties l, and keeps its space.
func (l *Lines) Reset() { l.Text, l.stretches = l.Text[:0], l.stretches[:0] }

// Add appends a line that has this number in the file.
func (l *Lines) Add(line string, number int) {
	l.Text = append(append(l.Text, line...), '\n')
	l.addStretch(stretch{number, 1})
}

func (l *Lines) addStretch(s stretch) {
	if n := len(l.stretches); n > 0 && l.stretches[n-1].first+l.stretches[n-1].count == s.first {
		l.stretches[n-1].count += s.count
	} else {
		l.stretches = append(l.stretches, s)
	}
}

// Number returns the number in the file of a line of Text. Both count from 1.
func (l *Lines) Number(line int) int {
	for _, s := range l.stretches {
		if line <= s.count {
			return s.first + line - 1
		}
		line -= s.count
	}
	return 0
}

// A fileCursor stands on the first line of an id, and takes the lines that follow it.
type fileCursor struct {
	file   *textio.File
	layout Layout
	id     string
	size   int64
}

func (f *File) newFileCursor() (*fileCursor, error) {
	file, err := textio.Open(f.path, f.options)
	if err != nil {
		return nil, err
	}
	c := &fileCursor{file: file, layout: f.layout}
	for err == nil && c.id == "" && file.Scan() {
		if file.LineNumber() > f.layout.Header {
			c.id, err = f.layout.ID(file.Line())
		}
	}
	if err := errors.Join(err, file.Err()); err != nil {
		file.Close()
		return nil, err
	}
	return c, nil
}

func (c *fileCursor) ID() string   { return c.id }
func (c *fileCursor) Close() error { return c.file.Close() }

func (c *fileCursor) Take(lines *Lines) error {
	own, start := c.id, len(lines.Text)
	lines.Add(c.file.Line(), c.file.LineNumber())
	c.id = ""
	for c.file.Scan() {
		line := c.file.Line()
		if !c.layout.Leading || len(line) <= len(own) || line[len(own)] != ' ' || !strings.HasPrefix(line, own) {
			id, err := c.layout.ID(line)
			if err != nil {
				return err
			}
			if id != "" && id != own {
				c.id = id
				break
			}
		}
		lines.Add(line, c.file.LineNumber())
		if len(lines.Text)-start > textio.MaxText {
			return c.file.Errorf("the recording %q is larger than the limit of %d GiB", own, textio.MaxText>>30)
		}
	}
	c.size += int64(len(lines.Text) - start)
	return c.file.Err()
}

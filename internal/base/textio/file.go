package textio

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"unsafe"

	"github.com/rovertune/rovertune/internal/base/memory"
)

const blockSize = 256 << 10

// A File gives the lines of a text file, in UTF-8 and without line endings.
// A line stays valid for ever, but keeps the block around it alive: clone the
// few strings that you keep from a very large file.
type File struct {
	name    string
	source  *source
	decoder *decoder

	nextSize int    // of the next block
	carry    []byte // the unfinished line after the last block
	ended    bool
	lines    int // in the blocks read so far

	block  string // lines not yet scanned
	line   string
	number int
	err    error
}

// Open opens a text file; "-" is standard input.
func Open(path string, o Options) (*File, error) {
	s, err := openSource(path, o)
	if err != nil {
		return nil, err
	}
	return newFile(Name(path), s, o)
}

// New reads text from r. The name is for messages.
func New(name string, r io.Reader, o Options) (*File, error) {
	s, err := newSource(name, r)
	if err != nil {
		return nil, err
	}
	return newFile(name, s, o)
}

func newFile(name string, s *source, o Options) (*File, error) {
	d, err := newDecoder(s.Reader, o)
	if err != nil {
		s.Close()
		return nil, Errorf(name, 0, "%w", err)
	}
	f := &File{name: name, source: s, decoder: d, nextSize: 4 << 10}
	if s.size > 0 {
		f.nextSize = min(s.size+1, blockSize)
	}
	return f, nil
}

// ReadAll returns a file's text, in UTF-8 and with "\n" for every line ending.
func ReadAll(path string, o Options) (text string, warnings []string, err error) {
	f, err := Open(path, o)
	if err != nil {
		return "", nil, err
	}
	defer f.Close()
	text, err = f.Text()
	return text, f.Warnings(), err
}

// Head returns the first 512 bytes, unpacked but not decoded. It is valid only
// until the first line is read.
func (f *File) Head() []byte {
	head, _ := f.source.Peek(512) // an error comes again with the first block
	return head
}

// Text returns all that has not been scanned.
func (f *File) Text() (string, error) {
	tooLarge := func() error {
		return Errorf(f.name, 0, "the text is larger than the limit of %d GiB: split it into a folder of files", MaxText>>30)
	}
	if f.source.size > MaxText {
		return "", tooLarge()
	}
	// A file of known size comes as one block, and is never copied.
	f.nextSize = max(f.nextSize, min(f.source.size+1, MaxLine))
	var blocks []string
	size := 0
	for ; f.block != "" || f.fill(); f.block = "" {
		size += len(f.block)
		if size > MaxText {
			return "", tooLarge()
		}
		blocks = append(blocks, f.block)
	}
	if f.err != nil {
		return "", f.err
	}
	if len(blocks) > 1 {
		if err := memory.Check(func() int64 { return int64(size) }); err != nil {
			return "", Errorf(f.name, 0, "the text is too large: %w", err)
		}
	}
	return strings.Join(blocks, ""), nil
}

// Scan moves to the next line, blank ones included. It returns false at the
// end and after an error.
func (f *File) Scan() bool {
	if f.block == "" && !f.fill() {
		return false
	}
	f.line, f.block, _ = strings.Cut(f.block, "\n")
	f.number++
	if len(f.line) < longLine {
		return true
	}
	if err := checkLine(f.line); err != nil {
		f.err, f.block = f.Errorf("%w", err), ""
	}
	return f.err == nil
}

// Line returns the current line.
func (f *File) Line() string { return f.line }

// LineNumber counts from 1.
func (f *File) LineNumber() int { return f.number }

// Errorf returns an error that begins with "path:line: ".
func (f *File) Errorf(format string, args ...any) error {
	return Errorf(f.name, f.number, format, args...)
}

// Err returns what stopped Scan, or nil at a proper end.
func (f *File) Err() error { return f.err }

// Warnings say what had to be guessed so far. Each names the file.
func (f *File) Warnings() []string {
	if named := f.decoder.overruled; named != nil {
		return []string{fmt.Sprintf("%s: is UTF-8, so not read as %v", f.name, named)}
	}
	if f.decoder.firstLegacy == 0 {
		return nil
	}
	return []string{fmt.Sprintf("%s:%d: not UTF-8, so read as Windows-1252 (lines: %d); name the encoding if it is another",
		f.name, f.decoder.firstLegacy, f.decoder.legacyLines)}
}

// Close closes the file, if Open opened one.
func (f *File) Close() error { return f.source.Close() }

// fill reads the next block of whole lines.
func (f *File) fill() bool {
	for f.block == "" && !f.ended && f.err == nil {
		raw, err := f.readLines()
		line := 0
		if err == nil {
			raw, line, err = f.decoder.repair(unixLines(raw), f.lines)
		} else {
			line = f.lines + bytes.Count(raw, newline) + 1
		}
		if err != nil {
			f.err = Errorf(f.name, line, "%w", err)
			return false
		}
		f.lines += bytes.Count(raw, newline)
		// Each block has a buffer of its own, which is never written again.
		f.block = unsafe.String(unsafe.SliceData(raw), len(raw))
	}
	return f.block != ""
}

var newline = []byte{'\n'}

// readLines returns whole lines; with an error, what came before it.
func (f *File) readLines() ([]byte, error) {
	buf := make([]byte, min(2*len(f.carry)+f.nextSize, MaxLine+2))
	f.nextSize = min(4*f.nextSize, blockSize)
	n := copy(buf, f.carry)
	for n < len(buf) {
		read, err := f.decoder.Read(buf[n:])
		n += read
		if err == io.EOF {
			f.ended = true
			// DOS tools end a file with Ctrl-Z.
			return bytes.TrimSuffix(buf[:n], []byte{0x1a}), nil
		}
		if err != nil {
			return buf[:n], err
		}
	}
	// A last CR may be half of a CRLF, so it waits for the next block.
	end := bytes.LastIndexAny(bytes.TrimSuffix(buf, []byte{'\r'}), "\r\n") + 1
	if end == 0 && n > MaxLine {
		return nil, fmt.Errorf("the line is longer than the limit of %d MiB", MaxLine>>20)
	}
	f.carry = buf[end:]
	return buf[:end:end], nil
}

// unixLines turns CRLF and CR into LF, in place.
func unixLines(b []byte) []byte {
	out := b[:0]
	for {
		i := bytes.IndexByte(b, '\r')
		if i < 0 {
			if len(out) == 0 {
				return b
			}
			return append(out, b...)
		}
		out = append(append(out, b[:i]...), '\n')
		b = bytes.TrimPrefix(b[i+1:], newline)
	}
}

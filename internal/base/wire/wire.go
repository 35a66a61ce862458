// Package wire writes and reads the binary files that hold models: a
// line that names the kind and the format version, varints and byte strings,
// then a CRC-32 of all that.
package wire

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"strconv"
)

// A Kind is one kind of file. Each has its own versions, counted from 1.
type Kind struct {
	Name string
	// Version is the format that is written. All earlier ones are still read.
	Version int
}

func (k Kind) prefix() string { return "rovertune " + k.Name + " " }

// A Writer builds one file.
type Writer struct{ data []byte }

// NewWriter starts a file of the given kind.
func NewWriter(kind Kind) *Writer {
	return &Writer{fmt.Appendf(nil, "%s%d\n", kind.prefix(), kind.Version)}
}

// Uint writes a number that is not negative.
func (w *Writer) Uint(n uint64) { w.data = binary.AppendUvarint(w.data, n) }

// Flag writes 1 or 0.
func (w *Writer) Flag(set bool) {
	if set {
		w.Uint(1)
	} else {
		w.Uint(0)
	}
}

// Int writes a signed number.
func (w *Writer) Int(n int64) { w.data = binary.AppendVarint(w.data, n) }

// Text writes a string with its length.
func (w *Writer) Text(s string) {
	w.Uint(uint64(len(s)))
	w.data = append(w.data, s...)
}

// Finish returns the file.
func (w *Writer) Finish() []byte {
	return binary.LittleEndian.AppendUint32(w.data, crc32.ChecksumIEEE(w.data))
}

// A Reader takes a file apart. After the first fault it returns zeros, and
// Finish reports the fault.
type Reader struct {
	version int
	rest    []byte
	err     error
}

// NewReader checks the kind, the version and the checksum of a file.
func NewReader(kind Kind, data []byte) (*Reader, error) {
	rest, ok := bytes.CutPrefix(data, []byte(kind.prefix()))
	if !ok {
		return nil, fmt.Errorf("not a rovertune %s file", kind.Name)
	}
	stated, rest, ok := bytes.Cut(rest, []byte("\n"))
	if !ok || len(rest) < crc32.Size {
		return nil, errors.New("damaged: it is cut short")
	}
	version, err := strconv.Atoi(string(stated))
	if err != nil || version < 1 {
		return nil, fmt.Errorf("damaged: its format is %.20q", stated)
	}
	if version > kind.Version {
		return nil, fmt.Errorf("its format is %.20q, and this rovertune reads up to format %d: it needs a newer rovertune", stated, kind.Version)
	}
	end := len(data) - crc32.Size
	if crc32.ChecksumIEEE(data[:end]) != binary.LittleEndian.Uint32(data[end:]) {
		return nil, errors.New("damaged: its checksum does not match")
	}
	return &Reader{version: version, rest: rest[:len(rest)-crc32.Size]}, nil
}

// Version is the format of the file.
func (r *Reader) Version() int { return r.version }

// Fail records a fault, unless there is one already.
func (r *Reader) Fail(cause string) {
	if r.err == nil {
		r.err, r.rest = errors.New("damaged: "+cause), nil
	}
}

// Uint reads a number from 0 to limit.
func (r *Reader) Uint(limit uint64) uint64 {
	n, size := binary.Uvarint(r.rest)
	if size <= 0 || n > limit {
		r.Fail("a number is missing or out of range")
		return 0
	}
	r.rest = r.rest[size:]
	return n
}

// Int reads a number from -limit to limit.
func (r *Reader) Int(limit int64) int64 {
	n, size := binary.Varint(r.rest)
	if size <= 0 || n > limit || n < -limit {
		r.Fail("a number is missing or out of range")
		return 0
	}
	r.rest = r.rest[size:]
	return n
}

// Len reads how many items follow, each of at least size bytes. It refuses more
// than the file can hold, so the caller may allocate that many.
func (r *Reader) Len(size int) int {
	n := r.Uint(uint64(len(r.rest)))
	if n > uint64(len(r.rest)/size) {
		r.Fail("it is cut short")
		return 0
	}
	return int(n)
}

// Text reads a string.
func (r *Reader) Text() string {
	n := r.Len(1)
	s := string(r.rest[:n])
	r.rest = r.rest[n:]
	return s
}

// Finish returns the first fault. Bytes left over are one.
func (r *Reader) Finish() error {
	if len(r.rest) > 0 {
		r.Fail("bytes are left over")
	}
	return r.err
}

// Seal makes a file of any content. Fuzz tests use it to get past the checksum.
func Seal(kind Kind, content []byte) []byte {
	w := NewWriter(kind)
	w.data = append(w.data, content...)
	return w.Finish()
}

// Content is the inverse of Seal, for a file that is whole.
func Content(file []byte) []byte { return file[bytes.IndexByte(file, '\n')+1 : len(file)-crc32.Size] }

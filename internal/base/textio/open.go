// Package textio reads text files as people save them: gzipped or not, in
// UTF-8, UTF-16 or a code page, with any line ending. Every text reader of the
// project goes through it, so all of them accept the same files.
package textio

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"os"
)

// Options say how to read a file. The zero value suits most.
type Options struct {
	// Encoding is a WHATWG or IANA name. Empty means: tell it from the content.
	Encoding string
	// Unnamable marks a file for which the user has no way to name an encoding.
	Unnamable bool
	// Stdin is what the path "-" reads; nil means os.Stdin.
	Stdin io.Reader
	// Verbatim, if set, sees the first bytes of the file. If it returns true,
	// bytes that are not UTF-8 are passed on as they are.
	Verbatim func(head []byte) bool
}

// Name returns what messages call a path.
func Name(path string) string {
	if path == "-" {
		return "standard input"
	}
	return path
}

// A source is the unpacked bytes of a file.
type source struct {
	*bufio.Reader
	file *os.File // nil where the caller owns the reader
	size int      // expected, for presizing only; 0 if unknown
}

func (s *source) Close() error {
	if s.file == nil {
		return nil
	}
	return s.file.Close()
}

// OpenBytes opens a binary file, and unpacks it if it is gzipped.
func OpenBytes(path string, o Options) (io.ReadCloser, error) {
	s, err := openSource(path, o)
	if err != nil {
		return nil, err
	}
	return s, nil
}

func openSource(path string, o Options) (*source, error) {
	if path == "-" {
		if o.Stdin == nil {
			o.Stdin = os.Stdin
		}
		return newSource(Name(path), o.Stdin)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, pathError(path, err)
	}
	s, err := newSource(path, pinned(path, file))
	if err != nil {
		file.Close()
		return nil, err
	}
	s.file, s.size = file, unpackedSize(file)
	return s, nil
}

// pathError names the path once, and leaves out the system call.
func pathError(path string, err error) error {
	if e, ok := errors.AsType[*os.PathError](err); ok {
		err = e.Err
	}
	return Errorf(path, 0, "%w", err)
}

const gzipMagic = "\x1f\x8b"

var unreadable = []struct{ magic, what string }{
	{"PK\x03\x04", "a zip archive or an Office document: unpack it, or save it as text or CSV"},
	{"\xd0\xcf\x11\xe0", "an Office document: save it as text or CSV"},
	{"\xfd7zXZ\x00", "packed with xz: unpack it, or use gzip"},
	{"\x28\xb5\x2f\xfd", "packed with zstd: unpack it, or use gzip"},
	{"BZh91AY&SY", "packed with bzip2: unpack it, or use gzip"},
	{"%PDF-", "a PDF document: save it as text"},
	{`{\rtf`, "an RTF document: save it as plain text"},
}

func newSource(name string, r io.Reader) (*source, error) {
	in := bufio.NewReaderSize(r, 16<<10)
	head, err := in.Peek(10)
	if err != nil && err != io.EOF {
		return nil, pathError(name, err)
	}
	for _, kind := range unreadable {
		if bytes.HasPrefix(head, []byte(kind.magic)) {
			return nil, Errorf(name, 0, "the file is %s", kind.what)
		}
	}
	if !bytes.HasPrefix(head, []byte(gzipMagic)) {
		return &source{Reader: in}, nil
	}
	z, err := Unpack(in)
	if err != nil {
		return nil, Errorf(name, 0, "%w", err)
	}
	return &source{Reader: bufio.NewReader(z)}, nil
}

// unpackedSize trusts a gzip trailer only as far as text really packs.
func unpackedSize(file *os.File) int {
	info, err := file.Stat()
	if err != nil || !info.Mode().IsRegular() {
		return 0
	}
	size := info.Size()
	var b [4]byte
	if _, err := file.ReadAt(b[:2], 0); err == nil && string(b[:2]) == gzipMagic {
		if _, err := file.ReadAt(b[:], size-4); err == nil {
			size = min(int64(binary.LittleEndian.Uint32(b[:])), 20*size, MaxText)
		}
	}
	return int(min(size, MaxText+1))
}

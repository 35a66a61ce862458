package textio

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"slices"
	"sync"
)

// A run takes the digests of its input first, and reads the input later, some of it
// more than once. Pins make sure that those reads get the bytes that were digested.

// A Pin is the content that a file, folder or pattern had when it was digested.
type Pin struct {
	path     string
	files    []string
	contents map[string]content
}

// A content stands for a file's bytes. It is checked on every read, so its sum is a fast one.
type content struct {
	size int64
	sum  uint32
}

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

func (c *content) Write(p []byte) (int, error) {
	c.size += int64(len(p))
	c.sum = crc32.Update(c.sum, castagnoli, p)
	return len(p), nil
}

var errChanged = errors.New("the input changed while the run was using it; run the command again once it stays as it is")

// NewPin reads the files that Expand finds, and gives visit the SHA-256 of each.
func NewPin(path string, visit func(file, digest string)) (*Pin, error) {
	files, err := expand(path)
	if err != nil {
		return nil, err
	}
	pin := &Pin{path, files, map[string]content{}}
	for _, file := range files {
		var c content
		sum := sha256.New()
		if err := copyPlainFile(io.MultiWriter(sum, &c), file); err != nil {
			return nil, err
		}
		pin.contents[file] = c
		visit(file, fmt.Sprintf("%x", sum.Sum(nil)))
	}
	return pin, nil
}

func copyPlainFile(w io.Writer, path string) error {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return Statef(path, "is not a plain file; training reads its input more than once")
	}
	file, err := os.Open(path)
	if err != nil {
		return Wrap(path, err)
	}
	defer file.Close()
	_, err = io.Copy(w, file)
	return Wrap(path, err)
}

// held is kept for the whole process, so that no reader can forget to ask.
var held struct {
	sync.RWMutex
	pins []*Pin
}

// Hold makes every read of the pins' paths fail, at its end, if it got other bytes.
func Hold(pins []*Pin) (release func()) {
	held.Lock()
	defer held.Unlock()
	held.pins = append(held.pins, pins...)
	return func() {
		held.Lock()
		defer held.Unlock()
		for _, pin := range pins {
			at := slices.Index(held.pins, pin)
			held.pins = slices.Delete(held.pins, at, at+1)
		}
	}
}

// checkFiles refuses a held folder or pattern that has gained or lost a file.
func checkFiles(path string, files []string) error {
	held.RLock()
	defer held.RUnlock()
	for _, pin := range held.pins {
		if pin.path == path && !slices.Equal(pin.files, files) {
			return Errorf(path, 0, "%w", errChanged)
		}
	}
	return nil
}

// pinned returns a file's reader, which checks the bytes if the path is held.
func pinned(path string, file io.Reader) io.Reader {
	held.RLock()
	defer held.RUnlock()
	var want []content
	for _, pin := range held.pins {
		if c, found := pin.contents[path]; found {
			want = append(want, c)
		}
	}
	if want == nil {
		return file
	}
	return &pinnedReader{file: file, want: want}
}

type pinnedReader struct {
	file io.Reader
	got  content
	want []content
}

func (r *pinnedReader) Read(p []byte) (int, error) {
	n, err := r.file.Read(p)
	r.got.Write(p[:n])
	if err == io.EOF && slices.ContainsFunc(r.want, func(c content) bool { return c != r.got }) {
		err = errChanged
	}
	return n, err
}

// ReadRaw returns a file's bytes as they are stored.
func ReadRaw(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, pathError(path, err)
	}
	defer file.Close()
	data, err := io.ReadAll(pinned(path, file))
	if err != nil {
		return nil, pathError(path, err)
	}
	return data, nil
}

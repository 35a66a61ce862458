package textio

import (
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/gzip"

	"github.com/rovertune/rovertune/internal/base/memory"
)

// Limits on input. Sizes count bytes after unpacking.
const (
	MaxLine   = 64 << 20 // about a thousand hours of speech
	MaxText   = 1 << 30  // a file that is held in memory whole
	MaxStream = 64 << 30 // a file that is read line by line

	// Past smallUnpacked, a gzip file may unpack to maxRatio times its size. Only
	// text that repeats itself packs so well.
	smallUnpacked = 64 << 20
	maxRatio      = 100

	// longLine is the length from which a line's words are held against the memory that is left.
	longLine = 1 << 20
)

// checkLine refuses a line whose words do not fit under a cap on memory.
func checkLine(line string) error {
	err := memory.Check(func() int64 { return memory.UnbrokenWord * memory.CountWords(line) })
	if err != nil {
		return fmt.Errorf("the line is too long: %w", err)
	}
	return nil
}

// Unpack reads a gzip stream within the limits.
func Unpack(r io.Reader) (io.Reader, error) {
	u := &unpacker{packed: counter{Reader: r}}
	var err error
	u.z, err = gzip.NewReader(&u.packed)
	if err != nil {
		return nil, gzipError(err)
	}
	return u, nil
}

type counter struct {
	io.Reader
	read int64
}

func (c *counter) Read(p []byte) (int, error) {
	n, err := c.Reader.Read(p)
	c.read += int64(n)
	return n, err
}

// An unpacker bounds a gzip stream and explains its errors. A cut-off stream
// must not look like io.ErrUnexpectedEOF, which io.ReadFull also gives at a proper end.
type unpacker struct {
	z      *gzip.Reader
	packed counter
	read   int64
	err    error
}

func (u *unpacker) Read(p []byte) (n int, err error) {
	if u.err != nil {
		return 0, u.err
	}
	n, u.err = u.z.Read(p)
	u.read += int64(n)
	if u.read > MaxStream {
		u.err = fmt.Errorf("the file unpacks to more than the limit of %d GiB", MaxStream>>30)
	} else if u.read > max(smallUnpacked, maxRatio*u.packed.read) {
		u.err = fmt.Errorf("the file unpacks to more than the limit of %d times its size, as only text that repeats itself does; if that is meant, unpack it first", maxRatio)
	} else if u.err != nil && u.err != io.EOF {
		u.err = gzipError(u.err)
	}
	return n, u.err
}

func gzipError(err error) error {
	if errors.Is(err, errChanged) {
		return err
	}
	if errors.Is(err, io.ErrUnexpectedEOF) || err == io.EOF {
		return errors.New("the gzip file is cut off")
	}
	return fmt.Errorf("the gzip file is damaged: %v", err)
}

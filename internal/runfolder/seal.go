package runfolder

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"

	"github.com/rovertune/rovertune/internal/base/version"
)

// A working file is the line "rovertune format F run DIGEST", a body, and the
// CRC-32C of both.
const sealLine = "rovertune format %d run %s\n"

var (
	castagnoli  = crc32.MakeTable(crc32.Castagnoli)
	errOtherRun = errors.New("from a different experiment")
)

func (f *Folder) writeSealed(name string, body ...[]byte) error {
	return f.Write(name, func(w io.Writer) error {
		sum := crc32.New(castagnoli)
		both := io.MultiWriter(w, sum)
		for _, part := range append([][]byte{fmt.Appendf(nil, sealLine, version.Format, f.digest)}, body...) {
			if _, err := both.Write(part); err != nil {
				return err
			}
		}
		_, err := w.Write(sum.Sum(nil))
		return err
	})
}

func (f *Folder) readSealed(name string) ([]byte, error) {
	data, err := os.ReadFile(f.Path(name))
	if err != nil {
		return nil, err
	}
	return unseal(f.Path(name), data, f.digest)
}

func unseal(path string, data []byte, digest string) ([]byte, error) {
	end := len(data) - crc32.Size
	if end < 0 || crc32.Checksum(data[:end], castagnoli) != binary.BigEndian.Uint32(data[end:]) {
		return nil, fmt.Errorf("%s is %w", path, errDamaged)
	}
	line, body, _ := bytes.Cut(data[:end], []byte("\n"))
	var format int
	var run string
	_, err := fmt.Sscanf(string(line)+"\n", sealLine, &format, &run)
	switch {
	case format != version.Format && format != 0:
		return nil, otherFormat(path, format)
	case err != nil:
		return nil, fmt.Errorf("%s is %w", path, errDamaged)
	case run != digest:
		return nil, fmt.Errorf("%s is %w", path, errOtherRun)
	}
	return body, nil
}

package textio

import (
	"bytes"
	"io"
)

// Binary gives the unpacked bytes of a file of which no line has been read. A plain
// file is read only where the caller looks; a stream or a gzip file is read whole.
func (f *File) Binary() (*io.SectionReader, error) {
	if file := f.source.file; file != nil {
		info, err := file.Stat()
		var magic [len(gzipMagic)]byte
		file.ReadAt(magic[:], 0) // a pipe fails, and is no regular file
		if err == nil && info.Mode().IsRegular() && string(magic[:]) != gzipMagic {
			return io.NewSectionReader(file, 0, info.Size()), nil
		}
	}
	data, err := io.ReadAll(io.LimitReader(f.source, MaxText+1))
	if err != nil {
		return nil, pathError(f.name, err)
	}
	if len(data) > MaxText {
		return nil, Errorf(f.name, 0, "a stream or a gzip file of over %d MiB is past the limit: save it as a plain file", MaxText>>20)
	}
	return io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))), nil
}

package parquet

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"math/bits"
	"sync"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/s2"
	"github.com/klauspost/compress/zstd"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
	"github.com/pierrec/lz4/v4"
)

var errCount = errors.New("a column has another number of values than of rows")

// appendChunk appends a column's values in one group of rows.
func (r *reader) appendChunk(values []Value, l leaf, chunk *format.ColumnMetaData, rows int) ([]Value, error) {
	if rows == 0 {
		return values, nil
	}
	start := chunk.DataPageOffset
	if chunk.DictionaryPageOffset > 0 {
		start = min(start, chunk.DictionaryPageOffset)
	}
	data, err := r.section(start, chunk.TotalCompressedSize)
	if err != nil {
		return nil, err
	}
	var dictionary []Value
	for end := len(values) + rows; len(values) < end; {
		var header format.PageHeader
		in := new(thrift.CompactProtocol).NewReaderFromBytes(data)
		if err := thrift.NewDecoder(in).Decode(&header); err != nil {
			return nil, err
		}
		var stored []byte
		stored, data, err = cut(data[in.BytesRead():], int(header.CompressedPageSize))
		if err != nil {
			return nil, err
		}
		if header.CRC != 0 && uint32(header.CRC) != crc32.ChecksumIEEE(stored) {
			return nil, errors.New("a page's checksum is wrong")
		}
		if err := r.take(int64(header.UncompressedPageSize)); err != nil {
			return nil, err
		}
		p, err := openPage(&header, stored, chunk.Codec, l.optionals > 0)
		if err != nil {
			return nil, err
		}
		if header.Type == format.DictionaryPage {
			dictionary, err = r.decode(l, format.Plain, p.values, p.count, nil)
		} else if p.count < 0 || p.count > end-len(values) {
			err = errCount
		} else {
			values, err = r.appendPage(values, l, p, dictionary)
		}
		if err != nil {
			return nil, err
		}
	}
	return values, nil
}

// A page is some rows of a column, unpacked.
type page struct {
	count int
	// levels say which rows have a value.
	levels, values []byte
	encoding       format.Encoding
}

func openPage(header *format.PageHeader, stored []byte, codec format.CompressionCodec, hasLevels bool) (p page, err error) {
	size := int(header.UncompressedPageSize)
	switch header.Type {
	case format.DictionaryPage:
		p.count = int(header.DictionaryPageHeader.V.NumValues)
		p.values, err = unpack(codec, stored, size)
	case format.DataPage:
		own := header.DataPageHeader.V
		p.count = int(own.NumValues)
		p.encoding = own.Encoding
		p.values, err = unpack(codec, stored, size)
		if err == nil && hasLevels && own.DefinitionLevelEncoding != format.RLE {
			err = unsupportedError("the encoding " + own.DefinitionLevelEncoding.String())
		}
		if err == nil && hasLevels {
			p.levels, p.values, err = cutCounted(p.values)
		}
	case format.DataPageV2:
		// Here the levels stand before what is packed.
		own := header.DataPageHeaderV2.V
		p.count = int(own.NumValues)
		p.encoding = own.Encoding
		p.levels, p.values, err = cut(stored, int(own.DefinitionLevelsByteLength))
		if packed := own.IsCompressed.V || !own.IsCompressed.Valid; err == nil && packed && len(p.values) > 0 {
			p.values, err = unpack(codec, p.values, max(size-len(p.levels), 0))
		}
	}
	return p, err
}

func (r *reader) appendPage(values []Value, l leaf, p page, dictionary []Value) ([]Value, error) {
	if p.count == 0 {
		return values, nil
	}
	levels := make([]byte, p.count)
	if l.optionals > 0 {
		var err error
		levels, err = decodeRuns(p.levels, bits.Len(uint(l.optionals)), p.count)
		if err != nil {
			return nil, err
		}
	}
	levels = levels[:p.count]
	present, err := r.decode(l, p.encoding, p.values, bytes.Count(levels, []byte{byte(l.optionals)}), dictionary)
	if err != nil {
		return nil, err
	}
	for _, level := range levels {
		var v Value
		if int(level) == l.optionals {
			v, present = present[0], present[1:]
		}
		values = append(values, v)
	}
	return values, nil
}

func cut(data []byte, n int) (before, after []byte, err error) {
	if n < 0 || n > len(data) {
		return nil, nil, errors.New("a page ends too early")
	}
	return data[:n], data[n:], nil
}

// cutCounted cuts off bytes that follow their number.
func cutCounted(data []byte) (counted, after []byte, err error) {
	length, after, err := cut(data, 4)
	if err != nil {
		return nil, nil, err
	}
	return cut(after, int(binary.LittleEndian.Uint32(length)))
}

var zstdDecoder = sync.OnceValues(func() (*zstd.Decoder, error) {
	return zstd.NewReader(nil, zstd.WithDecodeAllCapLimit(true))
})

// unpack gives no more than the size that the page's header states.
func unpack(codec format.CompressionCodec, packed []byte, size int) ([]byte, error) {
	out := make([]byte, size)
	switch codec {
	case format.Uncompressed:
		return packed, nil
	case format.Snappy:
		if n, err := s2.DecodedLen(packed); err != nil || n != size {
			return nil, errors.New("a page has another size than it states")
		}
		return s2.Decode(out, packed)
	case format.Gzip:
		in, err := gzip.NewReader(bytes.NewReader(packed))
		if err == nil {
			_, err = io.ReadFull(in, out)
		}
		return out, err
	case format.Zstd:
		decoder, err := zstdDecoder()
		if err != nil {
			return nil, err
		}
		return decoder.DecodeAll(packed, out[:0])
	case format.Lz4Raw:
		n, err := lz4.UncompressBlock(packed, out)
		return out[:max(n, 0)], err
	}
	return nil, unsupportedError("the compression " + codec.String())
}

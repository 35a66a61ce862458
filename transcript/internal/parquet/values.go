package parquet

import (
	"encoding/binary"
	"errors"
	"math"
	"math/big"
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/parquet-go/parquet-go/encoding/delta"
	"github.com/parquet-go/parquet-go/encoding/rle"
	"github.com/parquet-go/parquet-go/format"
)

// decode returns the first n values of a page.
func (r *reader) decode(l leaf, encoding format.Encoding, data []byte, n int, dictionary []Value) (values []Value, err error) {
	if n == 0 {
		return nil, nil
	}
	//lint:ignore SA1019 Writers of the format's first version still use the old name.
	if encoding == format.PlainDictionary || encoding == format.RLEDictionary {
		values, err = lookUp(data, n, dictionary)
	} else {
		values, err = l.decodeItems(encoding, data, n)
	}
	if err != nil {
		return nil, err
	}
	// A text of the dictionary becomes words of its own in each row.
	size := 0
	for _, v := range values {
		size += len(v.Text)
	}
	return values, r.take(int64(size))
}

func lookUp(data []byte, n int, dictionary []Value) ([]Value, error) {
	// The first byte is the bits of an index.
	if len(data) == 0 || checkRuns(data[1:], int(data[0]), n) != nil {
		return nil, errCount
	}
	indices, err := new(rle.DictionaryEncoding).DecodeInt32(nil, data)
	if err != nil || len(indices) < n {
		return nil, errCount
	}
	values := make([]Value, n)
	for i := range values {
		if uint(indices[i]) >= uint(len(dictionary)) {
			return nil, errors.New("a value is not in its dictionary")
		}
		values[i] = dictionary[indices[i]]
	}
	return values, nil
}

func (l leaf) decodeItems(encoding format.Encoding, data []byte, n int) ([]Value, error) {
	items, err := l.split(encoding, data, n)
	if err != nil {
		return nil, err
	}
	if n < 0 || len(items) < n {
		return nil, errCount
	}
	values := make([]Value, n)
	for i := range values {
		values[i] = l.value(items[i])
		if !utf8.ValidString(values[i].Text) {
			return nil, errors.New("a text is not UTF-8")
		}
	}
	return values, nil
}

// width is the bytes of a value; 0 where they vary, and for truth values.
func (l leaf) width() int {
	switch l.Type.V {
	case format.Int32, format.Float:
		return 4
	case format.Int64, format.Double:
		return 8
	case format.FixedLenByteArray:
		return int(l.TypeLength.V)
	}
	return 0
}

// split returns each value's bytes as the plain encoding has them, and a byte for a truth value.
func (l leaf) split(encoding format.Encoding, data []byte, n int) (items [][]byte, err error) {
	width := l.width()
	isDelta := encoding == format.DeltaBinaryPacked || encoding == format.DeltaLengthByteArray || encoding == format.DeltaByteArray
	switch {
	case isDelta && checkDeltas(data, n) != nil:
		err = errCount
	case l.Type.V == format.Boolean:
		if encoding == format.RLE {
			data, err = splitRuns(data, n)
			return slices.Collect(slices.Chunk(data[:min(n, len(data))], 1)), err
		}
		for i := range min(n, 8*len(data)) {
			items = append(items, []byte{data[i/8] >> (i % 8) & 1})
		}
	case encoding == format.Plain && width > 0:
		for ; len(items) < n && len(data) >= width; data = data[width:] {
			items = append(items, data[:width])
		}
	case encoding == format.Plain:
		for len(items) < n && err == nil {
			var item []byte
			item, data, err = cutCounted(data)
			items = append(items, item)
		}
	case encoding == format.ByteStreamSplit && width > 0:
		count := len(data) / width
		for i := range count {
			item := make([]byte, width)
			for k := range item {
				item[k] = data[k*count+i]
			}
			items = append(items, item)
		}
	case encoding == format.DeltaBinaryPacked && (l.Type.V == format.Int32 || l.Type.V == format.Int64):
		return splitDeltas(data, width)
	case encoding == format.DeltaLengthByteArray:
		return splitAt(new(delta.LengthByteArrayEncoding).DecodeByteArray(nil, data, nil))
	case encoding == format.DeltaByteArray:
		return splitAt(new(delta.ByteArrayEncoding).DecodeByteArray(nil, data, nil))
	default:
		err = unsupportedError("the encoding " + encoding.String())
	}
	return items, err
}

// splitRuns decodes truth values, which are stored as levels are.
func splitRuns(data []byte, n int) ([]byte, error) {
	runs, _, err := cutCounted(data)
	if err != nil {
		return nil, err
	}
	return decodeRuns(runs, 1, n)
}

// splitDeltas reads both widths as 64 bits, whose lower half wraps as 32 bits do.
func splitDeltas(data []byte, width int) (items [][]byte, err error) {
	numbers, err := new(delta.BinaryPackedEncoding).DecodeInt64(nil, data)
	for _, number := range numbers {
		items = append(items, binary.LittleEndian.AppendUint64(nil, uint64(number))[:width])
	}
	return items, err
}

func splitAt(data []byte, offsets []uint32, err error) ([][]byte, error) {
	var items [][]byte
	for i := 1; i < len(offsets) && err == nil; i++ {
		items = append(items, data[offsets[i-1]:offsets[i]])
	}
	return items, err
}

// value spells one value's bytes. Not a number is null.
func (l leaf) value(item []byte) Value {
	switch l.Type.V {
	case format.Boolean:
		return Value{strconv.FormatBool(item[0] != 0), true}
	case format.Float:
		return float(float64(math.Float32frombits(binary.LittleEndian.Uint32(item))), 32)
	case format.Double:
		return float(math.Float64frombits(binary.LittleEndian.Uint64(item)), 64)
	case format.Int32:
		if l.isConverted(deprecated.Uint32) {
			return l.whole(int64(binary.LittleEndian.Uint32(item)))
		}
		return l.whole(int64(int32(binary.LittleEndian.Uint32(item))))
	case format.Int64:
		if l.isConverted(deprecated.Uint64) {
			return Value{strconv.FormatUint(binary.LittleEndian.Uint64(item), 10), true}
		}
		return l.whole(int64(binary.LittleEndian.Uint64(item)))
	}
	if l.isText() {
		return Value{string(item), true}
	}
	// A decimal's digits are one big-endian number in two's complement.
	const mostBytes = 32
	item = item[:min(len(item), mostBytes)]
	n := new(big.Int).SetBytes(item)
	if len(item) > 0 && item[0] >= 0x80 {
		n.Sub(n, new(big.Int).Lsh(big.NewInt(1), uint(8*len(item))))
	}
	return l.decimal(n)
}

func float(x float64, bits int) Value {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return Value{}
	}
	return Value{strconv.FormatFloat(x, 'f', -1, bits), true}
}

func (l leaf) whole(n int64) Value {
	switch {
	case 0 <= n && n < int64(len(l.labels)):
		return Value{l.labels[n], true}
	case l.isConverted(deprecated.Decimal):
		return l.decimal(big.NewInt(n))
	}
	return Value{strconv.FormatInt(n, 10), true}
}

func (l leaf) decimal(n *big.Int) Value {
	const mostDigits = 76
	scale := min(max(l.Scale.V, 0), mostDigits)
	unit := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(scale)), nil)
	return Value{new(big.Rat).SetFrac(n, unit).FloatString(int(scale)), true}
}

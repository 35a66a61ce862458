package parquet

import (
	"encoding/binary"

	"github.com/parquet-go/parquet-go/encoding/rle"
)

// The decoders expand all that the bytes say, so a few damaged ones could ask for
// gigabytes. These checks come first.

// padding is the most values that a writer may add to fill its last block.
const padding = 1 << 16

// checkRuns refuses runs of values of the given bits that come to far more than n.
func checkRuns(data []byte, bits, n int) error {
	left := uint64(n + padding)
	for len(data) > 0 {
		header, length := binary.Uvarint(data)
		count := header >> 1
		if length <= 0 || count > left {
			return errCount
		}
		size := uint64(bits+7) / 8
		if packed := header&1 == 1; packed || count == 0 {
			size = count * uint64(bits)
			count *= 8
		}
		if count > left {
			return errCount
		}
		left -= count
		data = data[min(uint64(length)+size, uint64(len(data))):]
	}
	return nil
}

// checkDeltas does the same for the counts that begin a delta encoding: of a block's
// values, of its parts, and of all values.
func checkDeltas(data []byte, n int) error {
	for range 3 {
		count, length := binary.Uvarint(data)
		if length <= 0 || count > uint64(n+padding) {
			return errCount
		}
		data = data[length:]
	}
	return nil
}

// decodeRuns returns at least n small numbers, such as levels or truth values.
func decodeRuns(data []byte, bits, n int) ([]byte, error) {
	if err := checkRuns(data, bits, n); err != nil {
		return nil, err
	}
	values, err := (&rle.Encoding{BitWidth: bits}).DecodeLevels(nil, data)
	if err != nil || len(values) < n {
		return nil, errCount
	}
	return values, nil
}

// Package parquet reads the texts and numbers of an Apache Parquet file, and
// never its bytes or lists, which is where audio lies.
//
// Metadata and encodings are decoded by parquet-go. That library's root package is
// not used, as it would make the program 10 MB larger.
package parquet

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

// A Column has one text or number a row.
type Column struct {
	// Name is as in "audio.path" for a part of a structure.
	Name string
	// IsText is false for numbers and truth values, which are spelled as in JSON.
	IsText bool
	Values []Value
}

// A Value is a column's in one row. The zero Value is null.
type Value struct {
	Text   string
	Exists bool
}

// HasMagic tells whether a file begins as Parquet. It also wants the first byte of a
// page's header or of the metadata, so that text may begin with "PAR1".
func HasMagic(head []byte) bool { return strings.HasPrefix(string(head), "PAR1\x15") }

// ErrTooLarge is for a table that is past the caller's limit.
var ErrTooLarge = errors.New("the table is too large")

// An unsupportedError is for a sound file that cannot be read.
type unsupportedError string

func (e unsupportedError) Error() string {
	return "the Parquet file uses " + string(e) + ", which is not read: save it again with pyarrow's defaults"
}

// cellCost is about the bytes that a cell takes besides its text, here and in the caller.
const cellCost = 64

// A reader holds what all columns share.
type reader struct {
	data *io.SectionReader
	room int64 // the bytes that may still be taken
}

func (r *reader) take(bytes int64) error {
	if bytes < 0 {
		return errors.New("a size is negative")
	}
	if bytes > r.room {
		return ErrTooLarge
	}
	r.room -= bytes
	return nil
}

func (r *reader) section(offset, length int64) ([]byte, error) {
	if offset < 0 || length < 0 || length > r.data.Size()-offset {
		return nil, errors.New("a part lies outside the file")
	}
	if length > r.room {
		return nil, ErrTooLarge
	}
	data := make([]byte, length)
	_, err := io.ReadFull(io.NewSectionReader(r.data, offset, length), data)
	return data, err
}

// Read returns the columns, all of one length, if they take at most about limit bytes.
func Read(data *io.SectionReader, limit int64) (columns []Column, err error) {
	defer func() {
		// The decoders panic at some kinds of damage.
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
		_, unsupported := errors.AsType[unsupportedError](err)
		if err != nil && err != ErrTooLarge && !unsupported {
			err = fmt.Errorf("the Parquet file is cut off or damaged: %v", err)
		}
	}()
	r := &reader{data, limit}
	file, err := r.metadata()
	if err != nil {
		return nil, err
	}
	leaves, err := leavesOf(file.Schema)
	if err != nil {
		return nil, err
	}
	labels := classLabels(file)
	for i, leaf := range leaves {
		if !leaf.isRead() {
			continue
		}
		leaf.labels = labels[leaf.name]
		column := Column{Name: leaf.name, IsText: leaf.isText() || leaf.labels != nil}
		for _, group := range file.RowGroups {
			if len(group.Columns) != len(leaves) {
				return nil, errors.New("a group of rows has other columns than the file")
			}
			if err := r.take(min(group.NumRows, limit) * cellCost); err != nil {
				return nil, err
			}
			column.Values, err = r.appendChunk(column.Values, leaf, &group.Columns[i].MetaData, int(group.NumRows))
			if err != nil {
				return nil, err
			}
		}
		columns = append(columns, column)
	}
	return columns, nil
}

// metadata reads the end of the file: the metadata, its length, and the magic bytes.
func (r *reader) metadata() (*format.FileMetaData, error) {
	const footerSize = 8
	end := r.data.Size() - footerSize
	footer, err := r.section(end, footerSize)
	if err != nil || string(footer[4:]) != "PAR1" {
		return nil, errors.New("it does not end in its metadata")
	}
	length := int64(binary.LittleEndian.Uint32(footer))
	data, err := r.section(end-length, length)
	if err != nil {
		return nil, err
	}
	file := new(format.FileMetaData)
	return file, thrift.NewDecoder(new(thrift.CompactProtocol).NewReaderFromBytes(data)).Decode(file)
}

// classLabels returns the names of the values 0, 1 and so on, by column. Hugging
// Face saves a class, such as a gender, as a number.
func classLabels(file *format.FileMetaData) map[string][]string {
	var dataSet struct {
		Info struct {
			Features map[string]struct{ Names []string }
		}
	}
	for _, entry := range file.KeyValueMetadata {
		if entry.Key == "huggingface" {
			json.Unmarshal([]byte(entry.Value), &dataSet) // features of other shapes have no names
		}
	}
	labels := map[string][]string{}
	for name, feature := range dataSet.Info.Features {
		labels[name] = feature.Names
	}
	return labels
}

// A leaf is a column as it is stored.
type leaf struct {
	*format.SchemaElement
	name string
	// optionals counts the optional fields on its path: a value exists if all of them do.
	optionals int
	repeated  bool
	labels    []string
}

// leavesOf walks the schema, which lists a tree depth first.
func leavesOf(schema []format.SchemaElement) (leaves []leaf, err error) {
	const maxDepth = 100
	type group struct {
		leaf
		left int32 // children
	}
	if len(schema) == 0 {
		return nil, errors.New("it has no schema")
	}
	open := []group{{left: schema[0].NumChildren.V}}
	for i := 1; i < len(schema); i++ {
		for len(open) > 0 && open[len(open)-1].left <= 0 {
			open = open[:len(open)-1]
		}
		if len(open) == 0 || len(open) > maxDepth {
			return nil, errors.New("its schema is no tree")
		}
		parent := &open[len(open)-1]
		parent.left--
		own := parent.leaf
		own.SchemaElement = &schema[i]
		own.name += own.Name
		own.repeated = own.repeated || own.RepetitionType.V == format.Repeated
		if own.RepetitionType.V == format.Optional {
			own.optionals++
		}
		if own.NumChildren.V > 0 || !own.Type.Valid {
			own.name += "."
			open = append(open, group{own, own.NumChildren.V})
		} else {
			leaves = append(leaves, own)
		}
	}
	return leaves, nil
}

func (l leaf) isConverted(t deprecated.ConvertedType) bool {
	return l.ConvertedType.Valid && l.ConvertedType.V == t
}

func (l leaf) isText() bool {
	_, isString := l.LogicalType.Value.(*format.StringType)
	return isString || l.isConverted(deprecated.UTF8) || l.isConverted(deprecated.Enum)
}

func (l leaf) isRead() bool {
	if l.repeated || l.Type.V == format.Int96 || strings.HasPrefix(l.name, "__index_level_") { // pandas' own
		return false
	}
	isBytes := l.Type.V == format.ByteArray || l.Type.V == format.FixedLenByteArray
	return !isBytes || l.isText() || l.isConverted(deprecated.Decimal)
}

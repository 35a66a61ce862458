package transcript

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/parquet-go/parquet-go"
	pqformat "github.com/parquet-go/parquet-go/format"

	"github.com/rovertune/rovertune/internal/base/textio"
)

// Apache Parquet, as pandas, pyarrow and Hugging Face's data sets save it. It is
// read as a table of its texts and numbers. Bytes and lists, and so the audio, are
// never read. A row's number stands for the line in messages.

// isParquet also wants the first byte of a page's header or of the metadata, so
// that text may begin with "PAR1".
func isParquet(head []byte) bool { return bytes.HasPrefix(head, []byte("PAR1\x15")) }

// readNoParquet is for a text file that was given that format or extension.
func readNoParquet(p *parser) error {
	if strings.HasPrefix(p.text, "version https://git-lfs") {
		return textio.Errorf(p.name, 0, "the file is a Git LFS pointer, not Parquet: fetch its content with git lfs pull")
	}
	return textio.Errorf(p.name, 0, "the file is not Parquet")
}

// cellCost is about the bytes that a cell takes besides its text.
const cellCost = 64

// A parquetColumn is a column that is read.
type parquetColumn struct {
	leaf parquet.LeafColumn
	// labels are the names of the values 0, 1 and so on, if they have any.
	labels []string
}

func (p *parser) loadParquet(f *textio.File) error {
	p.format = formatNamed("parquet")
	data, err := f.Binary()
	if err != nil {
		return err
	}
	cells, err := p.parquetCells(data)
	if errors.Is(err, errTooLarge) {
		return textio.Errorf(p.name, 0, "%w", err)
	}
	if err != nil {
		return textio.Errorf(p.name, 0, "the Parquet file is cut off or damaged: %v", err)
	}
	l := newLayout(p.header, p.options)
	if l.text < 0 {
		return textio.Errorf(p.name, 0, "none of its columns (%s) is known to hold words%s", quote(strings.Join(p.header, ", ")), p.hintAtColumns())
	}
	rows := make([]row, len(cells))
	for i := range rows {
		rows[i] = l.row(i+1, cells[i])
	}
	return p.addRows(l, rows)
}

var errTooLarge = fmt.Errorf("the table is larger than the limit of %d MiB, without its audio: split it into a folder of files", textio.MaxText>>20)

// parquetCells sets p.header, and returns each row's cells.
func (p *parser) parquetCells(data *io.SectionReader) (rows [][]cell, err error) {
	// The library panics at some kinds of damage.
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
	}()
	if err := checkFooter(data); err != nil {
		return nil, err
	}
	file, err := parquet.OpenFile(data, data.Size(), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	if err != nil {
		return nil, err
	}
	columns := p.parquetColumns(file)
	room := int64(textio.MaxText)
	for _, group := range file.RowGroups() {
		n := group.NumRows()
		if n < 0 || n > room/int64(cellCost*(len(columns)+4)) {
			return nil, errTooLarge
		}
		room -= n * int64(cellCost*(len(columns)+4))
		first := len(rows)
		for i, column := range columns {
			next := first
			err := eachValue(group.ColumnChunks()[column.leaf.ColumnIndex], func(v parquet.Value) error {
				if next-first == int(n) {
					return errors.New("a column has more values than rows")
				}
				if next == len(rows) {
					rows = append(rows, make([]cell, 0, len(columns)))
				}
				c, exists := column.cell(v)
				if exists {
					c.column = int32(i)
					rows[next] = append(rows[next], c)
				}
				next++
				room -= int64(len(c.text))
				if room < 0 {
					return errTooLarge
				}
				if !utf8.ValidString(c.text) {
					return fmt.Errorf("the text in row %d is not UTF-8", next)
				}
				return nil
			})
			if err != nil {
				return nil, err
			}
			if next-first != int(n) {
				return nil, errors.New("a column has fewer values than rows")
			}
		}
	}
	return rows, nil
}

// checkFooter keeps a damaged length of the metadata from asking for gigabytes.
func checkFooter(data *io.SectionReader) error {
	var footer [8]byte
	_, err := data.ReadAt(footer[:], data.Size()-int64(len(footer)))
	if err != nil || string(footer[4:]) != "PAR1" || int64(binary.LittleEndian.Uint32(footer[:])) > data.Size() {
		return errors.New("it does not end in its metadata")
	}
	return nil
}

// parquetColumns chooses the columns with one text or number a row, and sets
// p.header. A part of a structure is named as in "audio.path".
func (p *parser) parquetColumns(file *parquet.File) (columns []parquetColumn) {
	// Hugging Face saves a class, such as a gender, as a number, and its names beside.
	var dataSet struct {
		Info struct {
			Features map[string]struct{ Names []string }
		}
	}
	if text, found := file.Lookup("huggingface"); found {
		json.Unmarshal([]byte(text), &dataSet) // features of other shapes have no names
	}
	p.header = []string{}
	for _, path := range file.Schema().Columns() {
		leaf, _ := file.Schema().Lookup(path...)
		name := strings.Join(path, ".")
		if leaf.MaxRepetitionLevel == 0 && isTextOrNumber(leaf.Node.Type()) && !strings.HasPrefix(name, "__index_level_") && len(columns) < maxColumns {
			columns = append(columns, parquetColumn{leaf, dataSet.Info.Features[name].Names})
			p.header = append(p.header, name)
		}
	}
	return columns
}

func eachValue(chunk parquet.ColumnChunk, do func(parquet.Value) error) error {
	pages := chunk.Pages()
	defer pages.Close()
	values := make([]parquet.Value, 256)
	for {
		page, err := pages.ReadPage()
		if err == io.EOF {
			return nil
		}
		if err != nil {
			return err
		}
		reader := page.Values()
		for err == nil {
			var n int
			n, err = reader.ReadValues(values)
			for _, v := range values[:n] {
				if err := do(v); err != nil {
					return err
				}
			}
			if n == 0 && err == nil {
				err = io.ErrNoProgress
			}
		}
		parquet.Release(page)
		if err != io.EOF {
			return err
		}
	}
}

func isTextOrNumber(t parquet.Type) bool {
	switch t.Kind() {
	case parquet.ByteArray, parquet.FixedLenByteArray:
		_, isDecimal := decimalScale(t)
		return isDecimal || isText(t)
	}
	return t.Kind() != parquet.Int96
}

// cell returns false for a null.
func (c parquetColumn) cell(v parquet.Value) (cell, bool) {
	if v.IsNull() {
		return cell{}, false
	}
	number := func(x float64, bits int) (cell, bool) {
		return cell{text: strconv.FormatFloat(x, 'f', -1, bits), literal: true}, !math.IsNaN(x) && !math.IsInf(x, 0)
	}
	scale, isDecimal := decimalScale(c.leaf.Node.Type())
	switch v.Kind() {
	case parquet.Boolean:
		return cell{text: strconv.FormatBool(v.Boolean()), literal: true}, true
	case parquet.Float:
		return number(float64(v.Float()), 32)
	case parquet.Double:
		return number(v.Double(), 64)
	case parquet.Int32, parquet.Int64:
		n := v.Int64()
		if v.Kind() == parquet.Int32 {
			n = int64(v.Int32())
		}
		if 0 <= n && n < int64(len(c.labels)) {
			return cell{text: c.labels[n]}, true
		}
		if isDecimal {
			return decimalCell(big.NewInt(n), scale), true
		}
		return cell{text: strconv.FormatInt(n, 10), literal: true}, true
	}
	data := v.ByteArray()
	if !isDecimal {
		return cell{text: strings.ReplaceAll(string(data), "\r", "\n")}, true
	}
	// The digits are one big-endian number in two's complement.
	data = data[:min(len(data), 32)]
	n := new(big.Int).SetBytes(data)
	if len(data) > 0 && data[0] >= 0x80 {
		n.Sub(n, new(big.Int).Lsh(big.NewInt(1), uint(8*len(data))))
	}
	return decimalCell(n, scale), true
}

func decimalCell(n *big.Int, scale int) cell {
	unit := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(scale)), nil)
	return cell{text: new(big.Rat).SetFrac(n, unit).FloatString(scale), literal: true}
}

func annotation(t parquet.Type) pqformat.LogicalTypeValue {
	if logical := t.LogicalType(); logical != nil {
		return logical.Value
	}
	return nil
}

func isText(t parquet.Type) bool {
	switch annotation(t).(type) {
	case *pqformat.StringType, *pqformat.EnumType:
		return true
	}
	return false
}

func decimalScale(t parquet.Type) (scale int, isDecimal bool) {
	const mostDigits = 76
	decimal, isDecimal := annotation(t).(*pqformat.DecimalType)
	if !isDecimal {
		return 0, false
	}
	return int(min(max(decimal.Scale, 0), mostDigits)), true
}

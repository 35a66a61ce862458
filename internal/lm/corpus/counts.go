package corpus

import (
	"context"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/rovertune/rovertune/internal/base/textio"
)

// MaxCount is the most that the counts of one file may add up to.
const MaxCount = 1 << 50

// ReadCounts streams a count file, as Web 1T and SRILM's ngram-count write
// them: one or more words, then a whole number, on each line. The words are as
// written, and their slice is reused.
func ReadCounts(ctx context.Context, path, encoding string, visit func(words []string, count int64)) (warnings []string, err error) {
	file, err := textio.Open(path, textio.Options{Encoding: encoding})
	if err != nil {
		return nil, err
	}
	defer file.Close()
	var fields []string
	total := 0.0
	for file.Scan() {
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		fields = textio.Fields(fields, plainLine(file.Line()))
		if len(fields) == 0 {
			continue
		}
		last := len(fields) - 1
		if last == 0 {
			return nil, file.Errorf(`expected "word count" or "word word count", separated by spaces or tabs, but found only %.40q`, fields[0])
		}
		text := fields[last]
		if strings.HasSuffix(text, ".000") && len(text) <= len("999.000") {
			return nil, file.Errorf("the count %s may or may not be in thousands; write it without the point", text)
		}
		if strings.Contains(text, ",") {
			text = ungroup(text)
		}
		// A float also covers what spreadsheets and awk make of a count: 12.0, 1.2e+06.
		count, err := strconv.ParseFloat(text, 64)
		if err != nil || count < 0 || count != math.Trunc(count) {
			return nil, file.Errorf("the line ends in %.40q, which is not a count (a whole number, 0 or more)", fields[last])
		}
		total += count
		if total > MaxCount {
			return nil, file.Errorf("the counts add up to more than %d", MaxCount)
		}
		visit(fields[:last], int64(count))
	}
	return file.Warnings(), file.Err()
}

// plainLine undoes what a spreadsheet does to a line of tab-separated cells:
// quotes, and spaces between thousands.
func plainLine(line string) string {
	line = textio.Trim(line)
	tab := strings.LastIndexByte(line, '\t')
	if count := line[tab+1:]; tab < 0 || !isQuoted(count) && ungroup(count) == count {
		return line
	}
	cells := strings.Split(line, "\t")
	for i := range cells {
		cells[i] = unquote(cells[i])
	}
	cells[len(cells)-1] = ungroup(cells[len(cells)-1])
	return strings.Join(cells, " ")
}

func isQuoted(cell string) bool { return len(cell) > 1 && cell[0] == '"' && cell[len(cell)-1] == '"' }

func unquote(cell string) string {
	if !isQuoted(cell) {
		return cell
	}
	return strings.ReplaceAll(cell[1:len(cell)-1], `""`, `"`)
}

var (
	grouped    = regexp.MustCompile(`^\d{1,3}([,\p{Zs}]\d{3})+$`)
	separators = regexp.MustCompile(`\D`)
)

// ungroup turns "1,234" and "1 234" into "1234", and leaves other text alone.
func ungroup(count string) string {
	if len(count) < len("1,234") || !grouped.MatchString(count) {
		return count
	}
	return separators.ReplaceAllString(count, "")
}

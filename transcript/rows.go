package transcript

import (
	"regexp"
	"slices"
	"strconv"

	"github.com/rovertune/rovertune/internal/base/textio"
)

// This file makes recordings of rows with named columns, be they a table's, JSON
// records or Parquet's.

// A cell is a row's value in one column.
type cell struct {
	text    string
	column  int32
	literal bool // as in Column
}

// A row is its cells, and the values that a layout picks from them.
type row struct {
	position                               int // in the file, as parser.position
	cells                                  []cell
	id, channel, speaker, text, confidence string
	start, end, duration                   string
	words                                  jsonValue // with times from the row's start
	hypotheses                             []Hypothesis
}

// cell returns the text in a column, or "" if the row has none.
func (r *row) cell(column int) string {
	if column < 0 {
		return ""
	}
	if column < len(r.cells) && int(r.cells[column].column) == column {
		return textio.Trim(r.cells[column].text)
	}
	for _, c := range r.cells {
		if int(c.column) == column {
			return textio.Trim(c.text)
		}
	}
	return ""
}

func (l layout) row(position int, cells []cell) row {
	r := row{position: position, cells: cells}
	r.id = r.cell(l.id)
	r.channel = r.cell(l.channel)
	r.speaker = r.cell(l.speaker)
	r.text = r.cell(l.text)
	r.confidence = r.cell(l.confidence)
	r.start = r.cell(l.start)
	r.end = r.cell(l.end)
	r.duration = r.cell(l.duration)
	return r
}

// addRows reads the rows under p.header, as one system's or as several.
func (p *parser) addRows(l layout, rows []row) error {
	if l.start >= 0 && !l.isGiven(l.id) && l.is(l.id, utteranceColumns) && isCounter(rows) {
		l.id = -1
	}
	p.chooseKey(&l, rows)
	p.noteGuesses(l, len(rows))
	p.fillIDs(l, rows)
	milliseconds := p.looksLikeMilliseconds(l, rows)
	p.wordColumn = l.is(l.text, wordColumns)
	if l.system >= 0 {
		return p.addSystems(l, rows, milliseconds)
	}
	return p.addRecordings(l, rows, milliseconds)
}

// fillIDs gives each row the id of its recording.
func (p *parser) fillIDs(l layout, rows []row) {
	stem := p.stem()
	p.namedByFile = l.id < 0 && (l.start >= 0 || !l.paired)
	if p.namedByFile && len(rows) == 0 {
		p.fileRecording("")
	}
	var numbers []int
	if l.id < 0 && !p.namedByFile {
		numbers = numberRows(l, rows)
	}
	for i := range rows {
		switch {
		case p.namedByFile:
			rows[i].id = stem
		case l.id < 0:
			rows[i].id = stem + "-" + strconv.Itoa(numbers[i])
		default:
			rows[i].id = rows[i].cell(l.id)
		}
	}
	if !p.keepPaths && (l.is(l.id, fileColumns) || l.isGiven(l.id) || l.is(l.id, itemColumns)) {
		shortenPaths(rows, p.options.IDPattern)
	}
}

func (p *parser) addRecordings(l layout, rows []row, milliseconds bool) error {
	parts := l.inParts()
	kept := p.keptColumns(l)
	type place struct {
		recording int
		at        span
		speaker   string
	}
	seen := map[place]bool{}
	choices := map[int][]choice{}
	for _, row := range rows {
		p.position = row.position
		if row.id == "" {
			return p.errorf("the row has no id")
		}
		at, err := p.rowSpan(l, row, milliseconds)
		if err != nil {
			return err
		}
		i, isNew := p.recording(row.id, row.channel)
		if here := (place{i, at, row.speaker}); !parts && (seen[here] || !isNew && l.start < 0) {
			return p.errorf("the id %s occurs twice%s", quote(row.id), l.hintAtRepeats())
		} else if !parts && l.start >= 0 {
			seen[here] = true
		}
		r := &p.recordings[i]
		if isNew {
			r.Columns = p.columnsOf(row, kept)
		} else {
			r.Columns = p.agreeing(r.Columns, row, kept)
		}
		from := len(r.Words)
		r.Words, err = p.appendRowWords(r.Words, row, at)
		if err != nil {
			return err
		}
		r.endStretch(row.speaker, at)
		if row.hypotheses != nil {
			choices[i] = append(choices[i], choice{from, len(r.Words), row.hypotheses})
		}
	}
	for i := range choices {
		p.recordings[i].setNBest(choices[i])
	}
	p.settleStretches()
	return nil
}

// noteGuesses warns where the columns' names leave doubt about what is read.
func (p *parser) noteGuesses(l layout, rows int) {
	wanted, side := p.options.Columns.Hyp, "hypothesis"
	isOther := l.holds(l.text, "ref", referenceColumns)
	if p.options.Reference {
		wanted, side = p.options.Columns.Ref, "reference"
		isOther = l.holds(l.text, "hyp", hypothesisColumns)
	}
	switch {
	case l.text < 0:
	case wanted != "" && findColumn(p.header, wanted) < 0 && !p.options.OptionalColumns:
		p.noteFile("no column is named "+quote(wanted)+": "+quote(p.header[l.text])+" is read as the "+side, 1)
	case isOther:
		p.noteFile("no column is named "+side+" or text: "+quote(l.spelled[l.text])+" is read as the "+side, 1)
	}
	if rows > 1 && l.id < 0 && l.system < 0 && l.start < 0 && !l.paired && !l.is(l.text, wordColumns) && (len(l.names) > 1 || p.format.name != "csv") {
		p.noteFile("no column is named id or file: all rows are read as one recording", 1)
	}
}

func (p *parser) appendRowWords(words []Word, row row, within span) ([]Word, error) {
	pieces, err := p.whisperPieces(row.words)
	if err != nil {
		return nil, err
	}
	if len(pieces) == 0 || !pieces[0].at.known && row.text != "" {
		if !p.wordColumn {
			within = span{} // it is the segment's
		}
		return p.appendToken(words, row.text, within, row.confidence)
	}
	offset := within.start
	// NeMo counts from the row's offset, others from the start of the audio.
	if pieces[0].at.start >= offset {
		offset = 0
	}
	for _, c := range pieces {
		at := span{c.at.start + offset, c.at.end + offset, c.at.known}
		words, err = p.appendToken(words, c.text, at, c.probability)
		if err != nil {
			return nil, err
		}
	}
	return words, nil
}

func (p *parser) rowSpan(l layout, row row, milliseconds bool) (span, error) {
	at, err := p.span(row.start, row.end)
	if err != nil || !at.known {
		return at, err
	}
	milliseconds = milliseconds || l.milliseconds[l.start]
	if milliseconds {
		at = at.inThousandths()
	}
	if isMissing(row.end) && !isMissing(row.duration) {
		length, err := p.clock("duration", row.duration)
		if named, ok := l.milliseconds[l.duration]; named || milliseconds && !ok {
			length /= 1000
		}
		at.end = min(at.start+max(length, 0), maxTime)
		return at, err
	}
	return at, nil
}

// looksLikeMilliseconds is for columns that name no unit, such as Whisper's:
// whole numbers that would give each word more than 20 seconds are not seconds.
func (p *parser) looksLikeMilliseconds(l layout, rows []row) bool {
	if _, named := l.milliseconds[l.start]; named || l.start < 0 {
		return false
	}
	var length float64
	words := 0
	for _, row := range rows {
		start, okStart := wholeNumber(row.start)
		end, okEnd := wholeNumber(row.end)
		if row.end == "" {
			end, okEnd = wholeNumber(row.duration)
			end += start
		}
		if isMissing(row.start) || row.text == "" {
			continue
		}
		if !okStart || !okEnd {
			return false
		}
		p.fields = textio.Fields(p.fields, row.text)
		length, words = length+float64(end-start), words+len(p.fields)
		if isUnspaced(row.text) {
			words += len(row.text) / 3
		}
	}
	if length <= 20*float64(words) {
		return false
	}
	if whisper := l.id < 0 && l.start == 0 && l.end == 1; !whisper {
		p.noteFile("the times are whole numbers, too large for seconds: read as milliseconds", 1)
	}
	return true
}

func wholeNumber(s string) (int64, bool) {
	n, err := strconv.ParseInt(s, 10, 48)
	return n, err == nil
}

// isCounter tells whether the ids only number the rows.
func isCounter(rows []row) bool {
	for i, row := range rows {
		if n, ok := wholeNumber(row.id); !ok || n != int64(i) && n != int64(i+1) || i > 0 && row.id == rows[i-1].id {
			return false
		}
	}
	// Utterances of their own each begin at 0.
	return len(rows) > 1 && rows[0].start != rows[1].start
}

// shortenPaths makes "call" of "audio/call.wav", unless two files then share a name,
// or the pattern of ids needs the whole path.
func shortenPaths(rows []row, pattern *regexp.Regexp) {
	paths := make(map[string]string, len(rows))
	for _, row := range rows {
		stem := textio.MediaStem(row.id)
		if other, seen := paths[stem]; seen && other != row.id {
			return
		}
		if pattern != nil && !pattern.MatchString(stem) && pattern.MatchString(row.id) {
			return
		}
		paths[stem] = row.id
	}
	for i := range rows {
		rows[i].id = textio.MediaStem(rows[i].id)
	}
}

// keptColumns tells for each column whether it goes into Recording.Columns.
func (p *parser) keptColumns(l layout) []bool {
	kept := make([]bool, len(p.header))
	for i, name := range p.header {
		kept[i] = textio.Trim(name) != "" && (!l.hasRole(i) || l.is(i, fileColumns) || l.spelled[i] == "offset" || i == l.speaker && l.spelled[i] != "speaker")
	}
	if l.duration >= 0 && l.start >= 0 && l.spelled[l.start] != "offset" {
		kept[l.duration] = false // it is a word's or a segment's
	}
	return kept
}

func (p *parser) columnsOf(r row, kept []bool) (columns []Column) {
	for _, c := range r.cells {
		if !kept[c.column] {
			continue
		}
		if columns == nil {
			columns = make([]Column, 0, len(r.cells)-1)
		}
		columns = append(columns, Column{textio.Trim(p.header[c.column]), textio.Trim(c.text), c.literal})
	}
	return columns
}

// agreeing keeps the columns in which a further row of the recording has the same value.
func (p *parser) agreeing(columns []Column, r row, kept []bool) []Column {
	if columns == nil {
		return nil
	}
	return commonColumns(columns, p.columnsOf(r, kept), "offset", "duration")
}

// commonColumns returns those of a that b has too, but for the named ones. It overwrites both.
func commonColumns(a, b []Column, but ...string) []Column {
	common := a[:0]
	for _, c := range a {
		i := slices.IndexFunc(b, func(other Column) bool { return other.Name == c.Name })
		if i < 0 {
			continue
		}
		if b[i] == c && !slices.Contains(but, c.Name) {
			common = append(common, c)
		}
		b[0], b[i] = b[i], b[0]
		b = b[1:]
	}
	if len(common) == 0 {
		return nil
	}
	return common
}

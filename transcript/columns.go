package transcript

import (
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/rovertune/rovertune/internal/base/textio"
)

// This file reads rows with named columns, be they a table's or JSON records.

// Column names, best first, as columnName spells them.
var (
	// A recording has many rows, and an utterance one.
	recordingColumns = strings.Fields("recordingid recording recid sessionid session meetingid callid call conversationid")
	fileColumns      = strings.Fields("audiofilepath audiopath audiofile audiofilename filepath filename file fileid wavfilename wavpath wav audio path")
	utteranceColumns = strings.Fields("utteranceid uttid utt id key audioid segmentid name")
	idColumns        = slices.Concat(utteranceColumns, fileColumns, recordingColumns)

	referenceColumns  = strings.Fields("reference ref referencetext reftext groundtruth truth gold target")
	hypothesisColumns = strings.Fields("predtext hypothesis hyp hypothesistext hyptext prediction predictedtext predicted pred asr asrtext output")
	wordColumns       = strings.Fields("word token")
	textColumns       = slices.Concat(strings.Fields("text transcript transcription sentence words wrd"), wordColumns, strings.Fields("utterance content normalizedtext"))

	startColumns      = strings.Fields("start starttime begin begintime offset onset from tmin")
	endColumns        = strings.Fields("end endtime stop stoptime to tmax")
	durationColumns   = strings.Fields("duration dur")
	channelColumns    = strings.Fields("channel channelid chan")
	speakerColumns    = strings.Fields("speaker speakerid spk spkid clientid")
	confidenceColumns = strings.Fields("confidence conf probability prob")
)

// columnName keeps a header's letters and digits, in lower case.
func columnName(header string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, header)
}

// isHeader tells whether the two time fields of a CTM or STM line name their columns.
func isHeader(start, second string, secondNames []string) bool {
	return slices.Contains(startColumns, columnName(start)) && slices.Contains(secondNames, columnName(second))
}

// A layout says which column holds what; -1 where none does.
type layout struct {
	id, channel, speaker, text, confidence int
	start, end, duration                   int
	milliseconds                           map[int]bool // by column, where its name gives a unit
	names                                  []string
	// paired is set if rows hold a reference and a hypothesis.
	paired bool
}

func newLayout(header []string, reference bool) layout {
	l := layout{milliseconds: map[int]bool{}}
	for _, h := range header {
		l.names = append(l.names, columnName(h))
	}
	find := func(lists ...[]string) int {
		for _, list := range lists {
			for _, name := range list {
				if i := slices.Index(l.names, name); i >= 0 {
					return i
				}
			}
		}
		return -1
	}
	findTime := func(list []string) int {
		for _, name := range list {
			for _, unit := range []string{"", "s", "sec", "secs", "seconds", "ms", "msec", "millis", "milliseconds"} {
				if i := slices.Index(l.names, name+unit); i >= 0 {
					if unit != "" {
						l.milliseconds[i] = unit[0] == 'm'
					}
					return i
				}
			}
		}
		return -1
	}
	l.channel = find(channelColumns)
	l.speaker = find(speakerColumns)
	l.confidence = find(confidenceColumns)
	l.start = findTime(startColumns)
	l.end = findTime(endColumns)
	l.duration = findTime(durationColumns)
	// NLP's names. Alone, "ts" is as likely the time at which a row was logged.
	if start, end := slices.Index(l.names, "ts"), slices.Index(l.names, "endts"); l.start < 0 && start >= 0 && end >= 0 {
		l.start, l.end = start, end
	}
	l.id = find(idColumns)
	if l.start >= 0 {
		l.id = find(recordingColumns, fileColumns, utteranceColumns)
	}
	asReference := find(referenceColumns, textColumns, hypothesisColumns)
	asHypothesis := find(hypothesisColumns, textColumns, referenceColumns)
	l.text, l.paired = asHypothesis, asReference != asHypothesis
	if reference {
		l.text = asReference
	}
	if i := find([]string{"utterance"}); l.id < 0 && i != l.text {
		l.id = i
	}
	if l.confidence < 0 && l.is(l.text, wordColumns) {
		l.confidence = find([]string{"score"})
	}
	return l
}

func (l layout) is(column int, names []string) bool {
	return column >= 0 && slices.Contains(names, l.names[column])
}

// A row is the cells that a layout picks.
type row struct {
	position                               int // in the file, as parser.position
	id, channel, speaker, text, confidence string
	start, end, duration                   string
	words                                  jsonValue // with times from the row's start
}

func (l layout) row(position int, cells []string) row {
	cell := func(i int) string {
		if i < 0 || i >= len(cells) {
			return ""
		}
		return textio.Trim(cells[i])
	}
	return row{position: position, id: cell(l.id), channel: cell(l.channel), speaker: cell(l.speaker), text: cell(l.text),
		confidence: cell(l.confidence), start: cell(l.start), end: cell(l.end), duration: cell(l.duration)}
}

func (p *parser) addRows(l layout, rows []row) error {
	if l.start >= 0 && l.is(l.id, utteranceColumns) && isCounter(rows) {
		l.id = -1
	}
	p.noteGuesses(l, len(rows))
	if l.is(l.id, fileColumns) {
		shortenPaths(rows)
	}
	milliseconds := p.looksLikeMilliseconds(l, rows)
	// Rows without times may share an id only if they are parts of something.
	p.wordColumn = l.is(l.text, wordColumns)
	parts := l.id < 0 || l.is(l.id, recordingColumns) || p.wordColumn
	type place struct {
		recording int
		at        span
		speaker   string
	}
	seen := map[place]bool{}
	if l.id < 0 && (l.start >= 0 || !l.paired) {
		p.namedByFile = true
		if len(rows) == 0 {
			p.fileRecording("")
		}
	}
	stem := p.stem()
	for n, row := range rows {
		p.position = row.position
		switch {
		case p.namedByFile:
			row.id = stem
		case l.id < 0:
			row.id = stem + "-" + strconv.Itoa(n+1)
		case row.id == "":
			return p.errorf("the row has no id")
		}
		at, err := p.rowSpan(l, row, milliseconds)
		if err != nil {
			return err
		}
		i, isNew := p.recording(row.id, row.channel)
		if here := (place{i, at, row.speaker}); !parts && (seen[here] || !isNew && l.start < 0) {
			return p.errorf("the id %s occurs twice", quote(row.id))
		} else if !parts && l.start >= 0 {
			seen[here] = true
		}
		r := &p.recordings[i]
		r.Words, err = p.appendRowWords(r.Words, row, at.start)
		if err != nil {
			return err
		}
		r.endStretch(row.speaker, at)
	}
	p.settleStretches()
	return nil
}

// noteGuesses warns where the columns' names leave doubt about what is read.
func (p *parser) noteGuesses(l layout, rows int) {
	if !p.options.Reference && l.is(l.text, referenceColumns) {
		p.noteFile("no column is named hypothesis or text: "+quote(l.names[l.text])+" is read as the hypothesis", 1)
	}
	if p.options.Reference && l.is(l.text, hypothesisColumns) {
		p.noteFile("no column is named reference or text: "+quote(l.names[l.text])+" is read as the reference", 1)
	}
	if rows > 1 && l.id < 0 && l.start < 0 && !l.paired && !l.is(l.text, wordColumns) && (len(l.names) > 1 || p.format.name != "csv") {
		p.noteFile("no column is named id or file: all rows are read as one recording", 1)
	}
}

func (p *parser) appendRowWords(words []Word, row row, offset time.Duration) ([]Word, error) {
	pieces, err := p.whisperPieces(row.words)
	if err != nil {
		return nil, err
	}
	if len(pieces) == 0 || !pieces[0].at.known && row.text != "" {
		return p.appendToken(words, row.text, span{}, row.confidence)
	}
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

// shortenPaths makes "call" of "audio/call.wav", unless two files then share a name.
func shortenPaths(rows []row) {
	paths := make(map[string]string, len(rows))
	for _, row := range rows {
		stem := textio.MediaStem(row.id)
		if other, seen := paths[stem]; seen && other != row.id {
			return
		}
		paths[stem] = row.id
	}
	for i := range rows {
		rows[i].id = textio.MediaStem(rows[i].id)
	}
}

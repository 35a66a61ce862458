package transcript

import (
	"bytes"
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rovertune/rovertune/internal/base/textio"
	"github.com/rovertune/rovertune/internal/words/vocab"
)

// Whisper's JSON, from the writers in each program's source:
//
//	OpenAI, WhisperX  {"segments": [{"start", "end", "text", "words": [{"word", "start", "end", "probability" or "score"}]}]}
//	faster-whisper    the same segments, also as a bare list or a line each
//	OpenAI's service  {"text", "words": [...]}
//	Transformers      {"chunks": [{"text", "timestamp": [start, end]}]}
//	whisper.cpp       {"transcription": [{"offsets": {"from", "to"}, "text", "tokens": [{"text", "offsets", "p"}]}]}

func claimsWhisper(s sample) bool {
	o := s.record
	if isTupleList(s.text) || o.get("transcription").isArray() || o.get("segments", "wordsegments", "chunks").isArray() || o.has("seek") || o.has("avglogprob") {
		return true
	}
	return !o.hasID() && (o.get("text").isString() || o.get("words").isArray()) && !o.has("predtext") && !nbestList(o).exists()
}

// hasID tells a table's row from Whisper's segment, whose "id" is only its number.
func (o jsonObject) hasID() bool {
	return slices.ContainsFunc(o, func(m jsonMember) bool {
		name := columnName(m.key)
		return slices.Contains(idColumns, name) && (name != "id" || m.isString() || !o.has("start"))
	})
}

// isWhisperCpp is true of the one program that writes half a character in one
// token and the rest in the next.
func isWhisperCpp(head []byte) bool {
	return bytes.HasPrefix(bytes.TrimSpace(head), []byte("{")) && bytes.Contains(head, []byte(`"systeminfo"`))
}

// A piece is a word, or a part of one, as Whisper times it.
type piece struct {
	text        string
	at          span
	probability string
	speaker     string
}

type whisperSegment struct {
	source  jsonValue
	text    string
	speaker string
	at      span
	pieces  []piece
}

func readWhisper(p *parser) error {
	if isTupleList(p.text) {
		return readTupleList(p)
	}
	records, err := p.jsonRecords()
	if err != nil {
		return err
	}
	var whole jsonObject
	if len(records) > 0 {
		whole = records[0].object()
	}
	list := whole.get("segments", "chunks")
	if cpp := whole.get("transcription"); cpp.isArray() {
		list = cpp
	}
	if list.exists() && len(records) > 1 {
		if whole.hasID() && whole.has("text") {
			return readRecords(p)
		}
		_, err := p.jsonDocument()
		return err
	}
	values := records
	if len(records) > 1 && !whole.get("start", "starttime", "timestamp", "offsets", "words").exists() {
		p.noteFile("the records have no ids and no times: all are read as one recording", 1)
	}
	if list.first().exists() {
		values = slices.Collect(list.items())
	}
	return p.addWhisperSegments(whole, values, list.exists() && !list.first().exists())
}

func (p *parser) addWhisperSegments(whole jsonObject, values []jsonValue, mayBeBare bool) (err error) {
	segments := make([]whisperSegment, len(values))
	hasPieces := false
	for i, v := range values {
		segments[i], err = p.whisperSegment(v, mayBeBare)
		if err != nil {
			return err
		}
		hasPieces = hasPieces || segments[i].pieces != nil
	}
	if whole.has("chunks") || len(values) > 0 && values[0].object().has("timestamp") {
		p.settleChunks(segments)
	}
	if hasPieces && whole.has("transcription") {
		segments = withWholeWords(segments)
	}
	if words := whole.get("words", "wordsegments"); !hasPieces && words.first().exists() {
		segments = []whisperSegment{{source: words}}
		segments[0].pieces, err = p.whisperPieces(words)
		if err != nil {
			return err
		}
	} else if !hasPieces {
		segments = asPieces(segments)
	}
	return p.addWhisper(segments)
}

func (p *parser) whisperSegment(v jsonValue, mayBeBare bool) (s whisperSegment, err error) {
	p.at(v)
	o := segmentFields(v)
	text := o.get("text", "word")
	if !mayBeBare && !o.has("text") && !o.has("words") && !o.has("word") || text.isObject() || text.isArray() {
		return s, p.errorf(`a Whisper segment needs "text" or "words"`)
	}
	s = whisperSegment{source: v, text: text.text(), speaker: o.get("speaker").text()}
	s.at, err = p.whisperSpan(o)
	if err != nil {
		return s, err
	}
	if words := o.get("words"); words.isString() && s.text == "" {
		s.text = words.text()
	} else if tokens := o.get("tokens"); tokens.first().isObject() {
		s.pieces, err = p.whisperPieces(tokens)
	} else {
		s.pieces, err = p.whisperPieces(words)
	}
	return s, err
}

func (p *parser) whisperSpan(o jsonObject) (span, error) {
	if offsets := o.get("offsets").object(); offsets != nil {
		at, err := p.span(offsets.get("from").text(), offsets.get("to").text())
		return at.inThousandths(), err
	}
	if pair := slices.Collect(o.get("timestamp").items()); len(pair) == 2 {
		return p.span(pair[0].text(), pair[1].text())
	}
	return p.span(o.get("start", "starttime").text(), o.get("end", "endtime").text())
}

func (p *parser) whisperPieces(list jsonValue) (pieces []piece, err error) {
	for v := range list.items() {
		var next piece
		if o := p.object(v); o.has("word") || o.has("text") {
			next = piece{text: o.get("word", "text").text(), probability: o.get("probability", "score", "confidence", "p").text(), speaker: o.get("speaker").text()}
			next.at, err = p.whisperSpan(o)
		} else if tuple := slices.Collect(v.items()); len(tuple) == 4 { // faster-whisper's named tuple
			next = piece{text: tuple[2].text(), probability: tuple[3].text()}
			next.at, err = p.span(tuple[0].text(), tuple[1].text())
		} else if v.isString() {
			next.text = v.text()
		} else {
			err = p.errorf(`a word needs "word" or "text"`)
		}
		if err == nil && next.probability != "" {
			err = p.confidence(new(Word), next.probability)
		}
		if err != nil {
			return nil, err
		}
		if !isControlToken(next.text) {
			pieces = append(pieces, next)
		}
	}
	return pieces, nil
}

// isControlToken is true of [_BEG_], [_TT_150], <|endoftext|>, and the [*] with
// which whisper-timestamped marks a hesitation.
func isControlToken(text string) bool {
	return text == "[*]" || strings.HasPrefix(text, "[_") && strings.HasSuffix(text, "]") || strings.HasPrefix(text, "<|") && strings.HasSuffix(text, "|>")
}

// asPieces turns segments of one token each, which is how whisper.cpp -ml 1 and
// Transformers give word times, into the pieces of one segment.
func asPieces(segments []whisperSegment) []whisperSegment {
	var pieces []piece
	for _, s := range segments {
		if !s.at.known || strings.ContainsFunc(textio.Trim(s.text), textio.IsSpace) || isUnspaced(s.text) {
			return segments
		}
		pieces = append(pieces, piece{s.text, s.at, s.source.object().get("probability", "score", "confidence").text(), s.speaker})
	}
	if len(pieces) < 2 {
		return segments
	}
	return []whisperSegment{{source: segments[0].source, pieces: pieces}}
}

// withWholeWords joins the segments between which whisper.cpp -ml has cut a word.
func withWholeWords(segments []whisperSegment) (joined []whisperSegment) {
	spaced := slices.ContainsFunc(segments, func(s whisperSegment) bool { return strings.HasPrefix(s.text, " ") })
	for _, s := range segments {
		if len(joined) == 0 || len(s.pieces) == 0 {
			joined = append(joined, s)
			continue
		}
		last := &joined[len(joined)-1]
		n := len(last.pieces)
		if n == 0 || last.speaker != s.speaker || wordLength([]piece{last.pieces[n-1], s.pieces[0]}, spaced) == 1 {
			joined = append(joined, s)
			continue
		}
		last.pieces = append(last.pieces, s.pieces...)
		last.text = ""
		last.at.end = max(last.at.end, s.at.end)
	}
	return joined
}

func (p *parser) addWhisper(segments []whisperSegment) error {
	// Where words begin with a space, a piece without one goes on with the word before.
	spaced := slices.ContainsFunc(segments, func(s whisperSegment) bool {
		return slices.ContainsFunc(s.pieces, func(c piece) bool { return strings.HasPrefix(c.text, " ") })
	})
	r := p.fileRecording("")
	for _, s := range segments {
		p.at(s.source)
		from := len(r.Words)
		if s.pieces == nil {
			r.Words = p.appendUntimed(r.Words, s.text)
		}
		spaced := spaced || isUnspaced(s.text) && copySpaces(s.pieces, s.text)
		if err := p.addPieces(r, s.pieces, spaced, s.speaker, s.at); err != nil {
			return err
		}
		for i := from; i < len(r.Words); i++ {
			if w := &r.Words[i]; !utf8.ValidString(w.Text) {
				w.Text = strings.ToValidUTF8(w.Text, "\uFFFD")
				p.note("a word holds part of a character")
			}
		}
		if s.pieces != nil && s.text != "" && !sameLetters(s.text, r.Words[from:]) {
			p.note(`a segment's "text" differs from its "words": the words are read`)
		}
	}
	p.settleStretches()
	return nil
}

// addPieces adds a stretch. A word's own speaker goes before that of the stretch.
func (p *parser) addPieces(r *Recording, pieces []piece, spaced bool, speaker string, at span) (err error) {
	if len(pieces) > 0 {
		speaker = cmp.Or(pieces[0].speaker, speaker)
	}
	several := slices.ContainsFunc(pieces, func(c piece) bool { return c.speaker != "" && c.speaker != speaker })
	for len(pieces) > 0 {
		n := wordLength(pieces, spaced)
		r.Words, err = p.appendPieces(r.Words, pieces[:n])
		if err != nil {
			return err
		}
		if several {
			speaker = cmp.Or(pieces[0].speaker, speaker)
			r.endTurn(speaker)
		}
		pieces = pieces[n:]
	}
	if !several {
		r.endStretch(speaker, at)
	}
	return nil
}

// copySpaces gives pieces the spaces that stand before them in text, if they
// spell it. In Chinese and Japanese, WhisperX times Latin letters one by one too.
func copySpaces(pieces []piece, text string) bool {
	withSpaces := slices.Clone(pieces)
	for i, c := range pieces {
		rest, ok := strings.CutPrefix(strings.TrimLeftFunc(text, textio.IsSpace), c.text)
		if !ok {
			return false
		}
		withSpaces[i].text, text = text[:len(text)-len(rest)], rest
	}
	copy(pieces, withSpaces)
	return true
}

// wordLength counts the pieces of the first word.
func wordLength(pieces []piece, spaced bool) int {
	tail := pieces[0].text
	for n := 1; n < len(pieces); n++ {
		next := pieces[n].text
		first, _ := utf8.DecodeRuneInString(next)
		switch {
		case next != "" && !utf8.RuneStart(next[0]):
		case !spaced, textio.IsSpace(first), isUnspaced(next), isUnspaced(tail) && !unicode.IsPunct(first):
			return n
		}
		tail = tail[max(0, len(tail)-utf8.UTFMax):] + next
	}
	return len(pieces)
}

// isUnspaced tells whether text has a script that is written without spaces.
func isUnspaced(text string) bool { return strings.ContainsFunc(text, vocab.IsUnspaced) }

// appendPieces appends one word. Its confidence is the mean of its pieces', as
// in Whisper itself, and punctuation counts neither there nor in its times.
func (p *parser) appendPieces(words []Word, pieces []piece) ([]Word, error) {
	if len(pieces) == 1 {
		return p.appendToken(words, pieces[0].text, pieces[0].at, pieces[0].probability)
	}
	var text strings.Builder
	var at span
	var sum, n int64
	for _, c := range pieces {
		text.WriteString(c.text)
		if at.known && strings.TrimFunc(c.text, unicode.IsPunct) == "" {
			continue
		}
		if !at.known {
			at = c.at
		} else if c.at.known {
			at.end = max(at.end, c.at.end)
		}
		var w Word
		if err := p.confidence(&w, c.probability); err != nil {
			return nil, err
		} else if w.HasConfidence {
			sum, n = sum+int64(w.Confidence), n+1
		}
	}
	mean := ""
	if n > 0 {
		mean = string(appendConfidence(nil, Confidence(sum/n)))
	}
	return p.appendToken(words, text.String(), at, mean)
}

// sameLetters compares text with words by their letters and digits.
func sameLetters(text string, words []Word) bool {
	text = strings.Map(lowerLetter, text)
	for _, w := range words {
		var ok bool
		text, ok = strings.CutPrefix(text, strings.Map(lowerLetter, w.Text))
		if !ok {
			return false
		}
	}
	return text == ""
}

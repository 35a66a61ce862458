package transcript

import (
	"bufio"
	"bytes"
	"encoding/json"
	"slices"
	"strings"
	"time"
)

// Our own JSON, which holds all that a Transcript does. docs/formats.md has its
// keys. Other JSON that no dialect claims is read as records.

const jsonVersion = 1

type jsonFile struct {
	Format     int             `json:"format"`
	Recordings []jsonRecording `json:"recordings"`
}

type jsonRecording struct {
	ID       string           `json:"id"`
	Channel  string           `json:"channel,omitempty"`
	Speaker  string           `json:"speaker,omitempty"`
	Timed    bool             `json:"timed"`
	Text     string           `json:"text"`
	Words    []jsonWord       `json:"words"`
	Segments []jsonSegment    `json:"segments,omitempty"`
	NBest    []jsonHypothesis `json:"nbest,omitempty"`
}

type jsonHypothesis struct {
	Text  string   `json:"text"`
	Score *float64 `json:"score,omitempty"`
}

type jsonWord struct {
	Word       string      `json:"word,omitempty"`
	Mark       string      `json:"mark,omitempty"`
	Written    *string     `json:"written,omitempty"`
	Start      json.Number `json:"start,omitempty"`
	End        json.Number `json:"end,omitempty"`
	Confidence json.Number `json:"confidence,omitempty"`
}

type jsonSegment struct {
	Speaker string      `json:"speaker,omitempty"`
	Labels  []string    `json:"labels,omitempty"`
	Start   json.Number `json:"start"`
	End     json.Number `json:"end"`
	Words   int         `json:"words"`
	Ignored bool        `json:"ignored,omitempty"`
	Turn    bool        `json:"turn,omitempty"`
}

func claimsJSON(s sample) bool { return s.isJSON }

func readJSON(p *parser) error {
	first, _ := firstJSONObject(p.text)
	if !first.has("recordings") {
		if strings.Join(strings.Fields(p.text[:min(len(p.text), 100)]), "") == "{}" { // Google's answer to silence
			p.fileRecording("")
			return nil
		}
		return readRecords(p)
	}
	document, err := p.jsonDocument()
	if err != nil {
		return err
	}
	if version := document.get("format"); version.text() != "1" {
		return p.at(version).errorf("the file has format %s, and this version reads %d", quote(version.text()), jsonVersion)
	}
	for v := range document.get("recordings").items() {
		o := p.object(v)
		id := o.get("id").text()
		if id == "" || !o.get("words").isArray() {
			return p.errorf(`a recording needs an "id" and a list of "words"`)
		}
		i, isNew := p.recording(id, o.get("channel").text())
		if !isNew {
			return p.errorf("the id %s occurs twice", quote(id))
		}
		r := &p.recordings[i]
		r.Speaker, r.Timed = o.get("speaker").text(), o.get("timed").text() == "true"
		if err := p.jsonWords(r, o.get("words")); err != nil {
			return err
		}
		if err := p.jsonSegments(r, o.get("segments")); err != nil {
			return err
		}
		r.dropZeroTimes()
		if err := p.jsonNBest(r, o.get("nbest")); err != nil {
			return err
		}
	}
	return nil
}

func (p *parser) jsonWords(r *Recording, list jsonValue) error {
	written := make([]string, 0)
	anyWritten := false
	for v := range list.items() {
		o := p.object(v)
		w := Word{Text: o.get("word").text()}
		if kind := slices.Index(markText[:], o.get("mark").text()); kind > 0 {
			w = mark(Kind(kind))
		}
		at, err := p.span(o.get("start").text(), o.get("end").text())
		if err != nil {
			return err
		}
		if w.Text == "" || at.known != r.Timed {
			return p.errorf(`a word needs a "word" or a "mark", and times if and only if its recording is "timed"`)
		}
		w.Start, w.Duration = at.start, at.end-at.start
		if w.Kind == Spoken {
			w.Text = asField(w.Text, "")
			if err := p.confidence(&w, o.get("confidence").text()); err != nil {
				return err
			}
		}
		spelling := w.Text
		if o.has("written") {
			spelling, anyWritten = o.get("written").text(), true
		}
		r.Words, written = append(r.Words, w), append(written, spelling)
	}
	if anyWritten {
		r.Written = written
	}
	if !wellNested(r.Words) {
		return p.at(list).errorf("the marks of alternations do not pair up")
	}
	return nil
}

func (p *parser) jsonNBest(r *Recording, list jsonValue) error {
	all := choice{to: len(r.Words)}
	for v := range list.items() {
		o := p.object(v)
		if err := p.addHypothesis(&all, o.get("text").text(), o.get("score").text()); err != nil {
			return err
		}
	}
	r.setNBest([]choice{all})
	return nil
}

func wellNested(words []Word) bool {
	depth := 0
	for _, w := range words {
		switch {
		case w.Kind == AltOpen && depth == maxNesting, depth == 0 && (w.Kind == AltNext || w.Kind == AltClose):
			return false
		case w.Kind == AltOpen:
			depth++
		case w.Kind == AltClose:
			depth--
		}
	}
	return depth == 0
}

func (p *parser) jsonSegments(r *Recording, list jsonValue) (err error) {
	from := 0
	for v := range list.items() {
		o := p.object(v)
		n, ok := wholeNumber(o.get("words").text())
		if !ok || n < 0 || n > int64(len(r.Words)-from) || !wellNested(r.Words[from:from+int(n)]) {
			return p.errorf(`a segment's "words" must count words that the recording has, and whole alternations`)
		}
		s := Segment{Speaker: o.get("speaker").text(), From: from, To: from + int(n), Ignored: o.get("ignored").text() == "true"}
		s.Turn = o.get("turn").text() == "true"
		if len(r.Segments) > 0 && s.Turn != r.Segments[0].Turn {
			return p.errorf(`all of a recording's segments must be a "turn", or none`)
		}
		s.Start, err = p.seconds("start time", o.get("start").text())
		if err != nil {
			return err
		}
		s.End, err = p.seconds("end time", o.get("end").text())
		if err != nil {
			return err
		}
		for label := range o.get("labels").items() {
			s.Labels = append(s.Labels, label.text())
		}
		r.Segments, from = append(r.Segments, s), s.To
	}
	if r.Segments != nil && from < len(r.Words) {
		return p.errorf("the segments leave out %s", count(len(r.Words)-from, "word"))
	}
	return nil
}

func writeJSON(out *bufio.Writer, t *Transcript) error {
	file := jsonFile{jsonVersion, make([]jsonRecording, len(t.Recordings))}
	for i := range t.Recordings {
		file.Recordings[i] = newJSONRecording(&t.Recordings[i])
	}
	var b bytes.Buffer
	encoder := json.NewEncoder(&b)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(file); err != nil {
		return err
	}
	// A line for each recording and word. These cannot occur inside a string,
	// where quotes are escaped.
	lines := strings.NewReplacer(`{"id":`, "\n"+`{"id":`, `{"word":`, "\n"+`{"word":`)
	_, err := lines.WriteString(out, b.String())
	return err
}

func newJSONRecording(r *Recording) jsonRecording {
	seconds := func(t time.Duration) json.Number { return json.Number(appendSeconds(nil, t)) }
	j := jsonRecording{ID: r.ID, Channel: r.Channel, Speaker: r.Speaker, Timed: r.Timed,
		Text: string(appendProse(nil, r, 0, len(r.Words))), Words: make([]jsonWord, len(r.Words))}
	for i, w := range r.Words {
		word := &j.Words[i]
		word.Mark = markText[w.Kind]
		if w.Kind == Spoken {
			word.Word = w.Text
		}
		if r.Written != nil {
			word.Written = &r.Written[i]
		}
		if r.Timed {
			word.Start, word.End = seconds(w.Start), seconds(w.Start+w.Duration)
		}
		if w.HasConfidence {
			word.Confidence = json.Number(appendConfidence(nil, w.Confidence))
		}
	}
	for _, s := range r.Segments {
		j.Segments = append(j.Segments, jsonSegment{s.Speaker, s.Labels, seconds(s.Start), seconds(s.End), s.To - s.From, s.Ignored, s.Turn})
	}
	for _, h := range r.NBest {
		entry := jsonHypothesis{Text: string(appendProse(nil, &Recording{Words: h.Words}, 0, len(h.Words)))}
		if h.HasScore {
			entry.Score = &h.Score
		}
		j.NBest = append(j.NBest, entry)
	}
	return j
}

package transcript

import (
	"cmp"
	"slices"
	"strings"
	"time"
)

// Lhotse's cuts, from the classes in its source. A cut is a recording, and times
// count from its start. A manifest of supervisions is read as records.
//
//	{"id", "start", "supervisions": [{"start", "duration", "text", "speaker", "alignment": {"word": [[symbol, start, duration, score]]}}]}
//	{"id", "tracks": [{"cut", "offset"}]}

func claimsLhotse(s sample) bool {
	return s.record.get("supervisions").isArray() || hasAny("tracks.cut")(s.record) || s.record.get("type").text() == "PaddingCut"
}

func readLhotse(p *parser) error {
	cuts, err := p.jsonRecords()
	if err != nil {
		return err
	}
	for _, v := range cuts {
		cut := p.object(v)
		id := strings.TrimSpace(cut.get("id").text())
		if id == "" {
			return p.errorf(`a cut needs an "id"`)
		}
		r, err := p.utterance(id)
		if err != nil {
			return err
		}
		if err := p.addCut(r, cut, 0); err != nil {
			return err
		}
		sortSegments(r) // tracks come one after the other
		p.otherIDs = append(p.otherIDs, []string{jsonPath("supervisions.id").text(cut), jsonPath("recording.id supervisions.recordingid").text(cut)})
	}
	if len(cuts) > 0 && !slices.ContainsFunc(p.recordings, func(r Recording) bool { return r.Segments != nil }) {
		return p.errorf(`no cut has a supervision with a "text"`)
	}
	p.settleStretches()
	return nil
}

func (p *parser) addCut(r *Recording, cut jsonObject, offset time.Duration) error {
	for v := range cut.get("tracks").items() {
		track := p.object(v)
		shift, err := p.seconds("offset", cmp.Or(track.get("offset").text(), "0"))
		if err != nil {
			return err
		}
		if err := p.addCut(r, track.get("cut").object(), min(max(offset+shift, 0), maxTime/2)); err != nil {
			return err
		}
	}
	start, err := p.seconds("start time", cmp.Or(cut.get("start").text(), "0"))
	if err != nil {
		return err
	}
	for v := range cut.get("supervisions").items() {
		o := p.object(v)
		if !o.get("text").exists() {
			p.note(`a supervision has no "text": read as no words`)
			continue
		}
		at, err := p.spanOfLength(o.get("start").text(), o.get("duration").text())
		if err != nil {
			return err
		}
		// Alignments count from the start of the audio, not of the cut.
		aligned, err := p.alignedWords(jsonPath("alignment.word").value(o), offset-start)
		if err != nil {
			return err
		}
		if aligned != nil {
			r.Words = append(r.Words, respell(aligned, o.get("text").text())...)
		} else {
			r.Words = p.appendUntimed(r.Words, o.get("text").text())
		}
		r.endStretch(o.get("speaker").text(), at.shifted(offset))
	}
	return nil
}

func (p *parser) alignedWords(list jsonValue, shift time.Duration) (words []Word, err error) {
	for v := range list.items() {
		item := slices.Collect(v.items())
		if o := p.object(v); o != nil {
			item = []jsonValue{o.get("symbol"), o.get("start"), o.get("duration")}
		}
		if len(item) < 3 {
			return nil, p.errorf("an item of an alignment needs a symbol, a start and a duration")
		}
		at, err := p.spanOfLength(item[1].text(), item[2].text())
		if err != nil {
			return nil, err
		}
		if !isSilence(item[0].text()) {
			words, err = p.appendToken(words, item[0].text(), at.shifted(shift), "")
		}
		if err != nil {
			return nil, err
		}
	}
	return words, nil
}

func (s span) shifted(by time.Duration) span {
	shift := func(t time.Duration) time.Duration { return min(max(t+by, 1-maxTime), maxTime-1) }
	return span{shift(s.start), shift(s.end), s.known}
}

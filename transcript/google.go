package transcript

import (
	"cmp"
	"strings"
	"time"

	"github.com/rovertune/rovertune/internal/base/textio"
)

// Google Cloud Speech-to-Text, from the reference of SpeechRecognitionResult in
// v1 and v2 (which says Offset for Time):
//
//	{"results": [{"channelTag", "resultEndTime",
//	              "alternatives": [{"transcript", "words": [{"word", "startTime", "endTime", "confidence"}]}]}]}
//
// A long-running operation wraps this in "response". A batch maps each audio
// file's address to its results.

func claimsGoogle(s sample) bool {
	o := googleResponse(s.record)
	results := o.get("results")
	return results.first().object().has("alternatives") || results.first().object().get("resultendtime", "resultendoffset").exists() ||
		results.isArray() && !results.first().exists() || results.isObject() && isGoogleBatch(results.object()) ||
		o.has("totalbilledtime") || o.get("metadata").object().has("totalbilledduration")
}

func googleResponse(o jsonObject) jsonObject {
	if response := o.get("response"); response.isObject() {
		return response.object()
	}
	return o
}

func isGoogleBatch(files jsonObject) bool {
	if len(files) == 0 {
		return false
	}
	first := files[0].object()
	return first.get("inlineresult", "transcript", "cloudstorageresult", "error").isObject() || first.get("uri").isString()
}

func readGoogle(p *parser) error {
	document, err := p.jsonDocument()
	if err != nil {
		return err
	}
	if len(document) > 0 && !claimsGoogle(sample{record: document}) {
		return p.errorf(`no "results" of Google Speech-to-Text`)
	}
	results := googleResponse(document).get("results")
	if !results.isObject() {
		p.namedByFile = true
		err = p.addGoogleResults(p.stem(), results)
	}
	for _, file := range results.object() {
		o := p.object(file.jsonValue)
		transcript := cmp.Or(o.get("inlineresult").object().get("transcript"), o.get("transcript"))
		if file.key == "" {
			return p.errorf("a result of the batch names no audio file")
		} else if !transcript.exists() {
			return p.errorf("the batch has no transcript of %s%s", quote(file.key), whyNoTranscript(o))
		}
		err = cmp.Or(err, p.addGoogleResults(textio.MediaStem(file.key), transcript.object().get("results")))
	}
	p.settleStretches()
	return err
}

func whyNoTranscript(file jsonObject) string {
	if message := file.get("error").object().get("message").text(); message != "" {
		return ": Google reports " + quote(message)
	}
	if uri := cmp.Or(file.get("cloudstorageresult").object().get("uri"), file.get("uri")).text(); uri != "" {
		return ": it lies in " + quote(uri) + ", so pass a copy of that file"
	}
	return ""
}

func (p *parser) addGoogleResults(id string, results jsonValue) error {
	// A result without a tag belongs to the first channel.
	firstChannel := ""
	for v := range results.items() {
		if tag := v.object().get("channeltag").text(); tag != "" && tag != "0" && tag != "1" {
			firstChannel = "1"
		}
	}
	if _, isNew := p.recording(id, firstChannel); !isNew {
		return p.errorf("the id %s occurs twice", quote(id))
	}
	choices := map[int][]choice{}
	for v := range results.items() {
		result := p.object(v)
		channel := result.get("channeltag").text()
		if channel == "" || channel == "0" || channel == "1" {
			channel = firstChannel
		}
		i, _ := p.recording(id, channel)
		r := &p.recordings[i]
		next := choice{from: len(r.Words)}
		if err := p.addGoogleResult(r, result); err != nil {
			return err
		}
		next.to = len(r.Words)
		if err := p.addGoogleHypotheses(&next, result); err != nil {
			return err
		}
		// The result that lists all words again adds none.
		if next.to < next.from {
			choices[i] = nil
		}
		if len(next.hypotheses) > 1 && next.from < next.to {
			choices[i] = append(choices[i], next)
		}
	}
	for i := range choices {
		p.recordings[i].setNBest(choices[i])
	}
	return nil
}

func (p *parser) addGoogleHypotheses(c *choice, result jsonObject) error {
	for v := range result.get("alternatives").items() {
		o := p.object(v)
		if err := p.addHypothesis(c, o.get("transcript").text(), googleConfidence(o)); err != nil {
			return err
		}
	}
	return nil
}

// googleConfidence takes 0 for "not set", as Google does.
func googleConfidence(o jsonObject) string {
	if confidence := o.get("confidence").text(); strings.Trim(confidence, "0.") != "" {
		return confidence
	}
	return ""
}

func (p *parser) addGoogleResult(r *Recording, result jsonObject) error {
	best := result.get("alternatives").first().object()
	if best.has("content") {
		return p.errorf(`the "alternatives" have a "content", as those of Speechmatics do, where Google's have a "transcript"`)
	}
	transcript := best.get("transcript").text()
	var words []Word
	var speakers []string // of each word
	diarized := false
	for v := range best.get("words").items() {
		word := p.object(v)
		start, end := word.get("starttime", "startoffset"), word.get("endtime", "endoffset")
		var at span
		var err error
		if start.exists() || end.exists() {
			// Protocol buffers leave out a time of 0.
			at, err = p.span(cmp.Or(googleTime(start), "0"), googleTime(end))
			if err != nil {
				return err
			}
		}
		text := word.get("word").text()
		if written, reading, _ := strings.Cut(text, "|"); isUnspaced(reading) { // Japanese: 今日|キョー
			text = written
		}
		words, err = p.appendToken(words, text, at, googleConfidence(word))
		if err != nil {
			return err
		}
		speaker := word.get("speakerlabel").text()
		if tag := word.get("speakertag").text(); speaker == "" && tag != "0" {
			speaker = tag
		}
		diarized = diarized || speaker != ""
		for len(speakers) < len(words) {
			speakers = append(speakers, speaker)
		}
	}
	if !diarized && words != nil && transcript != "" && !sameLetters(transcript, words) {
		p.note(`a result's "transcript" differs from its "words": the words are read`)
	}
	// With speaker labels, a result may list all words from the start again.
	if diarized && len(r.Words) > 0 && (transcript == "" || len(words) >= len(r.Words) && words[0].Start == r.Words[0].Start && !sameLetters(transcript, words)) {
		r.Words, r.Segments = nil, nil
	}
	if words == nil {
		words = p.appendUntimed(nil, transcript)
	}
	if diarized {
		for i, w := range words {
			r.Words = append(r.Words, w)
			r.endTurn(speakers[i])
		}
		return nil
	}
	r.Words = append(r.Words, words...)
	var at span
	if end := result.get("resultendtime", "resultendoffset"); end.exists() {
		var err error
		at.end, err = p.at(end).clock("end time", googleTime(end))
		if err != nil {
			return err
		}
		if n := len(r.Segments); n > 0 {
			at.start = min(max(r.Segments[n-1].End, 0), at.end)
		}
		at.known = true
	}
	r.endStretch("", at)
	return nil
}

// googleTime reads "1.500s", or the client libraries' {"seconds": 1, "nanos": 500000000}.
func googleTime(v jsonValue) string {
	if !v.isObject() {
		return v.text()
	}
	o := v.object()
	seconds, okSeconds := parseDecimal(cmp.Or(o.get("seconds").text(), "0"))
	nanos, okNanos := parseDecimal(cmp.Or(o.get("nanos").text(), "0"))
	if !okSeconds || !okNanos {
		return v.raw
	}
	return string(appendSeconds(nil, time.Duration(seconds+nanos/1e9)))
}

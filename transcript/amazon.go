package transcript

import (
	"cmp"
	"strconv"
	"strings"
)

// Amazon Transcribe's batch output, from its developer guide:
//
//	{"results": {"items": [{"type", "start_time", "end_time", "alternatives": [{"content", "confidence"}]}],
//	             "channel_labels": {"channels": [{"channel_label": "ch_0", "items": [...]}]}}}

func claimsAmazon(s sample) bool {
	results := s.record.get("results").object()
	return results.has("transcripts") || results.has("items") || results.has("channellabels") || s.record.has("jobname")
}

func readAmazon(p *parser) error {
	document, err := p.jsonDocument()
	if err != nil {
		return err
	}
	results := document.get("results").object()
	channels := results.get("channellabels").object().get("channels")
	switch {
	case channels.first().exists():
		for v := range channels.items() {
			channel := p.object(v)
			if err := p.addAmazonItems(amazonChannel(channel.get("channellabel").text()), channel.get("items"), nil); err != nil {
				return err
			}
		}
	case results.get("items").first().exists():
		if err := p.addAmazonItems("", results.get("items"), amazonSpeakers(results)); err != nil {
			return err
		}
		if err := p.addAmazonHypotheses(p.fileRecording(""), results.get("segments")); err != nil {
			return err
		}
	case results.has("transcripts") || results.has("items"):
		r := p.fileRecording("")
		for v := range results.get("transcripts").items() {
			r.Words = p.appendUntimed(r.Words, v.object().get("transcript").text())
		}
		r.endStretch("", span{})
	default:
		return p.errorf(`no "results" of Amazon Transcribe: did the job fail?`)
	}
	p.settleStretches()
	return nil
}

// amazonChannel numbers channels from 1.
func amazonChannel(label string) string {
	if n, err := strconv.ParseUint(strings.TrimPrefix(label, "ch_"), 10, 16); err == nil {
		return strconv.FormatUint(n+1, 10)
	}
	return label
}

// addAmazonHypotheses reads the "segments" of a job with ShowAlternatives.
func (p *parser) addAmazonHypotheses(r *Recording, segments jsonValue) error {
	var choices []choice
	word := 0
	for v := range segments.items() {
		segment := p.object(v)
		at, err := p.span(segment.get("starttime").text(), segment.get("endtime").text())
		if err != nil {
			return err
		}
		for word < len(r.Words) && r.Words[word].Start < at.start {
			word++
		}
		next := choice{from: word}
		for word < len(r.Words) && r.Words[word].Start < at.end {
			word++
		}
		next.to = word
		for alternative := range segment.get("alternatives").items() {
			if err := p.addHypothesis(&next, alternative.object().get("transcript").text(), ""); err != nil {
				return err
			}
		}
		if len(next.hypotheses) > 1 {
			choices = append(choices, next)
		}
	}
	r.setNBest(choices)
	return nil
}

// amazonSpeakers maps the start of each word to its speaker. Older jobs name
// speakers only in a list apart from the words.
func amazonSpeakers(results jsonObject) map[string]string {
	speakers := map[string]string{}
	for segment := range results.get("speakerlabels").object().get("segments").items() {
		for v := range segment.object().get("items").items() {
			item := v.object()
			speakers[item.get("starttime").text()] = item.get("speakerlabel").text()
		}
	}
	return speakers
}

func (p *parser) addAmazonItems(channel string, items jsonValue, speakers map[string]string) error {
	r := p.fileRecording(channel)
	for v := range items.items() {
		item := p.object(v)
		best := item.get("alternatives").first().object()
		if !best.has("content") {
			return p.errorf(`an item needs "alternatives" with a "content"`)
		}
		content := best.get("content").text()
		if strings.EqualFold(item.get("type").text(), "punctuation") {
			// It joins the word before, as in the file's own "transcript".
			if last := len(r.Words) - 1; last >= 0 && len(r.Words[last].Text) < 1000 {
				r.Words[last].Text += asField(strings.TrimSpace(content), "")
			}
			continue
		}
		at, err := p.span(item.get("starttime").text(), item.get("endtime").text())
		if err != nil {
			return err
		}
		r.Words, err = p.appendToken(r.Words, content, at, best.get("confidence").text())
		if err != nil {
			return err
		}
		r.endTurn(cmp.Or(item.get("speakerlabel").text(), speakers[item.get("starttime").text()]))
	}
	return nil
}

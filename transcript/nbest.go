package transcript

import (
	"cmp"
	"slices"
	"strconv"
)

// A Hypothesis is one entry of an N-best list.
type Hypothesis struct {
	// Words are those of the whole recording, without times or confidences.
	Words []Word
	// Score is on the recognizer's own scale, such as a probability or its
	// logarithm. Higher is better, but a later entry may have the higher score.
	Score    float64
	HasScore bool
}

// maxHypotheses bounds a list, as each entry repeats the whole recording.
const maxHypotheses = 100

// A choice is the hypotheses for Words[from:to] of a recording, of which the first was read.
type choice struct {
	from, to   int
	hypotheses []Hypothesis
}

func (p *parser) addHypothesis(c *choice, text, score string) error {
	if len(c.hypotheses) == maxHypotheses {
		p.note("a hypothesis after the first 100 of its list is left out")
		return nil
	}
	h := Hypothesis{Words: p.appendText(nil, text)}
	if _, isFinite := parseDecimal(score); isFinite {
		value, err := strconv.ParseFloat(score, 64)
		h.Score, h.HasScore = value, err == nil
	} else if err := p.confidence(new(Word), score); err != nil {
		return p.errorf("the score %s is not a number", quote(score))
	}
	c.hypotheses = append(c.hypotheses, h)
	return nil
}

// setNBest joins the lists of a recording's phrases. Entry k takes the k-th
// hypothesis of each phrase, or the first where there are fewer. Its score is the
// mean of theirs, weighted by the phrases' lengths.
func (r *Recording) setNBest(choices []choice) {
	entries := 0
	for _, c := range choices {
		entries = max(entries, len(c.hypotheses))
	}
	if entries < 2 {
		return
	}
	r.NBest = make([]Hypothesis, entries)
	for k := range r.NBest {
		h := &r.NBest[k]
		done := 0
		var sum, weights float64
		for _, c := range choices {
			part := c.hypotheses[0]
			if k > 0 && k < len(c.hypotheses) {
				part = c.hypotheses[k]
				h.Words = append(appendBare(h.Words, r.Words[done:c.from]), part.Words...)
				done = c.to
			}
			if part.HasScore {
				weight := float64(max(c.to-c.from, 1))
				sum += float64(weight * part.Score)
				weights += weight
				h.Score, h.HasScore = part.Score, true
			}
		}
		h.Words = appendBare(h.Words, r.Words[done:])
		if len(choices) > 1 && h.HasScore {
			h.Score = min(max(sum/weights, -1e300), 1e300)
		}
	}
}

func appendBare(words, more []Word) []Word {
	for _, w := range more {
		words = append(words, Word{Text: w.Text})
	}
	return words
}

// Keys of N-best lists in JSON records. "input" is HyPoradise's, whose reference is "output".
const (
	listKeys      jsonPath = "nbest nbesthypotheses nbestlist hypotheses hyps alternatives candidates beams predictions predtext hypothesis hyp input"
	listScoreKeys jsonPath = "scores score nbestscores amscore logprobs confidences"
	entryTextKeys jsonPath = "text transcript hypothesis hyp predtext sentence display"
	entryScore    jsonPath = "score confidence logprob avglogprob probability"
)

// nbestList returns a record's list of texts, of objects with a text, or of pairs of text and score.
func nbestList(o jsonObject) jsonValue {
	for _, m := range o {
		if !m.isArray() || !listKeys.value(jsonObject{m}).exists() {
			continue
		}
		if text, _ := listEntry(m.first()); text.isString() || !m.first().exists() && !sameName(m.key, "input") {
			return m.jsonValue
		}
	}
	return jsonValue{}
}

func listEntry(v jsonValue) (text, score jsonValue) {
	if o := v.object(); o != nil {
		return entryTextKeys.value(o), entryScore.value(o)
	}
	if pair := slices.Collect(v.items()); len(pair) == 2 && !pair[1].isString() {
		return pair[0], pair[1]
	}
	return v, jsonValue{}
}

// withBestHypothesis returns a record in which the first entry of its N-best list
// is the hypothesis, unless it names another.
func withBestHypothesis(o jsonObject) jsonObject {
	list := nbestList(o)
	if !list.exists() {
		return o
	}
	i := slices.IndexFunc(o, func(m jsonMember) bool { return m.jsonValue == list })
	isInput := sameName(o[i].key, "input")
	areOthers := sameName(o[i].key, "alternatives") // to its "text", which else is the reference
	o[i].key = "nbest"
	hasHypothesis := false
	for k, m := range o {
		name := columnName(m.key)
		if isInput && name == "output" {
			o[k].key = "reference"
		} else if m.isString() && (slices.Contains(hypothesisColumns, name) || areOthers && slices.Contains(textColumns, name)) {
			hasHypothesis = true
		}
	}
	if hasHypothesis {
		return o
	}
	best, _ := listEntry(list.first())
	return append(o, jsonMember{"pred_text", cmp.Or(best, jsonValue{raw: `""`})})
}

// recordHypotheses reads a record's N-best list. The first is the text that was read.
func (p *parser) recordHypotheses(o jsonObject, text string) ([]Hypothesis, error) {
	list := nbestList(o)
	if !list.exists() {
		return nil, nil
	}
	var c choice
	scores := slices.Collect(listScoreKeys.value(o).items())
	for i, v := range slices.Collect(list.items()) {
		entry, score := listEntry(v)
		if !entry.isString() && v.exists() {
			return nil, p.at(v).errorf("an entry of the N-best list has no text")
		}
		if i < len(scores) {
			score = cmp.Or(score, scores[i])
		}
		if err := p.at(v).addHypothesis(&c, entry.text(), score.text()); err != nil {
			return nil, err
		}
	}
	if len(c.hypotheses) == 0 {
		return nil, nil
	}
	read := Hypothesis{Words: p.appendText(nil, text)}
	if i := slices.IndexFunc(c.hypotheses, func(h Hypothesis) bool { return slices.Equal(h.Words, read.Words) }); i >= 0 {
		read = c.hypotheses[i]
		c.hypotheses = slices.Delete(c.hypotheses, i, i+1)
	}
	return slices.Insert(c.hypotheses, 0, read), nil
}

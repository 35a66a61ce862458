package transcript

import (
	"slices"
	"strings"
)

// One JSON object that maps ids to texts, to N-best lists, or to records:
//
//	{"utt1": "words", "utt2": "words"}

// statusKeys are those of a service's error or receipt, whose values are no speech.
var statusKeys = strings.Fields("error errors message detail status code type version model language result results data metadata response config")

// isKeyed tells whether an object's keys are ids.
func isKeyed(o jsonObject) bool {
	names, anyWords := 0, false
	for _, m := range o {
		name := columnName(m.key)
		for _, list := range [][]string{statusKeys, idColumns, textColumns, referenceColumns, hypothesisColumns} {
			if slices.Contains(list, name) {
				names++
				break
			}
		}
		text, _ := listEntry(m.first())
		switch {
		case m.isString(), m.isArray() && text.isString():
			anyWords = true
		case m.isObject():
			anyWords = anyWords || slices.ContainsFunc(withBestHypothesis(m.object()), holdsWords)
		case m.exists() && (!m.isArray() || m.first().exists()):
			return false
		}
	}
	// Among hundreds of ids, one may be "audio" or "name".
	return anyWords && 100*names < len(o) && !nbestList(o).exists()
}

func holdsWords(m jsonMember) bool {
	name := columnName(m.key)
	return m.isString() && (slices.Contains(textColumns, name) || slices.Contains(referenceColumns, name) || slices.Contains(hypothesisColumns, name))
}

// A record is an object of a JSON file, and its place.
type record struct {
	jsonObject
	source jsonValue
}

// records returns a file's records with their keys as a table has them.
func (p *parser) records() ([]record, error) {
	values, err := p.jsonRecords()
	if err != nil {
		return nil, err
	}
	records := make([]record, len(values))
	for i, v := range values {
		records[i] = record{withBestHypothesis(v.object()), v}
	}
	if len(records) == 0 || slices.ContainsFunc(records, func(r record) bool { return !isKeyed(r.jsonObject) }) {
		return records, nil
	}
	var entries []record
	for _, r := range records {
		for _, m := range r.jsonObject {
			entries = append(entries, keyedRecord(m))
		}
	}
	return entries, nil
}

func keyedRecord(m jsonMember) record {
	// The key is the id, whatever else the record has for one.
	o := jsonObject{{"utterance_id", jsonValue{quoteJSON(m.key), m.offset}}}
	switch {
	case m.isObject():
		o = append(o, slices.DeleteFunc(withBestHypothesis(m.object()), func(m jsonMember) bool { return slices.Contains(idColumns, columnName(m.key)) })...)
	case m.isArray():
		best, _ := listEntry(m.first())
		o = append(o, jsonMember{"text", best}, jsonMember{"nbest", m.jsonValue})
	default:
		o = append(o, jsonMember{"text", m.jsonValue})
	}
	return record{o, m.jsonValue}
}

// quoteJSON escapes only what unquote looks at.
func quoteJSON(text string) string {
	return `"` + strings.ReplaceAll(text, `\`, `\\`) + `"`
}

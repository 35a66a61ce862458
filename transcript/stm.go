package transcript

import (
	"bufio"
	"cmp"
	"slices"
	"strings"
)

// STM, from SCTK's "Sclite Input file formats":
//
//	recording channel speaker start end [<label,label>] words

const ignoreSegment = "IGNORE_TIME_SEGMENT_IN_SCORING"

func claimsSTM(s sample) bool {
	return s.most(s.count(isSTMLine)) && s.count(func(f []string) bool { return isSTMLine(f) && hasDecimals(f[3], f[4]) }) > 0
}

func isSTMLine(f []string) bool { return len(f) >= 5 && isNumber(f[3]) && isNumber(f[4]) }

func readSTM(p *parser) error {
	labelSets := map[string][]string{}
	// As in readCTM, runs of lines are cut from one block.
	run := make([]Word, 0, min(strings.Count(p.text, " "), len(p.text)/4))
	current := -1
	endRun := func() {
		if current < 0 {
			return
		}
		if r := &p.recordings[current]; len(r.Words) == 0 {
			r.Words, run = run[:len(run):len(run)], run[len(run):]
		} else {
			r.Words, run = append(r.Words, run...), run[:0]
		}
	}
	var id, channel string
	for p.nextRecord() {
		f := p.fields
		if len(f) < 5 {
			return p.errorf("an STM line has at least 5 fields (recording, channel, speaker, start, end), not %d", len(f))
		}
		if f[0] != id || f[1] != channel {
			if current < 0 && isHeader(f[3], f[4], endColumns) {
				continue
			}
			endRun()
			id, channel = f[0], f[1]
			current, _ = p.recording(id, channel)
		}
		s := Segment{Speaker: f[2]}
		var err error
		s.Start, err = p.seconds("start time", f[3])
		if err != nil {
			return err
		}
		s.End, err = p.seconds("end time", f[4])
		if err != nil {
			return err
		}
		if s.End < s.Start {
			p.note("a segment ends before it starts")
		}
		tokens := f[5:]
		if len(tokens) > 0 && isLabelField(tokens[0]) {
			s.Labels = p.labels(labelSets, tokens[0])
			tokens = tokens[1:]
		}
		r := &p.recordings[current]
		s.From = len(r.Words) + len(run)
		s.Ignored = slices.ContainsFunc(tokens, isIgnoreMark)
		if !s.Ignored {
			run, err = p.appendMarkup(run, tokens)
			if err != nil {
				return err
			}
		}
		s.To = len(r.Words) + len(run)
		r.Segments = append(r.Segments, s)
	}
	endRun()
	p.settleSegments()
	return nil
}

func isLabelField(token string) bool { return token[0] == '<' && token[len(token)-1] == '>' }

func (p *parser) labels(sets map[string][]string, field string) []string {
	labels, known := sets[field]
	if !known {
		labels = strings.FieldsFunc(field[1:len(field)-1], func(r rune) bool { return r == ',' })
		if len(labels) == 0 {
			labels = nil
		}
		sets[field] = labels
	}
	if strings.EqualFold(field, "<unk>") {
		p.note("<unk> right after the times is a label, not a word, as in sclite")
	}
	return labels
}

// isIgnoreMark also takes the spelling that SCTK's own filters leave behind.
func isIgnoreMark(token string) bool {
	const filtered = "IGNORETIMESEGMENTINSCORING"
	return len(token) >= len(filtered) && (strings.EqualFold(token, ignoreSegment) || strings.EqualFold(token, filtered))
}

func writeSTM(out *bufio.Writer, t *Transcript) error {
	if err := checkTimes(t, "STM"); err != nil {
		return err
	}
	for i := range t.Recordings {
		r := &t.Recordings[i]
		for _, s := range segmentsOf(r) {
			line := appendRecordingColumns(out.AvailableBuffer(), r)
			line = append(append(line, asField(cmp.Or(s.Speaker, r.Speaker, r.ID), "_")...), ' ')
			line = appendSeconds(append(appendSeconds(line, s.Start), ' '), s.End)
			words := r.Words[s.From:s.To]
			// An empty label keeps a first word such as <unk> a word.
			if len(s.Labels) > 0 || len(words) > 0 && strings.HasPrefix(words[0].Text, "<") {
				line = append(line, " <"+asField(strings.Join(s.Labels, ","), "")+">"...)
			}
			out.Write(line)
			if s.Ignored {
				out.WriteString(" " + ignoreSegment)
			} else if len(words) > 0 {
				out.WriteByte(' ')
				writeMarkup(out, words)
			}
			out.WriteByte('\n')
		}
	}
	return nil
}

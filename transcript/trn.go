package transcript

import (
	"bufio"
	"slices"
	"strings"

	"github.com/rovertune/rovertune/internal/base/textio"
)

// TRN, from SCTK's "Sclite Input file formats":
//
//	words (id)
//
// Sphinx adds a score: "words (id -1234)".

func claimsTRN(s sample) bool {
	ids, idLike := map[string]bool{}, 0
	for _, line := range s.lines {
		if _, id, ok := cutTRN(line); ok {
			ids[id] = true
			if looksLikeID(id) {
				idLike++
			}
		}
	}
	// Prose may end a line with "(laughs)".
	return s.most(len(ids)) && (s.most(idLike) || s.extension != ".txt" || len(ids) > 2)
}

func cutTRN(line string) (text, id string, ok bool) {
	line, closed := strings.CutSuffix(textio.Trim(line), ")")
	open := strings.LastIndexByte(line, '(')
	if !closed || open < 0 {
		return "", "", false
	}
	id = textio.Trim(line[open+1:])
	if space := strings.IndexFunc(id, textio.IsSpace); space >= 0 {
		if score := textio.Trim(id[space:]); isNumber(score) && score[0] == '-' {
			id = id[:space]
		}
	}
	return line[:open], id, id != ""
}

func readTRN(p *parser) error {
	var words []Word
	for line, ok := p.nextLine(); ok; line, ok = p.nextLine() {
		line = textio.Trim(line)
		if line == "" || strings.HasPrefix(line, ";;") {
			continue
		}
		text, id, ok := cutTRN(line)
		if !ok {
			return p.errorf("a TRN line ends with an id in parentheses, and this one does not")
		}
		r, err := p.utterance(id)
		if err != nil {
			return err
		}
		p.fields = textio.Fields(p.fields, text)
		words, err = p.appendMarkup(words[:0], p.fields)
		if err != nil {
			return err
		}
		r.Words = p.keep(words)
	}
	return nil
}

func writeTRN(out *bufio.Writer, t *Transcript) error {
	for i, id := range utteranceIDs(t) {
		if words := t.Recordings[i].Words; len(words) > 0 {
			writeMarkup(out, words)
			out.WriteByte(' ')
		}
		out.WriteString("(" + strings.ReplaceAll(id, "(", "_") + ")\n")
	}
	return nil
}

// utteranceIDs names recordings in a format without channels. A recording with
// several becomes "id-A" and "id-B".
func utteranceIDs(t *Transcript) []string {
	channels := map[string]int{}
	if slices.ContainsFunc(t.Recordings, func(r Recording) bool { return r.Channel != "" }) {
		for i := range t.Recordings {
			channels[t.Recordings[i].ID]++
		}
	}
	ids := make([]string, len(t.Recordings))
	for i := range t.Recordings {
		r := &t.Recordings[i]
		ids[i] = asField(r.ID, "_")
		if channels[r.ID] > 1 {
			ids[i] += "-" + asField(r.Channel, "1")
		}
	}
	return ids
}

package transcript

import (
	"slices"
	"strings"

	"github.com/rovertune/rovertune/internal/base/textio"
)

// Rev's NLP, from "NLP Format" in the manual of fstalign: a header, and a token a line.
//
//	token|speaker|ts|endTs|punctuation|case|tags|wer_tags

func claimsNLP(s sample) bool { return slices.ContainsFunc(s.lines, isNLPHeader) }

func isNLPHeader(line string) bool {
	first, rest, _ := strings.Cut(line, "|")
	second, _, _ := strings.Cut(rest, "|")
	return strings.EqualFold(textio.Trim(first), "token") && strings.EqualFold(textio.Trim(second), "speaker")
}

// isNLPTotals tells a spreadsheet's last row from the word "total", which has a speaker.
func isNLPTotals(token, speaker string) bool {
	return speaker == "" && slices.Contains([]string{"total", "totals", "grandtotal", "sum", "average", "mean"}, columnName(token))
}

func readNLP(p *parser) error {
	r := p.fileRecording("")
	size := min(strings.Count(p.text, "\n"), len(p.text)/8)
	r.Words, r.Written = make([]Word, 0, size), make([]string, 0, size)
	var cells []string
	width := 0
	speaker := 1
	start := 2
	end := 3
	punctuation := 4
	confidence := -1
	tags := 6
	var tagger entityTagger
	cell := func(i int) string {
		if i < 0 || i >= len(cells) {
			return ""
		}
		return textio.Trim(cells[i])
	}
	titled, punctuated := claimsNLP(newSample(p)), false
	for line, ok := p.nextLine(); ok; line, ok = p.nextLine() {
		if textio.Trim(line) == "" {
			continue
		}
		cells = slices.AppendSeq(cells[:0], strings.SplitSeq(line, "|"))
		if isNLPHeader(line) {
			column := func(name string) int {
				return slices.IndexFunc(cells, func(c string) bool { return columnName(c) == name })
			}
			width, titled = len(cells), false
			start = column("ts")
			end = column("endts")
			punctuation = column("punctuation")
			confidence = column("confidence")
			tags = column("tags")
			continue
		}
		if titled {
			p.note("a line above the header is left out")
			continue
		}
		if width == 0 {
			width = max(len(cells), 5)
		}
		if len(cells) < width || strings.Trim(strings.Join(cells[width:], ""), " ") != "" {
			return p.errorf(`the line has %s parted by "|", not %d`, count(len(cells), "field"), width)
		}
		if isNLPTotals(cell(0), cell(speaker)) && len(r.Words) > 0 && r.Segments[0].Speaker != "" && textio.Trim(p.text[min(p.offset, len(p.text)):]) == "" {
			p.note("a row of totals is left out")
			break
		}
		at, err := p.span(cell(start), cell(end))
		if err != nil {
			return err
		}
		// Punctuation is no part of the word, but vendors' percent signs stand among it.
		token, mark := cell(0), cell(punctuation)
		if rest, found := strings.CutPrefix(mark, "%"); found {
			token, mark = token+"%", rest
		}
		r.Words, err = p.appendToken(r.Words, token, at, cell(confidence))
		if err != nil {
			return err
		}
		for i := len(r.Written); i < len(r.Words); i++ {
			r.Written = append(r.Written, r.Words[i].Text)
			if p.options.Reference {
				r.Words[i].Entity = tagger.entityOf(r, cell(tags))
			}
		}
		if mark != "" && len(r.Written) > 0 {
			r.Written[len(r.Written)-1] += mark
			punctuated = true
		}
		r.endTurn(speakerName(cell(speaker)))
	}
	if !punctuated {
		r.Written = nil
	}
	p.settleStretches()
	return nil
}

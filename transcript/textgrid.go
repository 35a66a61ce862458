package transcript

import (
	"slices"
	"strings"

	"github.com/rovertune/rovertune/internal/base/textio"
)

// Praat's TextGrid, from "TextGrid file formats" in its manual. Only numbers,
// quoted texts and <flags> count, so the long and the short form are read alike:
//
//	"ooTextFile" "TextGrid" start end <exists> tiers
//	"IntervalTier" name start end intervals, then for each: start end text
//	"TextTier" name start end points, then for each: time text

func claimsTextGrid(s sample) bool {
	return slices.ContainsFunc(s.lines[:min(len(s.lines), 3)], func(line string) bool { return strings.Contains(line, `"ooTextFile`) })
}

// A praatScanner stops at its first problem, and from then on returns nothing.
type praatScanner struct {
	p   *parser
	at  int
	err error
}

// next returns a number, a flag, or a text with its quotes.
func (s *praatScanner) next() string {
	text := s.p.text
	for s.err == nil {
		s.at = len(text) - len(strings.TrimLeftFunc(text[s.at:], isPraatSpace))
		s.p.position = min(s.at+1, len(text))
		rest := text[s.at:]
		n := strings.IndexFunc(rest, isPraatSpace)
		switch {
		case rest == "":
			s.err = s.p.errorf("the TextGrid is cut off")
			return ""
		case rest[0] == '"':
			n = praatTextLength(rest)
			if n == 0 {
				s.err = s.p.errorf("a text has no closing quote, or the file is cut off")
			}
		case rest[0] == '!':
			n = strings.IndexByte(rest, '\n')
		case rest[0] == '[':
			n = max(strings.IndexAny(rest, "]\n"), 1)
		}
		if n < 0 {
			n = len(rest)
		}
		s.at += n
		if strings.IndexByte(`"<+-.0123456789`, rest[0]) >= 0 {
			return rest[:n]
		}
	}
	return ""
}

func isPraatSpace(r rune) bool { return r == '=' || textio.IsSpace(r) }

// praatTextLength takes a doubled quote for a part of the text.
func praatTextLength(s string) int {
	for i := 1; i < len(s); i++ {
		if strings.HasPrefix(s[i:], `""`) {
			i++
		} else if s[i] == '"' {
			return i + 1
		}
	}
	return 0
}

func (s *praatScanner) text() string {
	token := s.next()
	if s.err == nil && token[0] != '"' {
		s.err = s.p.errorf("expected a text in quotes, found %s", quote(token))
	}
	if s.err != nil {
		return ""
	}
	return strings.ReplaceAll(token[1:len(token)-1], `""`, `"`)
}

func (s *praatScanner) count() int64 {
	token := s.next()
	n, ok := wholeNumber(token)
	if s.err == nil && (!ok || n < 0) {
		s.err = s.p.errorf("expected a count, found %s", quote(token))
	}
	return n
}

func (s *praatScanner) span() (at span) {
	start := s.next()
	end := s.next()
	if s.err == nil {
		at, s.err = s.p.span(start, end)
	}
	return at
}

func readTextGrid(p *parser) error {
	if textio.Trim(p.text) == "" {
		p.fileRecording("")
		return nil
	}
	s := &praatScanner{p: p}
	s.text()
	if class := s.text(); s.err == nil && class != "TextGrid" {
		return p.errorf("the file holds Praat's %s, not a TextGrid", quote(class))
	}
	a := annotation{length: s.span().end}
	if s.next() != "<absent>" {
		for n := s.count(); n > 0 && s.err == nil; n-- {
			a.tiers = append(a.tiers, s.tier())
		}
	}
	if s.err != nil {
		return s.err
	}
	if s.next() != "" {
		return p.errorf("the TextGrid goes on after the number of tiers and intervals that it gives")
	}
	return p.addAnnotation(a)
}

// tier leaves out points, which are tones and marks, not words.
func (s *praatScanner) tier() tier {
	class := s.text()
	if s.err == nil && class != "IntervalTier" && class != "TextTier" {
		s.err = s.p.errorf(`expected "IntervalTier" or "TextTier", found %s`, quote(class))
	}
	t := newTier(s.text())
	s.span()
	for n := s.count(); n > 0 && s.err == nil; n-- {
		if class == "TextTier" {
			s.next()
			s.text()
			continue
		}
		at := s.span()
		t.add(s.text(), at)
	}
	return t
}

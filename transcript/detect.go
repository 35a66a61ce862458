package transcript

import (
	"slices"
	"strings"
	"unicode"

	"github.com/rovertune/rovertune/internal/base/textio"
	"github.com/rovertune/rovertune/internal/words/vocab"
)

// A sample is the first lines of a file, without blank lines and comments.
type sample struct {
	text      string // the whole file
	extension string
	columns   ColumnNames
	lines     []string
	fields    [][]string // of the start of each line
	isJSON    bool
	record    jsonObject   // the first in a JSON file
	records   []jsonObject // the first few
	xmlRoot   string
}

func newSample(p *parser) (s sample) {
	const lines, width = 50, 1000
	s.text = p.text
	s.columns = p.options.Columns
	_, s.extension = textio.Stem(p.path)
	s.records = firstJSONObjects(p.text)
	if s.records != nil {
		s.record, s.isJSON = s.records[0], true
	} else {
		_, s.isJSON = firstJSONObject(p.text)
	}
	s.xmlRoot = xmlRoot(p.text)
	for line := range strings.Lines(p.text) {
		line = textio.Trim(line)
		if line != "" && !strings.HasPrefix(line, ";;") {
			s.lines = append(s.lines, line)
			s.fields = append(s.fields, textio.Fields(nil, line[:min(len(line), width)]))
		}
		if len(s.lines) == lines {
			break
		}
	}
	return s
}

func (s sample) count(is func(fields []string) bool) (n int) {
	for _, f := range s.fields {
		if is(f) {
			n++
		}
	}
	return n
}

// most needs only half, so that a bad line gets its error and does not turn the
// file into plain text.
func (s sample) most(n int) bool { return n > 0 && 2*n >= len(s.lines) }

// detect returns nil for loose text, which is Kaldi text or plain text.
func detect(p *parser) *format {
	s := newSample(p)
	if what := s.foreignKind(); what != "" {
		return refusal(what)
	}
	named := formatWithExtension(s.extension)
	if isKaldiName(textio.Stem(p.path)) {
		named = formatNamed("kaldi")
	}
	if claimsRTTM(s) { // its lines would pass for STM
		return formatNamed("rttm")
	}
	// JSON's dialects share their extensions.
	if named != nil && !s.isJSON && (named.claims == nil || named.claims(s) || len(s.lines) == 0) {
		return named
	}
	// A numeric speaker or word makes a CTM and an STM line look alike.
	if s.extension == ".ctm" && s.most(s.count(isCTMLine)) || s.extension == ".stm" && s.most(s.count(isSTMLine)) {
		return named
	}
	for i, f := range formats {
		if f.claims != nil && len(s.lines) > 0 && f.claims(s) {
			return &formats[i]
		}
	}
	if f := s.withWholeTimes(p); f != nil {
		return f
	}
	// An id, a tab and words need no header: that is Kaldi text.
	if s.extension == ".tsv" && !slices.ContainsFunc(s.lines, func(line string) bool { return strings.Count(line, "\t") > 1 }) {
		return formatNamed("kaldi")
	}
	return named
}

// withWholeTimes tells an STM or CTM whose times have no decimals from Kaldi text
// with numbers among its words. Such a file has a channel's usual name in its
// second column, or else an id on several lines, which Kaldi text cannot have.
func (s sample) withWholeTimes(p *parser) *format {
	isWord := func(field string) bool { return !isNumber(field) }
	nearlyAll := func(is func([]string) bool) bool { n := s.count(is); return n > 0 && 4*n >= 3*len(s.lines) }
	ids := map[string]bool{}
	for _, f := range s.fields {
		ids[f[0]] = true
	}
	name := "stm"
	if nearlyAll(isCTMLine) && s.count(isCTMLine) >= s.count(isSTMLine) && !nearlyAll(func(f []string) bool { return len(f) > 2 && isWord(f[2]) }) {
		name = "ctm"
	} else if !nearlyAll(isSTMLine) {
		return nil
	}
	hasWords := s.most(s.count(func(f []string) bool { return len(f) > 2 && slices.ContainsFunc(f[2:], isWord) }))
	hasChannels := nearlyAll(func(f []string) bool {
		return len(f) > 1 && slices.Contains([]string{"0", "1", "2", "A", "B", "a", "b"}, f[1])
	})
	if hasWords && hasChannels || len(ids) < len(s.lines) && (hasWords || hasChannels) {
		return formatNamed(name)
	}
	if hasWords {
		p.noteFile("its numbers are read as words; if they are times, name the format "+name, 1)
	}
	return nil
}

// looksLikeID tells "utt_01" and "1089-134686-0000" from words and from "1.".
func looksLikeID(token string) bool {
	return !strings.ContainsAny(token, ":,$%[(") && !strings.HasSuffix(token, ".") &&
		(strings.ContainsFunc(token, unicode.IsDigit) || strings.Contains(token, "_") || textio.IsMedia(token))
}

// lineHeads returns the first field of each line, as ids are compared.
func lineHeads(text string) (heads []string) {
	for line := range strings.Lines(text) {
		line = textio.Trim(line)
		if line != "" && !strings.HasPrefix(line, ";;") && !strings.HasPrefix(line, "# ") {
			if end := strings.IndexFunc(line, textio.IsSpace); end >= 0 {
				line = line[:end]
			}
			heads = append(heads, line)
		}
	}
	return heads
}

func comparableID(id string) string { return vocab.Fold(textio.MediaStem(id)) }

// evidence maps a string to the group that has it, or to severalGroups.
type evidence map[string]int

const severalGroups = -1

func (e evidence) add(id string, group int) {
	id = comparableID(id)
	if old, ok := e[id]; ok && old != group {
		group = severalGroups
	}
	e[id] = group
}

// outside counts the ids that a group other than this one has.
func (e evidence) outside(group int, ids ...string) (n int) {
	for _, id := range ids {
		if g, ok := e[comparableID(id)]; ok && g != group {
			n++
		}
	}
	return n
}

// settleLooseText gives a format to the files that detect could not, and returns them.
func settleLooseText(groups []group) (loose []*parser) {
	heads := map[*parser][]string{}
	for _, g := range groups {
		for _, p := range g.files {
			if p.format == nil {
				loose, heads[p] = append(loose, p), lineHeads(p.text)
			}
		}
	}
	if loose == nil {
		return nil
	}
	ids, otherHeads := evidence{}, evidence{}
	for i, g := range groups {
		for _, p := range g.files {
			for _, r := range p.recordings {
				ids.add(r.ID, i)
			}
			if p.format == nil && g.folder {
				ids.add(p.stem(), i)
			}
			for _, head := range heads[p] {
				otherHeads.add(head, i)
			}
		}
	}
	for i, g := range groups {
		for _, p := range g.files {
			if p.format != nil {
				continue
			}
			h := heads[p]
			p.format = formatNamed("text")
			if p.hasIDs(h, g.folder, ids.outside(i, h...), otherHeads.outside(i, h...), ids.outside(i, p.stem()) > 0) {
				p.format = formatNamed("kaldi")
			}
		}
	}
	return loose
}

// hasIDs decides whether a file's lines begin with ids. Of their heads, known
// are ids in other sources, and shared also begin lines of other loose text.
func (p *parser) hasIDs(heads []string, inFolder bool, known, shared int, stemIsID bool) bool {
	idLike, distinct := 0, map[string]bool{}
	for _, head := range heads {
		distinct[head] = true
		if looksLikeID(head) {
			idLike++
		}
	}
	n := len(heads)
	switch {
	case n == 0:
		return !inFolder // an empty file in a folder is a recording without words
	case 2*known > n, n == 1 && heads[0] == p.stem() && idLike == 1:
		return true
	case n == 1 && (stemIsID || inFolder):
		return false
	case n == 1 && idLike == 1 && shared == 1 && !isNumber(heads[0]):
		p.noteFile("the first word is taken for an id; if it is not, name the format text", 1)
		return true
	case n > 1 && 10*idLike >= 9*n && (2*len(distinct) > n || n == 2):
		return true
	case len(distinct) == n && n >= 8 && 10*shared >= 9*n: // so many lines of prose would repeat a first word
		p.noteFile("the first word of each line is taken for an id; if it is not, name the format text", 1)
		return true
	case len(distinct) == n && (n > 1 && shared == n || 2*idLike > n):
		p.noteFile("read as plain text; if its lines begin with ids, name the format kaldi", 1)
	}
	return false
}

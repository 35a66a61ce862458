package normalize

import (
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/rovertune/rovertune/transcript"
)

// The marks of an alternation in a rule's result. No word holds them: see ruleSet.line.
const (
	openMark  = "\x01"
	nextMark  = "\x02"
	closeMark = "\x03"
)

// A ruleSet is the part of a GLM that applies to one kind of input.
type ruleSet struct {
	rules                    []glmRule
	caseSensitive, copyNoHit bool
	// wordByWord is set for CTM, whose words csrfilt.sh filters one at a time.
	wordByWord bool

	once sync.Once
	trie [256]*trieNode
}

type trieNode struct {
	labels   []byte
	children []*trieNode
	rules    []int // whose left side ends here
}

func (t *trieNode) child(label byte) *trieNode {
	if i := slices.Index(t.labels, label); i >= 0 {
		return t.children[i]
	}
	return nil
}

func (s *ruleSet) index() {
	for i := range s.rules {
		rule := &s.rules[i]
		if !s.caseSensitive {
			rule.from = upperASCII(rule.from)
			rule.left = upperASCII(rule.left)
			rule.right = upperASCII(rule.right)
		}
		if s.trie[rule.from[0]] == nil {
			s.trie[rule.from[0]] = &trieNode{}
		}
		node := s.trie[rule.from[0]]
		for _, label := range []byte(rule.from[1:]) {
			if node.child(label) == nil {
				node.labels, node.children = append(node.labels, label), append(node.children, &trieNode{})
			}
			node = node.child(label)
		}
		node.rules = append(node.rules, i)
	}
}

// match returns the first rule of the file that fits at line[at], or nil.
func (s *ruleSet) match(line string, at int) *glmRule {
	best := len(s.rules)
	for node, end := s.trie[line[at]], at+1; node != nil; node, end = node.child(line[end]), end+1 {
		for _, i := range node.rules {
			if i < best && strings.HasSuffix(line[:at], s.rules[i].left) && strings.HasPrefix(line[end:], s.rules[i].right) {
				best = i
			}
		}
		if end == len(line) {
			break
		}
	}
	if best == len(s.rules) {
		return nil
	}
	return &s.rules[best]
}

// apply filters a run. Rules expect bare words, so tags and punctuation go first if they are to go at all.
func (s *ruleSet) apply(dst *output, words []transcript.Word, written []string, sp speller) {
	s.once.Do(s.index)
	step := len(words)
	if s.wordByWord {
		step = 1
	}
	for i := 0; i < len(words); i += step {
		if written == nil {
			s.filter(dst, words[i:i+step], nil, sp)
		} else {
			s.filter(dst, words[i:i+step], written[i:i+step], sp)
		}
	}
}

// line sets words out as csrfilt.sh does: spaces around each, and inside the
// parentheses of an optional one. ends[i] is the place of the space after word i.
func (s *ruleSet) line(words []transcript.Word, sp speller) (line string, ends []int) {
	text := []byte{' '}
	for _, word := range words {
		inner, optional := cutParentheses(word.Text)
		if !optional {
			inner = word.Text
		}
		if sp.steps != 0 && !isPlain(inner) && !strings.ContainsAny(inner, "[]<>") {
			inner = strings.Join(strings.Fields(sp.clean(inner)), " ")
		}
		if optional {
			inner = "( " + inner + " )"
		}
		for _, c := range []byte(norm.NFC.String(inner)) {
			text = append(text, max(c, ' '))
		}
		ends = append(ends, len(text))
		text = append(text, ' ')
	}
	return string(text), ends
}

func (s *ruleSet) filter(dst *output, words []transcript.Word, written []string, sp speller) {
	line, ends := s.line(words, sp)
	upper := upperASCII(line)
	var result []byte
	// words[done:] are not yet in dst, and begin after line[start].
	done := 0
	start := 0
	hit := false
	for at := 0; at < len(line); {
		if rule := s.match(upper, at); rule != nil {
			result, hit = append(result, rule.to...), true
			at += len(rule.from)
		} else {
			if s.copyNoHit {
				result = append(result, line[at])
			}
			at, hit = at+1, hit || !s.copyNoHit
		}
		// Hand over the words read so far where input and result both lie between words.
		end := done
		for end < len(ends) && ends[end] < at {
			end++
		}
		if at < len(line) && (end == done || ends[end-1] != at-1 || len(result) > 0 && result[len(result)-1] != ' ') {
			continue
		}
		asWritten := ""
		if written != nil {
			asWritten = joinWritten(written[done:end])
		}
		if hit {
			text := string(result)
			if !strings.ContainsFunc(line[start:at], unicode.IsUpper) {
				text = strings.ToLower(text)
			}
			addResult(dst, span(words[done:end]), text, asWritten)
		} else {
			dst.add(words[done], asWritten)
		}
		result = result[:0]
		done = end
		start = at
		hit = false
	}
}

// addResult adds the words and alternations of text in place of whole.
func addResult(dst *output, whole transcript.Word, text, written string) {
	var parts []transcript.Word
	depth, optional := 0, false
	for field := range strings.FieldsSeq(text) {
		word := transcript.Word{Text: field, Start: whole.Start}
		switch {
		case field == "(" || field == ")":
			optional = field == "("
			continue
		case field == openMark:
			word.Text = "{"
			word.Kind = transcript.AltOpen
			depth = depth + 1
		case field == nextMark:
			word.Text, word.Kind = "/", transcript.AltNext
		case field == closeMark:
			word.Text = "}"
			word.Kind = transcript.AltClose
			depth = depth - 1
		case field == "@" && depth > 0:
			word.Kind = transcript.Null
		case optional:
			word.Text = "(" + field + ")"
		}
		parts = append(parts, word)
	}
	// Each branch takes the whole time, in equal shares.
	for from := 0; from < len(parts); {
		to := from
		for to < len(parts) && (parts[to].Kind == transcript.Spoken || parts[to].Kind == transcript.Null) {
			to++
		}
		if to == from {
			dst.fillEmptyBranch(parts[from])
			dst.add(parts[from], "")
			from++
			continue
		}
		for k, p := range parts[from:to] {
			word := nistPart(whole, k, to-from)
			word.Text, word.Kind = p.Text, p.Kind
			if k == 0 {
				dst.add(word, written)
			} else {
				dst.add(word, "")
			}
		}
		from = to
	}
}

// nistPart is part with csrfilt.sh's rounding, which now and then decides a word's segment.
func nistPart(whole transcript.Word, k, n int) transcript.Word {
	if n == 1 {
		return whole
	}
	rounded := func(seconds float64) time.Duration {
		d, _ := time.ParseDuration(strconv.FormatFloat(seconds, 'f', 3, 64) + "s") // a part of a duration is one
		return d
	}
	length := float64(whole.Duration) / 1e9 / float64(n)
	whole.Start, whole.Duration = rounded(float64(whole.Start)/1e9+float64(length*float64(k))), rounded(length)
	return whole
}

func upperASCII(text string) string {
	upper := []byte(text)
	for i, c := range upper {
		if 'a' <= c && c <= 'z' {
			upper[i] = c - 'a' + 'A'
		}
	}
	return string(upper)
}

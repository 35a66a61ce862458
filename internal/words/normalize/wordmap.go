package normalize

import (
	"slices"
	"strings"

	"github.com/rovertune/rovertune/internal/base/textio"
	"github.com/rovertune/rovertune/internal/words/vocab"
	"github.com/rovertune/rovertune/transcript"
)

// A wordMap holds the user's own replacements.
type wordMap struct {
	byFirst map[string][]*mapping
}

// A mapping is a rule of the map, after the other steps have normalized both its sides.
type mapping struct {
	from []string // folded
	to   []string
	line int
}

const maxPhraseWords = 100

func mappedPhrase(_, rest []item) (int, []string) { return firstMatch(rest[0].phrases, rest) }

func firstMatch(phrases []*mapping, rest []item) (int, []string) {
	for _, p := range phrases {
		if len(p.from) <= len(rest) && hasKeys(rest[:len(p.from)], p.from) {
			return len(p.from), p.to
		}
	}
	return 0, nil
}

// load hands a rule file to its reader.
func (n *Normalizer) load(path, encoding string, read func(name string, f *textio.File) error) error {
	f, err := textio.Open(path, textio.Options{Encoding: encoding, Stdin: strings.NewReader("")})
	if err != nil {
		return err
	}
	defer f.Close()
	if err := read(path, f); err != nil {
		return err
	}
	n.warnings = append(n.warnings, f.Warnings()...)
	return nil
}

// readMap reads lines of "from => to". A tab may stand for the arrow, and two
// single words need neither.
func (n *Normalizer) readMap(name string, f *textio.File) error {
	w := newWorker(&Normalizer{speller: n.speller})
	var rules []*mapping
	byText := map[string]*mapping{}
	for line := 1; f.Scan(); line++ {
		text := strings.TrimSpace(f.Line())
		if text == "" || strings.HasPrefix(text, ";;") || text[0] == '#' && (len(text) == 1 || !isDigit(rune(text[1]))) {
			continue
		}
		from, to, ok := cutRule(f.Line())
		if !ok {
			return f.Errorf(`expected "words => other words"`)
		}
		p := &mapping{from: folded(w.phrase(from)), to: w.phrase(to), line: line}
		key := strings.Join(p.from, " ")
		switch other := byText[key]; {
		case max(len(p.from), len(p.to)) > maxPhraseWords:
			return f.Errorf("a phrase may have at most %d words", maxPhraseWords)
		case len(p.from) == 0 && len(p.to) > 0:
			return f.Errorf("the other steps remove %q before the map sees it", strings.TrimSpace(from))
		case other != nil && !slices.Equal(folded(other.to), folded(p.to)):
			return f.Errorf("line %d already maps %q to %q", other.line, key, strings.Join(other.to, " "))
		case other == nil && len(p.from) > 0:
			byText[key] = p
			rules = append(rules, p)
		}
	}
	if err := f.Err(); err != nil {
		return err
	}
	if len(rules) == 0 {
		n.warnings = append(n.warnings, name+": the map has no rules")
	}
	n.phrases = newWordMap(rules, byText)

	w = newWorker(&Normalizer{speller: n.speller, phrases: n.phrases})
	for _, p := range rules {
		if !w.terminates(p) {
			return textio.Errorf(name, p.line, "the rules never finish with %q: they go round in a circle", strings.Join(p.from, " "))
		}
	}
	return nil
}

func newWordMap(rules []*mapping, byText map[string]*mapping) *wordMap {
	m := &wordMap{byFirst: map[string][]*mapping{}}
	for _, p := range rules {
		m.byFirst[p.from[0]] = append(m.byFirst[p.from[0]], p)
		// "york => new york" must leave "new york" alone.
		result := folded(p.to)
		key := strings.Join(result, " ")
		if byText[key] == nil && strings.Contains(" "+key+" ", " "+strings.Join(p.from, " ")+" ") {
			byText[key] = &mapping{from: result, to: result}
			m.byFirst[result[0]] = append(m.byFirst[result[0]], byText[key])
		}
	}
	for _, list := range m.byFirst {
		slices.SortStableFunc(list, func(a, b *mapping) int { return len(b.from) - len(a.from) })
	}
	return m
}

func (w *worker) terminates(p *mapping) bool {
	w.run.items = w.run.items[:0]
	for _, word := range p.from {
		w.run.items = append(w.run.items, item{term: w.term(word)})
	}
	w.run.findPlaces()
	for range maxRounds {
		if !w.rewritePhrases() {
			return true
		}
		if len(w.run.items) > 10*maxPhraseWords {
			break
		}
	}
	return false
}

func cutRule(line string) (from, to string, ok bool) {
	for _, arrow := range []string{"=>", "->"} {
		from, to, ok = strings.Cut(line, arrow)
		if ok {
			return from, to, strings.TrimSpace(from) != "" && !strings.Contains(to, arrow)
		}
	}
	if words := strings.Fields(line); len(words) == 2 {
		return words[0], words[1], true
	}
	from, to, ok = strings.Cut(strings.TrimSpace(line), "\t")
	return from, to, ok && !strings.Contains(strings.TrimSpace(to), "\t")
}

// phrase returns the normalized words of a text.
func (w *worker) phrase(text string) []string {
	var words []transcript.Word
	for field := range strings.FieldsSeq(text) {
		words = append(words, transcript.Word{Text: field})
	}
	var dst output
	w.casing = mixedCase
	w.normalizeRun(&dst, words, nil)
	return texts(dst.words)
}

func folded(words []string) []string {
	keys := make([]string, len(words))
	for i, word := range words {
		keys[i] = vocab.Fold(word)
	}
	return keys
}

package normalize

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rovertune/rovertune/internal/words/vocab"
	"github.com/rovertune/rovertune/transcript"
)

// A term is a normalized word, with what the phrase rules ask about it.
type term struct {
	text    string
	key     string // text, folded
	number  numberWord
	phrases []*mapping // the map's rules that begin with it, the longest first
	starts  starts
	// These are set where the preset is a language.
	cardinal bool
	month    string // its English name
	unit     *unit
	fixed    []*mapping
}

// A token is what the one-token steps make of a string.
type token struct {
	terms    []*term
	optional bool   // the terms go back into parentheses
	money    bool   // an amount that "million" may follow
	closer   string // the bracket that would end a tag begun here
	marks    marks
	mayGroup bool // the language's group is asked here
	// asAcronym and asUnit are the readings that case and neighbours may ask for.
	asAcronym, asUnit *token
	dotted            bool // the acronym is written with dots
	unitNeedsDigits   bool
}

// marks are what the phrase rules may know of a token's written form.
type marks uint8

const (
	capital    marks = 1 << iota // it begins with a capital
	endsInDot                    // or in another mark that ends a sentence
	endsClause                   // a comma or the like follows
	hasCapital
	fromDigits
)

func marksOf(text string) (m marks) {
	first, _ := utf8.DecodeRuneInString(strings.TrimLeftFunc(text, isPunctuation))
	if unicode.IsUpper(first) {
		m |= capital
	}
	if strings.ContainsFunc(text, unicode.IsUpper) {
		m |= hasCapital
	}
	if hasDigit(text) {
		m |= fromDigits
	}
	trail := text[len(strings.TrimRightFunc(text, isPunctuation)):]
	if strings.ContainsAny(trail, ".!?") {
		m |= endsInDot
	}
	if strings.Trim(trail, ".") != "" {
		m |= endsClause
	}
	return m
}

const (
	maxCached    = 1 << 18 // tokens; a corpus may have any number
	maxTagTokens = 8
	maxGroupWord = 8 // bytes, with punctuation
	maxRounds    = 16
)

// A worker holds one goroutine's caches and scratch space.
type worker struct {
	*Normalizer
	tokens      map[string]*token
	terms       map[string]*term
	run         run
	phraseRules []phraseRule
	// recording holds the words that are being normalized, and casing what is known of them.
	recording []transcript.Word
	casing    casing
}

func newWorker(n *Normalizer) *worker {
	w := &worker{Normalizer: n, tokens: map[string]*token{}, terms: map[string]*term{}}
	w.phraseRules = w.listRules()
	w.run.looksAhead = !w.isEnglish()
	return w
}

func (w *worker) term(text string) *term {
	t := w.terms[text]
	if t == nil {
		t = &term{text: text, key: vocab.Fold(text)}
		w.classify(t)
		w.terms[text] = t
	}
	return t
}

// classify notes what the phrase rules ask about a new term.
func (w *worker) classify(t *term) {
	note := func(at starts, is bool) {
		if is {
			t.starts |= at
		}
	}
	if w.isEnglish() {
		t.number = numberWords[t.key]
	}
	if w.phrases != nil {
		t.phrases = w.phrases.byFirst[t.key]
	}
	if l := w.lang; l != nil {
		t.cardinal = l.isCardinal != nil && l.isCardinal(t.key)
		t.month = months[t.key]
		t.fixed = l.phrases[t.key]
		if u, ok := l.units[t.key]; ok {
			t.unit = new(u)
		}
		note(atRuleWord, l.ruleWords[t.key])
	}
	note(atNumber, t.number.class != otherWord || t.cardinal)
	note(atLetter, len(t.key) == 1)
	note(atMapped, t.phrases != nil)
	note(atFixed, t.fixed != nil)
}

func (w *worker) token(text string) *token {
	if t := w.tokens[text]; t != nil {
		return t
	}
	if len(w.tokens) >= maxCached {
		clear(w.tokens)
		clear(w.terms)
	}
	text = strings.Clone(text) // or the cache would keep a whole file alive
	words, optional := w.spell(text)
	t := &token{optional: optional, money: w.steps.has(stepNumbers) && w.isEnglish() && isOpenAmount(text)}
	if w.lang != nil && w.lang.group != nil {
		t.mayGroup = hasDigit(text) || strings.HasSuffix(text, "'") || strings.HasSuffix(text, "’") || len(text) <= maxGroupWord && w.lang.groupWords[bare(text)]
	}
	for _, word := range words {
		t.terms = append(t.terms, w.term(word))
	}
	if w.steps.has(stepTags) {
		t.closer = tagCloser(text)
	}
	if w.corrected() {
		t.marks = marksOf(text)
		if w.isEnglish() && (text == "mm" || !isPlain(text)) {
			w.readAcronym(t, text)
			w.readUnit(t, text)
		}
		if strings.ContainsAny(text, "İ\u0307") || strings.Contains(text, "-") && hyphenatedUnit.MatchString(text) {
			w.departed.Store(true)
		}
	}
	w.tokens[text] = t
	return t
}

func (w *worker) normalize(r *transcript.Recording, isReference, keepWritten bool) {
	w.recording, w.casing = r.Words, casingUnknown
	w.applySteps(r, isReference, keepWritten)
	w.recording = nil
	r.NBest = slices.Clone(r.NBest) // copies of r share the list
	for i := range r.NBest {
		entry := transcript.Recording{ID: r.ID, Channel: r.Channel, Words: slices.Clone(r.NBest[i].Words)}
		w.normalize(&entry, isReference, false)
		r.NBest[i].Words = nil
		for _, word := range transcript.FirstBranches(entry.Words) {
			r.NBest[i].Words = append(r.NBest[i].Words, word)
		}
	}
}

// applySteps expects w.casing to be set.
func (w *worker) applySteps(r *transcript.Recording, isReference, keepWritten bool) {
	if keepWritten && r.Written == nil {
		r.Written = make([]string, len(r.Words))
		for i, word := range r.Words {
			r.Written[i] = word.Text
		}
	}
	if w.glm != nil {
		rules := w.glm.rulesFor(r, isReference)
		eachRun(r, func(dst *output, words []transcript.Word, written []string) {
			rules.apply(dst, words, written, w.speller)
		})
	}
	if w.steps != 0 || w.phrases != nil {
		eachRun(r, w.normalizeRun)
	}
}

func (w *worker) normalizeRun(dst *output, words []transcript.Word, written []string) {
	w.run.items = w.run.items[:0]
	for i := 0; i < len(words); {
		i = w.readTokens(words, written, i)
		keep := 0
		if i < len(words) {
			keep = keptWords
		}
		w.flush(dst, keep)
	}
}

// flush applies the phrase rules, and moves all but the last keep words to dst.
func (w *worker) flush(dst *output, keep int) {
	w.run.findPlaces()
	// One rule's result may be what another looks for.
	for range maxRounds {
		if !w.rewritePhrases() {
			break
		}
	}
	done := len(w.run.items) - keep
	for i := range done {
		it := &w.run.items[i]
		word := it.Word
		word.Text = it.text
		if it.optional {
			word.Text = "(" + it.text + ")"
		}
		dst.add(word, it.written)
	}
	w.run.items = slices.Delete(w.run.items, 0, done)
}

func (w *worker) rewritePhrases() (changed bool) {
	for _, r := range w.phraseRules {
		changed = w.rewrite(r.match, r.at) || changed
	}
	return changed
}

// listRules returns the rules that look at phrases, in the order in which they apply.
func (w *worker) listRules() (rules []phraseRule) {
	add := func(on bool, r rule, at starts) {
		if on {
			rules = append(rules, phraseRule{r, at})
		}
	}
	numbers := w.isEnglish() && w.steps.has(stepNumbers)
	abbreviations := w.isEnglish() && w.steps.has(stepAbbreviations)
	add(numbers, spokenNumber, atNumber)
	if l := w.lang; l != nil {
		for _, r := range l.rules {
			add(w.steps.has(r.step), r.rule, atNumber|atRuleWord|beforeRuleWord)
		}
		add(w.steps.has(stepAbbreviations) && l.units != nil, l.countedUnit, atNumber|atRuleWord)
		add(w.steps.has(stepSpelling), fixedPhrase, atFixed)
	} else {
		add(numbers && w.corrected(), w.noting(unitAfterOne, noRule), atNumber)
	}
	add(abbreviations && w.corrected(), w.noting(w.spelledAcronym, w.spelledLetters), atLetter)
	add(abbreviations && !w.corrected(), w.spelledLetters, atLetter)
	add(w.phrases != nil, mappedPhrase, atMapped)
	return rules
}

// readTokens adds to w.run the words that the one-token steps give, from
// words[from] to a place where the run can be cut. It returns that place.
func (w *worker) readTokens(words []transcript.Word, written []string, from int) int {
	groups := w.lang != nil && w.lang.group != nil
	for i := from; i < len(words); {
		// A phrase of the user's map may be of any length.
		if len(w.run.items) >= batchWords && w.phrases == nil && w.run.canCut(written != nil) {
			return i
		}
		t, end := w.token(words[i].Text), i+1
		if t.closer != "" {
			if n := tagLength(words[i:], t.closer); n > 0 {
				i += n
				continue
			}
		}
		if groups && (t.mayGroup || end < len(words) && mayAttach(words[end].Text)) {
			if length, text := w.lang.group(w.speller, words[:i], words[i:]); length > 0 {
				t, end = w.groupToken(text), i+length
			}
		}
		isUnit := t.asUnit != nil && i > 0 && w.countsUnit(words[i-1].Text, t)
		switch {
		case t.money:
			t, end = w.wholeAmount(words, i)
		case isUnit:
			t = t.asUnit
			w.departed.Store(true)
		case t.asAcronym != nil && w.meansAcronym(t):
			t = t.asAcronym
			w.departed.Store(true)
		}
		asWritten := ""
		if written != nil {
			asWritten = joinWritten(written[i:end])
		}
		if isUnit && w.run.addToLastToken(asWritten) {
			asWritten = ""
		}
		if len(t.terms) == 0 {
			w.run.keepPunctuation(asWritten)
		}
		whole := span(words[i:end])
		for k, term := range t.terms {
			it := item{Word: part(whole, k, len(t.terms)), term: term, optional: t.optional, written: asWritten}
			it.marks = t.marks & (hasCapital | fromDigits)
			if k == 0 {
				it.marks |= t.marks & capital
			}
			if k == len(t.terms)-1 {
				it.marks |= t.marks &^ capital
			}
			w.run.items = append(w.run.items, it)
			asWritten = ""
		}
		i = end
	}
	return len(words)
}

// groupToken returns the words of what a group stands for, which may have spaces in it.
func (w *worker) groupToken(text string) *token {
	group := &token{marks: marksOf(text)}
	for field := range strings.FieldsSeq(text) {
		group.terms = append(group.terms, w.token(field).terms...)
	}
	return group
}

// tagLength returns how many tokens a tag such as "[door slams]" takes up, or 0.
func tagLength(words []transcript.Word, closer string) int {
	for i := 1; i < min(len(words), maxTagTokens); i++ {
		if strings.Contains(words[i].Text, closer) {
			return i + 1
		}
	}
	return 0
}

// wholeAmount reads "$1.5 million", "$ 5" or "$5 dollars" at words[i] as one token,
// because the currency is spoken last and once.
func (w *worker) wholeAmount(words []transcript.Word, i int) (t *token, end int) {
	amount, end := words[i].Text, i+1
	if _, bare := currencies[amount]; bare {
		if end == len(words) || words[end].Text == "" || !isDigit(rune(words[end].Text[0])) {
			return w.token(amount), end
		}
		amount, end = amount+words[end].Text, end+1
	}
	t = w.token(amount)
	if !t.money {
		return t, end
	}
	next := func() *term {
		if end < len(words) {
			if t := w.token(words[end].Text); len(t.terms) == 1 && !t.optional {
				return t.terms[0]
			}
		}
		return &term{}
	}
	if scale := next(); scale.number.class == scaleWord {
		t, end = w.token(amount+scale.key), end+1
	} else if w.corrected() && end < len(words) && isScaleLetters(words[end].Text) {
		t, end = w.token(amount+words[end].Text), end+1
		w.departed.Store(true)
	}
	if unit := next(); len(t.terms) > 0 && unit.number.class == currencyWord &&
		strings.TrimSuffix(unit.key, "s") == strings.TrimSuffix(t.terms[len(t.terms)-1].key, "s") {
		end++
	}
	return t, end
}

// isScaleLetters tells whether a token after an amount of money is short for "million" or the like.
func isScaleLetters(text string) bool {
	return slices.Contains([]string{"K", "k", "M", "m", "MM", "mm", "mn", "B", "bn", "BN", "tn"}, strings.TrimRightFunc(text, isPunctuation))
}

package written

import (
	"slices"
	"strings"
	"unicode"

	"github.com/rovertune/rovertune/transcript"
)

// A token is a word as a system wrote it, or a phrase that was normalized as one.
type token struct {
	// lead and trail are the punctuation around core.
	lead, core, trail string
	// from and to bound its normalized words. They are equal if it was dropped.
	from, to int
	// original is its index in the words as they were read, or -1.
	original int
	// joined is set if no space stands before it.
	joined bool
	// abbreviated is set if core ends in a dot, which may end a sentence as well.
	abbreviated bool
	hesitation  bool
	// after is the strongest mark since the word before, and start is set if a sentence begins here.
	after mark
	start bool
	// unpunctuated is set in a long stretch without any mark.
	unpunctuated bool
}

func (t *token) dropped() bool { return t.from == t.to }

// A text is one system's recording as it was written.
type text struct {
	*transcript.Recording
	tokens []token
	// tokenOf has an entry for each normalized word.
	tokenOf []int32
}

// read cuts a normalized recording into its tokens, with those that normalization dropped.
func (w *Writer) read(r *transcript.Recording) *text {
	fields, ok := withDropped(r)
	if !ok {
		fields = keptOnly(r)
	}
	t := &text{Recording: r, tokens: make([]token, 0, len(fields)), tokenOf: make([]int32, len(r.Words))}
	cutter := cutter{text: t}
	for i, field := range fields {
		cutter.add(field, fields[i+1:])
	}
	cutter.finish()
	for i := range t.tokens {
		tok := &t.tokens[i]
		tok.hesitation = tok.dropped() && !strings.ContainsAny(tok.lead, "[(") && w.Normalizer.IsHesitation(tok.core)
		for k := tok.from; k < tok.to; k++ {
			t.tokenOf[k] = int32(i)
		}
		if strings.HasPrefix(tok.trail, ".") && markOf(tok.trail) != ellipsis && w.isAbbreviation(t, i) {
			tok.core += "."
			tok.trail = tok.trail[1:]
			tok.abbreviated = true
		}
		if tok.trail == "-" && i+1 < len(t.tokens) && slices.Contains(conjunctions, t.tokens[i+1].core) {
			tok.core += "-"
			tok.trail = ""
		}
	}
	t.findSentences()
	return t
}

// keptOnly returns the tokens that have normalized words, with their punctuation still in the core.
func keptOnly(r *transcript.Recording) []token {
	fields := make([]token, 0, len(r.Words))
	for i, word := range r.Words {
		spelling := word.Text
		if r.Written != nil {
			spelling = r.Written[i]
		}
		if last := len(fields) - 1; spelling == "" && last >= 0 {
			fields[last].to++
			continue
		}
		if spelling == "" {
			spelling = word.Text
		}
		fields = append(fields, token{core: spelling, from: i, to: i + 1, original: -1})
	}
	return fields
}

// withDropped is keptOnly with the tokens of r.Original that left no word. It
// fails if the written forms are not found there in order.
func withDropped(r *transcript.Recording) (fields []token, ok bool) {
	if r.Original == nil || r.Written == nil && len(r.Words) > 0 {
		return nil, false
	}
	all := make([]token, 0, len(r.Original.Words))
	for i, word := range transcript.FirstBranches(r.Original.Words) {
		if r.Original.Written != nil {
			word.Text = r.Original.Written[i]
		}
		for field := range strings.FieldsSeq(word.Text) {
			all = append(all, token{core: field, original: i})
		}
	}
	fields = make([]token, 0, len(all))
	drop := func(n, at int) {
		for _, field := range all[:n] {
			field.from, field.to = at, at
			fields = append(fields, field)
		}
		all = all[n:]
	}
	for _, kept := range keptOnly(r) {
		from, to := -1, 0
		for field := range strings.FieldsSeq(kept.core) {
			found := find(all[to:], field)
			if found < 0 {
				return nil, false
			}
			if from < 0 {
				from = found
			}
			to += found + 1
		}
		if from < 0 {
			return nil, false
		}
		drop(from, kept.from)
		kept.core, kept.original = all[0].core, all[0].original
		for _, field := range all[1 : to-from] {
			kept.core += " " + field.core
		}
		fields = append(fields, kept)
		all = all[to-from:]
	}
	drop(len(all), len(r.Words))
	return fields, true
}

// find returns the index of a written form among fields. Normalization may have
// added to it the marks that stood alone after it.
func find(fields []token, form string) int {
	return slices.IndexFunc(fields, func(f token) bool {
		rest, ok := strings.CutPrefix(form, f.core)
		return ok && isOnlyPunctuation(rest)
	})
}

// conjunctions follow a hyphen that is part of a word, as in "Wolfs- oder Hunderudel".
var conjunctions = strings.Fields("und oder bzw sowie en och eller ja")

// titles are abbreviations that a capital follows within a sentence.
var titles = strings.Fields("Mr Mrs Ms Dr Dra Prof St Mt Sr Sra Srta Hr Fr Nr Mme Mlle Sig vs bzw ca")

// isAbbreviation tells whether the dot after token i is part of its spelling.
func (w *Writer) isAbbreviation(t *text, i int) bool {
	tok := &t.tokens[i]
	switch core := tok.core; {
	case tok.dropped():
		return false
	case slices.Contains(titles, core), len(tok.trail) > 1 && markOf(tok.trail[1:]) != noMark:
		return true
	case hasDigit(core):
		// The ordinals of German, as in "3. Mai", are no cardinals.
		isDay := len(core) <= 2 && !strings.ContainsFunc(core, unicode.IsLetter)
		return isDay && !w.Normalizer.IsNumberWord(t.Words[tok.to-1].Text) && i+1 < len(t.tokens)
	default:
		letters := core[strings.LastIndexAny(core, ". ")+1:]
		return len(letters) == 1 && strings.Contains(core, ".")
	}
}

// longestSentence is more words than people write without any mark.
const longestSentence = 60

func (t *text) findSentences() {
	from := 0
	for i := range t.tokens {
		tok := &t.tokens[i]
		tok.start = i == 0
		if i > 0 {
			before := &t.tokens[i-1]
			tok.after = markOf(before.trail)
			if before.dropped() && !before.hesitation {
				tok.after = max(tok.after, before.after)
				tok.start = before.start
			}
			tok.start = tok.start || tok.after.endsSentence()
		}
		marked := markOf(tok.trail) != noMark
		if !marked && i < len(t.tokens)-1 {
			continue
		}
		if i-from >= longestSentence || from == 0 && !marked && !tok.abbreviated {
			for k := from; k <= i; k++ {
				t.tokens[k].unpunctuated = k < i || !marked
			}
		}
		from = i + 1
	}
}

// spelling returns tokens as they stood.
func spelling(tokens []token) string {
	var b strings.Builder
	for i := range tokens {
		if i > 0 && !tokens[i].joined {
			b.WriteByte(' ')
		}
		b.WriteString(tokens[i].lead)
		b.WriteString(tokens[i].core)
		b.WriteString(tokens[i].trail)
	}
	return b.String()
}

package written

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// setCase votes on each word's case, among the systems whose capital there is not
// owed to a mark of their own. Then it begins each sentence with a capital.
func (d *draft) setCase() {
	if !slices.ContainsFunc(d.voters, func(v *voter) bool { return v.letterCase }) {
		return
	}
	inner := d.innerForms()
	dotted := slices.ContainsFunc(d.pieces, func(p piece) bool { return strings.ContainsAny(p.core, "ıİ") })
	start, after := true, noMark
	for i := range d.pieces {
		p := &d.pieces[i]
		p.start, p.after = start, after
		if p.origin != nil && !p.hesitation {
			after = max(after, markOf(p.trail))
			start = start || after.endsSentence()
			continue
		}
		after = markOf(p.trail)
		start = after.endsSentence()
		switch {
		case p.origin != nil && p.agreed, p.origin == nil && d.agreeOnCase(p):
			continue
		case p.origin != nil:
			p.core = uncapitalize(p.core)
		default:
			p.core = d.chooseCase(p, inner)
		}
		if p.start {
			p.core = capitalize(p.core, dotted)
		}
	}
}

// agreeOnCase tells whether all systems spell p just so, and in the same place in a sentence.
func (d *draft) agreeOnCase(p *piece) bool {
	return !slices.ContainsFunc(d.voters, func(v *voter) bool {
		t := d.tokenAt(v, p.from)
		return t == nil || t.core != p.core || t.start != p.start || t.after != p.after
	})
}

// tellsCase tells whether a token has the case that it would have in p's place,
// if no sentence began there.
func tellsCase(t *token, p *piece) bool {
	return !unicode.IsUpper(firstRune(t.core)) || !t.start && (t.after <= comma || t.after == p.after) && (t.lead == "" || p.lead != "")
}

func (d *draft) chooseCase(p *piece, inner map[string]form) string {
	lower := strings.ToLower(p.core)
	if lower == p.core && strings.ToUpper(lower) == lower {
		return p.core
	}
	b := d.open(casePart, p.from)
	for _, v := range d.voters {
		t := d.tokenAt(v, p.from)
		if t == nil || !v.letterCase || strings.ToLower(t.core) != lower {
			continue
		}
		switch {
		case t.unpunctuated && !hasUpper(t.core):
			b.cast(vote{voter: v, choice: t.core, weight: float64(v.weight * noSay)})
		case tellsCase(t, p) && t.core != lower:
			b.cast(vote{voter: v, choice: t.core, weight: float64(v.weight * 1.2)}) // systems miss more names than they invent
		case tellsCase(t, p):
			b.cast(vote{voter: v, choice: t.core, weight: v.weight})
		default:
			b.cast(vote{voter: v, choice: innerForm(t.core, inner), weight: float64(v.weight * 2 * noSay), unsure: true})
		}
	}
	if len(b.votes) == 0 {
		if f, ok := inner[lower]; ok {
			return f.core
		}
		if d.replacesName(p) {
			return capitalize(lower, false)
		}
		return lower
	}
	if r := d.reference; r != nil && r.letterCase {
		if t := d.tokenAt(r, p.from); t != nil && tellsCase(t, p) {
			b.expect(t.core)
		}
	}
	chosen := d.decide(b, nil).choice
	if isFirstPerson(lower) && inner["i"].core != "i" {
		return capitalize(chosen, false)
	}
	return chosen
}

// replacesName tells whether p is a word that no system has, as a learned rewrite
// gives, where one has a word with a capital inside a sentence.
func (d *draft) replacesName(p *piece) bool {
	if slices.ContainsFunc(d.voters, func(v *voter) bool { return d.has(v, p.from) }) {
		return false
	}
	return slices.ContainsFunc(d.voters, func(v *voter) bool {
		if v.at[p.from] < 0 {
			return false
		}
		t := &v.tokens[v.tokenOf[v.at[p.from]]]
		lower := strings.ToLower(t.core)
		return !t.start && unicode.IsUpper(firstRune(t.core)) && lower != "i" && !isFirstPerson(lower)
	})
}

// isFirstPerson knows the contractions of English. Other languages have a word "i".
func isFirstPerson(lower string) bool {
	return strings.HasPrefix(lower, "i'") || strings.HasPrefix(lower, "i’")
}

// A form is the commonest case of a word inside sentences.
type form struct {
	core string
	// lead is the count of Boyer and Moore's majority vote.
	lead int
}

// innerForms lists the recording's words by their lower case.
func (d *draft) innerForms() map[string]form {
	forms := map[string]form{}
	for _, v := range d.voters {
		for i := 0; v.letterCase && i < len(v.tokens); i++ {
			t := &v.tokens[i]
			if t.start || t.after > comma || t.lead != "" || t.unpunctuated && !hasUpper(t.core) {
				continue
			}
			lower := strings.ToLower(t.core)
			f := forms[lower]
			switch {
			case f.lead == 0:
				f = form{t.core, 1}
			case f.core == t.core:
				f.lead++
			default:
				f.lead--
			}
			forms[lower] = f
		}
	}
	return forms
}

// innerForm guesses how a word that began a sentence is written elsewhere.
func innerForm(core string, inner map[string]form) string {
	if f, ok := inner[strings.ToLower(core)]; ok {
		return f.core
	}
	return uncapitalize(core)
}

// uncapitalize leaves "NASA", "McKay" and "I" alone.
func uncapitalize(core string) string {
	first, size := utf8.DecodeRuneInString(core)
	if !unicode.IsUpper(first) || hasUpper(core[size:]) || core == "I" || isFirstPerson(strings.ToLower(core)) {
		return core
	}
	return string(unicode.ToLower(first)) + core[size:]
}

// capitalize leaves "iPhone" alone. Dotted is set for Turkish, whose "i" keeps its dot.
func capitalize(core string, dotted bool) string {
	first, size := utf8.DecodeRuneInString(core)
	if !unicode.IsLower(first) || unicode.IsUpper(firstRune(core[size:])) {
		return core
	}
	if dotted {
		return string(unicode.TurkishCase.ToTitle(first)) + core[size:]
	}
	return string(unicode.ToTitle(first)) + core[size:]
}

// Package style tells how a transcript writes its words, and from that which
// unit and normalization suit it.
package style

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/rovertune/rovertune/internal/words/normalize"
	"github.com/rovertune/rovertune/internal/words/vocab"
	"github.com/rovertune/rovertune/transcript"
)

// A Style counts how a file writes its words.
type Style struct {
	tokens int
	// These count tokens.
	english, digits, lowered, capitalized, punctuated, tags, hyphenated, fragments, optional int
	// These count letters. Unspaced are those of scripts that do not part words by spaces.
	letters, latin, unspaced int
}

// commonEnglish holds frequent words that are no frequent words of other languages.
var commonEnglish = func() map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(`the and of to that you it with this for are have from they be at our there not but would were what
		your it's i'm don't about which one two three four five seven eight nine twenty thirty hundred thousand percent dollars`) {
		set[word] = true
	}
	return set
}()

// Of looks at all of t's words.
func Of(t *transcript.Transcript) Style { return sampleStyle(t, 1) }

// sampleStyle looks at one word in every so many.
func sampleStyle(t *transcript.Transcript, every int) (s Style) {
	counts, i := map[string]int{}, 0
	for _, r := range t.Recordings {
		for i -= len(r.Words); i < 0; i += every {
			if word := &r.Words[len(r.Words)+i]; word.Kind == transcript.Spoken && word.Text != "" {
				counts[word.Text]++
			}
		}
	}
	for text, n := range counts {
		s.add(text, n)
	}
	return s
}

func (s *Style) add(text string, n int) {
	count := func(field *int, is bool) {
		if is {
			*field += n
		}
	}
	s.tokens += n
	first, last := text[0], text[len(text)-1]
	if first == '<' && last == '>' || first == '[' && last == ']' || strings.HasPrefix(text, "++") {
		s.tags += n
		return
	}
	count(&s.english, commonEnglish[strings.ToLower(strings.TrimFunc(text, unicode.IsPunct))])
	count(&s.digits, strings.ContainsAny(text, "0123456789") && last != ')')
	count(&s.lowered, strings.ContainsFunc(text, unicode.IsLower))
	count(&s.capitalized, strings.ContainsFunc(text, unicode.IsUpper))
	count(&s.punctuated, vocab.IsPunctuated(text))
	count(&s.hyphenated, strings.Contains(strings.Trim(text, "()-"), "-"))
	count(&s.fragments, len(text) > 1 && last == '-')
	count(&s.optional, first == '(' && last == ')')
	for _, r := range text {
		count(&s.letters, unicode.IsLetter(r))
		count(&s.latin, unicode.Is(unicode.Latin, r))
		count(&s.unspaced, vocab.IsUnspaced(r))
	}
}

// Unit returns the unit to count in.
func (s Style) Unit() string {
	switch {
	case 3*s.unspaced <= s.letters:
		return "word"
	case s.latin > 0:
		return "mixed"
	}
	return "char"
}

// Tokens is the number of words.
func (s Style) Tokens() int { return s.tokens }

// HasFragments tells whether more than a few words end in a hyphen.
func (s Style) HasFragments() bool { return s.often(s.fragments) }

// HasOptional tells whether more than a few words stand in parentheses.
func (s Style) HasOptional() bool { return s.often(s.optional) }

// often tells whether a count is more than a few strays.
func (s Style) often(count int) bool { return count > 0 && 1000*count >= s.tokens }

// sample looks at about a thousand words.
func sample(t *transcript.Transcript) Style {
	words := 0
	for _, r := range t.Recordings {
		words += len(r.Words)
	}
	return sampleStyle(t, words/1000+1)
}

// BetterUnit returns the unit to count in if whole phrases of ref would pass for
// words, as in Chinese that nobody has parted by spaces.
func BetterUnit(ref *transcript.Transcript) (unit string, found bool) {
	s := sample(ref)
	return s.Unit(), s.Unit() != "word" && s.unspaced > 3*s.tokens
}

// Mismatch returns a warning if a hypothesis plainly writes its words otherwise
// than the reference does, so that its errors would mostly be of spelling.
func Mismatch(ref *transcript.Transcript, hyps ...*transcript.Transcript) (warning string, found bool) {
	theirs := sample(ref)
	for _, hyp := range hyps {
		ours := sample(hyp)
		for _, habit := range []struct {
			name         string
			ours, theirs int
		}{{"punctuation", ours.punctuated, theirs.punctuated}, {"numbers in digits", ours.digits, theirs.digits}} {
			with := hyp.Path
			without := ref.Path
			count := habit.ours
			tokens := ours.tokens
			if habit.ours == 0 {
				with, without = without, with
				count = habit.theirs
				tokens = theirs.tokens
			}
			if min(habit.ours, habit.theirs) == 0 && min(ours.tokens, theirs.tokens) > 0 && count >= 5 && 100*count >= tokens {
				return fmt.Sprintf("%s has %s and %s has none, so words that sound alike count as errors", with, habit.name, without), true
			}
		}
	}
	return "", false
}

// Normalization asks for no more than the files need, so that clean files
// keep sclite's counts. The first style is the reference's.
func Normalization(styles []Style) (c normalize.Config, reasons []string) {
	styles = slices.DeleteFunc(styles, func(s Style) bool { return s.tokens == 0 })
	some := func(count func(Style) int) bool {
		return slices.ContainsFunc(styles, func(s Style) bool { return s.often(count(s)) })
	}
	differ := func(count func(Style) int) bool {
		return some(count) && slices.ContainsFunc(styles, func(s Style) bool { return count(s) == 0 })
	}
	note := func(found bool, reason string) bool {
		if found {
			reasons = append(reasons, reason)
		}
		return found
	}
	english := slices.ContainsFunc(styles, func(s Style) bool { return 10*s.english >= s.tokens }) && styles[0].Unit() == "word"
	digits := note(english && some(func(s Style) int { return s.digits }), "numbers in digits")
	punctuation := note(some(func(s Style) int { return s.punctuated }), "punctuation")
	letterCase := note(differ(func(s Style) int { return s.capitalized }) || differ(func(s Style) int { return s.lowered }) && styles[0].Unit() == "word", "different case")
	tags := note(some(func(s Style) int { return s.tags }), "tags such as <unk>")
	hyphens := note(differ(func(s Style) int { return s.hyphenated }), "hyphens in some files only")
	onlyIf := func(needed bool) *bool {
		if needed {
			return &needed
		}
		return nil
	}
	switch {
	case english && (digits || punctuation):
		c.Preset = "english"
	case punctuation:
		c.Preset = "basic"
	default:
		c.Case = onlyIf(letterCase)
		c.Tags = onlyIf(tags)
		c.Hyphens = onlyIf(hyphens)
	}
	return c, reasons
}

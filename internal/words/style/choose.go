package style

import (
	"cmp"
	"slices"

	"github.com/rovertune/rovertune/internal/words/normalize"
	"github.com/rovertune/rovertune/transcript"
)

// A Choice is how a set of transcripts is best compared.
type Choice struct {
	// Language is a tag such as "en", or "" if it cannot be told.
	Language string
	// Unit is "word", "char" or "mixed".
	Unit      string
	Normalize normalize.Config
	// Reasons name what was found that needs normalizing.
	Reasons []string
}

// chooseWords is about how many of a file's words Choose looks at.
const chooseWords = 50_000

// Choose tells the language of transcripts as they were written, and the unit
// and normalization that suit them. Ref and any of hyps may be nil. Without a
// reference most of the systems decide. It asks for no more than the files
// need, so that clean files keep sclite's counts.
func Choose(ref *transcript.Transcript, hyps ...*transcript.Transcript) Choice {
	var styles []Style
	var languages, units []string
	for _, t := range append([]*transcript.Transcript{ref}, hyps...) {
		if t == nil {
			continue
		}
		s := sampleOf(t, chooseWords)
		if s.tokens == 0 {
			continue
		}
		styles = append(styles, s)
		languages, units = append(languages, s.Language()), append(units, s.Unit())
	}
	if len(styles) == 0 {
		return Choice{Unit: "word"}
	}
	c := Choice{Language: commonest(languages), Unit: commonest(units)}
	if ref != nil {
		c.Language, c.Unit = cmp.Or(languages[0], c.Language), units[0]
	}
	c.chooseNormalization(styles)
	return c
}

// commonest returns the first of the values that occur most often, leaving out "".
func commonest(values []string) (best string) {
	counts := map[string]int{}
	for _, value := range values {
		counts[value]++
	}
	for _, value := range values {
		if value != "" && (best == "" || counts[value] > counts[best]) {
			best = value
		}
	}
	return best
}

func (c *Choice) chooseNormalization(styles []Style) {
	some := func(count func(Style) int) bool {
		return slices.ContainsFunc(styles, func(s Style) bool { return s.often(count(s)) })
	}
	differ := func(count func(Style) int) bool {
		return some(count) && slices.ContainsFunc(styles, func(s Style) bool { return count(s) == 0 })
	}
	note := func(found bool, reason string) bool {
		if found {
			c.Reasons = append(c.Reasons, reason)
		}
		return found
	}
	known := c.Language != ""
	digits := note(known && some(func(s Style) int { return s.digits }) && normalize.HasNumbers(c.Language), "numbers in digits")
	punctuation := note(some(func(s Style) int { return s.punctuated }), "punctuation")
	marks := note(known && some(func(s Style) int { return s.optionalMarks }), "vowel marks or joiners")
	letterCase := note(differ(func(s Style) int { return s.capitalized }) || differ(func(s Style) int { return s.lowered }) && c.Unit == "word", "different case")
	tags := note(some(func(s Style) int { return s.tags }), "tags such as <unk>")
	hyphens := note(differ(func(s Style) int { return s.hyphenated }), "hyphens in some files only")
	onlyIf := func(needed bool) *bool {
		if needed {
			return &needed
		}
		return nil
	}
	switch {
	case digits || marks || known && punctuation || letterCase && (c.Language == "tr" || c.Language == "az"):
		c.Normalize.Preset = c.Language
	case punctuation:
		c.Normalize.Preset = "basic"
	default:
		c.Normalize.Case = onlyIf(letterCase)
		c.Normalize.Tags = onlyIf(tags)
		c.Normalize.Hyphens = onlyIf(hyphens)
	}
}

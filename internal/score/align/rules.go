package align

import (
	"strings"

	"github.com/rovertune/rovertune/internal/words/vocab"
	"github.com/rovertune/rovertune/transcript"
)

// Rules say which spellings have a meaning of their own.
type Rules struct {
	// Words spells the IDs. With Optional it must hold the reference's optional
	// words without their parentheses too.
	Words *vocab.Vocabulary
	// Fragments and Optional are sclite's -F and -D.
	Fragments, Optional bool
}

// Plain tells whether a text has no alternation and no word with a meaning of its own.
func (r *Rules) Plain(t Text) bool {
	for _, kind := range t.Kinds {
		if kind != transcript.Spoken {
			return false
		}
	}
	if !r.Fragments && !r.Optional {
		return true
	}
	for _, id := range t.IDs {
		if _, optional, fragment := r.read(id); optional || fragment {
			return false
		}
	}
	return true
}

// read returns the spelling by which a word is compared, and what the word is.
func (r *Rules) read(id vocab.ID) (word string, optional, fragment bool) {
	word = r.Words.Word(id)
	if r.Optional {
		word, optional = CutParentheses(word)
	}
	// sclite looks inside parentheses for a last hyphen, but not for a first.
	return word, optional, r.Fragments && (strings.HasSuffix(word, "-") || !optional && strings.HasPrefix(word, "-"))
}

// CutParentheses returns "uh" and true for "(uh)", and any other word as it is.
func CutParentheses(word string) (bare string, optional bool) {
	if len(word) < 2 || word[0] != '(' || word[len(word)-1] != ')' {
		return word, false
	}
	return word[1 : len(word)-1], true
}

func isFragment(word string) bool {
	return len(word) > 1 && (word[0] == '-' || word[len(word)-1] == '-')
}

// fragmentMatches compares two words of which one or both have a hyphen at an end. As in
// sclite, the reference's fragment is the one that counts.
func fragmentMatches(ref, hyp string) bool {
	part, whole := ref, hyp
	if !isFragment(ref) {
		part, whole = hyp, ref
	}
	if !isFragment(part) {
		return ref == hyp
	}
	if part[0] == '-' {
		return strings.HasSuffix(whole, part[1:])
	}
	return strings.HasPrefix(whole, part[:len(part)-1])
}

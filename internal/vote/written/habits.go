package written

import (
	"strings"
	"unicode"

	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/internal/words/normalize"
	"github.com/rovertune/rovertune/transcript"
)

// Habits count how a system writes. They are all that the vote needs to know of
// the input as a whole, and can be gathered a recording at a time.
type Habits struct {
	// Each counts tokens.
	tokens, commas, stops, upper, lower, digits, hyphens, hesitations int
}

// HabitsOf counts how each of data's systems writes.
func HabitsOf(data *method.Data) []Habits {
	habits := make([]Habits, len(data.Systems))
	for _, row := range data.Recordings {
		for system, hyp := range row.Hyps {
			habits[system].Add(hyp, data.Normalizer)
		}
	}
	return habits
}

// Add counts a recording, which n has normalized. It may be nil.
func (h *Habits) Add(r *transcript.Recording, n *normalize.Normalizer) {
	if r == nil {
		return
	}
	if r.Original != nil {
		r = r.Original
	}
	for i, word := range r.Words {
		if r.Written != nil {
			word.Text = r.Written[i]
		}
		h.add(word.Text, n)
	}
}

func (h *Habits) add(text string, n *normalize.Normalizer) {
	if strings.ContainsAny(text, "[<") {
		return
	}
	h.tokens++
	if hasUpper(text) {
		h.upper++
	}
	if strings.ContainsFunc(text, unicode.IsLower) {
		h.lower++
	}
	if hasDigit(text) {
		h.digits++
	}
	if i := strings.IndexByte(text, '-'); i > 0 && i < len(text)-1 {
		h.hyphens++
	}
	const longestHesitation = len("%hesitation")
	if len(text) <= longestHesitation && n.IsHesitation(text) {
		h.hesitations++
	}
	if !isUnspaced(firstRune(text)) {
		text = text[len(strings.TrimRightFunc(text, isPunctuation)):]
	}
	for _, r := range text {
		switch m := markOfRune(r); {
		case m == comma:
			h.commas++
		case m.endsSentence():
			h.stops++
		}
	}
}

// rights say what a system has a vote on.
type rights struct{ marks, commas, letterCase, spelling, digits, hyphens, hesitations bool }

// rightsOf leaves a system out of what it does far less often than the one that does it most.
func rightsOf(habits []Habits) []rights {
	// does is false for a count that is too low to be chance.
	does := func(h Habits, count func(Habits) int, share int) bool {
		for _, other := range habits {
			if share*count(h)*other.tokens < count(other)*h.tokens {
				return false
			}
		}
		return count(h) > 0
	}
	all := make([]rights, len(habits))
	for i, h := range habits {
		r := &all[i]
		r.marks = does(h, func(h Habits) int { return h.commas + h.stops }, 8)
		const fewSentences = 20
		r.commas = r.marks && (h.stops < fewSentences || does(h, func(h Habits) int { return h.commas }, 20))
		r.letterCase = h.lower > 0 && does(h, func(h Habits) int { return min(h.upper, h.lower) }, 20)
		r.spelling = r.marks || r.letterCase || h.digits > 0
		// A short text may have no digit or hyphen by chance.
		const short = 1000
		r.digits = h.tokens < short || does(h, func(h Habits) int { return h.digits }, 20)
		r.hyphens = h.tokens < short || does(h, func(h Habits) int { return h.hyphens }, 20)
		r.hesitations = does(h, func(h Habits) int { return h.hesitations }, 4)
	}
	return all
}

package score

import (
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/rovertune/rovertune/internal/score/align"
	"github.com/rovertune/rovertune/transcript"
)

// Units are what can be counted. The first is the default.
var Units = []string{"word", "char", "mixed", Spaced}

// CheckUnit returns an error unless unit is one that can be counted.
func CheckUnit(unit string) error {
	if unit != "" && !slices.Contains(Units, unit) {
		return fmt.Errorf("unknown unit %q: use word, char, mixed or spaced", unit)
	}
	return nil
}

// SplitUnits replaces the words of r by the units that are counted, dividing
// their times evenly. Splitting again changes nothing.
//
// "char" takes every code point apart (sclite's -c). "mixed" keeps runs of ASCII
// together and drops hyphens (-c NOASCII DH). The units of a word in parentheses
// are each put in parentheses, so words that will be scored need Split.
func SplitUnits(r *transcript.Recording, unit string) {
	*r = Split(*r, unit, true)
}

// Split is SplitUnits on a copy. Unless keepOptional is set, parentheses are
// characters like any other, as they are to sclite without -D.
func Split(r transcript.Recording, unit string, keepOptional bool) transcript.Recording {
	if !splits(unit) {
		return r
	}
	split := r
	split.Words, split.Written = make([]transcript.Word, 0, mostUnits(r.Words, unit == "mixed")), nil
	moved := make([]int, len(r.Words)+1)
	var units []string
	for i, w := range r.Words {
		units = append(units[:0], w.Text)
		if w.Kind == transcript.Spoken {
			units = appendUnits(units[:0], w.Text, unit == "mixed", keepOptional)
		}
		for k, text := range units {
			part := w
			part.Text = text
			part.Start = w.Start + portion(w.Duration, k, len(units))
			part.Duration = w.Start + portion(w.Duration, k+1, len(units)) - part.Start
			split.Words = append(split.Words, part)
		}
		if r.Written != nil && len(units) > 0 {
			split.Written = append(append(split.Written, r.Written[i]), make([]string, len(units)-1)...)
		}
		moved[i+1] = len(split.Words)
	}
	split.NBest = slices.Clone(r.NBest)
	for i, h := range r.NBest {
		split.NBest[i].Words = Split(transcript.Recording{Words: h.Words}, unit, keepOptional).Words
	}
	split.Segments = slices.Clone(r.Segments)
	for i, s := range split.Segments {
		split.Segments[i].From, split.Segments[i].To = moved[s.From], moved[s.To]
	}
	return split
}

// mostUnits is about how many units words make, and seldom too few.
func mostUnits(words []transcript.Word, mixed bool) int {
	n := 0
	for i := range words {
		text := words[i].Text
		if runes := utf8.RuneCountInString(text); !mixed || runes < len(text) {
			n += max(runes-1, 0)
		}
	}
	return n + len(words)
}

func splits(unit string) bool { return unit == "char" || unit == "mixed" || unit == Spaced }

// portion is k/n of d, in whole milliseconds unless it is all of d.
func portion(d time.Duration, k, n int) time.Duration {
	if k == n {
		return d
	}
	return (d / time.Duration(n) * time.Duration(k)).Truncate(time.Millisecond)
}

func appendUnits(units []string, word string, mixed, keepOptional bool) []string {
	optional := false
	if bare, ok := align.CutParentheses(word); ok && keepOptional && bare != "" {
		word, optional = bare, true
	}
	word = norm.NFC.String(word)
	if mixed && len(word) > 1 {
		word = strings.ReplaceAll(word, "-", "")
	}
	for word != "" {
		_, size := utf8.DecodeRuneInString(word)
		for mixed && word[0] < utf8.RuneSelf && size < len(word) && word[size] < utf8.RuneSelf {
			size++
		}
		if optional {
			units = append(units, "("+word[:size]+")")
		} else {
			units = append(units, word[:size])
		}
		word = word[size:]
	}
	return units
}

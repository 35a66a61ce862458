package score

import (
	"errors"
	"slices"

	"github.com/rovertune/rovertune/internal/score/align"
	"github.com/rovertune/rovertune/transcript"
)

// Spaced is the unit that counts characters and the spaces between words, as jiwer's CER does.
const Spaced = "spaced"

// space stands for a space in an alignment.
const space = "␣"

// CheckVotingUnit is CheckUnit for a vote, in which a space has no slot.
func CheckVotingUnit(unit string) error {
	if unit == Spaced {
		return errors.New(`the unit "spaced" is for scoring only: vote on words, and score the result with it`)
	}
	return CheckUnit(unit)
}

// withSpaces returns r with a word for each space. Segments that are scored
// apart have none between them. An optional word's space is optional too.
func withSpaces(r transcript.Recording, apart, optional bool) transcript.Recording {
	spaced := r
	spaced.Words, spaced.Written = make([]transcript.Word, 0, 2*len(r.Words)), nil
	spaced.Segments = slices.Clone(r.Segments)
	begun := false
	var beforeBranches []bool // begun, at each alternation that is open
	add := func(words []transcript.Word) {
		for _, w := range words {
			depth := len(beforeBranches)
			switch {
			case w.Kind == transcript.AltOpen:
				beforeBranches = append(beforeBranches, begun)
			case w.Kind == transcript.AltNext && depth > 0:
				begun = beforeBranches[depth-1]
			case w.Kind == transcript.AltClose && depth > 0:
				begun, beforeBranches = true, beforeBranches[:depth-1]
			case w.Kind == transcript.Spoken && begun:
				gap := transcript.Word{Text: space, Start: w.Start}
				if _, ok := align.CutParentheses(w.Text); ok && optional {
					gap.Text = "(" + space + ")"
				}
				spaced.Words = append(spaced.Words, gap)
			case w.Kind == transcript.Spoken:
				begun = true
			}
			spaced.Words = append(spaced.Words, w)
		}
	}
	if len(r.Segments) == 0 {
		add(r.Words)
	}
	for i, s := range r.Segments {
		begun = begun && !apart
		spaced.Segments[i].From = len(spaced.Words)
		if !s.Ignored {
			add(r.Words[s.From:s.To])
		}
		spaced.Segments[i].To = len(spaced.Words)
	}
	return spaced
}

package score

import (
	"cmp"
	"slices"

	"github.com/rovertune/rovertune/transcript"
)

// splitForScoring is Split, with the branches of each alternation in the order
// in which they win ties once sclite has split their words.
func splitForScoring(r transcript.Recording, o Options) transcript.Recording {
	opens := func(w transcript.Word) bool { return w.Kind == transcript.AltOpen }
	if splits(o.Unit) && slices.ContainsFunc(r.Words, opens) {
		r.Words, r.Written = slices.Clone(r.Words), nil
		for i := range r.Words {
			if opens(r.Words[i]) {
				orderBranches(r.Words[i+1:], o)
			}
		}
	}
	return Split(r, o.Unit, o.Optional)
}

// orderBranches sorts the alternation whose first branch begins words. sclite
// moves a branch to the end when it splits the branch's last word. It comes to
// branches of one word first, and then to the longer ones, last first.
func orderBranches(words []transcript.Word, o Options) {
	branches := branchesOf(words)
	rank := func(b branch) int {
		if len(b.words) == 0 {
			return 0
		}
		last := b.words[len(b.words)-1]
		switch {
		case last.Kind != transcript.Spoken,
			slices.Equal(appendUnits(nil, last.Text, o.Unit == "mixed", o.Optional), []string{last.Text}):
			return 0
		case len(b.words) == 1:
			return 1
		}
		return 2 + len(branches) - b.place
	}
	slices.SortStableFunc(branches, func(a, b branch) int { return cmp.Compare(rank(a), rank(b)) })
	var sorted []transcript.Word
	for i, b := range branches {
		if i > 0 {
			sorted = append(sorted, transcript.Word{Kind: transcript.AltNext})
		}
		sorted = append(sorted, b.words...)
	}
	copy(words, sorted)
}

type branch struct {
	words []transcript.Word
	place int
}

// branchesOf returns nil for an alternation that is never closed.
func branchesOf(words []transcript.Word) []branch {
	var branches []branch
	from, depth := 0, 0
	for i, w := range words {
		switch {
		case w.Kind == transcript.AltOpen:
			depth++
		case w.Kind == transcript.AltClose && depth > 0:
			depth--
		case w.Kind == transcript.AltClose:
			return append(branches, branch{words[from:i], len(branches)})
		case w.Kind == transcript.AltNext && depth == 0:
			branches, from = append(branches, branch{words[from:i], len(branches)}), i+1
		}
	}
	return nil
}

package pairing

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rovertune/rovertune/internal/words/vocab"
	"github.com/rovertune/rovertune/transcript"
)

// Tools put their own words around a recording's id, as in "call7_transcript".

// An affix is what all ids of a file begin and end with.
type affix struct{ prefix, suffix string }

func (a affix) cut(id string) string {
	return vocab.Fold(id[len(a.prefix) : len(id)-len(a.suffix)])
}

func (a affix) length() int { return len(a.prefix) + len(a.suffix) }

func (a affix) String() string {
	var parts []string
	for _, part := range []string{a.prefix, a.suffix} {
		if part != "" {
			parts = append(parts, strconv.Quote(part))
		}
	}
	return strings.Join(parts, " and ")
}

// maxCuts bounds the prefixes, and the suffixes, that are tried.
const maxCuts = 4

// sharedAffixes lists what can be cut from all ids, shortest first. A cut lies
// beside punctuation, so that it splits no word and no number.
func sharedAffixes(ids []string) (affixes []affix) {
	all := func(test func(string, string) bool, part string) bool {
		return !slices.ContainsFunc(ids, func(id string) bool { return !test(id, part) })
	}
	var prefixes, suffixes []string
	first := ids[0]
	for i, r := range first[:min(len(first), 1000)] {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r) || r == utf8.RuneError {
			continue
		}
		// What a lone id begins with is likely its telling part.
		if prefix := first[:i+utf8.RuneLen(r)]; len(ids) > 1 && all(strings.HasPrefix, prefix) {
			prefixes = append(prefixes, prefix)
		}
		if suffix := first[i:]; all(strings.HasSuffix, suffix) {
			suffixes = append(suffixes, suffix)
		}
	}
	slices.Reverse(suffixes)
	// The longest is kept too, as a path may have many folders.
	few := func(cuts []string) []string {
		if len(cuts) > maxCuts {
			cuts = slices.Delete(cuts, maxCuts/2, len(cuts)-maxCuts/2)
		}
		return append(cuts, "")
	}
	prefixes, suffixes = few(prefixes), few(suffixes)
	shortest := len(slices.MinFunc(ids, func(a, b string) int { return len(a) - len(b) }))
	for _, prefix := range prefixes {
		for _, suffix := range suffixes {
			if a := (affix{prefix, suffix}); a.length() < shortest {
				affixes = append(affixes, a)
			}
		}
	}
	slices.SortStableFunc(affixes, func(a, b affix) int { return cmp.Compare(a.length(), b.length()) })
	return affixes
}

// findWithoutAffixes is findFiles for ids of which none pairs as it is. It takes the
// cuts that pair the most, if that is at least half of the side that has fewer.
func (t *table) findWithoutAffixes(groups [][]*transcript.Recording, path string) []*file {
	found := make([]*file, len(groups))
	if len(groups) == 0 || len(t.files) == 0 || len(groups)+len(t.files) == 2 {
		return found
	}
	var ours, theirs []string
	for _, f := range t.files {
		ours = append(ours, f.id)
	}
	for _, channels := range groups {
		theirs = append(theirs, channels[0].ID)
	}
	// An even sample of a large file tells the cuts well enough.
	step := 1 + max(min(len(ours), len(theirs))/1000-1, 0)
	theirCuts := sharedAffixes(theirs)
	var best struct {
		ours, theirs affix
		index        map[string]*file
		paired       int
	}
	for _, our := range sharedAffixes(ours) {
		index := make(map[string]*file, len(ours))
		for _, f := range t.files {
			index[our.cut(f.id)] = f
		}
		if len(index) < len(ours) {
			continue // some differ only in case
		}
		for _, their := range theirCuts {
			paired := 0
			for i := 0; i < len(theirs); i += step {
				if index[their.cut(theirs[i])] != nil {
					paired += step
				}
			}
			if paired > best.paired {
				best.ours, best.theirs = our, their
				best.index = index
				best.paired = paired
			}
		}
	}
	if 2*best.paired < min(len(ours), len(theirs)) || best.ours.length()+best.theirs.length() == 0 {
		return found
	}
	for g, id := range theirs {
		key := best.theirs.cut(id)
		found[g] = best.index[key]
		delete(best.index, key)
	}
	var cuts []string
	if best.theirs.length() > 0 {
		cuts = append(cuts, best.theirs.String()+" in its ids")
	}
	if best.ours.length() > 0 {
		cuts = append(cuts, best.ours.String()+" in those of "+t.origin)
	}
	t.warnf("%s: no id pairs as it is, so they are paired without %s", path, strings.Join(cuts, ", and "))
	return found
}

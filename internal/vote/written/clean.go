package written

import (
	"slices"
	"strings"
	"unicode"
)

// clean leaves out hesitations, but not those that are a whole turn.
func (w *Writer) clean(entries []entry) []entry {
	hesitates := func(i int) bool {
		// The "mm" of "9 mm" is a unit.
		isUnit := i > 0 && !entries[i].restored && unicode.IsDigit(lastRune(entries[i-1].Text))
		return !isUnit && w.IsHesitation(entries[i].Text)
	}
	kept := make([]entry, 0, len(entries))
	for from := 0; from < len(entries); {
		to := from
		for to < len(entries) && entries[to].speaker == entries[from].speaker && hesitates(to) {
			to++
			if markOf(trailOf(entries[to-1].Text)).endsSentence() {
				break
			}
		}
		if to == from || isWholeTurn(entries, from, to) {
			to = max(to, from+1)
			kept = append(kept, entries[from:to]...)
		} else {
			closeGap(kept, entries[from:to], entries[to:])
		}
		from = to
	}
	return kept
}

// isWholeTurn tells whether hesitations are all that someone says. Where speakers
// are not known, that is taken of a sentence that says yes or no, or follows a question.
func isWholeTurn(entries []entry, from, to int) bool {
	speaker := entries[from].speaker
	if (from == 0 || entries[from-1].speaker != speaker) && (to == len(entries) || entries[to].speaker != speaker) {
		return true
	}
	before := period
	if from > 0 {
		before = markOf(trailOf(entries[from-1].Text))
	}
	isSentence := before.endsSentence() && (to == len(entries) || markOf(trailOf(entries[to-1].Text)).endsSentence())
	return isSentence && (slices.ContainsFunc(entries[from:to], isAnswer) || before == question && isHum(entries[from]))
}

// isAnswer knows the two syllables of "mm-hmm", "mhm" and "uh-huh".
func isAnswer(e entry) bool {
	word := strings.ToLower(strings.TrimFunc(e.Text, isPunctuation))
	return strings.Contains(word, "-") || strings.Contains(word, "mh") || strings.Contains(word, "huh")
}

// isHum tells "mm" and "嗯" from the "um" of someone who is about to speak.
func isHum(e entry) bool { return strings.ContainsRune("MmHh嗯", firstRune(e.Text)) }

// closeGap hands the marks and the capital of hesitations to the words around them.
func closeGap(before, gone, after []entry) {
	trail := trailOf(gone[len(gone)-1].Text)
	lead := leadOf(gone[0].Text)
	starts := true
	if last := len(before) - 1; last >= 0 {
		own := trailOf(before[last].Text)
		word := strings.TrimSuffix(before[last].Text, own)
		starts = markOf(own).endsSentence() || before[last].speaker != gone[0].speaker
		if countPaired(lead) > 0 && countPaired(trail) > 0 {
			lead, trail = "", unpaired(trail)
		}
		switch {
		case starts:
			own += only(trail, isPaired)
		case markOf(trail).endsSentence():
			own = only(own, isPaired) + trail
		case markOf(own) == comma && markOf(trail) == comma && !needsComma(before, after):
			own = only(own+trail, isPaired)
		default:
			own += only(trail, isPaired)
		}
		before[last].Text = word + own
	}
	if len(after) == 0 {
		return
	}
	next := &after[0]
	own := leadOf(next.Text)
	word := next.Text[len(own):]
	if starts && unicode.IsUpper(firstRune(gone[0].Text[len(leadOf(gone[0].Text)):])) {
		word = capitalize(word, false)
	}
	next.Text = lead + own + word
	next.joined = next.joined && gone[0].joined
}

// needsComma tells whether a comma would stand even without the hesitation, which
// has one on either side: after a sentence's first word, and between clauses of English.
func needsComma(before, after []entry) bool {
	last := len(before) - 1
	if last == 0 || markOf(trailOf(before[last-1].Text)) != noMark || isWide(lastRune(before[last].Text)) {
		return !slices.Contains([]string{"and,", "but,", "or,", "the,", "a,", "i,"}, strings.ToLower(before[last].Text))
	}
	return len(after) > 0 && slices.Contains([]string{"and", "but", "so", "or", "which", "because", "I", "you", "it's", "I'm"}, strings.TrimFunc(after[0].Text, isPunctuation))
}

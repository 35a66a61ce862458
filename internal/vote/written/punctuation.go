package written

import (
	"slices"
	"strings"
	"time"
)

// say is how much a system's punctuation tells about this gap. Where it lacks a
// word, its mark may belong on either side of that.
func (g *gap) say() float64 {
	switch {
	case !g.marks, g.left.unpunctuated:
		return 0
	case g.hasLeft && g.hasRight && slices.ContainsFunc(g.between, func(t token) bool { return !t.dropped() }):
		return 0.7
	case g.hasLeft && g.hasRight:
		return 1
	case g.hasLeft && g.right != noToken:
		return 0.4
	case g.hasRight && g.left != noToken:
		return 0.3
	case g.hasLeft, g.hasRight:
		return noSay
	}
	return 0
}

// chooseMark returns the punctuation after the last piece, without quotes and brackets.
func (d *draft) chooseMark(gaps []gap, k int) string {
	b := d.open(markPart, k)
	hesitating, verbatim := 0, 0
	for i := range gaps {
		if gaps[i].dropped(true) != nil {
			hesitating++
		}
		if gaps[i].hesitations {
			verbatim++
		}
	}
	for i := range gaps {
		g := &gaps[i]
		trail := unpaired(g.trail())
		if g.left.abbreviated && trail == "" && g.right == noToken {
			trail = "."
		}
		weight := float64(g.weight * g.say())
		switch {
		case weight == 0:
			continue
		case trail == "" && g.left.abbreviated && hasUpper(g.right.core) && !slices.Contains(titles, strings.TrimSuffix(g.left.core, ".")):
			weight *= noSay
		case trail == "" && !g.commas:
			weight /= 3
		case trail == "":
			weight *= d.runsOn(k)
		}
		if g.hasLeft && !d.has(g.voter, k-1) || g.hasRight && k < len(d.words) && !d.has(g.voter, k) {
			weight *= 0.6 // its mark may suit only its own word
		}
		// A system that tidies speech up punctuates another text than the verbatim one.
		if hesitating > 1 && g.dropped(true) == nil {
			weight *= 0.3
		}
		if verbatim > 1 && !g.hesitations {
			weight *= 0.6
		}
		if markOf(trail) == period && k < len(d.words) {
			weight *= 0.75 // a wrong period costs a capital too
		}
		b.cast(vote{voter: g.voter, choice: markNames[markOf(trail)], weight: weight, text: trail, unsure: g.say() < 1})
	}
	if len(b.votes) == 0 {
		return ""
	}
	if d.reference != nil {
		if g := d.reference.gapBefore(k); g.hasLeft && g.hasRight && g.say() > 0 {
			b.expect(markNames[markOf(g.trail())])
		}
	}
	winner := d.decide(b, likeMark)
	last := &d.pieces[len(d.pieces)-1]
	// Systems mark a break in speech each in their own way, and a comma does for all.
	if m := markOf(winner.choice); (m == dash || m == ellipsis) && b.share(winner.choice) <= 0.7 && isASCII(last.core) && k < len(d.words) {
		return ","
	}
	if winner.choice == "." && last.abbreviated {
		return ""
	}
	// Of "," and "，", or "," and "،", the script's own is right.
	ownScript := !isASCII(last.core) && winner.choice != "…" && winner.choice != "-"
	return b.commonestText(winner.choice, func(text string) bool { return ownScript && !isASCII(text) })
}

// runsOn is how believable it is that no mark stands before word k. Where the
// systems end a sentence at different words, a pause tells which is right.
func (d *draft) runsOn(k int) float64 {
	if k == len(d.words) {
		return 0.6
	}
	before := d.words[k-1]
	switch pause := d.words[k].Start - before.Start - before.Duration; {
	case pause >= 500*time.Millisecond:
		return 0.35
	case pause >= 200*time.Millisecond:
		return 0.6
	}
	return 1
}

// likeMark is how far a vote for one mark supports another.
func likeMark(a, b string) float64 {
	x, y := markOf(a), markOf(b)
	switch {
	case x != noMark && y != noMark && x.endsSentence() == y.endsSentence():
		return 0.6
	case x != noMark && y != noMark:
		return 0.3
	}
	return 0
}

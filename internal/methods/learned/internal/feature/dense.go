package feature

import (
	"github.com/rovertune/rovertune/internal/vote/choice"
	"github.com/rovertune/rovertune/internal/words/vocab"
)

func (d *Describer) appendVotes(row []uint8, own, rival *measurements) []uint8 {
	var nullShare float32
	for i := range d.all {
		if d.all[i].Word == vocab.Null {
			nullShare = d.share(d.slot, d.all[i].Candidate)
		}
	}
	share := d.share(d.slot, own.Candidate)
	row = append(row,
		choice.Chance(own.posterior), choice.Chance(rival.posterior), choice.Whole(len(d.all)),
		choice.Scaled(share, 0, 1), choice.Scaled(share-d.share(d.slot, rival.Candidate), -1, 1), choice.Scaled(nullShare, 0, 1),
		own.confidence.level(choice.Chance), rival.confidence.level(choice.Chance))
	for k := range own.agreement {
		var all mean
		for column := range d.Voters[d.slot].All {
			all.add(d.agreements[column][k])
		}
		row = append(row, all.level(choice.Chance), choice.Signed(own.agreement[k]-rival.agreement[k], 0.3), choice.Signed(own.bestAgreement[k]-rival.bestAgreement[k], 0.03))
	}
	return append(row, choice.Chance(own.bestAgreement[0]), choice.Chance(own.bestAgreement[1]))
}

func (d *Describer) appendLanguage(row []uint8, own, rival *measurements) []uint8 {
	logOdds := own.fluency - rival.fluency + float32(0.693*choice.Log2(own.posterior/rival.posterior))
	row = append(row,
		choice.Signed(own.fluency-rival.fluency, 0.5), choice.Signed(own.fluency, 0.5), choice.Signed(logOdds, 0.7),
		choice.Scaled(own.unigram, -16, 0), choice.Scaled(rival.unigram, -16, 0),
		choice.Signed(own.native-rival.native, 0.3), choice.Scaled(own.native, -6, 4), choice.Scaled(rival.native, -6, 4),
		choice.Scaled(own.toLeft, -6, 10), choice.Scaled(rival.toLeft, -6, 10), choice.Scaled(own.toRight, -10, 10))
	for m := range own.fit {
		row = append(row, choice.Signed(own.fit[m]-rival.fit[m], 1.2), choice.Scaled(own.fit[m], -40, 0), choice.Whole(own.order[m][0]), choice.Whole(own.order[m][1]))
	}
	return row
}

func (d *Describer) appendUse(row []uint8, own, rival *measurements) []uint8 {
	ratio := func(a, b float32) uint8 { return choice.Scaled(choice.Log2((a+0.25)/(b+0.25)), -8, 8) }
	row = append(row,
		choice.Amount(own.expected), ratio(own.expected, rival.expected),
		ratio(own.pairs[0], rival.pairs[0]), ratio(own.pairs[1], rival.pairs[1]), ratio(own.triples, rival.triples),
		choice.Amount(min(own.pairs[0], own.pairs[1])), choice.Amount(own.triples),
		choice.Scaled(own.burst, -1, 14), choice.Scaled(rival.burst, -1, 14), choice.Signed(own.burst-rival.burst, 0.5),
		choice.Amount(own.nearby), choice.Signed(own.nearby-rival.nearby, 0.3), d.success(own), d.success(rival))
	if own.Word == vocab.Null {
		return append(row, choice.Absent, choice.Absent, choice.Absent, choice.Absent)
	}
	// A system that has the word elsewhere knows it, and chose against it here.
	u, others := &d.uses[own.Word], d.Voters[d.slot]&^own.Backers
	elsewhere := float32(u.slots-1) + 0.5
	return append(row,
		choice.Amount(float32(u.unanimous)), choice.Amount(float32(u.slots-1)),
		choice.Scaled((u.share-d.share(d.slot, own.Candidate)+0.25)/elsewhere, 0, 1),
		choice.Scaled(float32((u.users&others).Len())/float32(others.Len()), 0, 1))
}

// success is the mean posterior of a word where else it is a candidate.
func (d *Describer) success(t *measurements) uint8 {
	if t.Word == vocab.Null {
		return choice.Absent
	}
	return choice.Scaled((t.expected+0.25)/(float32(d.uses[t.Word].slots)-0.5), 0, 1)
}

func (d *Describer) likeness(a, b string) float32 {
	if a == "" || b == "" {
		return 0
	}
	return 1 - float32(d.region.editDistance.between([]byte(a), []byte(b)))/float32(max(len(a), len(b)))
}

func (d *Describer) appendSpelling(row []uint8, own, rival *measurements) []uint8 {
	// Systems with a word that is much like this one heard much the same.
	var support, toRival float32
	for i := range d.all {
		if other := &d.all[i]; other != own {
			like := d.likeness(own.text, other.text)
			support += float32(like * d.share(d.slot, other.Candidate))
			if other == rival {
				toRival = like
			}
		}
	}
	left, right := d.Text(d.left[0].Word), d.Text(d.right[0].Word)
	return append(row,
		choice.Whole(own.letters), choice.Whole(rival.letters), choice.Whole(own.letters-rival.letters+16),
		choice.Scaled(toRival, 0, 1), choice.Scaled(support, 0, 1), choice.Scaled(support+d.share(d.slot, own.Candidate), 0, 1),
		choice.Whole(containment(own.text, rival.text)), choice.Whole(containment(own.text, left)), choice.Whole(containment(own.text, right)),
		choice.Whole(d.repeat(own)), choice.Whole(d.repeat(rival)))
}

// repeat tells how a word would repeat its neighbours: 0 not at all.
func (d *Describer) repeat(t *measurements) int {
	l := &d.left
	r := &d.right
	w := t.Word
	switch {
	case w == vocab.Null:
		return 0
	case w == l[0].Word:
		return 6
	case w == r[0].Word:
		return 5
	case w == l[1].Word && (l[0].Word == r[0].Word || l[0].Word == l[2].Word), w == r[1].Word && (l[0].Word == r[0].Word || r[0].Word == r[2].Word):
		return 4
	case w == l[1].Word:
		return 3
	case w == r[1].Word:
		return 2
	case w == l[2].Word || w == r[2].Word:
		return 1
	}
	return 0
}

func span(x float32) uint8 { return choice.Scaled(choice.Log2(max(x, 0)+0.03), -5.1, 2) }

func (d *Describer) appendTimes(row []uint8, own, rival *measurements) []uint8 {
	pace, longer := own.duration, mean{}
	pace.sum /= float32(own.letters + 2)
	if own.duration.n > 0 && rival.duration.n > 0 {
		longer.add(own.duration.value() - rival.duration.value())
	}
	return append(row,
		own.duration.level(span), pace.level(func(x float32) uint8 { return choice.Scaled(x, 0, 0.2) }),
		longer.level(func(x float32) uint8 { return choice.Signed(x, 0.05) }),
		own.before.level(span), own.after.level(span), rival.before.level(span), rival.after.level(span),
		own.overlap.level(func(x float32) uint8 { return choice.Scaled(x, 0, 1) }))
}

func (d *Describer) appendNeighbours(row []uint8, own, rival *measurements) []uint8 {
	for side, way := range [...]int{-1, 1} {
		slot, run := d.slot+way, 0
		for at := slot; at >= 0 && at < d.Slots() && d.Disputed(at) && run < 8; at += way {
			run++
		}
		row = append(row, choice.Whole(run), choice.Chance(own.shared[side]), choice.Signed(own.shared[side]-rival.shared[side], 0.07),
			choice.Chance(d.posteriorOf(vocab.Null, slot)), choice.Chance(d.posteriorOf(own.Word, slot)), choice.Chance(d.sharedWith(own.Backers, slot+way)))
	}
	return append(row, choice.Chance(d.left[0].posterior), choice.Chance(d.right[0].posterior))
}

// appendColumns gives each system's vote, and its confidence for or against.
func (d *Describer) appendColumns(row []uint8, own, _ *measurements) []uint8 {
	for column := range d.width {
		if !d.Voters[d.slot].Has(column) {
			row = append(row, 3, 32)
			continue
		}
		voted, sure := uint8(2), uint8(32)
		confidence, ok := d.confidence(column)
		if ok {
			sure = 32 - choice.Chance(confidence)/2
		}
		if own.Backers.Has(column) {
			voted, sure = 4, 64-sure
		} else if d.Sheet.ID(d.slot, column) == vocab.Null {
			voted = 1
		}
		row = append(row, voted, sure)
	}
	return row
}

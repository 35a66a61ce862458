package feature

import (
	"github.com/rovertune/rovertune/internal/methods/learned/internal/kneser"
	"github.com/rovertune/rovertune/internal/words/vocab"
)

type hash = kneser.Hash

// name returns the hash of a sparse feature.
func name(kind hash, parts ...hash) uint32 {
	for _, part := range parts {
		kind = kind.Then(part)
	}
	return uint32(kind.Then(0))
}

func (d *Describer) appendSparse(row []uint32, own, rival *traits) []uint32 {
	add := func(kind hash, parts ...hash) { row = append(row, name(kind, parts...)) }
	null, rivalNull := hash(flag(own.Word == vocab.Null)), hash(flag(rival.Word == vocab.Null))
	left := d.left[0].hash
	right := d.right[0].hash
	share := hash(linear(d.share(d.slot, own.Candidate), 0, 1) / 4)
	add(1, null, hash(own.Backers), hash(d.Voters[d.slot]))
	add(2, null, rivalNull, share, hash(len(d.all)))
	add(3, own.hash)
	add(4, own.hash, share)
	add(5, own.hash, left)
	add(6, own.hash, right)
	add(7, own.hash, rival.hash, left)
	add(8, own.hash, rival.hash, right)
	add(9, own.hash, hash(d.repeat(own)))
	add(10, own.hash, left, right)
	add(19, own.hash, d.left[1].hash, left)
	add(20, own.hash, right, d.right[1].hash)
	add(21, own.hash, d.left[1].hash)
	add(22, own.hash, d.right[1].hash)
	add(23, own.hash, rival.hash, hash(own.Backers))
	prefix, suffix := commonEnds(own.text, rival.text)
	change := null.Then(rivalNull)
	if 2*(prefix+suffix) >= max(len(own.text), len(rival.text)) {
		change = kneser.Word(own.text[prefix : len(own.text)-suffix]).Then(kneser.Word(rival.text[prefix : len(rival.text)-suffix])).Then(hash(min(suffix, 1)))
		add(11, change)
		add(12, change, left)
		add(13, change, right)
	}
	for i := range d.all {
		if other := &d.all[i]; other != own {
			add(14, own.hash, other.hash)
		}
	}
	for column := range own.Backers.All {
		c := hash(column)
		add(15, c, change)
		add(16, c, own.hash)
		add(17, c, own.hash, rival.hash)
		add(18, c, null, hash(d.repeat(own)), hash(d.repeat(rival)))
		for side, slot := range [...]int{d.slot - 1, d.slot + 1} {
			if slot >= 0 && slot < d.Slots() && d.Disputed(slot) {
				add(24, hash(side), own.hash, d.Hash(d.Sheet.ID(slot, column)))
			}
		}
	}
	return row
}

package learned

import (
	"cmp"
	"slices"

	"github.com/rovertune/rovertune/internal/methods/learned/internal/kneser"
	"github.com/rovertune/rovertune/internal/vote/candidate"
	"github.com/rovertune/rovertune/internal/words/vocab"
)

// folds is the number of parts for cross-validation. It is also the number of
// the fold that holds nothing out, which gives the model that is stored.
const folds = 5

// assignFolds returns the fold of every slot. Recordings stay whole, and those
// with the same reference together, as when speakers read the same prompts. Where
// that gives no even parts, all the slots are cut into equal stretches.
func assignFolds(tables []*candidate.Table) [][]uint8 {
	type group struct {
		members []int
		slots   int
	}
	var groups []*group
	byText, total := map[vocab.Hash]*group{}, 0
	for i, t := range tables {
		text := kneser.Edge
		for _, word := range t.Sheet.Ref.Words {
			text = text.Then(vocab.HashOf(vocab.Fold(word.Text)))
		}
		g := byText[text]
		if g == nil {
			g = new(group)
			groups, byText[text] = append(groups, g), g
		}
		g.members = append(g.members, i)
		g.slots = g.slots + t.Slots()
		total = total + t.Slots()
	}
	slices.SortStableFunc(groups, func(a, b *group) int { return cmp.Compare(b.slots, a.slots) })

	assigned, sizes := make([][]uint8, len(tables)), make([]int, folds)
	for _, g := range groups {
		smallest := slices.Index(sizes, slices.Min(sizes))
		sizes[smallest] += g.slots
		for _, i := range g.members {
			assigned[i] = slices.Repeat([]uint8{uint8(smallest)}, tables[i].Slots())
		}
	}
	if slices.Min(sizes) > 0 && folds*slices.Max(sizes) <= 2*total {
		return assigned
	}
	passed := 0
	for _, slots := range assigned {
		for slot := range slots {
			slots[slot] = uint8(passed * folds / total)
			passed++
		}
	}
	return assigned
}

// A division lists, for each fold, the choices that its model learns from, and
// those that it is tried on.
type division struct {
	training, held [folds + 1][]int32
}

func (d *division) add(choice int32, own uint8, informative bool) {
	d.held[own] = append(d.held[own], choice)
	for fold := range d.training {
		if informative && fold != int(own) {
			d.training[fold] = append(d.training[fold], choice)
		}
	}
}

package agreement

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"sync"

	"github.com/rovertune/rovertune/internal/base/parallel"
	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/internal/vote"
	"github.com/rovertune/rovertune/internal/vote/candidate"
	"github.com/rovertune/rovertune/internal/vote/network"
	"github.com/rovertune/rovertune/internal/words/pairing"
	"github.com/rovertune/rovertune/internal/words/vocab"
)

// sampleWords bounds the words, of all systems together, that a profile rests on.
const sampleWords = 2_000_000

// ProfileOf is Estimate, done once for the same data.
func ProfileOf(ctx context.Context, data *method.Data) (*Profile, error) {
	if len(data.Recordings) == 0 {
		return Estimate(ctx, data)
	}
	type key struct{ data *method.Data }
	type entry struct {
		sync.Mutex
		profile *Profile
	}
	e := pairing.Cached(data.Recordings[0], key{data}, func() *entry { return new(entry) })
	e.Lock()
	defer e.Unlock()
	if e.profile != nil {
		return e.profile, nil
	}
	profile, err := Estimate(ctx, data)
	if err == nil {
		e.profile = profile
	}
	return profile, err
}

// Estimate finds the profile of data's systems. It looks at no reference.
func Estimate(ctx context.Context, data *method.Data) (*Profile, error) {
	p := &Profile{pairs: map[pair]distance{}, place: make([]int, len(data.Systems))}
	order := orderByContent(data)
	for place, system := range order {
		p.place[system] = place
		p.systems = append(p.systems, System{Name: data.Systems[system]})
	}
	layout := vote.NewLayout(network.Profile, order)
	sampled := sample(data)
	tables := make([]*candidate.Table, len(sampled))
	distances := make([][]distance, len(sampled))
	err := parallel.For(ctx, data.Workers, len(tables), func(_, i int) error {
		sheet := vote.Build(data, sampled[i], layout.Present(data.Recordings[sampled[i]], candidate.MaxColumns))
		tables[i] = candidate.NewTable(sheet, vote.Nobody)
		distances[i] = countDistances(tables[i])
		return nil
	})
	if err != nil {
		return nil, err
	}
	present := 0
	for i, t := range tables {
		present += len(t.Sheet.Order)
		p.addDistances(t.Sheet.Order, distances[i])
		p.lexicon.add(t, p.place)
	}
	p.crowd = 2*present < len(tables)*len(order)
	p.fitErrors()
	return p, p.findHabits(ctx, data.Workers, tables)
}

// orderByContent sorts the systems by a hash of what they wrote.
func orderByContent(data *method.Data) []int {
	hashes := make([]vocab.Hash, len(data.Systems))
	order := make([]int, len(hashes))
	for system := range order {
		order[system] = system
	}
	for i, r := range data.Recordings {
		for system, hyp := range r.Hyps {
			if hyp == nil {
				continue
			}
			h := hashes[system].Then(vocab.Hash(i))
			for k := range hyp.Words {
				w := &hyp.Words[k]
				h = h.Then(vocab.HashOf(w.Text) + vocab.Hash(w.Start) + vocab.Hash(w.Confidence))
			}
			for _, written := range hyp.Written {
				h = h.Then(vocab.HashOf(written))
			}
			for _, s := range hyp.Segments {
				h = h.Then(vocab.HashOf(s.Speaker) + vocab.Hash(s.Start) + vocab.Hash(s.To))
			}
			hashes[system] = h
		}
	}
	slices.SortFunc(order, func(a, b int) int {
		return cmp.Or(cmp.Compare(hashes[a], hashes[b]), cmp.Compare(data.Systems[a], data.Systems[b]))
	})
	return order
}

// sample picks recordings evenly, with about sampleWords words in all.
func sample(data *method.Data) (recordings []int) {
	words := 0
	for _, r := range data.Recordings {
		for _, hyp := range r.Hyps {
			if hyp != nil {
				words += len(hyp.Words)
			}
		}
	}
	for i := 0; i < len(data.Recordings); i += words/sampleWords + 1 {
		recordings = append(recordings, i)
	}
	return recordings
}

// countDistances compares each two columns where both vote. The result has a row a column.
func countDistances(t *candidate.Table) []distance {
	width := len(t.Sheet.Order)
	distances := make([]distance, width*width)
	agreed := int64(0) // unanimous words, not yet added, with the same voters
	for slot := range t.Slots() {
		voters := t.Voters[slot]
		if !t.Disputed(slot) && t.Slot(slot)[0].Word != vocab.Null {
			agreed++
		}
		if agreed > 0 && (slot+1 == t.Slots() || t.Voters[slot+1] != voters) {
			for a := range voters.All {
				for b := range voters.All {
					distances[a*width+b].words += agreed
				}
			}
			agreed = 0
		}
		if !t.Disputed(slot) {
			continue
		}
		words := t.Sheet.Slot(slot)
		for a := range voters.All {
			for b := range voters.All {
				if words[a] != vocab.Null {
					distances[a*width+b].words++
				}
				if words[a] != words[b] {
					distances[a*width+b].differing++
				}
			}
		}
	}
	return distances
}

func (p *Profile) addDistances(order []int, distances []distance) {
	width := len(order)
	most := int64(0)
	for a := range width {
		most = max(most, distances[a*width+a].words)
		for b := range a {
			key := pairOf(p.place[order[a]], p.place[order[b]])
			sum := p.pairs[key]
			sum.differing += distances[a*width+b].differing
			sum.words += distances[a*width+b].words + distances[b*width+a].words
			if sum.words > 0 {
				p.pairs[key] = sum
			}
		}
	}
	p.words += most
}

func (p *Profile) sortedPairs() []pair {
	return slices.SortedFunc(maps.Keys(p.pairs), func(x, y pair) int { return cmp.Or(cmp.Compare(x.a, y.a), cmp.Compare(x.b, y.b)) })
}

// fitErrors finds rates e such that the distance of two systems is about e[a] + e[b].
// Systems that share errors are nearer than that, and none can be farther, so a
// pair that is too near counts for little. That keeps twins from looking good.
func (p *Profile) fitErrors() {
	const (
		rounds     = 40
		tooNear    = 0.1
		priorWords = 10
		leastError = 0.002
	)
	keys := p.sortedPairs()
	distances := make([]distance, len(keys))
	all := distance{differing: 1, words: 20}
	for i, key := range keys {
		distances[i] = p.pairs[key]
		all.differing += distances[i].differing
		all.words += distances[i].words
	}
	usual := float64(all.rate()) / 2
	shares := p.opinionShares(keys, all.rate())
	errors := slices.Repeat([]float64{usual}, len(p.systems))
	sums, weights := make([]float64, len(errors)), make([]float64, len(errors))
	for range rounds {
		for i, e := range errors {
			weights[i] = float64(priorWords * shares[i])
			sums[i] = float64(weights[i] * (usual - e))
		}
		for i, key := range keys {
			weight := float64(float64(distances[i].words)/2) * float64(shares[key.a]*shares[key.b])
			residual := float64(distances[i].rate()) - errors[key.a] - errors[key.b]
			if residual < 0 {
				weight = float64(weight * tooNear)
			}
			for _, place := range [2]int32{key.a, key.b} {
				sums[place] += float64(weight * residual)
				weights[place] += weight
			}
		}
		for i := range errors {
			errors[i] = max(errors[i]+sums[i]/weights[i]/2, leastError, usual/10)
		}
	}
	for i, e := range errors {
		p.systems[i].Error = float32(e)
	}
}

// opinionShares is 1 for a system that is as far from all others as is usual, and
// about 1/n for each of n that are nearly the same.
func (p *Profile) opinionShares(keys []pair, usual float32) []float64 {
	shares := slices.Repeat([]float64{1}, len(p.systems))
	if p.IsCrowd() {
		return shares
	}
	for _, key := range keys {
		nearness := float64(max(1-p.pairs[key].rate()/usual, 0))
		shares[key.a] += float64(nearness * nearness)
		shares[key.b] += float64(nearness * nearness)
	}
	for i, alike := range shares {
		shares[i] = 1 / alike
	}
	return shares
}

// habits count how a system stands to the weighted vote.
type habits struct{ words, outvoted, sub, del, ins, lone, compared, commoner int64 }

func (h *habits) add(g habits) {
	h.words += g.words
	h.outvoted += g.outvoted
	h.sub += g.sub
	h.del += g.del
	h.ins += g.ins
	h.lone += g.lone
	h.compared += g.compared
	h.commoner += g.commoner
}

func (p *Profile) findHabits(ctx context.Context, workers int, tables []*candidate.Table) error {
	found := make([][]habits, len(tables))
	panels := make([]panel, max(workers, 1))
	err := parallel.For(ctx, workers, len(tables), func(worker, i int) error {
		panels[worker].weigh(p, tables[i])
		found[i] = panels[worker].habits()
		return nil
	})
	if err != nil {
		return err
	}
	sums := make([]habits, len(p.systems))
	all := habits{words: 1}
	for i, t := range tables {
		for column, system := range t.Sheet.Order {
			sums[p.place[system]].add(found[i][column])
			all.add(found[i][column])
		}
	}
	const prior = 20 // words at the rates of all systems
	for i, h := range sums {
		rate := func(own, ofAll int64) float32 {
			return (float32(own) + float32(prior*ofAll)/float32(all.words)) / float32(h.words+prior)
		}
		s := &p.systems[i]
		s.Outvoted = rate(h.outvoted, all.outvoted)
		s.Sub = rate(h.sub, all.sub)
		s.Del = rate(h.del, all.del)
		s.Ins = rate(h.ins, all.ins)
		s.Lone = rate(h.lone, all.lone)
		s.Fluency = float32(h.commoner) / float32(h.compared+prior)
	}
	return nil
}

// habits counts, by column, on the panel's recording.
func (n *panel) habits() []habits {
	t := n.table
	counts := make([]habits, len(n.systems))
	for slot := range t.Slots() {
		winner := t.Candidates[n.winners[slot]]
		if winner.Word != vocab.Null {
			for column := range t.Voters[slot].All {
				counts[column].words++
			}
		}
		if !t.Disputed(slot) {
			continue
		}
		for i, to := t.Range(slot); i < to; i++ {
			c, rival := t.Candidates[i], n.rival(slot, i)
			var h habits
			switch {
			case c == winner:
			case c.Word == vocab.Null:
				h.del = 1
			case winner.Word == vocab.Null:
				h.ins = 1
			default:
				h.sub = 1
			}
			if c.Backers.Len() == 1 {
				h.lone = 1
			}
			if other := t.Candidates[rival].Word; c.Word != vocab.Null && other != vocab.Null {
				h.compared = 1
				h.commoner = int64(cmp.Compare(n.usage(c.Word).agreed, n.usage(other).agreed))
			}
			for column := range c.Backers.All {
				counts[column].add(h)
				if c != winner || n.support(c.Backers&^(1<<column)) < n.supports[rival] {
					counts[column].outvoted++
				}
			}
		}
	}
	return counts
}

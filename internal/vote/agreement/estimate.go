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
	if p.IsCrowd() {
		p.rateWorkers(tables)
	} else {
		p.fitErrors()
	}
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

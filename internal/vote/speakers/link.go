package speakers

import (
	"cmp"
	"slices"
	"sort"
	"time"
)

const (
	// collar is how far apart two tracks may have the same word. It is doubled
	// unless both have word times.
	collar = 5 * time.Second
	// mostMatches bounds a word's matches on either side of its time, for a system that loops.
	mostMatches = 6
	// linkRounds is how often the words left over are linked. Each round can take
	// them in another order, as that of overlapping turns is a matter of chance.
	linkRounds = 3

	// A match has matchMerit, plus neighbourMerit for each neighbour that is equal too, less up to distanceCost.
	matchMerit, neighbourMerit, distanceCost = 1000, 500, 400
)

// A match is a pair of equal words of two tracks, close in time.
type match struct{ a, b, merit int32 }

// A trackPair holds the matches of two voters.
type trackPair struct {
	a, b    *track
	matches []match
}

func (m *meeting) findMatches() (pairs []trackPair) {
	for k, a := range m.voters {
		a.index(m.input.Vocabulary.Len() + 1)
		for _, b := range m.voters[:k] {
			pairs = append(pairs, trackPair{a, b, findMatches(a, b)})
		}
	}
	return pairs
}

func (t *track) index(words int) {
	t.wordStarts = make([]int32, words+1)
	for _, id := range t.ids {
		t.wordStarts[id+1]++
	}
	for id := range words {
		t.wordStarts[id+1] += t.wordStarts[id]
	}
	t.byWord = make([]int32, len(t.ids))
	next := slices.Clone(t.wordStarts)
	for i, id := range t.ids {
		t.byWord[next[id]] = int32(i)
		next[id]++
	}
	for id := range words {
		slices.SortStableFunc(t.byWord[t.wordStarts[id]:t.wordStarts[id+1]], func(i, j int32) int { return cmp.Compare(t.at[i], t.at[j]) })
	}
}

// findMatches returns the matches in the order of a's words. b must be a voter.
func findMatches(a, b *track) []match {
	reach := collar
	if min(a.timing, b.timing) < wordTimes {
		reach *= 2
	}
	matches := make([]match, 0, 2*len(a.ids))
	for i, id := range a.ids {
		same := b.byWord[b.wordStarts[id]:b.wordStarts[id+1]]
		nearest := sort.Search(len(same), func(k int) bool { return b.at[same[k]] >= a.at[i] })
		for _, j := range same[max(nearest-mostMatches, 0):min(nearest+mostMatches, len(same))] {
			distance := (a.at[i] - b.at[j]).Abs()
			if distance > reach {
				continue
			}
			merit := matchMerit - int32(distanceCost*distance/reach)
			if i > 0 && j > 0 && a.ids[i-1] == b.ids[j-1] {
				merit += neighbourMerit
			}
			if i+1 < len(a.ids) && int(j)+1 < len(b.ids) && a.ids[i+1] == b.ids[j+1] {
				merit += neighbourMerit
			}
			matches = append(matches, match{int32(i), j, merit})
		}
	}
	return matches
}

// bestChain returns the matches with the largest sum of merits that keep the
// order of both tracks. They must be in order of a, and b has so many words.
func bestChain(matches []match, words int) []match {
	type chain struct{ merit, last int }
	better := func(c, d chain) chain {
		if d.merit > c.merit {
			return d
		}
		return c
	}
	// A Fenwick tree gives the best chain that ends before a word of b. last counts from 1.
	tree := make([]chain, words+1)
	before := make([]chain, len(matches))
	var best chain
	for from, to := 0, 0; from < len(matches); from = to {
		for ; to < len(matches) && matches[to].a == matches[from].a; to++ {
			for j := matches[to].b; j > 0; j &= j - 1 {
				before[to] = better(before[to], tree[j])
			}
		}
		for k := from; k < to; k++ {
			c := chain{before[k].merit + int(matches[k].merit), k + 1}
			best = better(best, c)
			for j := int(matches[k].b) + 1; j <= words; j += j & -j {
				tree[j] = better(tree[j], c)
			}
		}
	}
	var chosen []match
	for k := best.last; k > 0; k = before[k-1].last {
		chosen = append(chosen, matches[k-1])
	}
	return chosen
}

// groups sorts the voters' words into sets that are one spoken word, with at most one of each voter.
type groups struct {
	parent []int32
	// These hold for the root of a set: a bit for each voter in it, the speaker
	// that they voted for, and their common time.
	voters  []uint64
	speaker []int32
	at      []time.Duration
}

func (g *groups) root(word int32) int32 {
	for g.parent[word] != word {
		g.parent[word] = g.parent[g.parent[word]]
		word = g.parent[word]
	}
	return word
}

func (g *groups) canJoin(a, b int32) bool { return g.voters[g.root(a)]&g.voters[g.root(b)] == 0 }

func (g *groups) join(a, b int32) {
	if g.canJoin(a, b) {
		a, b = g.root(a), g.root(b)
		g.parent[a] = b
		g.voters[b] |= g.voters[a]
	}
}

// alone tells whether a group has just one word.
func (g *groups) alone(root int32) bool { return g.voters[root]&(g.voters[root]-1) == 0 }

// link groups the voters' words: first within each speaker, and then those left
// over, which the voters gave to different speakers.
func (m *meeting) link(pairs []trackPair) {
	g := &m.groups
	for voter, t := range m.voters {
		t.firstWord = int32(len(g.parent))
		for range t.ids {
			g.parent = append(g.parent, int32(len(g.parent)))
			g.voters = append(g.voters, 1<<voter)
		}
	}
	for _, p := range pairs {
		for _, link := range p.withinSpeakers() {
			g.join(p.a.firstWord+link.a, p.b.firstWord+link.b)
		}
	}
	for range linkRounds {
		for k := range pairs {
			p := &pairs[k]
			p.matches = slices.DeleteFunc(p.matches, func(c match) bool { return !g.canJoin(p.a.firstWord+c.a, p.b.firstWord+c.b) })
			for _, link := range bestChain(p.matches, len(p.b.ids)) {
				g.join(p.a.firstWord+link.a, p.b.firstWord+link.b)
			}
		}
	}
	for _, t := range m.voters {
		t.group = make([]int32, len(t.ids))
		for i := range t.group {
			t.group[i] = g.root(t.firstWord + int32(i))
		}
	}
}

// withinSpeakers returns the best chain of each speaker. That is one chain, if the speakers' words are laid end to end.
func (p trackPair) withinSpeakers() []match {
	orderA, placeA := p.a.bySpeaker()
	orderB, placeB := p.b.bySpeaker()
	var matches []match
	for _, c := range p.matches {
		if p.a.claimed(int(c.a)) == p.b.claimed(int(c.b)) {
			matches = append(matches, match{placeA[c.a], placeB[c.b], c.merit})
		}
	}
	slices.SortFunc(matches, func(x, y match) int { return int(cmp.Or(x.a-y.a, x.b-y.b)) })
	chain := bestChain(matches, len(orderB))
	for k, c := range chain {
		chain[k].a, chain[k].b = orderA[c.a], orderB[c.b]
	}
	return chain
}

// bySpeaker lists the words by their claimed speaker, and gives each word's place in that list.
func (t *track) bySpeaker() (order, place []int32) {
	words := make([][]int32, slices.Max(t.speakerOf)+2)
	for i := range t.ids {
		k := t.claimed(i) + 1
		words[k] = append(words[k], int32(i))
	}
	order = slices.Concat(words...)
	place = make([]int32, len(order))
	for k, i := range order {
		place[i] = int32(k)
	}
	return order, place
}

// sameMoment is how close in time two words must be for that alone to link them.
const sameMoment = 400 * time.Millisecond

// attach links a track that has no vote on speakers with the voters' words, and
// tells which links are sure. It changes nothing but t.
func (m *meeting) attach(t *track) (sure []bool) {
	t.group = slices.Repeat([]int32{nobody}, len(t.ids))
	sure = make([]bool, len(t.ids))
	taken := make([]bool, len(m.groups.parent))
	take := func(voter *track, matches []match, isSure func(match) bool) []match {
		matches = slices.DeleteFunc(matches, func(c match) bool { return t.group[c.a] != nobody || taken[voter.group[c.b]] })
		for _, c := range bestChain(matches, len(voter.ids)) {
			t.group[c.a] = voter.group[c.b]
			taken[voter.group[c.b]] = true
			sure[c.a] = isSure(c)
		}
		return matches
	}
	matches := make([][]match, len(m.voters))
	for round := range linkRounds {
		for k, voter := range m.voters {
			if round == 0 {
				matches[k] = findMatches(t, voter)
			}
			matches[k] = take(voter, matches[k], func(c match) bool {
				return round+k == 0 || c.merit > matchMerit || (t.at[c.a]-voter.at[c.b]).Abs() <= sameMoment
			})
		}
	}
	// What is left may be another word for the same speech.
	for _, voter := range m.voters {
		take(voter, simultaneous(t, voter, taken), func(match) bool { return false })
	}
	return sure
}

// simultaneous matches each word of t that has no link with the voter's free words at its time.
func simultaneous(t, voter *track, taken []bool) (matches []match) {
	var free []int32
	for j, group := range voter.group {
		if !taken[group] {
			free = append(free, int32(j))
		}
	}
	slices.SortStableFunc(free, func(i, j int32) int { return cmp.Compare(voter.at[i], voter.at[j]) })
	for i, group := range t.group {
		if group != nobody {
			continue
		}
		nearest := sort.Search(len(free), func(k int) bool { return voter.at[free[k]] >= t.at[i] })
		for _, j := range free[max(nearest-1, 0):min(nearest+1, len(free))] {
			if distance := (t.at[i] - voter.at[j]).Abs(); distance <= sameMoment {
				matches = append(matches, match{int32(i), j, matchMerit - int32(distanceCost*distance/sameMoment)})
			}
		}
	}
	return matches
}

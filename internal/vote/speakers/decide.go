package speakers

import (
	"cmp"
	"slices"
	"time"
)

// Votes and costs are in hundredths of a vote. A change of speaker costs less
// than half of what two voters have over one, so that they can give a single word
// to another speaker, while a tie cannot.
const (
	fullVote = 100
	// weakVote is that of a word that no other voter has. It mostly goes with its neighbours.
	weakVote = 5
	// unsureVote is what a link gives that may be chance.
	unsureVote = 50

	changeCost = 40
	// A change costs turnCost where the track has one itself, or a pause of longPause.
	turnCost  = 15
	longPause = time.Second
)

// voteOf is a little more for a more trusted voter, so that ties go its way.
func voteOf(rank int) int { return fullVote + 25/(rank*rank+1) }

// rankVoters puts first those that the others most often agree with on a speaker.
// Of two voters that tells nothing.
func (m *meeting) rankVoters() {
	if len(m.voters) < 3 {
		return
	}
	claims := m.claims()
	agreement := map[*track]int{}
	for _, t := range m.voters {
		agreed, compared := 0, 0
		for i, group := range t.group {
			for _, s := range claims.of(group) {
				if s != nobody && t.claimed(i) != nobody {
					compared++
					if s == t.claimed(i) {
						agreed++
					}
				}
			}
			if t.claimed(i) != nobody { // its own claim
				agreed--
				compared--
			}
		}
		agreement[t] = 10_000 * agreed / max(compared, 1)
	}
	slices.SortStableFunc(m.voters, func(a, b *track) int { return agreement[b] - agreement[a] })
}

// claims holds, for each group, the speaker that each voter gives it to.
type claims struct {
	row      []int32
	speakers []int32
	voters   int
}

func (m *meeting) claims() claims {
	c := claims{row: make([]int32, len(m.groups.parent)), voters: len(m.voters)}
	rows := 0
	for word, parent := range m.groups.parent {
		if int(parent) == word {
			c.row[word] = int32(rows)
			rows++
		}
	}
	c.speakers = slices.Repeat([]int32{nobody}, rows*c.voters)
	for rank, t := range m.voters {
		for i, group := range t.group {
			c.of(group)[rank] = t.claimed(i)
		}
	}
	return c
}

func (c claims) of(group int32) []int32 { return c.speakers[int(c.row[group])*c.voters:][:c.voters] }

// decide gives each group its speaker. The most trusted voter's words are decided
// first, and each later voter's around the groups that are settled by then. So
// the words of a group never part.
func (m *meeting) decide() {
	g := &m.groups
	g.speaker = slices.Repeat([]int32{nobody}, len(g.parent))
	claims := m.claims()
	for _, t := range m.voters {
		votes := func(i int, tally []support) []support {
			group := t.group[i]
			if g.speaker[group] != nobody {
				return append(tally, support{g.speaker[group], 100 * fullVote})
			}
			for rank, s := range claims.of(group) {
				if g.alone(group) {
					tally = addSupport(tally, s, weakVote)
				} else {
					tally = addSupport(tally, s, voteOf(rank))
				}
			}
			return tally
		}
		cost := func(i int) int {
			if t.labels[i] == t.labels[i-1] || t.labels[i] == nobody || t.labels[i-1] == nobody {
				return t.pauseCost(i)
			}
			if g.alone(t.group[i]) || g.alone(t.group[i-1]) {
				return 0
			}
			return turnCost
		}
		t.speakers = bestSpeakers(len(t.ids), votes, cost)
		for i, group := range t.group {
			g.speaker[group] = t.speakers[i]
		}
	}
	m.nameSpeakers()
}

// adopt gives the words of a track without a vote the speakers of the words that they are linked with.
func (m *meeting) adopt(t *track) {
	sure := m.attach(t)
	votes := func(i int, tally []support) []support {
		switch {
		case t.group[i] == nobody:
			return tally
		case sure[i]:
			return append(tally, support{m.groups.speaker[t.group[i]], fullVote})
		}
		return append(tally, support{m.groups.speaker[t.group[i]], unsureVote})
	}
	t.speakers = bestSpeakers(len(t.ids), votes, t.pauseCost)
	if t.speakers[0] == nobody { // nothing in common
		for i := range t.speakers {
			t.speakers[i] = m.voters[0].speakers[0]
		}
	}
}

// pauseCost is the cost of a change of speaker before word i, the less the longer the pause.
func (t *track) pauseCost(i int) int {
	if t.opens[i] {
		return turnCost
	}
	pause := min(max(t.own[i].start-t.own[i-1].end, 0), longPause)
	return changeCost - int((changeCost-turnCost)*pause/longPause)
}

// support is the votes for one speaker.
type support struct {
	speaker int32
	votes   int
}

func addSupport(tally []support, speaker int32, votes int) []support {
	if speaker == nobody {
		return tally
	}
	for k := range tally {
		if tally[k].speaker == speaker {
			tally[k].votes += votes
			return tally
		}
	}
	return append(tally, support{speaker, votes})
}

// bestSpeakers returns the speaker of each word so that their votes, less the
// costs of the changes, are most (Viterbi's algorithm). votes appends a word's
// tally, and cost is that of a change before a word. Without any vote, all are nobody.
func bestSpeakers(words int, votes func(i int, tally []support) []support, cost func(i int) int) []int32 {
	// A turn may begin before its first clear word, so that word's winner is a candidate from there on.
	upcoming := make([]int32, words)
	next := int32(nobody)
	var tally []support
	for i := words - 1; i >= 0; i-- {
		tally = votes(i, tally[:0])
		if len(tally) > 0 {
			winner := slices.MaxFunc(tally, func(a, b support) int { return cmp.Compare(a.votes, b.votes) })
			if winner.votes > weakVote || next == nobody {
				next = winner.speaker
			}
		}
		upcoming[i] = next
	}
	// A path is a way to label the words so far, known by its last turn.
	type turn struct {
		speaker int32
		from    int
		before  *turn
	}
	type path struct {
		*turn
		score int
	}
	var paths, extended []path
	best := path{turn: &turn{speaker: upcoming[0]}}
	for i := range words {
		tally = addSupport(votes(i, tally[:0]), upcoming[i], 0)
		changed := best.score
		if i > 0 {
			changed -= cost(i)
		}
		extended = extended[:0]
		for _, s := range tally {
			// Of equal places for a change the last wins, so a doubtful word stays with the one before it.
			k := slices.IndexFunc(paths, func(p path) bool { return p.speaker == s.speaker })
			if k >= 0 && (paths[k].score > changed || paths[k] == best) {
				extended = append(extended, path{paths[k].turn, paths[k].score + s.votes})
			} else {
				extended = append(extended, path{&turn{s.speaker, i, best.turn}, changed + s.votes})
			}
		}
		for _, p := range paths {
			if (p.score > changed || p == best) && !slices.ContainsFunc(tally, func(s support) bool { return s.speaker == p.speaker }) {
				extended = append(extended, p)
			}
		}
		paths, extended = extended, paths
		if len(paths) > 0 {
			best = slices.MaxFunc(paths, func(a, b path) int { return cmp.Compare(a.score, b.score) })
		}
	}
	speakers := make([]int32, words)
	t := best.turn
	for i := words - 1; i >= 0; i-- {
		if i < t.from {
			t = t.before
		}
		speakers[i] = t.speaker
	}
	return speakers
}

package feature

import (
	"math"
	"math/bits"

	"github.com/rovertune/rovertune/internal/vote/candidate"
	"github.com/rovertune/rovertune/internal/vote/choice"
	"github.com/rovertune/rovertune/internal/words/vocab"
)

// A region is the run of disputed slots around one. Comparing whole regions sees
// what single slots hide: that "to mentally" backs "tremendously", and that two
// systems have the same word in different slots.
type region struct {
	from, to int
	// versions holds the region as each voter has it; those that agree share one.
	versions     []version
	path         spelling
	editDistance editDistance
}

// regionReach is the most slots on each side that belong to a region.
const regionReach = 4

type version struct {
	spelling
	backers candidate.Columns
	weight  float32 // the backers' share of all voters' agreement
}

// A spelling is some words without their spaces, and the same with a byte a word.
type spelling struct{ letters, words []byte }

func (s *spelling) reset() { s.letters, s.words = s.letters[:0], s.words[:0] }

func (s *spelling) add(t *candidate.Table, word vocab.ID) {
	if word != vocab.Null {
		s.letters, s.words = append(s.letters, t.Text(word)...), append(s.words, byte(t.Hash(word)))
	}
}

func (d *Describer) spellRegion() {
	r := &d.region
	r.from = d.slot
	r.to = d.slot + 1
	r.versions = r.versions[:0]
	for r.from > max(d.slot-regionReach, 0) && d.Disputed(r.from-1) {
		r.from--
	}
	for r.to < min(d.slot+1+regionReach, d.Slots()) && d.Disputed(r.to) {
		r.to++
	}
	var total float32
	for left := d.Voters[d.slot]; left != 0; {
		if n := len(r.versions); n < cap(r.versions) {
			r.versions = r.versions[:n+1] // with its buffers
		} else {
			r.versions = append(r.versions, version{})
		}
		v := &r.versions[len(r.versions)-1]
		v.reset()
		v.backers, v.weight = left, 0
		for slot := r.from; slot < r.to; slot++ {
			words := d.Sheet.Slot(slot)
			v.add(d.Table, words[left.First()])
			for column := range v.backers.All {
				if words[column] != words[left.First()] {
					v.backers &^= 1 << column
				}
			}
		}
		for column := range v.backers.All {
			v.weight += float32(d.agreements[column][1] * d.agreements[column][1])
		}
		total, left = total+v.weight, left&^v.backers
	}
	for i := range r.versions {
		r.versions[i].weight /= total
	}
}

// A stretch is what is measured of the region, given one candidate.
type stretch struct {
	// The likeliest path through the candidate, against the versions: its mean edit
	// distance, and how much longer it is. Each is in letters, and in words.
	distance, excess [2]float32
	nearest          float32 // the least distance in letters
	// Of the backers' own versions: the mean length in letters and in words, and
	// the share of the voters behind them.
	length  [2]float32
	support float32
}

func (d *Describer) measureStretch(c candidate.Candidate) stretch {
	r, s := &d.region, stretch{nearest: math.MaxFloat32}
	r.path.reset()
	for slot := r.from; slot < r.to; slot++ {
		if slot == d.slot {
			r.path.add(d.Table, c.Word)
		} else {
			r.path.add(d.Table, d.Candidates[d.best[slot]].Word)
		}
	}
	for i := range r.versions {
		v := &r.versions[i]
		own := float32((v.backers & c.Backers).Len()) / float32(c.Backers.Len())
		s.support += float32(own * d.share(d.slot, candidate.Candidate{Backers: v.backers}))
		for k, pair := range [...][2][]byte{{r.path.letters, v.letters}, {r.path.words, v.words}} {
			distance := float32(r.editDistance.between(pair[0], pair[1]))
			s.distance[k] += float32(v.weight * distance)
			s.excess[k] += float32(v.weight * float32(len(pair[0])-len(pair[1])))
			s.length[k] += float32(own * float32(len(pair[1])))
			if k == 0 {
				s.nearest = min(s.nearest, distance)
			}
		}
	}
	return s
}

func (d *Describer) appendRegion(row []uint8, own, rival *measurements) []uint8 {
	for k, unit := range [...]float32{1, 0.3} {
		row = append(row, choice.Amount(own.distance[k]), choice.Signed(own.distance[k]-rival.distance[k], unit/3),
			choice.Signed(own.excess[k], unit), choice.Signed(own.length[k]-rival.length[k], unit))
	}
	return append(row, choice.Whole(int(own.nearest)), choice.Signed(own.nearest-rival.nearest, 0.5),
		choice.Scaled(own.support, 0, 1), choice.Signed(own.support-rival.support, 0.1))
}

// An editDistance measures edit distances a column of 64 bytes at a time (Myers 1999),
// without allocating. It is called millions of times.
type editDistance struct {
	places [256]uint64 // of each byte in a; all 0 between calls
}

// between looks at the first 64 bytes of each side, once their common start is gone.
func (r *editDistance) between(a, b []byte) int {
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	a, b = a[:min(len(a), 64)], b[:min(len(b), 64)]
	if len(a) == 0 {
		return len(b)
	}
	for i, c := range a {
		r.places[c] |= 1 << i
	}
	// The bits of up and down mark where the column's distances rise and fall.
	up, down := ^uint64(0), uint64(0)
	for _, c := range b {
		match := r.places[c] | down
		same := ((match & up) + up) ^ up | match
		right, left := (down|^(same|up))<<1|1, (up&same)<<1
		up, down = left|^(same|right), right&same
	}
	for _, c := range a {
		r.places[c] = 0
	}
	used := ^uint64(0) >> (64 - len(a))
	return len(b) + bits.OnesCount64(up&used) - bits.OnesCount64(down&used)
}

package vote

import (
	"encoding/binary"
	"math/bits"

	"github.com/rovertune/rovertune/grid"
	"github.com/rovertune/rovertune/internal/words/vocab"
	"github.com/rovertune/rovertune/transcript"
)

// Nobody is the column of NULL as a winner.
const Nobody = -1

// A Candidate is a word of a slot, or NULL, with the votes for it.
type Candidate struct {
	Word vocab.ID
	// Column is the first that holds the word, or Nobody.
	Column int

	votes        uint64 // the backers' weights
	sum, highest uint64 // of their confidences; the sum is weighted
}

// wholeMean tells whether the mean confidence is a whole number of millionths.
func (c *Candidate) wholeMean() bool { return c.sum == c.highest*c.votes || c.sum%c.votes == 0 }

// A Ballot counts one slot's votes. It is a worker's scratch space: what it
// returns holds until the next call, and it allocates nothing once warm.
type Ballot struct {
	// Candidates are in order of their first column, which decides ties. In
	// NIST's networks, as in NIST's rover, NULL never comes before the first word.
	Candidates []Candidate

	pooling Pooling
	total   uint64 // all weights
	lines   []Line
	// A score's denominator is unit * grid.One, and grid.One more if blended.
	unit    uint64
	blended bool
}

// Cast counts the votes of a slot. Where struck is not nil, the columns that it
// marks vote for NULL in place of their word.
func (b *Ballot) Cast(r *Rules, s *Sheet, slot int, struck []bool) {
	b.CastWithout(r, s, slot, struck, Nobody)
}

// CastWithout is Cast with one column ignored. Another must remain.
func (b *Ballot) CastWithout(r *Rules, s *Sheet, slot int, struck []bool, without int) {
	b.Candidates = b.Candidates[:0]
	b.pooling = r.Vote
	b.total = 0
	whole := Nobody
	if s.Phrases != nil {
		if p := s.phraseAt(slot); p != nil {
			whole = p.heaviest(r.Weights, without)
			struck = nil
		}
	}
	for column, word := range s.Slot(slot) {
		if column == without || s.Abstains(slot, column) {
			continue
		}
		if whole != Nobody && word != s.ID(slot, whole) {
			b.total += r.Weights[column] // it only lowers the winner's share
			continue
		}
		if struck != nil && struck[column] {
			word = vocab.Null
		}
		c, weight := b.candidate(word, column), r.Weights[column]
		c.votes += weight
		b.total += weight
		if word != vocab.Null && r.Vote != Frequency {
			confidence := uint64(r.Confidence(s, slot, column))
			c.sum += weight * confidence
			c.highest = max(c.highest, confidence)
		}
	}
	if len(b.Candidates) == 0 { // all that remain abstain
		b.candidate(vocab.Null, Nobody).votes = 1
		b.total = 1
	}
	if c := b.Candidates; s.WordFirst && len(c) > 1 && c[0].Word == vocab.Null {
		c[0], c[1] = c[1], c[0]
	}
}

// AppendKey appends bytes that are equal for ballots whose lines are equal at
// every nullConf.
func (b *Ballot) AppendKey(key []byte) []byte {
	key = append(key, byte(b.pooling))
	for i := range b.Candidates {
		c := &b.Candidates[i]
		key = binary.AppendVarint(key, int64(c.Column))
		key = binary.AppendUvarint(key, c.votes)
		if b.pooling == Maximum {
			key = binary.AppendUvarint(key, c.highest)
		} else {
			key = binary.AppendUvarint(key, c.sum)
		}
	}
	return key
}

func (b *Ballot) candidate(word vocab.ID, column int) *Candidate {
	for i := range b.Candidates {
		if b.Candidates[i].Word == word {
			return &b.Candidates[i]
		}
	}
	if word == vocab.Null {
		column = Nobody
	}
	b.Candidates = append(b.Candidates, Candidate{Word: word, Column: column})
	return &b.Candidates[len(b.Candidates)-1]
}

// HeedsNullConf tells whether null_conf enters any candidate's score.
func (b *Ballot) HeedsNullConf() bool {
	for i := range b.Candidates {
		if b.Candidates[i].Word == vocab.Null {
			return b.pooling != Frequency
		}
	}
	return false
}

// Lines returns each candidate's score as a function of alpha (Fiscus 1997):
//
//	alpha * votes/total + (1-alpha) * confidence
//
// At any alpha, the values of nullConf at which a candidate wins form an interval.
func (b *Ballot) Lines(nullConf int64) []Line {
	null := uint64(nullConf)
	scale := b.confidenceScale(null)
	b.lines = b.lines[:0]
	b.unit = b.total * scale
	b.blended = false
	for i := range b.Candidates {
		c := &b.Candidates[i]
		share := c.votes * scale
		line := Line{Column: c.Column, at0: Score{low: share}, at1: Score{low: share}}
		if b.pooling != Frequency {
			line.at0.low = b.total * b.confidence(c, null, scale)
		}
		b.lines = append(b.lines, line)
	}
	return b.lines
}

// confidenceScale returns a common denominator of the candidates' confidences.
func (b *Ballot) confidenceScale(null uint64) uint64 {
	switch b.pooling {
	case Share:
		var sum uint64
		for i := range b.Candidates {
			sum += b.confidence(&b.Candidates[i], null, 0)
		}
		return max(sum, 1) // 0/0 is 0
	case Average:
		multiple := uint64(1)
		for i := range b.Candidates {
			if c := &b.Candidates[i]; !c.wholeMean() {
				multiple = multiple / gcd(multiple, c.votes) * c.votes
				// Only weights with many digits get here. The means are then
				// rounded down, by less than 1e-12.
				if multiple*b.total > maxTotalWeight*maxTotalWeight {
					return maxTotalWeight * grid.One
				}
			}
		}
		return multiple * grid.One
	}
	return grid.One
}

// confidence returns the numerator of c's pooled confidence over scale.
func (b *Ballot) confidence(c *Candidate, null, scale uint64) uint64 {
	switch {
	case b.pooling == Share:
		if c.Word == vocab.Null {
			return c.votes * null
		}
		return c.sum
	case c.Word == vocab.Null:
		return null * (scale / grid.One)
	case b.pooling == Maximum:
		return c.highest * (scale / grid.One)
	case c.sum == c.highest*c.votes: // spares the division
		return c.highest * (scale / grid.One)
	}
	return c.sum * (scale / grid.One) / c.votes
}

// Blend returns each candidate's score as a function of beta:
//
//	beta * (its score at nullConf and alpha) + (1-beta) * fit
//
// fits has an entry a candidate, from 0 to 1 in millionths.
func (b *Ballot) Blend(nullConf, alpha int64, fits []int64) []Line {
	lines := b.Lines(nullConf)
	for i := range lines {
		lines[i].at0, lines[i].at1 = Score{low: b.unit}.times(uint64(fits[i])), lines[i].At(alpha)
	}
	b.blended = true
	return lines
}

// Share turns a score on the latest lines into the nearest millionth.
func (b *Ballot) Share(s Score) transcript.Confidence {
	s = s.plus(Score{low: b.unit / 2})
	share, _ := bits.Div64(s.high, s.low, b.unit)
	if b.blended {
		share = (share + grid.One/2) / grid.One
	}
	return transcript.Confidence(share)
}

// Pick returns the winner at t among the latest lines, with its score.
func (b *Ballot) Pick(t int64) Pick {
	winner := &b.lines[Best(b.lines, t)]
	return Pick{winner.Column, b.Share(winner.At(t))}
}

// Options returns every candidate with its score at t on the latest lines.
func (b *Ballot) Options(t int64) []Pick {
	options := make([]Pick, len(b.lines))
	for i := range b.lines {
		options[i] = Pick{b.lines[i].Column, b.Share(b.lines[i].At(t))}
	}
	return options
}

package tfe

import (
	"math"
	"slices"
	"time"
)

const (
	// reach is how far apart in time two slots can be and still be merged.
	reach = 2 * time.Second
	// band is how many slots from the diagonal an alignment without times may
	// stray. It matters only past that many words.
	band = 500
)

// The moves of an alignment.
const (
	pairSlots byte = iota
	onlyOld
	onlyNew
)

// merge aligns another network, of total 1, with n and adds it with a weight.
// The alignment has the least expected edit distance: pairing two slots costs the
// chance that words drawn from them differ, and leaving one unpaired the chance
// that it holds a word (Evermann and Woodland's confusion network combination).
func (n *network) merge(other *network, weight float64, timed bool) {
	moves := n.align(other, timed)
	merged := make([]slot, 0, len(moves))
	old, added := n.slots, other.slots
	for _, move := range moves {
		var s slot
		if move == onlyNew {
			s.at = added[0].at
		} else {
			s, old = old[0], old[1:]
		}
		if move != onlyOld {
			for _, e := range added[0].entries {
				s.add(e, weight)
			}
			added = added[1:]
		}
		if len(merged) > 0 {
			s.at = max(s.at, merged[len(merged)-1].at)
		}
		merged = append(merged, s)
	}
	n.slots, n.total = merged, n.total+weight
}

// windows returns, for each number i of n's slots, the least and the most of
// other's slots that can have been aligned with them. Both rise with i, and
// neighbouring windows touch, so an alignment always exists.
func (n *network) windows(other *network, timed bool) [][2]int {
	rows, columns := len(n.slots), len(other.slots)
	before := func(t time.Duration) int {
		j, _ := slices.BinarySearchFunc(other.slots, t, func(s slot, t time.Duration) int { return int(s.at - t) })
		return j
	}
	windows := make([][2]int, rows+1)
	for i := range windows {
		low, high := 0, columns
		switch {
		case i > 0 && timed:
			low = before(n.slots[i-1].at - reach)
		case i > 0:
			low = max(i*columns/rows-band, 0)
		}
		switch {
		case i < rows && timed:
			high = before(n.slots[i].at + reach)
		case i < rows:
			high = min((i+1)*columns/rows+band, columns)
		}
		windows[i] = [2]int{low, high}
	}
	return windows
}

func (n *network) align(other *network, timed bool) []byte {
	windows := n.windows(other, timed)
	starts := make([]int, len(windows)+1) // of the rows in moves
	for i, w := range windows {
		starts[i+1] = starts[i] + w[1] - w[0] + 1
	}
	moves := make([]byte, starts[len(windows)])
	columns := len(other.slots)
	spoken := make([]float64, columns)
	above := make([]float64, columns+1)
	costs := make([]float64, columns+1)
	for j := range spoken {
		spoken[j] = other.slots[j].spoken()
	}
	for i, w := range windows {
		var old *slot
		var oldSpoken float64
		previous := [2]int{1, -1}
		if i > 0 {
			old, previous = &n.slots[i-1], windows[i-1]
			oldSpoken = old.spoken() / n.total
		}
		for j := w[0]; j <= w[1]; j++ {
			cost, move := math.Inf(1), pairSlots
			if i == 0 && j == 0 {
				cost = 0
			}
			if j-1 >= previous[0] && j-1 <= previous[1] {
				same := old.overlap(&other.slots[j-1])/n.total + float64((1-oldSpoken)*(1-spoken[j-1]))
				cost = above[j-1] + 1 - same
			}
			if j >= previous[0] && j <= previous[1] && above[j]+oldSpoken < cost-tolerance {
				cost, move = above[j]+oldSpoken, onlyOld
			}
			if j > w[0] && costs[j-1]+spoken[j-1] < cost-tolerance {
				cost, move = costs[j-1]+spoken[j-1], onlyNew
			}
			costs[j], moves[starts[i]+j-w[0]] = cost, move
		}
		above, costs = costs, above
	}

	var path []byte
	for i, j := len(n.slots), columns; i > 0 || j > 0; {
		move := moves[starts[i]+j-windows[i][0]]
		path = append(path, move)
		if move != onlyNew {
			i--
		}
		if move != onlyOld {
			j--
		}
	}
	slices.Reverse(path)
	return path
}

// overlap is Σ_w s(w)·other(w) over the words.
func (s *slot) overlap(other *slot) float64 {
	sum := 0.0
	for i := range other.entries {
		if e := s.find(other.entries[i].class); e != nil {
			sum += float64(e.posterior * other.entries[i].posterior)
		}
	}
	return sum
}

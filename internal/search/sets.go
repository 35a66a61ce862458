package search

import (
	"cmp"
	"math/bits"
	"slices"
)

// A Set of systems has a bit for each, of up to 64.
type Set uint64

// Has tells whether the system is in the set.
func (s Set) Has(system int) bool { return s>>system&1 != 0 }

// With returns the set and the system.
func (s Set) With(system int) Set { return s | 1<<system }

// Len is the number of systems.
func (s Set) Len() int { return bits.OnesCount64(uint64(s)) }

// Systems lists the systems in ascending order.
func (s Set) Systems() []int {
	systems := make([]int, 0, s.Len())
	for ; s != 0; s &= s - 1 {
		systems = append(systems, bits.TrailingZeros64(uint64(s)))
	}
	return systems
}

// A Choice says which sets of systems a search may pick.
type Choice struct {
	// Prices has an entry a system, in millionths.
	Prices []int64
	// Sizes ascend.
	Sizes    []int
	Required Set
	MaxPrice int64
}

// Price is the sum of the set's prices.
func (c *Choice) Price(set Set) (price int64) {
	for _, system := range set.Systems() {
		price += c.Prices[system]
	}
	return price
}

// List returns the first limit sets: by size, and then so that neighbours begin alike.
func (c *Choice) List(limit int) []Set {
	var sets []Set
	for _, size := range c.Sizes {
		sets = append(sets, c.ofSize(size, limit-len(sets))...)
	}
	return sets
}

func (c *Choice) ofSize(size, limit int) []Set {
	// cheapest[from][n] is the least price of n systems from there on that are not required.
	cheapest := make([][]int64, len(c.Prices)+1)
	for from := range cheapest {
		var prices []int64
		for system := from; system < len(c.Prices); system++ {
			if !c.Required.Has(system) {
				prices = append(prices, c.Prices[system])
			}
		}
		slices.Sort(prices)
		cheapest[from] = make([]int64, len(prices)+1)
		for n, price := range prices {
			cheapest[from][n+1] = cheapest[from][n] + price
		}
	}
	var sets []Set
	var extend func(set Set, price int64, from int)
	extend = func(set Set, price int64, from int) {
		lacking := size - set.Len()
		switch {
		case len(sets) >= limit, lacking < 0, lacking >= len(cheapest[from]), price+cheapest[from][lacking] > c.MaxPrice:
		case lacking == 0:
			sets = append(sets, set)
		default:
			if !set.Has(from) {
				extend(set.With(from), price+c.Prices[from], from+1)
			}
			extend(set, price, from+1)
		}
	}
	extend(c.Required, c.Price(c.Required), 0)
	return sets
}

// Neighbours returns a function that lists, by position, those of sets that
// differ from one by a system more, less or exchanged.
func (c *Choice) Neighbours(sets []Set) func(position int) []int {
	return func(position int) (near []int) {
		for i, set := range sets {
			if i != position && (set&^sets[position]).Len() <= 1 && (sets[position]&^set).Len() <= 1 {
				near = append(near, i)
			}
		}
		return near
	}
}

// A Tried is a set and the fewest errors that it has had.
type Tried struct {
	Set    Set
	Errors int
}

// Frontier returns, from the cheapest on, each set that has fewer errors than
// all that cost no more. Of equals it takes the smaller, and then the first.
func (c *Choice) Frontier(tried []Tried) []Tried {
	type priced struct {
		Tried
		price int64
	}
	sets := make([]priced, len(tried))
	for i, t := range tried {
		sets[i] = priced{t, c.Price(t.Set)}
	}
	slices.SortStableFunc(sets, func(a, b priced) int {
		return cmp.Or(cmp.Compare(a.price, b.price), cmp.Compare(a.Errors, b.Errors), cmp.Compare(a.Set.Len(), b.Set.Len()))
	})
	var frontier []Tried
	for _, s := range sets {
		if len(frontier) == 0 || s.Errors < frontier[len(frontier)-1].Errors {
			frontier = append(frontier, s.Tried)
		}
	}
	return frontier
}

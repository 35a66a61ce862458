package search

import (
	"cmp"
	"slices"
)

const (
	// Up to mostScreened sets of one size are all screened. Of more, only those
	// that add a system to one of the beamWidth best of the size before.
	mostScreened = 5000
	beamWidth    = 40
)

// Screen returns the n sets that promise most by a cheap count of errors, or all
// if there are no more. own holds each system's errors alone.
func (c *Choice) Screen(n int, own []int, count func([]Set) ([]int, error)) ([]Set, error) {
	var level, candidates []Tried
	for size := max(c.Required.Len(), 1); size <= slices.Max(c.Sizes); size++ {
		wanted := slices.Contains(c.Sizes, size)
		sets := c.ofSize(size, mostScreened+1)
		if len(sets) > mostScreened {
			sets = c.grow(c.promising(level, beamWidth))
		} else if !wanted && len(c.ofSize(size+1, mostScreened+1)) <= mostScreened {
			continue
		}
		errors, err := count(sets)
		if err != nil {
			return nil, err
		}
		level = make([]Tried, len(sets))
		for i, set := range sets {
			level[i] = Tried{set, errors[i]}
		}
		sortTried(level, own)
		if wanted {
			candidates = append(candidates, level...)
		}
	}
	sortTried(candidates, own)
	// Under a tight cap on the price, the beam may have found too few.
	return firstDistinct(n, append(c.promising(candidates, n), c.List(n)...)), nil
}

// sortTried puts the best first. Two voters can only tie, so most pairs are as
// good as their first system, and the systems' own errors must decide.
func sortTried(tried []Tried, own []int) {
	alone := func(set Set) (errors int) {
		for _, system := range set.Systems() {
			errors += own[system]
		}
		return errors
	}
	slices.SortStableFunc(tried, func(a, b Tried) int {
		if a.Errors != b.Errors {
			return cmp.Compare(a.Errors, b.Errors)
		}
		return cmp.Compare(alone(a.Set), alone(b.Set))
	})
}

// promising picks up to n of sets that are sorted: the best of each size, and
// then by turns a step of the frontier and the next best.
func (c *Choice) promising(sorted []Tried, n int) []Set {
	var sets []Set
	sizes := map[int]bool{}
	for _, t := range sorted {
		if !sizes[t.Set.Len()] {
			sizes[t.Set.Len()] = true
			sets = append(sets, t.Set)
		}
	}
	frontier := c.Frontier(sorted)
	steps := min(len(frontier), (n+1)/2)
	for i, t := range sorted[:min(n, len(sorted))] {
		if i < steps {
			sets = append(sets, frontier[i*len(frontier)/steps].Set)
		}
		sets = append(sets, t.Set)
	}
	return firstDistinct(n, sets)
}

// grow returns each affordable set that has one system more than one of sets.
func (c *Choice) grow(sets []Set) []Set {
	var grown []Set
	for _, set := range sets {
		for system := range c.Prices {
			if !set.Has(system) && c.Price(set.With(system)) <= c.MaxPrice {
				grown = append(grown, set.With(system))
			}
		}
	}
	return firstDistinct(len(grown), grown)
}

func firstDistinct(n int, sets []Set) []Set {
	var distinct []Set
	seen := map[Set]bool{}
	for _, set := range sets {
		if !seen[set] && len(distinct) < n {
			seen[set] = true
			distinct = append(distinct, set)
		}
	}
	return distinct
}

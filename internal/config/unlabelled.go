package config

import "slices"

// TrainsOnOwnFiles tells whether no test split reads a system's file of the
// training split, unless with the same references. A recording there without a
// reference is then no test split's.
func (c *Config) TrainsOnOwnFiles() bool {
	if c.Data.TrainFraction > 0 {
		return true
	}
	train, tests := c.Data.Splits[0], c.Data.Splits[1:]
	return !slices.ContainsFunc(c.Systems, func(s System) bool {
		return slices.ContainsFunc(tests, func(test string) bool { return InSplit(s.Hyp, test) == InSplit(s.Hyp, train) })
	})
}

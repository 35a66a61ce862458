package normalize

// MatchesCompounds tells whether MatchCompounds does anything.
func (n *Normalizer) MatchesCompounds() bool { return n != nil && n.steps.has(stepCompounds) }

package auto

import "github.com/rovertune/rovertune/internal/vote/agreement"

// HasProfile tells whether c has estimates of its own, and makes none from its input.
func (c *Combiner) HasProfile() bool { return c.stored != nil }

// WithProfile returns a combiner that has these estimates.
func (c *Combiner) WithProfile(p *agreement.Profile) *Combiner {
	fixed := *c
	fixed.stored = p
	return &fixed
}

package scorecard

import "slices"

// Copy returns a card whose recordings can be joined without a change to c.
func (c *Card) Copy() *Card {
	own := *c
	own.Splits = nil
	for _, s := range c.Splits {
		split := *s
		split.Recordings = slices.Clone(s.Recordings)
		own.Splits = append(own.Splits, &split)
	}
	return &own
}

// JoinSegments makes one segment of the recording, which then has only its counts.
func (r *Recording) JoinSegments() {
	r.Segments = nil
	r.Joined += len(r.Words[0]) - 1
	r.Errors, r.Words = slices.Clone(r.Errors), slices.Clone(r.Words)
	for i, errors := range r.Errors {
		r.Errors[i] = Digits{total(errors)}
	}
	for i, words := range r.Words {
		r.Words[i] = []int{total(words)}
	}
}

func total(numbers []int) (sum int) {
	for _, n := range numbers {
		sum += n
	}
	return sum
}

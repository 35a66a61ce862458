package outcome

import (
	"testing"

	"github.com/rovertune/rovertune/results"
	"github.com/rovertune/rovertune/wer"
)

func TestASetIsAsGoodOnlyWithinTheNoise(t *testing.T) {
	best := results.FrontierStep{Interval: &[2]float64{7, 9}}
	for name, c := range map[string]struct {
		errors int // of 1,000 words; the best has 80
		p      *float64
		want   bool
	}{
		"a little worse, by chance":      {83, new(0.4), true},
		"a little worse, every time":     {83, new(0.01), false},
		"twice as bad, by one recording": {160, new(0.07), false},
		"worse, and not tested":          {81, nil, false},
		"better on the test split":       {70, new(0.01), true},
	} {
		step := results.FrontierStep{
			Splits: map[string]results.Counts{"test": {Counts: wer.Counts{Words: 1000, Sub: c.errors}}},
			Gain:   results.Gain{Points: float64(80-c.errors) / 10, P: c.p, Significant: c.p != nil && *c.p < 0.05},
		}
		if got := asGood(step, best, "test"); got != c.want {
			t.Errorf("%s: got %v", name, got)
		}
	}
}

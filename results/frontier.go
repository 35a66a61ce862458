package results

import "github.com/rovertune/rovertune/grid"

// A Frontier gives the lowest WER at each price, for a search that chooses its systems.
type Frontier struct {
	// Priced is false where the systems have no costs. A price is then a number of systems.
	Priced bool `json:"priced"`
	// Sets is how many were tried. If Screened, those are the best in a plain vote.
	Sets     int  `json:"sets"`
	Screened bool `json:"screened,omitempty"`
	// Split is the one that the steps' intervals and gains are on: the first test
	// split, or else the training split.
	Split string `json:"split"`
	// Steps go from the cheapest to the best. Each has fewer training errors than
	// all sets that cost no more.
	Steps []FrontierStep `json:"steps"`
	// CheapestAsGood is the index of the first step that is AsGood.
	CheapestAsGood int `json:"cheapest_as_good"`
}

// A FrontierStep is a set of systems at its best point.
type FrontierStep struct {
	// Chosen names the systems in merge order.
	Chosen []string              `json:"chosen"`
	Price  float64               `json:"price"`
	Best   map[string]grid.Value `json:"best"`
	// Params is the path of its best.toml in the run folder.
	Params string            `json:"params"`
	Splits map[string]Counts `json:"splits"`
	// Interval is the 95% interval of the WER; nil with too few segments.
	Interval *[2]float64 `json:"interval"`
	// Gain is over the last step, and so mostly below 0.
	Gain Gain `json:"gain"`
	// AsGood is set where the step is not significantly worse than the last, and
	// its WER is not above the last one's interval.
	AsGood bool `json:"as_good"`
}

package method

import (
	"context"
	"time"

	"github.com/rovertune/rovertune/internal/score"
)

// An Inspector says more about its output on data with references.
type Inspector interface {
	Inspect(ctx context.Context, data *Data) (*Insight, error)
}

// Insight holds what a method can tell; a part that it cannot is nil.
type Insight struct {
	// Oracle counts the best path through the network or the union of lattices.
	Oracle *score.Counts
	// Without holds, for each system, the counts of a vote on the same network
	// that ignores it. With is the vote of all, counted on the same pieces.
	Without []score.Counts
	With    score.Counts
	// Outcomes compares the vote with the system Leader: of those in the
	// network, the one that ranks first.
	Outcomes *Outcomes
	Leader   int
	// Lattices holds a description of each system's lattices.
	Lattices []LatticeInsight
}

// Outcomes sort the slots in which the vote or the best system was wrong.
type Outcomes struct {
	Repaired    int `json:"repaired"`      // the system was wrong, the vote right
	Broken      int `json:"broken"`        // the system was right, the vote wrong
	Missed      int `json:"missed"`        // both wrong, though another system was right
	NoRightWord int `json:"no_right_word"` // no system was right
}

// LatticeInsight describes one system's lattices.
type LatticeInsight struct {
	// Density is word arcs per reference word.
	Density float64
	Oracle  score.Counts
}

// An Explainer shows how each disputed slot was decided.
type Explainer interface {
	Explain(ctx context.Context, data *Data) ([]Dispute, error)
}

// A Dispute is a slot on which the systems disagree.
type Dispute struct {
	Recording, Channel string
	Slot               int
	Timed              bool
	Start              time.Duration
	Candidates         []Candidate
}

// A Candidate is a word of a slot, or NULL if Word is empty.
type Candidate struct {
	Word    string
	Systems []string
	Score   float64
	Won     bool
}

package results

// A Selection tells how cross-validation chose the winner.
type Selection struct {
	// Folds is the config's data.folds.
	Folds int `json:"folds"`
	// Order names all searches, the simplest first.
	Order []string `json:"order"`
	// Fewest names the search with the fewest cross-validated errors. The winner
	// is the simplest one that is within the noise of it.
	Fewest string `json:"fewest"`
	// System is set where the winner is to use this one system as it is.
	System string `json:"system,omitempty"`
	// Reason says in words why the winner won.
	Reason string `json:"reason"`
}

// A Validation is a search's result on the training split, where each fold is
// counted with the point that was best on the other folds.
type Validation struct {
	Errors int     `json:"errors"`
	WER    float64 `json:"wer"`
	// Noise is the standard error of the difference in errors from Selection.Fewest.
	Noise float64 `json:"noise"`
	// Optimistic is set where the split could not be divided, so that the errors
	// are those of the best point.
	Optimistic bool `json:"optimistic,omitempty"`
}

package blame

import "github.com/rovertune/rovertune/internal/score"

// A Result says where a hypothesis's errors come from. A part whose input was
// not given is empty.
type Result struct {
	Format int `json:"format"`
	// These are the counts of the command score.
	score.Totals

	// Causes divides all errors, the largest share first.
	Causes []Share `json:"causes"`
	// Lengths divides all errors by the size of their regions.
	Lengths []Length `json:"lengths"`
	// Confusions are the regions that occur more than once, the costliest first.
	Confusions []Confusion `json:"confusions"`
	// Unknown needs a lexicon or a language model.
	Unknown *Unknown `json:"unknown,omitzero"`
	// Transitions needs a language model.
	Transitions []Transition `json:"transitions,omitzero"`
	// Lattices needs lattices.
	Lattices *Coverage `json:"lattices,omitzero"`
	// Regions holds every region, by recording and time.
	Regions []Region `json:"regions"`

	Warnings []string `json:"-"`
}

// Errors is Sub + Del + Ins.
func (r *Result) Errors() int { return r.Sub + r.Del + r.Ins }

// A Region is a run of errors between correct words, within one segment.
type Region struct {
	Recording string `json:"recording"`
	Channel   string `json:"channel,omitempty"`
	// Start and End are in seconds; both are 0 where nothing has times.
	Start float64 `json:"start"`
	End   float64 `json:"end"`
	// Ref and Hyp are the words that differ, joined by blanks; one may be empty.
	Ref string `json:"ref"`
	Hyp string `json:"hyp"`
	// Before and After are a few correct words on each side.
	Before string `json:"before"`
	After  string `json:"after"`
	Sub    int    `json:"sub"`
	Del    int    `json:"del"`
	Ins    int    `json:"ins"`
	Cause  Cause  `json:"cause"`
	// Unknown lists the words of Ref that the lexicon or the model lacks.
	Unknown []string `json:"unknown,omitzero"`
	// Transitions gives the kind of transition into each word of Hyp.
	Transitions []string `json:"transitions,omitzero"`
	// InLattice tells whether a path of the lattice has Ref here; nil without lattices.
	InLattice *bool `json:"in_lattice,omitzero"`
	// Margin is set where the lattice has paths for both Ref and Hyp.
	Margin *Margin `json:"margin,omitzero"`
}

// Errors is Sub + Del + Ins.
func (r *Region) Errors() int { return r.Sub + r.Del + r.Ins }

// A Margin is the hypothesis's score less the reference's, from where their paths
// part to where they meet, in natural logarithms: above 0 favours the error.
type Margin struct {
	Acoustic float64 `json:"acoustic"`
	// LM is scaled, and includes the word penalty.
	LM    float64 `json:"lm"`
	Total float64 `json:"total"`
}

// A Share is the part of all errors that one cause takes.
type Share struct {
	Cause   Cause   `json:"cause"`
	Regions int     `json:"regions"`
	Errors  int     `json:"errors"`
	Percent float64 `json:"percent"`
	// Median holds the median of each score over the regions that have a margin.
	Median *Margin `json:"median_margin,omitzero"`
	// Examples are the worst regions: by errors, then by margin.
	Examples []Region `json:"examples"`
}

// A Length counts the regions that have From to To errors; To is 0 for no limit.
type Length struct {
	From    int     `json:"from"`
	To      int     `json:"to,omitzero"`
	Regions int     `json:"regions"`
	Errors  int     `json:"errors"`
	Percent float64 `json:"percent"`
}

// A Confusion counts the regions with the same words.
type Confusion struct {
	Ref     string `json:"ref"`
	Hyp     string `json:"hyp"`
	Regions int    `json:"regions"`
	Errors  int    `json:"errors"`
}

// Unknown counts the reference's words that the lexicon or the model lacks.
type Unknown struct {
	// Count is of running words, and Percent its share of the reference.
	Count   int     `json:"count"`
	Percent float64 `json:"percent"`
	// Errors are those of the regions that hold an unknown word.
	Errors int `json:"errors"`
	// Words are sorted by their errors, the most first.
	Words []UnknownWord `json:"words"`
}

// An UnknownWord has the errors of every region that it stands in.
type UnknownWord struct {
	Word         string `json:"word"`
	Count        int    `json:"count"`
	Errors       int    `json:"errors"`
	NotInLexicon bool   `json:"not_in_lexicon"`
	NotInLM      bool   `json:"not_in_lm"`
}

// A Transition counts the words that the model reaches in one way: T, BB-B, B,
// BB-BU, BU or unknown.
type Transition struct {
	Kind     string `json:"kind"`
	RefWords int    `json:"ref_words"`
	HypWords int    `json:"hyp_words"`
	// Wrong counts the substitutions and insertions among HypWords.
	Wrong   int     `json:"wrong"`
	Percent float64 `json:"percent"`
}

// Coverage says how often the lattices hold the whole reference.
type Coverage struct {
	Recordings    int `json:"recordings"`
	WithReference int `json:"with_reference"`
}

// A Cause is what a region is blamed on.
type Cause string

const (
	NotInLexicon Cause = "not-in-lexicon"
	NotInLM      Cause = "not-in-lm"
	Homophone    Cause = "homophone"
	NotInLattice Cause = "not-in-lattice"
	Search       Cause = "search"
	Acoustic     Cause = "acoustic"
	LM           Cause = "lm"
	Both         Cause = "both"
	Scores       Cause = "scores"
	Other        Cause = "other"
)

// Meaning explains a cause in a few words.
func (c Cause) Meaning() string {
	switch c {
	case NotInLexicon:
		return "the lexicon lacks a word"
	case NotInLM:
		return "the language model lacks a word"
	case Homophone:
		return "the wrong words sound the same"
	case NotInLattice:
		return "the right words are not in the lattice"
	case Search:
		return "the right words score higher, yet lost"
	case Acoustic:
		return "the acoustic score prefers the error"
	case LM:
		return "the LM score prefers the error"
	case Both:
		return "both scores prefer the error"
	case Scores:
		return "the lattice's one score prefers the error"
	}
	return "these inputs do not tell"
}

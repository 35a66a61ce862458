// Package wer counts word errors as NIST's sclite does, and tells how far the
// counts can be trusted.
//
// [Score] aligns a hypothesis with a reference, both read by package transcript.
// It uses sclite's costs (4 for a substitution, 3 for a deletion or insertion),
// breaks ties alike and gives words to segments alike, so the counts are equal.
// Case and Unicode form make no difference.
//
// [Interval] puts a confidence interval on one result, and [Compare] tests the
// difference between two. The same input always gives the same numbers.
package wer

import (
	"time"

	"github.com/rovertune/rovertune/internal/score"
)

// Counts are the words of a reference and the errors of a hypothesis against it.
type Counts struct {
	Words, Sub, Del, Ins int
}

// Errors is Sub + Del + Ins.
func (c Counts) Errors() int { return score.Counts(c).Errors() }

// WER is the word error rate in percent. An empty reference counts as one
// word, so that insertions against it still show.
func (c Counts) WER() float64 { return score.Counts(c).WER() }

// Add returns the sum of two counts.
func (c Counts) Add(d Counts) Counts { return Counts(score.Counts(c).Add(score.Counts(d))) }

// Options choose what counts as an error. The zero value is sclite's default.
type Options struct {
	// Fragments lets "th-" match "the" (sclite's -F).
	Fragments bool
	// Optional lets a word in parentheses be left out at no cost (sclite's -D).
	Optional bool
	// Unit is what is counted: "word" (or empty), "char", "mixed", or "spaced",
	// which is characters and the spaces between words.
	Unit string
	// Metric is "wer" (or empty), "cpwer" or "tcpwer". The last two score each
	// speaker apart, as MeetEval does, and take neither Fragments nor Optional.
	Metric string
	// Collar is how far in time a word may be off under "tcpwer". 5 s is usual.
	Collar time.Duration
	// CaseSensitive makes "Bill" and "bill" different words (sclite's -s).
	CaseSensitive bool
}

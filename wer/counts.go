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
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/score/align"
)

// Counts are the words of a reference and the errors of a hypothesis against it:
//
//	struct{ Words, Sub, Del, Ins int }
//
// Errors() is Sub + Del + Ins, and Add(d) returns the sum of two counts. WER() is
// the word error rate in percent. An empty reference counts as one word there, so
// that insertions against it still show.
type Counts = align.Counts

// Options choose what counts as an error. The zero value is sclite's default.
//
//	Fragments bool   lets "th-" match "the" (sclite's -F)
//	Optional  bool   lets a word in parentheses be left out at no cost (sclite's -D)
//	Unit      string is what is counted: "word" (or empty), "char" or "mixed"
type Options = score.Options

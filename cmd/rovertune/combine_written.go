package main

import (
	"cmp"
	"slices"

	"github.com/rovertune/rovertune/internal/dataset"
	"github.com/rovertune/rovertune/transcript"
)

// writesProse tells whether the output for these systems will be in a format for
// people, and not in one for a scorer.
func (f *combineFlags) writesProse(args dataset.Arguments) bool {
	// The output will be like all of the input together.
	like := &transcript.Transcript{Format: "lines", NamedByFile: true}
	for _, hyp := range transcriptsOf(args) {
		like.NamedByFile = like.NamedByFile && hyp.NamedByFile
		if hyp.Format != like.Format {
			like.Format = ""
		}
		like.Recordings = append(like.Recordings, hyp.Recordings...)
	}
	format := cmp.Or(f.outputFormat, transcript.OutputFormat(f.output), naturalFormat(like, f.output))
	return !slices.Contains([]string{"ctm", "stm", "trn", "kaldi"}, format)
}

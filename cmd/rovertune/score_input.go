package main

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/rovertune/rovertune/internal/dataset"
	"github.com/rovertune/rovertune/internal/score"
)

// scoreFiles reads and scores each system that args stand for, and prints the warnings.
func scoreFiles(cmd *cobra.Command, in *inputFlags, refPath string, args []string, detail score.Detail) (dataset.Arguments, [][]score.Segment, error) {
	if refPath == "" {
		return nil, nil, usageErrorf("%s needs a reference: add --ref FILE", cmd.Name())
	}
	ref, systems, err := in.read(cmd, refPath, args...)
	if err != nil {
		return nil, nil, err
	}
	scored := make([][]score.Segment, len(systems))
	var said []string
	for i, hyp := range systems.Hyps() {
		segments, warnings, err := score.Transcripts(ref, hyp, in.scoring, detail)
		if err != nil {
			return nil, nil, err
		}
		// What is wrong with the reference is said once.
		warn(cmd, slices.DeleteFunc(slices.Clone(warnings), func(w string) bool { return slices.Contains(said, w) })...)
		said = append(said, warnings...)
		scored[i] = segments
	}
	if score.Total(scored[0]).Words == 0 {
		warn(cmd, fmt.Sprintf("%s: has no words to score, so the WER is 100 for each inserted word", refPath))
	}
	return systems, scored, nil
}

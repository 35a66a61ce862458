package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/rovertune/rovertune/internal/score"
)

// scoreFiles reads and scores each hypothesis, and prints the warnings.
func scoreFiles(cmd *cobra.Command, in *inputFlags, refPath string, paths []string, detail score.Detail) ([][]score.Segment, error) {
	if refPath == "" {
		return nil, usageErrorf("%s needs a reference: add --ref FILE", cmd.Name())
	}
	ref, hyps, err := in.read(cmd, refPath, paths...)
	if err != nil {
		return nil, err
	}
	scored := make([][]score.Segment, len(hyps))
	for i, hyp := range hyps {
		segments, warnings, err := score.Transcripts(ref, hyp, in.scoring, detail)
		if err != nil {
			return nil, err
		}
		warn(cmd, warnings...)
		scored[i] = segments
	}
	if score.Total(scored[0]).Words == 0 {
		warn(cmd, fmt.Sprintf("%s: has no words to score, so the WER is 100 for each inserted word", refPath))
	}
	return scored, nil
}

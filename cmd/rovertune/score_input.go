package main

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/rovertune/rovertune/internal/dataset"
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/transcript"
)

// scoredFiles are a reference and systems, normalized, and each system's segments.
type scoredFiles struct {
	ref      *transcript.Transcript
	systems  dataset.Arguments
	segments [][]score.Segment
}

func (s *scoredFiles) inputs() []*transcript.Transcript {
	return append([]*transcript.Transcript{s.ref}, s.systems.Hyps()...)
}

// scoreFiles reads and scores each system that args stand for, and prints the warnings.
func scoreFiles(cmd *cobra.Command, in *inputFlags, refPath string, args []string, detail score.Detail) (*scoredFiles, error) {
	if refPath == "" {
		return nil, usageErrorf("%s needs a reference: add --ref FILE", cmd.Name())
	}
	ref, systems, err := in.read(cmd, refPath, args...)
	if err != nil {
		return nil, err
	}
	scored := make([][]score.Segment, len(systems))
	var said []string
	for i, hyp := range systems.Hyps() {
		segments, warnings, err := score.Transcripts(ref, hyp, in.scoring, detail)
		if err != nil {
			return nil, err
		}
		// What is wrong with the reference is said once.
		warn(cmd, slices.DeleteFunc(slices.Clone(warnings), func(w string) bool { return slices.Contains(said, w) })...)
		said = append(said, warnings...)
		scored[i] = segments
	}
	if score.Total(scored[0]).Words == 0 {
		warn(cmd, fmt.Sprintf("%s: has no words to score, so the WER is 100 for each inserted word", refPath))
	}
	return &scoredFiles{ref, systems, scored}, nil
}

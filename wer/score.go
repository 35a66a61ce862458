package wer

import (
	"time"

	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/transcript"
)

// A Result holds the counts of one hypothesis, in all and by segment.
type Result struct {
	Counts
	// Segments are in order of recording and channel, then as in the reference.
	// They depend on the reference alone, so two results line up.
	Segments []Segment
	// Warnings say what had to be decided, each with a count.
	Warnings []string
}

// A Segment is a scored segment of the reference, such as an STM line, or a
// whole recording or utterance that has no segments.
type Segment struct {
	Recording, Channel, Speaker string
	Labels                      []string
	Start, End                  time.Duration
	Counts
}

// Score counts the errors of hyp against ref, and changes neither.
//
// A word's midpoint decides the segment it is scored in. A hypothesis without
// times is aligned with each recording whole. A recording that hyp lacks counts
// as deleted, and one that ref lacks is left out, each with a warning.
func Score(ref, hyp *transcript.Transcript, o Options) (*Result, error) {
	segments, warnings, err := score.Transcripts(ref, hyp, score.Options(o), score.CountsOnly)
	if err != nil {
		return nil, err
	}
	result := &Result{Segments: make([]Segment, len(segments)), Warnings: warnings}
	for i, s := range segments {
		result.Segments[i] = Segment{s.Recording, s.Channel, s.Speaker, s.Labels, s.Start, s.End, Counts(s.Counts)}
		result.Counts = result.Counts.Add(Counts(s.Counts))
	}
	return result, nil
}

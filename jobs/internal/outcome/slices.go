package outcome

import (
	"errors"
	"fmt"

	"github.com/rovertune/rovertune/internal/base/textio"
	"github.com/rovertune/rovertune/internal/config"
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/score/slicing"
	"github.com/rovertune/rovertune/transcript"
)

// FindSlices sets the Slicings that the config names. It needs no result, so a wrong
// name is found before the search begins.
func (s *Split) FindSlices(c *config.Config) (warnings []string, err error) {
	if len(c.Data.By) == 0 {
		return nil, nil
	}
	source := slicing.Source{Inputs: []*transcript.Transcript{s.Ref}}
	for i := range c.Systems {
		if hyp := s.Hyp(i); hyp != nil {
			source.Inputs = append(source.Inputs, hyp)
		}
	}
	source.Segments, _, err = score.Transcripts(s.Ref, new(transcript.Transcript), c.Score, score.CountsOnly)
	if err != nil {
		return nil, err
	}
	if c.Data.Meta != "" {
		set := s.Name()
		if c.Data.TrainFraction > 0 {
			set = c.Data.Set
		}
		source.Meta, warnings, err = slicing.ReadMeta(config.InSplit(c.Data.Meta, set), c.Data.IDPattern, textio.Options{Encoding: c.Data.Encoding})
		if err != nil {
			return nil, fmt.Errorf("data.meta: %w", err)
		}
	}
	slicings, more, err := slicing.Divide(c.Data.By, source)
	if _, ok := errors.AsType[slicing.RequestError](err); ok {
		return nil, config.Errorf("data.by, in split %q: %v", s.Name(), err)
	}
	s.Slicings = slicings
	return append(warnings, more...), err
}

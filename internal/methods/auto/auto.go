// Package auto is the method that needs no training: it decides each slot from
// the systems' agreement. docs/auto.md describes it.
package auto

import (
	"context"
	"fmt"
	"strings"
	"sync"
	"time"

	"github.com/rovertune/rovertune/grid"
	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/vote"
	"github.com/rovertune/rovertune/internal/vote/agreement"
	"github.com/rovertune/rovertune/transcript"
)

// Method estimates its systems from each input, unless its settings hold estimates.
var Method = &method.Method{Name: "auto", Crowds: true, Axes: axes, Prepare: prepare, Open: open}

func axes([]string) []method.Axis { return nil }

// profileFile ends the name of the stored estimates.
const profileFile = "estimates"

// ProfileFile returns estimates in the form that settings store.
func ProfileFile(p *agreement.Profile) method.File {
	return method.File{Name: profileFile, Data: p.Encode()}
}

// A Combiner is a method.Combiner, Explainer and Inspector.
type Combiner struct {
	model  *agreement.Model
	stored *agreement.Profile
}

func open(settings *method.Settings) (method.Combiner, error) {
	model, err := agreement.Builtin()
	if err != nil {
		return nil, err
	}
	c := &Combiner{model: model}
	for _, file := range settings.Models {
		if strings.HasSuffix(file.Name, "."+profileFile) {
			c.stored, err = agreement.DecodeProfile(file.Data, settings.Systems)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", file.Name, err)
			}
		}
	}
	return c, nil
}

// Profile returns the estimates by which data is combined.
func (c *Combiner) Profile(ctx context.Context, data *method.Data) (*agreement.Profile, error) {
	if c.stored != nil {
		return c.stored, nil
	}
	return agreement.ProfileOf(ctx, data)
}

func (c *Combiner) on(ctx context.Context, data *method.Data) (*vote.Combiner, error) {
	profile, err := c.Profile(ctx, data)
	if err != nil {
		return nil, err
	}
	return c.model.Combiner(profile, data.Scoring.Unit), nil
}

// Combine implements method.Combiner.
func (c *Combiner) Combine(ctx context.Context, data *method.Data) (*transcript.Transcript, error) {
	voting, err := c.on(ctx, data)
	if err != nil {
		return nil, err
	}
	return voting.Combine(ctx, data)
}

// Explain implements method.Explainer.
func (c *Combiner) Explain(ctx context.Context, data *method.Data) ([]method.Dispute, error) {
	voting, err := c.on(ctx, data)
	if err != nil {
		return nil, err
	}
	return voting.Explain(ctx, data)
}

// Inspect implements method.Inspector.
func (c *Combiner) Inspect(ctx context.Context, data *method.Data) (*method.Insight, error) {
	voting, err := c.on(ctx, data)
	if err != nil {
		return nil, err
	}
	return voting.Inspect(ctx, data)
}

// A search has one point, which shows what a config gains over no training at all.
type search struct {
	data *method.Data
	// output is made when the point is first counted, so that other shards are spared it.
	output func() (*transcript.Transcript, error)
}

func prepare(ctx context.Context, task *method.Task) (method.Search, error) {
	combiner, err := open(new(method.Settings))
	output := sync.OnceValues(func() (*transcript.Transcript, error) { return combiner.Combine(ctx, task.Train) })
	return &search{task.Train, output}, err
}

func (s *search) Count(_ context.Context, _ []grid.Block, recordings []int, out []score.Counts) error {
	combined, err := s.output()
	if err != nil {
		return err
	}
	for _, i := range recordings {
		hyp := combined.Recordings[i]
		hyp.Segments = nil // as the run folder stores it
		out[0] = out[0].Add(score.Total(score.Recording(s.data.Recordings[i].Ref, &hyp, s.data.Scoring, score.CountsOnly)))
	}
	return nil
}

func (s *search) Cost(grid.Point) (setup, each time.Duration) {
	const ofWord = time.Microsecond
	for _, r := range s.data.Recordings {
		setup += time.Duration(len(r.Ref.Words)*len(s.data.Systems)) * ofWord
	}
	return setup, time.Microsecond
}

func (s *search) Fit(context.Context, grid.Point) (*method.Fitted, error) {
	return new(method.Fitted), nil
}

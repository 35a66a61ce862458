package outcome

import (
	"context"
	"fmt"
	"slices"

	"github.com/rovertune/rovertune/grid"
	"github.com/rovertune/rovertune/internal/base/textio"
	"github.com/rovertune/rovertune/internal/blame"
	"github.com/rovertune/rovertune/internal/config"
	"github.com/rovertune/rovertune/internal/lm/lexicon"
	"github.com/rovertune/rovertune/internal/lm/ngram"
	"github.com/rovertune/rovertune/transcript"
)

// Causes say where the errors of one system or search come from.
type Causes struct {
	Of string
	*blame.Result
}

// findCauses fills in each split's Causes, if the config has a lexicon, a
// language model or lattices. What cannot be read costs only the report a part.
func (r *Run) findCauses(ctx context.Context) error {
	if r.Config.Score.BySpeaker() { // the causes are those of WER
		return nil
	}
	in := blame.Input{Scoring: r.Config.Score, Examples: 3, Workers: r.Workers}
	warn := func(warnings []string, err error) {
		if err != nil && ctx.Err() == nil {
			warnings = []string{fmt.Sprintf("the report's table of causes is incomplete: %v", err)}
		}
		for _, message := range warnings {
			r.Warn(message)
		}
	}
	if path := r.Config.Context.Lexicon; path != "" {
		words, warnings, err := lexicon.Read(path, textio.Options{Encoding: r.Config.Context.Encoding})
		warn(warnings, err)
		if err == nil {
			in.Lexicon = words
		}
	}
	if path := r.Config.Context.LM; path != "" {
		model, warnings, err := ngram.ReadARPA(ctx, path, textio.Options{Encoding: r.Config.Context.Encoding})
		warn(warnings, err)
		if err == nil {
			in.LM = model
		}
	}
	for at, split := range r.Splits {
		in, name := r.blameInput(in, at)
		if in.Lexicon == nil && in.LM == nil && in.Lattices == nil {
			continue
		}
		result, err := blame.Analyze(ctx, in)
		warn(nil, err)
		if err == nil {
			split.Causes = &Causes{name, result}
		}
	}
	return context.Cause(ctx)
}

// blameInput adds the output to be judged, and returns its name. That is the
// best system that has lattices, as only a system's own errors lie in its
// lattices; or else the winner.
func (r *Run) blameInput(in blame.Input, at int) (blame.Input, string) {
	split, best := r.Splits[at], -1
	for i, system := range r.Config.Systems {
		if system.Lattices != "" && (best < 0 || split.Systems[i].Errors() < split.Systems[best].Errors()) {
			best = i
		}
	}
	name, output := r.Winner().Name, r.Winner().Outputs[at]
	if best >= 0 {
		name, output = r.Config.Systems[best].Name, split.Systems[best]
		for _, recording := range split.Data([]int{best}).Recordings {
			if l := recording.Lattices[0]; l != nil {
				in.Lattices = append(in.Lattices, l)
			}
		}
		if v, ok := DecoderSetting(r.Config, best, "lm_scale"); ok {
			in.LMScale = new(v.Float())
		}
		if v, ok := DecoderSetting(r.Config, best, "word_penalty"); ok {
			in.WordPenalty = new(v.Float())
		}
	}
	if normalizer := split.Normalizer(); normalizer != nil {
		in.Normalize = normalizer.Apply
	}
	// The warnings go into the report, which holds no path.
	named := func(t transcript.Transcript, name string) *transcript.Transcript {
		t.Path = name
		return &t
	}
	in.Ref = named(*split.Ref, "the reference")
	in.Hyp = named(*output.Transcript, name)
	in.LatticePath = name
	return in, name
}

// DecoderSetting returns the number at which the first search that has a system
// fixes an axis, such as lm_scale. It is taken for the decoder's own setting.
func DecoderSetting(c *config.Config, system int, axis string) (grid.Value, bool) {
	for _, s := range c.Searches {
		for _, a := range s.Axes {
			if a.Name == axis && a.Given && len(a.Values) == 1 && slices.Contains(s.Systems, system) {
				return a.Values[0], a.Values[0].Name == ""
			}
		}
	}
	return grid.Value{}, false
}

package jobs

import (
	"context"

	"github.com/rovertune/rovertune/combine"
	"github.com/rovertune/rovertune/internal/dataset"
	"github.com/rovertune/rovertune/transcript"
)

// Combine applies the settings in a best.toml to new output. Each of hyps is a
// path, in the config's order, or name=path. What it had to decide about the
// input is in the transcript's Warnings. To load the settings once, or to combine
// transcripts in memory, use package combine.
func Combine(ctx context.Context, params string, hyps ...string) (*transcript.Transcript, error) {
	args, err := dataset.ParseArguments(hyps)
	if err != nil {
		return nil, err
	}
	model, err := combine.Load(params, combine.Options{Systems: args.Names(), Workers: workersFor(0)})
	if err != nil {
		return nil, err
	}
	in, err := model.Read(ctx, hyps, combine.ReadOptions{})
	if err != nil {
		return nil, err
	}
	combined, err := model.Apply(ctx, in)
	if err != nil {
		return nil, err
	}
	combined.Warnings = append(model.Warnings(), combined.Warnings...)
	return combined, nil
}

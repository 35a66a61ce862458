package method

import (
	"context"

	"github.com/rovertune/rovertune/transcript"
)

// A Trace leads from the words of a vote's output back to the systems' words.
type Trace struct {
	// Systems lists those that voted, in merge order.
	Systems []int
	// Hyps has an entry for each system of the data, nil where it lacks the recording.
	Hyps []*transcript.Recording
	// Positions holds, for each of Systems and each word of the output, the index
	// of the system's word in the same slot, or -1.
	Positions [][]int32
	// Ref is nil, or the reference of the recording.
	Ref *transcript.Recording
}

// A Rewrite changes a vote's output for one recording. It is safe for concurrent use.
type Rewrite func(out *transcript.Recording, trace *Trace)

type rewriteKey struct{}

// WithRewrite has every method that votes in slots pass its output through rewrite.
// It goes with the call, as a Data and a Combiner are shared between calls.
func WithRewrite(ctx context.Context, rewrite Rewrite) context.Context {
	return context.WithValue(ctx, rewriteKey{}, rewrite)
}

// RewriteOf returns what WithRewrite was given, or nil.
func RewriteOf(ctx context.Context) Rewrite {
	rewrite, _ := ctx.Value(rewriteKey{}).(Rewrite)
	return rewrite
}

package learned

import (
	"context"
	"fmt"
	"slices"

	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/internal/methods/learned/internal/rewrite"
	"github.com/rovertune/rovertune/internal/vote"
	"github.com/rovertune/rovertune/internal/vote/agreement"
	"github.com/rovertune/rovertune/internal/vote/candidate"
	"github.com/rovertune/rovertune/internal/words/pairing"
	"github.com/rovertune/rovertune/transcript"
)

// A combiner applies a model. It is a method.Combiner, Explainer and Inspector.
type combiner struct {
	model   *model
	params  applyParams
	whole   vote.Layout // of all of the model's systems
	lineup  lineup
	ranking []int
	// profile is that of training, or nil in a model without a starting vote.
	profile *agreement.Profile
	terms   candidate.Terms
}

// combiner takes the layout of all of the model's systems.
func (m *model) combiner(whole vote.Layout, ranking []int, params applyParams) (*combiner, error) {
	c := &combiner{model: m, params: params, whole: whole, lineup: m.systems.lineup(whole), ranking: ranking}
	c.terms = candidate.NewTerms(m.terms)
	if m.start == nil {
		return c, nil
	}
	names := make([]string, len(m.systems))
	for i, system := range whole.Order() {
		names[system] = m.systems[i].name
	}
	var err error
	c.profile, err = agreement.DecodeProfile(m.start.profile, c.lineup.names(names))
	return c, err
}

// WithTerms implements method.TermTaker.
func (c *combiner) WithTerms(terms [][]string) method.Combiner {
	with := *c
	with.terms = candidate.NewTerms(slices.Concat(c.model.terms, terms))
	return &with
}

// countWords counts those of all systems.
func countWords(data *method.Data) (words int) {
	for _, r := range data.Recordings {
		for _, hyp := range r.Hyps {
			if hyp != nil {
				words += len(hyp.Words)
			}
		}
	}
	return words
}

// on returns the vote for data, and data with the entries of its N-best lists. An
// input that is larger than the training split tells more of the systems and of
// the domain's words, so its own profile then counts.
func (c *combiner) on(ctx context.Context, data *method.Data) (*vote.Combiner, *method.Data, error) {
	spread, profile := c.lineup.spread(data), c.profile
	if profile != nil && countWords(spread) > c.model.start.words {
		var err error
		profile, err = agreement.ProfileOf(ctx, spread)
		if err != nil {
			return nil, nil, err
		}
	}
	newJudge := func() vote.Judge {
		j := &judge{model: c.model, params: c.params, terms: c.terms}
		if profile != nil {
			j.auto = c.model.start.judge(profile, data.Scoring.Unit)
		}
		return j
	}
	return &vote.Combiner{Layout: c.lineup.layout, Ranking: c.ranking, NewJudge: newJudge}, spread, nil
}

func (c *combiner) Combine(ctx context.Context, data *method.Data) (*transcript.Transcript, error) {
	voting, spread, err := c.on(ctx, data)
	if err != nil {
		return nil, err
	}
	var rules *rewrite.Set
	if c.params.rewrites && len(c.model.rewrites) > 0 {
		rules = rewrite.NewSet(sparing(c.model.rewrites, c.terms), data.Scoring.CaseSensitive)
	}
	// The vote on the written form comes last, and knows nothing of lists and rules.
	next := method.RewriteOf(ctx)
	finish := func(out *transcript.Recording, trace *method.Trace) {
		c.lineup.credit(out)
		trace = c.lineup.withoutEntries(trace)
		if rules != nil {
			follow(trace, rewrite.Apply(out, func(int) *rewrite.Set { return rules }))
		}
		if next != nil {
			next(out, trace)
		}
	}
	out, err := voting.Combine(method.WithRewrite(ctx, finish), spread)
	if err != nil {
		return nil, err
	}
	return out, c.model.systems.warnOfSystems(ctx, out, data, c.whole)
}

// warnOfSystems replaces the warnings of a vote among the entries of N-best lists
// by those about data's systems. That entries are alike, or lack times, is no fault.
func (p systemList) warnOfSystems(ctx context.Context, out *transcript.Transcript, data *method.Data, whole vote.Layout) error {
	if p.lineup(whole).entries == nil {
		return nil
	}
	ctx = method.WithRewrite(ctx, nil)
	alone, err := (&vote.Combiner{Layout: p.narrow(whole), NewJudge: func() vote.Judge { return silence{} }}).Combine(ctx, data)
	if err != nil {
		return err
	}
	out.Warnings = alone.Warnings
	for i, system := range whole.Order() {
		if p[i].alternatives > 0 && !slices.ContainsFunc(data.Recordings, func(r *pairing.Row) bool { return listOf(r.Hyps[system]) != nil }) {
			out.Warnings = append(out.Warnings, fmt.Sprintf("%s had N-best lists in training, and has none here", data.Systems[system]))
		}
	}
	return nil
}

func (c *combiner) Explain(ctx context.Context, data *method.Data) ([]method.Dispute, error) {
	voting, spread, err := c.on(ctx, data)
	if err != nil {
		return nil, err
	}
	return voting.Explain(ctx, spread)
}

func (c *combiner) Inspect(ctx context.Context, data *method.Data) (*method.Insight, error) {
	voting, spread, err := c.on(ctx, data)
	if err != nil {
		return nil, err
	}
	insight, err := voting.Inspect(ctx, spread)
	if err == nil && c.lineup.entries != nil {
		insight.Without = nil // a system is several columns, and only one can be left out
	}
	return insight, err
}

// silence is a vote.Judge that picks no word.
type silence struct{}

func (silence) Decide(_ *vote.Sheet, _ int, picks []vote.Pick) {
	for slot := range picks {
		picks[slot].Column = vote.Nobody
	}
}

func (silence) Options(*vote.Sheet) [][]vote.Pick { return nil }

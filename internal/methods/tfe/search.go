package tfe

import (
	"context"
	"slices"
	"time"

	"github.com/rovertune/rovertune/grid"
	"github.com/rovertune/rovertune/internal/base/textio"
	"github.com/rovertune/rovertune/internal/lm/lexicon"
	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/internal/score"
)

// A search counts errors on the training split. It keeps nothing between calls.
type search struct {
	model model
	train *input
	axes  []method.Axis
	arcs  int // of all lattices
}

func prepare(ctx context.Context, task *method.Task) (method.Search, error) {
	s := &search{model: model{ranking: task.Ranking}, axes: axes(task.Train.Systems)}
	var rules []Rule
	for _, v := range task.Axes.Values("rule") {
		rules = append(rules, Rule(v.Name))
	}
	if rules == nil {
		rules = []Rule{defaultRule}
	}
	var warnings []string
	var err error
	if slices.ContainsFunc(rules, Rule.needsPhones) && task.Context.Lexicon != "" {
		s.model.lexicon, warnings, err = lexicon.Read(task.Context.Lexicon, textio.Options{Encoding: task.Context.Encoding})
		if err != nil {
			return nil, err
		}
	}
	s.model.languages, err = loadLanguageModels(ctx, task)
	if err != nil {
		return nil, err
	}
	used := make([]bool, len(task.Train.Systems))
	for i, system := range task.Train.Systems {
		weights := task.Axes.Values(method.WeightAxis(system))
		used[i] = weights == nil || slices.ContainsFunc(weights, func(v grid.Value) bool { return v.Fixed > 0 })
	}
	s.train, err = s.model.admit(task.Train, rules, used)
	if err != nil {
		return nil, err
	}
	for _, warning := range append(warnings, s.train.warnings...) {
		task.Warn(warning)
	}
	for _, r := range task.Train.Recordings {
		for _, l := range r.Lattices {
			if l != nil {
				s.arcs += len(l.Arcs)
			}
		}
	}
	return s, nil
}

// A row is a point and its place in Count's result.
type row struct {
	point
	index int
}

// Count takes one recording through all points before the next, in an order in
// which posteriors are computed once for all points that share them.
func (s *search) Count(ctx context.Context, blocks []grid.Block, recordings []int, out []score.Counts) error {
	rows := make([]*row, 0, len(out))
	mostPaths := 0
	for _, block := range blocks {
		for i := range block.Size() {
			p, err := parsePoint(block.Point(i), s.axes, s.train.Systems)
			if err != nil {
				return err
			}
			if p.rule == NBestROVER {
				mostPaths = max(mostPaths, p.nbest)
			}
			rows = append(rows, &row{p, len(rows)})
		}
	}
	slices.SortStableFunc(rows, func(a, b *row) int { return comparePoints(&a.point, &b.point) })

	var pathScorer pathScorer
	for _, i := range recordings {
		r := s.train.Recordings[i]
		var d *decoder
		pathScorer.begin(s.train.Data, r)
		for k, row := range rows {
			if k%16 == 0 && ctx.Err() != nil {
				return context.Cause(ctx)
			}
			if k == 0 || row.rescoring != rows[k-1].rescoring {
				d = s.train.decoderFor(&s.model, r, row.rescoring)
				d.mostPaths = mostPaths
			}
			out[row.index] = out[row.index].Add(pathScorer.count(d.decode(&row.point), s.train.timedAt(&row.point)))
		}
	}
	return nil
}

func (s *search) Cost(p grid.Point) (setup, each time.Duration) {
	// Nanoseconds for each arc of the lattices.
	once, perPoint := 100, 2
	switch Rule(p.Get("rule").Name) {
	case MAP:
		once = 30
	case EPA, ConsEPA:
		once = 1500
	case CN:
		once = 300
	case NBestROVER:
		once, perPoint = 30*p.Get("nbest").Int(), 20*p.Get("nbest").Int()
	}
	if parsed, err := parsePoint(p, s.axes, s.train.Systems); err == nil && s.model.languages.choose(parsed.rescoring) != nil {
		once += 100
	}
	return time.Duration(s.arcs * once), time.Duration(s.arcs * perPoint)
}

func (s *search) Fit(_ context.Context, p grid.Point) (*method.Fitted, error) {
	parsed, err := parsePoint(p, s.axes, s.train.Systems)
	if err != nil {
		return nil, err
	}
	files, err := s.model.files(parsed.rescoring)
	return &method.Fitted{Models: files}, err
}

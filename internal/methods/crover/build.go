package crover

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/rovertune/rovertune/internal/lm/corpus"
	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/internal/methods/crover/internal/lsi"
	"github.com/rovertune/rovertune/internal/methods/crover/internal/pmi"
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/words/pairing"
	"github.com/rovertune/rovertune/transcript"
)

// folds is how many parts the training references are dealt into, where they
// stand in for a corpus.
const folds = 5

// A builder makes the models that a task's points need.
type builder struct {
	task    *method.Task
	needPMI bool
	dim     int // the largest; 0 where no point uses LSI
}

// buildModelSet builds or loads a task's models and scales, and passes on their warnings.
func buildModelSet(ctx context.Context, task *method.Task) (*modelSet, error) {
	kinds, err := kindsOf(task.Axes)
	if err != nil {
		return nil, err
	}
	b := &builder{task: task}
	for _, k := range kinds {
		b.needPMI, b.dim = b.needPMI || k.Detector == pmiDetector, max(b.dim, k.Dim)
	}
	lib := new(modelSet)
	if task.Context.Corpus != "" {
		lib.stored, err = b.models(ctx, "corpus", corpus.File(task.Context.Corpus, task.Context.Encoding, b.normalizer()), nil)
	} else {
		err = b.withoutCorpus(ctx, lib)
	}
	if err != nil {
		return nil, err
	}
	for _, warning := range lib.coverage(task.Train) {
		task.Warn(warning)
	}
	lib.scales, err = method.Keep(task.Store, "crover-scales", func() (*scales, error) {
		return fitScales(ctx, task.Train, lib, kinds)
	})
	return lib, err
}

// normalizer returns what makes other text like the hypotheses, or nil.
func (b *builder) normalizer() func(*transcript.Recording) {
	normalize, unit := b.task.Train.Normalize, b.task.Train.Scoring.Unit
	if unit == "" || unit == "word" {
		return normalize
	}
	return func(r *transcript.Recording) {
		if normalize != nil {
			normalize(r)
		}
		score.SplitUnits(r, unit)
	}
}

// withoutCorpus takes PMI from count files if there are any, and whatever else
// is needed from the training references.
func (b *builder) withoutCorpus(ctx context.Context, lib *modelSet) (err error) {
	var counted *pmi.Model
	if b.needPMI && len(b.task.Context.Counts) > 0 {
		counted, err = b.pmi(ctx, "counts", func() (*corpus.Corpus, error) { return nil, nil })
		if err != nil {
			return err
		}
		if b.dim == 0 {
			lib.stored = &models{pmi: counted}
			return nil
		}
	}
	train := b.task.Train
	refs := make([]*transcript.Recording, len(train.Recordings))
	for i, r := range train.Recordings {
		refs[i] = &transcript.Recording{ID: r.ID, Words: slices.Clone(r.Ref.Words)}
		score.SplitUnits(refs[i], train.Scoring.Unit)
	}
	dealt, err := corpus.DealReferences(refs, folds)
	if err != nil {
		return fmt.Errorf("crover needs a corpus under [context]: the training references cannot stand in, as %w", err)
	}
	b.task.Warn(fmt.Sprintf("there is no corpus under [context], so crover learns from the training references and cross-validates its rows in %d folds", dealt.Folds))
	// One after another, so that the warnings and the first error are always the same.
	byFold := make([]*models, dealt.Folds)
	for fold := range byFold {
		byFold[fold], err = b.models(ctx, fmt.Sprint("fold-", fold), dealt.Without(fold), counted)
		if err != nil {
			return err
		}
	}
	lib.heldOut = make(map[*pairing.Row]*models, len(refs))
	for i, r := range train.Recordings {
		lib.heldOut[r] = byFold[dealt.Fold[i]]
	}
	lib.stored, err = b.models(ctx, "references", dealt.All(), counted)
	return err
}

// models returns the models of a text, but takes counted for PMI if it is not nil.
func (b *builder) models(ctx context.Context, name string, source corpus.Source, counted *pmi.Model) (m *models, err error) {
	text := sync.OnceValues(func() (*corpus.Corpus, error) { return corpus.Open(ctx, source) })
	m = &models{pmi: counted}
	if b.dim > 0 { // first, as it may refuse the dimension
		m.lsi, err = keep(b.task, fmt.Sprintf("crover-lsi-%d-%s", b.dim, name), func() (*lsi.Model, []string, error) {
			c, err := text()
			if err != nil {
				return nil, nil, err
			}
			model, err := lsi.Build(ctx, c, b.dim)
			if err != nil {
				return nil, nil, err
			}
			return model, slices.Concat(c.Warnings, model.Warnings), nil
		})
	}
	if err == nil && b.needPMI && counted == nil {
		m.pmi, err = b.pmi(ctx, name, text)
	}
	return m, err
}

// pmi counts a text, which may be nil, and the task's count files.
func (b *builder) pmi(ctx context.Context, name string, text func() (*corpus.Corpus, error)) (*pmi.Model, error) {
	return keep(b.task, "crover-pmi-"+name, func() (*pmi.Model, []string, error) {
		c, err := text()
		if err != nil {
			return nil, nil, err
		}
		model, err := pmi.Build(ctx, pmi.Sources{Text: c, Counts: b.task.Context.Counts, Encoding: b.task.Context.Encoding, Normalize: b.normalizer()})
		switch {
		case err != nil:
			return nil, nil, err
		case c == nil:
			return model, model.Warnings, nil
		}
		return model, slices.Concat(c.Warnings, model.Warnings), nil
	})
}

// keep builds a model once for all shards and for all the searches on a split,
// and gives its warnings each time.
func keep[T any](task *method.Task, name string, build func() (*T, []string, error)) (*T, error) {
	type entry struct {
		Model    *T
		Warnings []string
	}
	type outcome struct {
		entry
		err error
	}
	type key struct{ name, sources string }
	kept, err := method.Keep(task.Store, name, func() (entry, error) {
		built := pairing.Cached(task.Train.Recordings[0], key{name, fmt.Sprintf("%q", task.Context)}, func() outcome {
			model, warnings, err := build()
			return outcome{entry{model, warnings}, err}
		})
		return built.entry, built.err
	})
	for _, warning := range kept.Warnings {
		task.Warn(warning)
	}
	return kept.Model, err
}

package tfe

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/rovertune/rovertune/grid"
	"github.com/rovertune/rovertune/internal/base/textio"
	"github.com/rovertune/rovertune/internal/lm/corpus"
	"github.com/rovertune/rovertune/internal/lm/ngram"
	"github.com/rovertune/rovertune/internal/lm/rescore"
	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/internal/words/pairing"
	"github.com/rovertune/rovertune/lattice"
)

// The values of the axis rescore.
const (
	whereNeeded = "auto"
	ownScores   = "none"
	fromARPA    = "lm"
	fromCorpus  = "corpus"
)

const (
	corpusOrder = 3
	lmFile      = "lm.ngram"
)

// rescoring holds the axes that decide whose LM scores the arcs have.
type rescoring struct {
	source string
	// weighed is set if bolw is a number, and capped if cbc_q is above 0.
	weighed, capped bool
}

// forAll tells whether lattices with LM scores of their own get a model's too.
func (r rescoring) forAll() bool {
	return r.source != ownScores && (r.source != whereNeeded || r.weighed || r.capped)
}

func (r rescoring) compare(other rescoring) int {
	bit := func(set bool) int {
		if set {
			return 1
		}
		return 0
	}
	return cmp.Or(cmp.Compare(r.source, other.source), bit(r.weighed)-bit(other.weighed), bit(r.capped)-bit(other.capped))
}

// languageModels are those of a search, or the one that settings came with.
type languageModels struct {
	arpa, estimated *ngram.Model // either may be nil
}

// choose returns the model for a point; nil if it rescores nothing.
func (m languageModels) choose(r rescoring) *ngram.Model {
	switch {
	case r.source == ownScores:
		return nil
	case r.source == fromCorpus,
		r.source == whereNeeded && r.forAll() && (m.arpa == nil || r.capped && !m.arpa.HasCounts()):
		return m.estimated
	}
	return m.arpa
}

// reaches tells whether a lattice is rescored, given that there is a model.
func (r rescoring) reaches(l *lattice.Lattice) bool {
	return l != nil && len(l.Arcs) > 0 && (r.forAll() || rescore.AwaitsModel(l))
}

func (r rescoring) reachesAny(data *method.Data) bool {
	return slices.ContainsFunc(data.Recordings, func(recording *pairing.Row) bool {
		return slices.ContainsFunc(recording.Lattices, r.reaches)
	})
}

// rescoringsOf lists those that a search's points have.
func rescoringsOf(axes grid.Block) []rescoring {
	values := func(name string, standard grid.Value) []grid.Value {
		if given := axes.Values(name); given != nil {
			return given
		}
		return []grid.Value{standard}
	}
	var list []rescoring
	for _, source := range values("rescore", grid.Name(whereNeeded)) {
		for _, bolw := range values("bolw", grid.Name(followsLM)) {
			for _, q := range values("cbc_q", grid.Number(0)) {
				if r := newRescoring(source, bolw, q); !slices.Contains(list, r) {
					list = append(list, r)
				}
			}
		}
	}
	return list
}

func newRescoring(source, bolw, q grid.Value) rescoring {
	if source.Name == ownScores {
		return rescoring{source: ownScores}
	}
	return rescoring{source.Name, bolw.Name == "", q.Fixed > 0}
}

// A modelPlan says which of [context]'s files a search must read.
type modelPlan struct {
	arpa, corpus bool
	counts       []string
}

// planModels refuses a search that lacks a file, and says what is missing.
func planModels(task *method.Task, rescorings []rescoring) (plan modelPlan, err error) {
	c := task.Context
	counts := c.Counts
	if beside := ngram.CountFile(c.LM); beside != "" {
		counts = []string{beside}
	}
	for _, r := range rescorings {
		uncounted := r.capped && len(counts) == 0
		switch {
		case r.source == ownScores:
		case !r.forAll():
			plan.arpa = plan.arpa || c.LM != "" && r.reachesAny(task.Train)
		case r.source == fromARPA && c.LM == "":
			return plan, method.SettingErrorf(`rescore = "lm" needs a language model: name an ARPA file as lm under [context]`)
		case r.source == fromCorpus && c.Corpus == "":
			return plan, method.SettingErrorf(`rescore = "corpus" needs text to estimate a model from: name a corpus under [context]`)
		case r.source == fromCorpus, r.source == whereNeeded && c.Corpus != "" && (c.LM == "" || uncounted):
			plan.corpus = true
			if r.source == whereNeeded && c.LM != "" {
				task.Warn(fmt.Sprintf(`%s has no counts, so points with cbc_q above 0 take a model of %s in its place; `+
					`with rescore = "corpus" all points do, and can be compared`, c.LM, c.Corpus))
			}
		case c.LM == "" && r.capped:
			return plan, method.SettingErrorf("cbc_q needs a language model with counts: under [context], name a corpus to estimate one from, or an ARPA file as lm with a count file beside it")
		case c.LM == "":
			return plan, method.SettingErrorf("bolw needs a language model: under [context], name an ARPA file as lm, or a corpus to estimate one from")
		case uncounted:
			return plan, method.SettingErrorf(`cbc_q needs counts, and %s has none: save them as %s (SRILM's ngram-count -write), or name a corpus under [context] and set rescore = "corpus"`,
				c.LM, ngram.CountFileName(c.LM))
		default:
			plan.arpa = true
			if r.capped {
				plan.counts = counts
			}
		}
	}
	return plan, nil
}

// loadLanguageModels reads and estimates what the search's points need.
func loadLanguageModels(ctx context.Context, task *method.Task) (models languageModels, err error) {
	rescorings := rescoringsOf(task.Axes)
	plan, err := planModels(task, rescorings)
	if err != nil {
		return models, err
	}
	var arpa, estimated loaded
	if plan.arpa {
		arpa = loadOnce(task.Train, modelKey{lm: task.Context.LM, counted: plan.counts != nil}, func() loaded {
			return readARPA(ctx, task.Context.LM, task.Context.Encoding, plan.counts)
		})
	}
	if plan.corpus && arpa.err == nil {
		estimated = loadOnce(task.Train, modelKey{corpus: task.Context.Corpus}, func() (l loaded) {
			l.model, l.warnings, l.err = ngram.Estimate(ctx, corpus.File(task.Context.Corpus, task.Context.Encoding, task.Train.Normalize), corpusOrder)
			return l
		})
	}
	if err := cmp.Or(arpa.err, estimated.err); err != nil {
		return models, err
	}
	models = languageModels{arpa.model, estimated.model}
	warnings := slices.Concat(arpa.warnings, estimated.warnings)
	for _, r := range rescorings {
		warnings = append(warnings, models.lackingWords(task.Train, r)...)
	}
	for i, warning := range warnings {
		if !slices.Contains(warnings[:i], warning) {
			task.Warn(warning)
		}
	}
	return models, nil
}

type loaded struct {
	model    *ngram.Model
	warnings []string
	err      error
}

type modelKey struct {
	lm, corpus string
	counted    bool
}

// loadOnce lets the searches over the same systems share a model, which may be large.
func loadOnce(data *method.Data, key modelKey, load func() loaded) loaded {
	if len(data.Recordings) == 0 {
		return load()
	}
	return pairing.Cached(data.Recordings[0], key, load)
}

func readARPA(ctx context.Context, path, encoding string, counts []string) loaded {
	m, warnings, err := ngram.ReadARPA(ctx, path, textio.Options{Encoding: encoding})
	if err != nil || counts == nil {
		return loaded{m, warnings, err}
	}
	more, err := m.ReadCounts(ctx, encoding, counts...)
	return loaded{m, append(warnings, more...), err}
}

// lackingWords warns of them before the search, whichever point is to win it.
func (m languageModels) lackingWords(data *method.Data, r rescoring) []string {
	rescorer := rescore.Rescorer{Model: m.choose(r), Normalize: data.Normalize}
	if rescorer.Model == nil {
		return nil
	}
	return r.warnings(data, func(recording, system int) rescore.Finding {
		if l := data.Recordings[recording].Lattices[system]; r.reaches(l) {
			return rescorer.Inspect(&rescore.Lattice{Lattice: l})
		}
		return rescore.Finding{}
	})
}

func (r rescoring) warnings(data *method.Data, finding func(recording, system int) rescore.Finding) (warnings []string) {
	findings := make([]rescore.Finding, len(data.Recordings))
	for s, name := range data.Systems {
		for i := range findings {
			findings[i] = finding(i, s)
		}
		if r.source == fromCorpus {
			name += ", rescored from the corpus"
		}
		warnings = append(warnings, rescore.Warnings("system "+name, findings)...)
	}
	return warnings
}

// openLanguageModel loads the model that was stored with the settings.
func openLanguageModel(settings *method.Settings, r rescoring) (models languageModels, err error) {
	data, stored := settings.Model(lmFile)
	switch {
	case r.source == ownScores, !stored && !r.forAll():
		return models, nil
	case !stored:
		return models, method.SettingErrorf("rescore, bolw and cbc_q need a language model, and these settings have none: name lm or corpus under [context], and train with them")
	}
	m, err := ngram.Decode(data)
	if err != nil {
		return models, fmt.Errorf("%s: %w", lmFile, err)
	}
	if r.capped && !m.HasCounts() {
		return models, method.SettingErrorf("cbc_q needs counts, and the model stored with these settings has none: train with a cbc_q above 0")
	}
	return languageModels{m, m}, nil
}

package crover

import (
	"encoding"
	"fmt"
	"slices"
	"sync"

	"github.com/rovertune/rovertune/internal/lm/corpus"
	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/internal/methods/crover/internal/lsi"
	"github.com/rovertune/rovertune/internal/methods/crover/internal/pmi"
	"github.com/rovertune/rovertune/internal/vote"
	"github.com/rovertune/rovertune/internal/words/pairing"
	"github.com/rovertune/rovertune/internal/words/vocab"
)

const (
	pmiFile = "crover-pmi.bin"
	lsiFile = "crover-lsi.bin"

	// leastCoverage is the percentage of known words below which a model gets a warning.
	leastCoverage = 80
	// mostSpaces is how many of its cuts an LSI model keeps ready.
	mostSpaces = 4
)

// models are what scores one recording. Either may be nil if no point uses it.
type models struct {
	pmi *pmi.Model
	lsi *lsi.Model

	mu     sync.Mutex
	spaces map[int]*lsi.Space
}

func (m *models) space(dim int) *lsi.Space {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.spaces[dim] == nil {
		if m.spaces == nil || len(m.spaces) == mostSpaces {
			m.spaces = map[int]*lsi.Space{}
		}
		m.spaces[dim] = m.lsi.Space(dim)
	}
	return m.spaces[dim]
}

// A modelSet is the models and scales of a search, or of stored settings.
type modelSet struct {
	// stored scores new recordings.
	stored *models
	// heldOut is set where models come from the training references. It gives
	// each training recording models that never saw its own.
	heldOut map[*pairing.Row]*models
	scales  *scales
}

func (l *modelSet) modelsFor(r *pairing.Row) *models {
	if m := l.heldOut[r]; m != nil {
		return m
	}
	return l.stored
}

// files returns what openModelSet reads.
func (l *modelSet) files() ([]method.File, error) {
	var files []method.File
	var failure error
	add := func(name string, model encoding.BinaryMarshaler) {
		data, err := model.MarshalBinary()
		files = append(files, method.File{Name: name, Data: data})
		if err != nil {
			failure = fmt.Errorf("%s: %w", name, err)
		}
	}
	add(scalesFile, l.scales)
	if l.stored.pmi != nil {
		add(pmiFile, l.stored.pmi)
	}
	if l.stored.lsi != nil {
		add(lsiFile, l.stored.lsi)
	}
	return files, failure
}

// openModelSet reads the files that the settings' point needs.
func openModelSet(settings *method.Settings) (*modelSet, error) {
	read := func(name string, into encoding.BinaryUnmarshaler) error {
		data, ok := settings.Model(name)
		if !ok {
			return fmt.Errorf("crover needs %s, which train writes beside the settings", name)
		}
		if err := into.UnmarshalBinary(data); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		return nil
	}
	l := &modelSet{stored: new(models), scales: new(scales)}
	if err := read(scalesFile, l.scales); err != nil {
		return nil, err
	}
	if usesPMI(settings.Point) {
		l.stored.pmi = new(pmi.Model)
		if err := read(pmiFile, l.stored.pmi); err != nil {
			return nil, err
		}
	}
	if usesLSI(settings.Point) {
		l.stored.lsi = new(lsi.Model)
		if err := read(lsiFile, l.stored.lsi); err != nil {
			return nil, err
		}
		if dim := settings.Point.Get(dimAxis).Int(); dim > l.stored.lsi.Dim() {
			return nil, fmt.Errorf("lsi_dim is %d, but %s has %d dimensions", dim, lsiFile, l.stored.lsi.Dim())
		}
	}
	return l, nil
}

// coverage warns of each model that knows few of the words of data's hypotheses.
func (l *modelSet) coverage(data *method.Data) (warnings []string) {
	check := func(name string, words func(*models) *corpus.Words) {
		known, all := 0, 0
		unknown := map[string]int{}
		commonest := ""
		for i, input := range data.Recordings {
			r, model := vote.Encode(data, i), words(l.modelsFor(input))
			counts := make([]int, r.Vocabulary.Len())
			for _, id := range slices.Concat(r.IDs...) {
				counts[id]++
			}
			for id, count := range counts {
				word := r.Vocabulary.Word(vocab.ID(id))
				all += count
				if model.Find(word) != corpus.Unknown {
					known += count
					continue
				}
				unknown[word] += count
				if unknown[word] > unknown[commonest] {
					commonest = word
				}
			}
		}
		if 100*known < leastCoverage*all {
			warnings = append(warnings, fmt.Sprintf(
				"the %s model covers only %.1f%% of the hypotheses' words (the commonest that it lacks is %q); its corpus may be too small, in another language, or normalized otherwise",
				name, float64(100*known)/float64(all), commonest))
		}
	}
	if l.stored.pmi != nil {
		check("PMI", func(m *models) *corpus.Words { return m.pmi.Words })
	}
	if l.stored.lsi != nil {
		check("LSI", func(m *models) *corpus.Words { return m.lsi.Words })
	}
	return warnings
}

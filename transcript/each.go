package transcript

import (
	"cmp"
	"errors"
	"iter"
	"slices"
)

// Recordings yields the recordings of a file, folder or pattern one at a time,
// sorted by ID and channel. A large source that is fit for a Corpus is never held
// whole. An error ends the sequence; after a *WholeError, use Read instead. Warn
// may be nil. It gets the warnings, which for such a source count a batch at a time.
func Recordings(path string, o ReadOptions, warn func(warning string)) iter.Seq2[*Recording, error] {
	return func(yield func(*Recording, error) bool) {
		err := eachBatch(Source{path, o}, func(t *Transcript) bool {
			for _, warning := range t.Warnings {
				if warn != nil {
					warn(warning)
				}
			}
			slices.SortStableFunc(t.Recordings, func(a, b Recording) int { return cmp.Or(cmp.Compare(a.ID, b.ID), cmp.Compare(a.Channel, b.Channel)) })
			for i := range t.Recordings {
				if !yield(&t.Recordings[i], nil) {
					return false
				}
			}
			return true
		})
		if err != nil {
			yield(nil, err)
		}
	}
}

// eachBatch calls use until that returns false. A small source is one batch.
func eachBatch(source Source, use func(*Transcript) bool) error {
	corpus, err := OpenCorpus([]Source{source})
	if _, whole := errors.AsType[*WholeError](err); whole {
		t, err := Read(source.Path, source.ReadOptions)
		if err == nil {
			use(t)
		}
		return err
	}
	if err != nil {
		return err
	}
	defer corpus.Close()
	warnings := corpus.Warnings()
	for batch, err := range corpus.Batches(nil) {
		if err != nil {
			return err
		}
		read, err := batch.Read()
		if err != nil {
			return err
		}
		read[0].Warnings = append(warnings, read[0].Warnings...)
		warnings = nil
		if !use(read[0]) {
			break
		}
	}
	return nil
}

package dataset

import (
	"github.com/rovertune/rovertune/internal/base/textio"
	"github.com/rovertune/rovertune/internal/config"
	"github.com/rovertune/rovertune/transcript"
)

func (f Files) readOptions() (transcript.ReadOptions, error) {
	pattern, err := textio.CompileIDPattern(f.IDPattern)
	if err != nil {
		return transcript.ReadOptions{}, config.Errorf("the id pattern: %w", err)
	}
	return transcript.ReadOptions{Encoding: f.Encoding, Columns: f.Columns, OptionalColumns: f.OptionalColumns, IDPattern: pattern, Stdin: f.Stdin}, nil
}

// Sources returns the reference, if there is one, and then each system's Hyp.
func (f Files) Sources() (sources []transcript.Source, err error) {
	options, err := f.readOptions()
	if err != nil {
		return nil, err
	}
	if f.Ref != "" {
		sources = append(sources, transcript.Source{Path: f.Ref, ReadOptions: options})
		sources[0].Format = f.RefFormat
		sources[0].Reference = true
	}
	for _, s := range f.Systems {
		options.Format = s.Format
		sources = append(sources, transcript.Source{Path: s.Hyp, ReadOptions: options})
	}
	return sources, nil
}

package config

import (
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rovertune/rovertune/internal/base/phrase"
	"github.com/rovertune/rovertune/internal/base/safefile"
	"github.com/rovertune/rovertune/internal/base/textio"
	"github.com/rovertune/rovertune/internal/method"
)

// Untrained returns the settings of a method that needs no training, with the
// --set changes.
func Untrained(m *method.Method, sets, systems []string) (*Params, error) {
	p, _, err := parseParams("", "method = "+phrase.TOML(m.Name), sets, systems)
	return p, err
}

// Save writes the settings to path, and beside it models and copies of the rule
// files, all named after it.
func (p *Params) Save(path string, models ...method.File) error {
	saved := *p
	saved.Normalize = p.Normalize.Pinned()
	saved.Files = nil
	stem := strings.TrimSuffix(filepath.Base(path), ".toml")
	for _, model := range models {
		saved.Files = append(saved.Files, method.File{Name: stem + "." + model.Name, Data: model.Data})
	}
	for _, rules := range []struct {
		path   *string
		ending string
	}{{&saved.Normalize.Map, ".normalize.map"}, {&saved.Normalize.GLM, ".normalize.glm"}} {
		if *rules.path == "" {
			continue
		}
		data, err := textio.ReadRaw(*rules.path)
		if err != nil {
			return err
		}
		*rules.path = stem + rules.ending
		saved.Files = append(saved.Files, method.File{Name: *rules.path, Data: data})
	}
	// The settings come last, so that they never name a file that is not there.
	for _, file := range append(slices.Clone(saved.Files), method.File{Name: filepath.Base(path), Data: saved.Marshal()}) {
		err := safefile.Write(filepath.Join(filepath.Dir(path), file.Name), func(w io.Writer) error {
			_, err := w.Write(file.Data)
			return err
		})
		if err != nil {
			return err
		}
	}
	return nil
}

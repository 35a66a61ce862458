package config

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/rovertune/rovertune/grid"
	"github.com/rovertune/rovertune/internal/base/textio"
	"github.com/rovertune/rovertune/internal/base/version"
	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/internal/methods/rover"
	"github.com/rovertune/rovertune/internal/runfolder"
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/words/normalize"
)

// Params are the content of best.toml: all that applying a search's result needs.
type Params struct {
	Method   *method.Method
	Settings method.Settings
	// Shown is the part of Settings.Point that is written.
	Shown grid.Point
	// ConfigSystems names all of the config's systems where the search took
	// only some, or another order.
	ConfigSystems []string
	// Inputs say how each system's files are read.
	Inputs   []System
	Encoding string
	Naming
	Normalize normalize.Config
	Score     score.Options
	// BySpeaker has the method vote on each speaker apart. A metric that counts speakers makes it the default.
	BySpeaker bool
	// Files lie beside best.toml: the models, and copies of rule files and symbol tables.
	Files []method.File
}

// ReadParams reads best.toml, applies the --set changes, and checks the files
// beside it. With no path it gives the plain vote. Settings that name no
// systems take the given ones.
func ReadParams(path string, sets, systems []string, stdin io.Reader) (*Params, error) {
	if path == "" {
		return Untrained(rover.Method, sets, systems)
	}
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		path = filepath.Join(path, "best.toml")
	}
	text, _, err := textio.ReadAll(path, textio.Options{Stdin: stdin, Unnamable: true})
	if err != nil {
		return nil, err
	}
	if err := checkWhole(path, text); err != nil {
		return nil, err
	}
	p, digests, err := parseParams(path, text, sets, systems)
	if err != nil {
		return nil, err
	}
	for _, want := range digests {
		file := filepath.Join(filepath.Dir(path), want.Key)
		data, err := os.ReadFile(file)
		switch {
		case errors.Is(err, fs.ErrNotExist):
			return nil, textio.Statef(file, "is missing: the model and rule files that %s lists must lie beside it", path)
		case err != nil:
			return nil, textio.Wrap(file, err)
		case digestBytes(data) != want.Value:
			return nil, textio.Statef(file, "is damaged, or from another run: its checksum is not the one in %s", path)
		}
		p.Files = append(p.Files, method.File{Name: want.Key, Data: data})
	}
	p.Settings.Models = p.Files
	return p, nil
}

func digestBytes(data []byte) string { return fmt.Sprintf("%x", sha256.Sum256(data)) }

var paramsKeys = []string{"format", "method", "systems", "config_systems", "ranking", "by_speaker", "encoding", "columns", "id_pattern", "input", "normalize", "score", "files"}

// parseParams also returns the name and the digest of each file beside the settings.
func parseParams(path, text string, sets, systems []string) (*Params, []runfolder.Fact, error) {
	t, err := parseDocument(path, text)
	if err != nil {
		return nil, nil, err
	}
	// A file that normalizes and states no version is from before there were versions.
	unversioned := t.has("normalize")
	for _, set := range sets {
		if err := t.apply(set); err != nil {
			return nil, nil, err
		}
	}
	if t.has("search") || t.has("data") {
		return nil, nil, &Error{textio.Statef(path, "is an experiment's config; --params takes the best.toml that train writes")}
	}
	if format := t.whole("format", 1, version.Format); format > version.Format {
		t.failf("format", "%v", version.TooNew("this file", int(format)))
	}
	p := &Params{Method: t.method(), ConfigSystems: t.texts("config_systems"), Encoding: t.encoding(), Naming: t.naming()}
	if t.has("systems") {
		systems = t.texts("systems")
		t.positions("systems", systems, systems)
		if slices.Contains(systems, "") {
			t.failf("systems", "a system needs a name")
		}
	}
	if len(systems) > maxSystems && t.doc.err == nil && !p.Method.Crowds {
		t.failf("systems", "there are %d systems; the limit is %d, but combine --auto takes a crowd", len(systems), maxSystems)
	}
	if t.doc.err != nil {
		return nil, nil, t.doc.err
	}
	p.Settings.Systems = systems
	if t.has("ranking") {
		p.Settings.Ranking = t.positions("ranking", t.texts("ranking"), systems)
		if len(p.Settings.Ranking) != len(systems) {
			t.failf("ranking", "ranking must list every system")
		}
	}
	p.readPoint(t)

	paths := paths{root: filepath.Dir(path)}
	p.Normalize = readNormalize(t.table("normalize"), paths)
	p.Score = readScore(t.table("score"), p.Normalize)
	p.BySpeaker = t.flag("by_speaker") || !t.has("by_speaker") && p.Score.BySpeaker()
	if unversioned {
		p.Normalize = p.Normalize.Following(normalize.FirstRules)
	}
	inputs := t.table("input")
	inputs.allow(systems...)
	for _, name := range systems {
		input := inputs.table(name)
		input.allow("format", "lattice_format", "words", "frame_shift")
		system := readSystem(input, paths)
		system.Name = name
		p.Inputs = append(p.Inputs, system)
	}
	var digests []runfolder.Fact
	files := t.table("files")
	for _, name := range files.keys() {
		if name != filepath.Base(name) || !filepath.IsLocal(name) {
			files.failf(name, "%q is not the name of a file beside the settings", name)
		}
		digests = append(digests, runfolder.Fact{Key: name, Value: files.text(name)})
	}
	return p, digests, t.doc.err
}

func (p *Params) readPoint(t *table) {
	specs := p.Method.Axes(p.Settings.Systems)
	t.refuseForeignAxes(p.Method)
	t.allow(append(axisKeys(specs), paramsKeys...)...)
	for _, a := range t.axes(specs, p.Settings.Systems) {
		if a.Given && len(a.Values) > 1 {
			t.failf(a.Name, "%s has %d values; settings take one", a.Name, len(a.Values))
		}
		setting := grid.Setting{Axis: a.Name, Value: a.Values[0]}
		p.Settings.Point = append(p.Settings.Point, setting)
		if a.Shown() {
			p.Shown = append(p.Shown, setting)
		}
	}
}

// NewParams returns a search's settings at a point. It reads the rule files and
// symbol tables that they need, to be stored beside them.
func (c *Config) NewParams(s *Search, settings method.Settings) (*Params, error) {
	p := &Params{
		Method: s.Method, Settings: settings, Shown: s.Shown(settings.Point),
		Encoding: c.Data.Encoding, Naming: c.Data.Naming, Normalize: c.Normalize.Pinned(), Score: c.Score, BySpeaker: c.Score.BySpeaker(),
		Files: slices.Clone(settings.Models),
	}
	if all := c.SystemNames(nil); !slices.Equal(all, settings.Systems) {
		p.ConfigSystems = all
	}
	var errs []error
	keep := func(path *string, name string) {
		if *path == "" {
			return
		}
		data, err := textio.ReadRaw(*path)
		if same := slices.IndexFunc(p.Files, func(f method.File) bool { return bytes.Equal(f.Data, data) }); same >= 0 {
			name = p.Files[same].Name
		} else {
			p.Files = append(p.Files, method.File{Name: name, Data: data})
		}
		errs = append(errs, err)
		*path = name
	}
	keep(&p.Normalize.Map, "normalize.map")
	keep(&p.Normalize.GLM, "normalize.glm")
	set := c.Data.Splits[0]
	if c.Data.TrainFraction > 0 {
		set = c.Data.Set
	}
	for k, i := range s.Systems {
		system := c.Systems[i]
		input := System{Name: system.Name, Format: system.Format}
		if s.Method.Lattices || system.Hyp == "" {
			input = System{Name: system.Name, LatticeFormat: system.LatticeFormat, Words: InSplit(system.Words, set), FrameShift: system.FrameShift}
		}
		// Among transcripts, a lattice format is what marks a system as lattices.
		if !s.Method.Lattices && system.Hyp == "" {
			input.LatticeFormat = cmp.Or(input.LatticeFormat, "auto")
		}
		keep(&input.Words, fmt.Sprintf("words-%d.symbols", k+1))
		p.Inputs = append(p.Inputs, input)
	}
	return p, errors.Join(errs...)
}

// FilesBeside returns the names of the files that the best.toml at path lists,
// or none if it cannot be read.
func FilesBeside(path string) []string {
	text, _ := os.ReadFile(path)
	_, digests, err := parseParams(path, string(text), nil, nil)
	if err != nil {
		return nil
	}
	var names []string
	for _, file := range digests {
		names = append(names, file.Key)
	}
	return names
}

package combine

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/rovertune/rovertune/internal/base/textio"
	"github.com/rovertune/rovertune/internal/config"
	"github.com/rovertune/rovertune/internal/dataset"
	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/lattice"
	"github.com/rovertune/rovertune/transcript"
)

// An Input is the systems' output, normalized and paired by recording. It
// belongs to the Model that made it.
type Input dataset.Split

func (in *Input) split() *dataset.Split { return (*dataset.Split)(in) }

// Warnings say what had to be decided about the input.
func (in *Input) Warnings() []string { return in.split().Warnings() }

// An Output is what one system made of some recordings: a transcript or, if the
// system was trained from lattices, those.
type Output struct {
	Transcript *transcript.Transcript
	Lattices   []*lattice.Lattice
}

// Prepare takes an Output for each of m.Systems, and changes none.
func (m *Model) Prepare(ctx context.Context, systems ...Output) (*Input, error) {
	names := m.params.Settings.Systems
	if len(systems) != len(names) {
		return nil, config.Errorf("the settings have %d systems (%s), but %d are given", len(names), strings.Join(names, ", "), len(systems))
	}
	parsed := &dataset.Parsed{Systems: make([]dataset.ParsedSystem, len(names))}
	for i, output := range systems {
		system := &parsed.Systems[i]
		system.Name = names[i]
		switch {
		case m.takesLattices(i) && output.Lattices != nil:
			system.LatticePath, system.Lattices = names[i], output.Lattices
		case m.params.Method.Lattices:
			return nil, config.Errorf("the settings need the lattices of the system %s", names[i])
		case output.Transcript == nil:
			return nil, config.Errorf("the settings need a transcript of the system %s", names[i])
		default:
			t := *output.Transcript
			t.Path = cmp.Or(t.Path, names[i])
			if err := check(&t); err != nil {
				return nil, err
			}
			system.Hyp = dataset.Normalized(&t, m.normalizer, false, m.options.AsWritten)
		}
	}
	return m.pair(ctx, parsed)
}

// check refuses a transcript that a caller built against the rules of its type.
func check(t *transcript.Transcript) error {
	seen := make(map[[2]string]bool, len(t.Recordings))
	for _, r := range t.Recordings {
		key := [2]string{r.ID, r.Channel}
		switch {
		case seen[key]:
			return textio.Errorf(t.Path, 0, "the recording %q occurs twice", r.ID)
		case r.Written != nil && len(r.Written) != len(r.Words):
			return textio.Errorf(t.Path, 0, "the recording %q has %d written forms for %d words", r.ID, len(r.Written), len(r.Words))
		case !segmentsCover(r):
			return textio.Errorf(t.Path, 0, "the segments of the recording %q do not cover its words in order", r.ID)
		}
		seen[key] = true
	}
	return nil
}

func segmentsCover(r transcript.Recording) bool {
	next := 0
	for _, s := range r.Segments {
		if s.From != next || s.To < s.From {
			return false
		}
		next = s.To
	}
	return len(r.Segments) == 0 || next == len(r.Words)
}

// ReadOptions replace what the settings say about the systems' files.
type ReadOptions struct {
	// Format is one of transcript.Formats or, for the lattice method, a lattice format.
	Format string
	// Words is the path of the symbol table of Kaldi lattices.
	Words string
}

// Read is Prepare for files. Each of paths is a file, a folder or a pattern, in
// the order of the config that was trained, or else name=path.
func (m *Model) Read(ctx context.Context, paths []string, o ReadOptions) (*Input, error) {
	args, err := dataset.ParseArguments(paths)
	if err != nil {
		return nil, err
	}
	var warnings []string
	paths, err = assign(args, m.params, &warnings)
	if err != nil {
		return nil, err
	}
	warnings = append(warnings, repeatedFiles(m.params.Settings.Systems, paths)...)
	files := dataset.Files{
		Encoding: cmp.Or(m.options.Encoding, m.params.Encoding),
		Systems:  slices.Clone(m.params.Inputs),
		Stdin:    m.options.Stdin, AsWritten: m.options.AsWritten,
	}
	for i, path := range paths {
		s := &files.Systems[i]
		if !m.takesLattices(i) {
			s.Hyp = path
			s.Format = cmp.Or(o.Format, s.Format)
			continue
		}
		s.Lattices = path
		s.Words = cmp.Or(o.Words, s.Words)
		if m.params.Method.Lattices {
			s.LatticeFormat = cmp.Or(o.Format, s.LatticeFormat)
		}
	}
	parsed, err := files.Read(m.normalizer)
	if err != nil {
		return nil, err
	}
	parsed.Warnings = append(warnings, parsed.Warnings...)
	return m.pair(ctx, parsed)
}

func (m *Model) takesLattices(system int) bool {
	return m.params.Method.Lattices || m.params.Inputs[system].LatticeFormat != ""
}

func (m *Model) pair(ctx context.Context, parsed *dataset.Parsed) (*Input, error) {
	parsed.Warnings = append(parsed.Warnings, m.adviseOnStyle(parsed.Hyps())...)
	split, err := parsed.Pair("", dataset.Options{Scoring: m.params.Score, Normalizer: m.normalizer, Workers: m.options.Workers})
	if err != nil {
		return nil, err
	}
	for i, s := range parsed.Systems {
		if s.Hyp == nil && !m.params.Method.Lattices {
			if err := split.VoteBestPath(ctx, i); err != nil {
				return nil, err
			}
		}
	}
	return (*Input)(split), nil
}

// data picks the model's systems from an input, which in training may have more.
func (m *Model) data(in *Input) (*method.Data, error) {
	if in != nil && in.split().Paired() {
		if systems := in.split().Systems(m.params.Settings.Systems); !slices.Contains(systems, -1) {
			return in.split().Data(systems), nil
		}
	}
	return nil, errors.New("the input was not made by this model's Prepare or Read")
}

// Package starter looks at a user's files and writes a first config for them.
package starter

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/rovertune/rovertune/internal/config"
	"github.com/rovertune/rovertune/internal/dataset"
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/words/normalize"
	"github.com/rovertune/rovertune/internal/words/style"
	"github.com/rovertune/rovertune/transcript"
	"github.com/rovertune/rovertune/wer"
)

// A Request names the files. Settings that it leaves empty are found out.
type Request struct {
	Ref string
	// Hyps are "path" or "name=path", of transcripts or of lattices.
	Hyps                        []string
	Format, RefFormat, Encoding string
	config.Naming
	// Words and FrameShift are for Kaldi lattices.
	Words      string
	FrameShift time.Duration
	Corpus     string
	Normalize  normalize.Config
	Scoring    score.Options
}

// A RequestError is a mistake in the request itself, not in a file.
type RequestError struct{ error }

func requestErrorf(format string, args ...any) error {
	return &RequestError{fmt.Errorf(format, args...)}
}

// inputs holds all that the config is written from.
type inputs struct {
	Request
	systems  []*system
	splits   splits
	ref      *transcript.Transcript
	reasons  []string    // for the normalization that was chosen
	marks    style.Style // of the reference as written
	words    int
	warnings []string
}

// A system has a hyp, lattices or both. Its paths are absolute, and may hold {split}.
type system struct {
	name          string
	named         bool // by the user
	hyp, lattices string
	symbols       string
	// output is the hyp, or else the lattices' best paths.
	output           *transcript.Transcript
	timed, confident bool
	lacksConfidences bool
	timedLattices    bool
	lmScale          float64
	counts           score.Counts
}

// Config returns the text of a config that runs as it stands, wherever it is saved.
func Config(request Request) (text string, warnings []string, err error) {
	s := &inputs{Request: request}
	for _, step := range []func() error{s.locate, s.read, s.score} {
		if err := step(); err != nil {
			return "", s.warnings, err
		}
	}
	slices.SortStableFunc(s.systems, func(a, b *system) int { return cmp.Compare(a.counts.Errors(), b.counts.Errors()) })
	return s.write(), s.warnings, nil
}

// read reads the training split, and no other: test splits choose nothing.
func (s *inputs) read() error {
	var args []string
	withHyp := s.having(hasHyp)
	for _, sys := range withHyp {
		path := s.splits.inTraining(sys.hyp)
		if sys.named {
			path = sys.name + "=" + path
		}
		args = append(args, path)
	}
	files := dataset.Files{Ref: s.splits.inTraining(s.Ref), RefFormat: s.RefFormat, Encoding: s.Encoding, Naming: s.Naming}
	given, err := files.ReadArguments(args, s.Format)
	if err != nil {
		return err
	}
	s.warnings = append(s.warnings, given.Warnings...)
	s.ref = given.Ref
	if err := s.takeOutputs(withHyp, given.Systems); err != nil {
		return err
	}
	for _, sys := range s.having(hasLattices) {
		if err := s.readLattices(sys); err != nil {
			return err
		}
	}
	return nil
}

// takeOutputs gives each system what was read for it. One that turned out to be a
// long table makes way for that table's systems.
func (s *inputs) takeOutputs(withHyp []*system, read dataset.Arguments) error {
	for _, sys := range withHyp {
		if sys.named || read[0].Hyp.Table == "" {
			sys.output = read[0].Hyp
			sys.examine()
			read = read[1:]
			continue
		}
		path, table := sys.hyp, read[0].Hyp.Table
		sys.hyp = ""
		s.systems = slices.DeleteFunc(s.systems, func(other *system) bool { return other == sys && !hasLattices(sys) })
		for ; len(read) > 0 && read[0].Hyp.Table == table; read = read[1:] {
			hyp := read[0].Hyp
			if len(s.systems) == maxSystems {
				return requestErrorf("%s holds more systems than the %d that a config takes; pick some by name, as in %s=%[1]s, or use combine --auto", table, maxSystems, hyp.System)
			}
			own, err := s.add(argument{name: hyp.System, path: path, named: true})
			if err != nil {
				return err
			}
			own.output = hyp
			own.examine()
		}
	}
	return nil
}

// examine looks for times, and for confidences that tell one word from another.
func (sys *system) examine() {
	sys.timed = true
	var first *transcript.Word
	for _, r := range sys.output.Recordings {
		for i, word := range r.Words {
			sys.timed = sys.timed && r.Timed
			switch {
			case word.Kind != transcript.Spoken:
			case !word.HasConfidence:
				sys.lacksConfidences = true
			case first == nil:
				first = &r.Words[i]
			case word.Confidence != first.Confidence:
				sys.confident = true
			}
		}
	}
}

// score settles normalization and unit, and counts each system's errors with them.
func (s *inputs) score() error {
	s.marks = style.Of(s.ref)
	if s.marks.Tokens() == 0 {
		return fmt.Errorf("%s: the reference has no words", s.ref.Path)
	}
	var outputs []*transcript.Transcript
	for _, sys := range s.systems {
		outputs = append(outputs, sys.output)
	}
	choice := style.Choose(s.ref, outputs...)
	s.Scoring.Unit = cmp.Or(s.Scoring.Unit, choice.Unit)
	if err := score.CheckVotingUnit(s.Scoring.Unit); err != nil {
		return requestErrorf("--unit: %w", err)
	}
	if s.Scoring.CaseSensitive {
		choice.Normalize.Case = nil
	}
	if s.Normalize == (normalize.Config{}) {
		s.Normalize, s.reasons = choice.Normalize, choice.Reasons
	}
	n, err := dataset.NewNormalizer(s.Normalize, s.Encoding, s.Scoring)
	if err != nil {
		return requestErrorf("--normalize: %w", err)
	}
	s.warnings = append(s.warnings, n.Warnings()...)
	n.ApplyAll(s.ref, true)
	for _, sys := range s.systems {
		n.ApplyAll(sys.output, false)
		result, err := wer.Score(s.ref, sys.output, wer.Options(s.Scoring))
		if err != nil {
			return err
		}
		sys.counts, s.words = score.Counts(result.Counts), max(s.words, result.Counts.Words)
		s.warnings = append(s.warnings, result.Warnings...)
	}
	return nil
}

func hasHyp(sys *system) bool      { return sys.hyp != "" }
func hasLattices(sys *system) bool { return sys.lattices != "" }

func (s *inputs) having(test func(*system) bool) []*system {
	return slices.DeleteFunc(slices.Clone(s.systems), func(sys *system) bool { return !test(sys) })
}

// recordings counts the reference's ids: the channels of one go to the same split.
func (s *inputs) recordings() int {
	ids := map[string]bool{}
	for _, r := range s.ref.Recordings {
		ids[r.ID] = true
	}
	return len(ids)
}

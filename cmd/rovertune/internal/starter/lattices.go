package starter

import (
	"io"
	"path/filepath"
	"regexp"
	"slices"

	"github.com/rovertune/rovertune/internal/base/latticefile"
	"github.com/rovertune/rovertune/internal/base/textio"
	"github.com/rovertune/rovertune/internal/dataset"
	"github.com/rovertune/rovertune/lattice"
	"github.com/rovertune/rovertune/transcript"
)

var latticeName = regexp.MustCompile(`(?i)(^lat\.\d+|\.(lats?|slf|ark|nbest|tar|tgz))(\.gz)?$`)

// holdsLattices goes by the names of a path's files, and by the content of the first few.
func holdsLattices(path string) bool {
	files, _ := textio.Expand(path) // the reader reports what cannot be read
	return slices.ContainsFunc(files, func(file string) bool { return latticeName.MatchString(filepath.Base(file)) }) ||
		slices.ContainsFunc(files[:min(len(files), 5)], func(file string) bool {
			in, err := textio.OpenBytes(file, textio.Options{})
			if err != nil {
				return false
			}
			defer in.Close()
			head, _ := io.ReadAll(io.LimitReader(in, 4096))
			return latticefile.IsKaldiBinary(head) || latticefile.IsText(string(head))
		})
}

func (s *inputs) readLattices(sys *system) error {
	path := s.splits.inTraining(sys.lattices)
	options := lattice.ReadOptions{Words: s.Words, Encoding: s.Encoding, FrameShift: s.FrameShift}
	lattices, warnings, err := lattice.Read(path, options)
	if err != nil && s.Words == "" {
		options.Words = findSymbols(path)
		if options.Words == "" {
			return err
		}
		lattices, warnings, err = lattice.Read(path, options)
	}
	if err != nil {
		return err
	}
	if err := dataset.RenameLattices(lattices, path, s.IDPattern); err != nil {
		return err
	}
	s.warnings = append(s.warnings, warnings...)
	sys.symbols, sys.timedLattices = options.Words, true
	best := &transcript.Transcript{Path: path, Format: "lattices"}
	for _, l := range lattices {
		if len(l.Arcs) > 0 {
			sys.lmScale, sys.timedLattices = l.LMScale, sys.timedLattices && l.Timed
		}
		best.Recordings = append(best.Recordings, bestPath(l))
	}
	if sys.output == nil {
		sys.output = best
	}
	return nil
}

// findSymbols looks for words.txt where Kaldi's recipes leave it.
func findSymbols(path string) string {
	for range 3 {
		for _, place := range []string{"words.txt", "graph*/words.txt"} {
			if files, err := textio.Expand(filepath.Join(path, place)); err == nil && len(files) == 1 {
				return files[0]
			}
		}
		path = filepath.Dir(path)
	}
	return ""
}

func bestPath(l *lattice.Lattice) transcript.Recording {
	r := transcript.Recording{ID: l.ID, Timed: l.Timed}
	for _, i := range l.BestPath(nil, l.Scores(nil, l.LMScale, l.WordPenalty)) {
		if arc := l.Arcs[i]; arc.Word != 0 && !lattice.IsSilence(l.Words[arc.Word]) {
			r.Words = append(r.Words, transcript.Word{Text: l.Words[arc.Word], Start: l.Times[arc.From], Duration: l.Times[arc.To] - l.Times[arc.From]})
		}
	}
	return r
}

package starter

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/BurntSushi/toml"

	"github.com/rovertune/rovertune/internal/base/phrase"
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/words/normalize"
)

// A page is a config in the making.
type page struct {
	strings.Builder
	root string
	// off comments out what is written.
	off bool
}

func (p *page) line(format string, args ...any) {
	if p.off {
		p.WriteString("# ")
	}
	fmt.Fprintf(p, format+"\n", args...)
}

// key writes a setting, whose value is already TOML.
func (p *page) key(name, value, comment string) {
	if comment == "" {
		p.line("%s = %s", name, value)
		return
	}
	p.line("%-46s  # %s", name+" = "+value, comment)
}

// text writes a setting unless it is empty.
func (p *page) text(name, value string) {
	if value != "" {
		p.key(name, phrase.TOML(value), "")
	}
}

// table begins a table, with a comment above it.
func (p *page) table(header string, on bool, comment ...string) {
	p.WriteString("\n")
	for _, line := range comment {
		p.WriteString("# " + line + "\n")
	}
	p.off = !on
	p.line("%s", header)
}

// relative returns a path as the config names it: from the root, if it lies below.
func (p *page) relative(path string) string {
	rest, err := filepath.Rel(p.root, path)
	if err != nil || !filepath.IsLocal(rest) || strings.HasPrefix(rest, "~") {
		return path
	}
	return filepath.ToSlash(rest)
}

func (s *inputs) write() string {
	paths := []string{s.Ref}
	for _, sys := range s.systems {
		paths = append(paths, sys.hyp, sys.lattices)
	}
	p := &page{root: commonFolder(slices.DeleteFunc(paths, func(path string) bool { return path == "" }))}
	p.line("# Written by rovertune init. Save it anywhere, then:")
	p.line("#   rovertune train THIS_FILE --out DIR")
	s.writeData(p)
	s.writeSystems(p)
	s.writeNormalization(p)
	s.writeScoring(p)
	s.writeSearches(p)
	return p.String()
}

// fewestToSplit is the number of recordings below which holding some out leaves too little.
const fewestToSplit = 4

func (s *inputs) writeData(p *page) {
	p.table("[data]", true)
	p.key("root", phrase.TOML(p.root), "the paths below start here")
	p.key("ref", phrase.TOML(p.relative(s.Ref)), fmt.Sprintf("%s; recordings: %d, %s: %d", s.ref.Format, s.recordings(), s.units(), s.words))
	p.text("ref_format", s.RefFormat)
	p.text("encoding", s.Encoding)
	p.text("columns", s.Columns.String())
	p.text("id_pattern", s.IDPattern)
	switch {
	case s.splits.train != "":
		p.key("train", phrase.TOML(s.splits.train), "settings are chosen on this split alone")
		p.key("test", phrase.TOML(append([]string{}, s.splits.tests...)), "scored, but never used to choose")
	case s.recordings() >= fewestToSplit:
		p.key("train_fraction", "0.7", "of the recordings; the rest test the result")
		p.key("seed", "1", "decides which")
	default:
		p.line("# These recordings are too few to hold some out, so the gain will look better")
		p.line("# than it is. With more of them, set train_fraction = 0.7.")
	}
	p.key("folds", "5", "cross-validation picks the winner; a gain within the noise goes to the simpler search")
}

func (s *inputs) units() string {
	if s.Scoring.Unit == "word" {
		return "words"
	}
	return "characters"
}

func (s *inputs) writeSystems(p *page) {
	for i, sys := range s.systems {
		if i == 0 && len(s.systems) > 1 {
			p.table("[[system]]", true, "The best system comes first.")
		} else {
			p.table("[[system]]", true)
		}
		p.key("name", phrase.TOML(sys.name), fmt.Sprintf("error rate %.2f%%", 100*float64(sys.counts.Errors())/float64(max(sys.counts.Words, 1))))
		if hasHyp(sys) {
			p.key("hyp", phrase.TOML(p.relative(sys.hyp)), sys.source()+", "+sys.content())
			p.text("format", s.Format)
		}
		if hasLattices(sys) {
			p.text("lattices", p.relative(sys.lattices))
		}
		if sys.symbols != "" {
			p.key("words", phrase.TOML(p.relative(sys.symbols)), "the lattices' symbol table")
			if s.FrameShift == 0 {
				p.key("# frame_shift", "0.03", "for chain models; the default is 0.01")
			}
		}
		if hasLattices(sys) && s.FrameShift != 0 {
			p.key("frame_shift", fmt.Sprint(s.FrameShift.Seconds()), "")
		}
	}
}

func (sys *system) source() string {
	if sys.output.Table != "" {
		return "the rows of this name"
	}
	return sys.output.Format
}

func (sys *system) content() string {
	switch {
	case sys.timed && sys.confident:
		return "with times and confidences"
	case sys.timed:
		return "with times, no confidences"
	case sys.confident:
		return "with confidences, no word times"
	}
	return "no word times, no confidences"
}

func (s *inputs) writeNormalization(p *page) {
	c := s.Normalize
	if c == (normalize.Config{}) {
		p.table("[normalize]", false, "The files seem to write their words alike. If they do not:")
		p.key("preset", `"en"`, `or another language's tag`)
		return
	}
	if len(s.reasons) > 0 {
		p.table("[normalize]", true, "Found: "+strings.Join(s.reasons, ", ")+".")
	} else {
		p.table("[normalize]", true)
	}
	for _, path := range c.Paths() {
		*path = p.relative(*path)
	}
	table, _ := toml.Marshal(c) // strings and switches always encode
	p.Write(table)
	if c.Map == "" {
		p.key("# map", `"words.map"`, `your own rules, such as "colour => color"`)
	}
}

func (s *inputs) writeScoring(p *page) {
	o := s.Scoring
	if o.Unit == "word" && s.Normalize.Unit() == "" && !o.BySpeaker() && !o.CaseSensitive && !o.Fragments && !o.Optional && !s.marks.HasFragments() && !s.marks.HasOptional() {
		return
	}
	p.table("[score]", true)
	if o.BySpeaker() {
		p.key("metric", phrase.TOML(o.Metric), "a word must have the right speaker")
	}
	if o.Metric == score.TCPWER {
		p.key("collar", fmt.Sprint(o.Collar.Seconds()), "how many seconds a word may be off")
	}
	switch o.Unit {
	case "word":
		if s.Normalize.Unit() != "" {
			p.key("unit", `"word"`, "although this language is mostly counted in characters")
		}
	case "char":
		p.key("unit", phrase.TOML(o.Unit), "characters are voted on and counted")
	case "mixed":
		p.key("unit", phrase.TOML(o.Unit), "characters, but whole words in Latin letters")
	}
	offer := func(name string, on, seen bool, comment string) {
		p.off = !on
		if on || seen {
			p.key(name, "true", comment)
		}
	}
	offer("case_sensitive", o.CaseSensitive, false, "case counts, as with sclite -s")
	offer("fragments", o.Fragments, s.marks.HasFragments(), `"th-" matches "the", as with sclite -F`)
	offer("optional", o.Optional, s.marks.HasOptional(), `"(uh)" may be left out, as with sclite -D`)
}

package starter

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rovertune/rovertune/internal/base/textio"
)

const maxSystems = 64

// An argument is one of Request.Hyps.
type argument struct {
	name, path string
	named      bool
	lattices   bool
}

// locate makes paths absolute, and finds the systems and splits that they stand for.
func (s *inputs) locate() error {
	args := make([]argument, len(s.Hyps))
	data := []*string{&s.Ref}
	for i, text := range s.Hyps {
		args[i] = parseArgument(text)
		data = append(data, &args[i].path)
	}
	for _, path := range s.Normalize.Paths() {
		if err := makeAbsolute(path); err != nil {
			return requestErrorf("--normalize: %w", err)
		}
	}
	for _, path := range slices.Concat(data, []*string{&s.Words, &s.Corpus}) {
		if *path == "" && slices.Contains(data, path) {
			return requestErrorf("a path is empty")
		}
		if err := makeAbsolute(path); err != nil {
			return err
		}
	}
	for i := range args {
		args[i].lattices = s.Format == "" && holdsLattices(args[i].path)
	}
	s.splits = findSplits(data)
	nameArguments(args)
	for _, arg := range args {
		if _, err := s.add(arg); err != nil {
			return err
		}
	}
	if len(s.systems) > maxSystems {
		return requestErrorf("that makes %d systems, and a config takes %d; for a system with a file a recording, name its folder or quote its pattern", len(s.systems), maxSystems)
	}
	return nil
}

func parseArgument(text string) argument {
	name, path, ok := strings.Cut(text, "=")
	if !ok || name == "" || strings.ContainsAny(name, `/\`) || exists(text) {
		return argument{path: text}
	}
	return argument{name: name, path: path, named: true}
}

func exists(path string) bool {
	_, err := textio.Expand(path)
	return err == nil
}

func makeAbsolute(path *string) (err error) {
	if *path == "" {
		return nil
	}
	if info, err := os.Stat(*path); *path == "-" || err == nil && !info.IsDir() && !info.Mode().IsRegular() {
		return requestErrorf("%s: a config names files that can be read again; save this stream first", textio.Name(*path))
	}
	if _, err := textio.Expand(*path); err != nil {
		return err
	}
	*path, err = filepath.Abs(*path)
	if err == nil && !utf8.ValidString(*path) {
		return requestErrorf("%q: a config holds only paths in UTF-8", *path)
	}
	return err
}

// add gives a transcript and lattices of one name to one system.
func (s *inputs) add(arg argument) (*system, error) {
	i := slices.IndexFunc(s.systems, func(sys *system) bool { return sys.name == arg.name })
	if i < 0 {
		i, s.systems = len(s.systems), append(s.systems, &system{name: arg.name})
	}
	field := &s.systems[i].hyp
	if arg.lattices {
		field = &s.systems[i].lattices
	}
	if *field != "" {
		return nil, requestErrorf("two systems are named %q", arg.name)
	}
	if arg.named && (!utf8.ValidString(arg.name) || strings.ContainsAny(arg.name, ">") || strings.ContainsFunc(arg.name, unicode.IsControl)) {
		return nil, requestErrorf(`%q cannot name a system: it must be text without ">"`, arg.name)
	}
	*field = arg.path
	if !arg.lattices {
		s.systems[i].named = arg.named
	}
	return s.systems[i], nil
}

// plainWords say what a file or folder holds, not whose it is.
var plainWords = strings.Fields(`ctm stm trn txt text json jsonl nlp srt vtt csv tsv lat lats lattice lattices slf nbest
	hyp hyps hypothesis hypotheses out output outputs result results transcript transcripts decode scoring data exp`)

// nameArguments names systems by the nearest parts of their paths that tell them apart.
func nameArguments(args []argument) {
	var paths []string
	for _, arg := range args {
		paths = append(paths, arg.path)
	}
	shared := commonFolder(paths)
	parts, depth := make([][]string, len(args)), make([]int, len(args))
	for i, arg := range args {
		parts[i] = nameParts(strings.TrimPrefix(arg.path, shared))
		if len(parts[i]) == 0 {
			all := append([]string{"system"}, nameParts(arg.path)...)
			// Beside other systems, srt/ and hyp.txt are still best known by their own names.
			if stem, _ := textio.Stem(arg.path); len(args) > 1 && slices.Contains(plainWords, strings.ToLower(stem)) {
				all = append(all, stem)
			}
			parts[i] = all[len(all)-1:]
		}
		depth[i] = 1
	}
	clashes := func(i int) bool {
		for j, other := range args {
			if j != i && other.name == args[i].name && other.lattices == args[i].lattices {
				return true
			}
		}
		return false
	}
	for longer := true; longer; {
		for i := range args {
			if !args[i].named {
				args[i].name = strings.Join(parts[i][len(parts[i])-depth[i]:], "-")
			}
		}
		longer = false
		for i := range args {
			// Beside output/google, output/rev/kaldi is better known as rev-kaldi.
			if !args[i].named && depth[i] < len(parts[i]) && (clashes(i) || len(parts[i]) == 2) {
				depth[i], longer = depth[i]+1, true
			}
		}
	}
	for i := len(args) - 1; i > 0; i-- {
		for base, n := args[i].name, i+1; !args[i].named && clashes(i); n++ {
			args[i].name = fmt.Sprintf("%s-%d", base, n)
		}
	}
	for base, n := args[0].name, 1; !args[0].named && clashes(0); n++ {
		args[0].name = fmt.Sprintf("%s-%d", base, n)
	}
}

// nameParts returns the telling parts of a path, in letters that need no quotes in a shell.
func nameParts(path string) (parts []string) {
	for part := range strings.SplitSeq(filepath.ToSlash(path), "/") {
		if strings.ContainsAny(part, "*?") {
			continue
		}
		for {
			extension := filepath.Ext(part)
			if word := strings.ToLower(strings.TrimPrefix(extension, ".")); extension == "" || !slices.Contains(plainWords, word) && !slices.Contains([]string{"gz", "tar", "tgz", "ark"}, word) {
				break
			}
			part = strings.TrimSuffix(part, extension)
		}
		part = strings.Trim(strings.Map(func(r rune) rune {
			if unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r) || r == '_' || r == '.' {
				return r
			}
			return '-'
		}, strings.ReplaceAll(part, splitMark, "")), "-_.")
		if part != "" && !slices.Contains(plainWords, strings.ToLower(part)) {
			parts = append(parts, part)
		}
	}
	return parts
}

// commonFolder returns the deepest folder above all paths that holds no pattern and no {split}.
func commonFolder(paths []string) string {
	folder := filepath.Dir(paths[0])
	for ; folder != filepath.Dir(folder); folder = filepath.Dir(folder) {
		outside := func(path string) bool { return !strings.HasPrefix(path, folder+string(filepath.Separator)) }
		if !strings.ContainsAny(folder, "*?") && !strings.Contains(folder, splitMark) && !slices.ContainsFunc(paths, outside) {
			break
		}
	}
	return folder
}

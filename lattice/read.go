package lattice

import (
	"archive/tar"
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/rovertune/rovertune/internal/base/latticefile"
	"github.com/rovertune/rovertune/internal/base/parallel"
	"github.com/rovertune/rovertune/internal/base/textio"
)

// ReadOptions say what the files cannot. The zero value suits SLF.
type ReadOptions struct {
	// Format is "slf", "pocketsphinx" (SLF whose words start at their nodes),
	// "kaldi" or "nbest". If empty, it is told from each file's content.
	Format string
	// Words is the path of the symbol table of Kaldi lattices.
	Words string
	// Encoding is that of text files, if they are not Unicode.
	Encoding string
	// FrameShift is the length of a frame of Kaldi lattices; 10 ms if zero.
	FrameShift time.Duration
	// Stdin is read for the path "-".
	Stdin io.Reader
}

// The values of ReadOptions.Format.
const (
	formatSLF          = "slf"
	formatPocketSphinx = "pocketsphinx"
	formatKaldi        = "kaldi"
	formatNBest        = "nbest"
)

// Read returns the lattices of a file, a tar archive, a folder or a pattern,
// sorted by ID. Any file may be gzipped. Among several files, those that hold no
// lattice and are not named like one are skipped, with a warning.
func Read(path string, o ReadOptions) (lattices []*Lattice, warnings []string, err error) {
	o, err = o.checked()
	if err != nil {
		return nil, nil, err
	}
	files := []string{path}
	if path != "-" {
		files, err = textio.Expand(path)
		if err != nil {
			return nil, nil, err
		}
	}
	var all reader
	var symbols symbolTable
	if o.Words != "" {
		symbols, all.notes.decoding, err = readSymbols(o.Words, o.Encoding)
		if err != nil {
			return nil, nil, err
		}
	}

	readers := make([]reader, len(files))
	err = parallel.All(len(files), func(i int) error {
		readers[i] = reader{options: o, symbols: symbols}
		return readers[i].open(files[i], files[i] == path)
	})
	if err != nil {
		return nil, nil, err
	}
	for i := range readers {
		all.found = append(all.found, readers[i].found...)
		all.notes.merge(&readers[i].notes)
	}
	return all.result(path)
}

func (o ReadOptions) checked() (ReadOptions, error) {
	o.Format = strings.ToLower(o.Format)
	switch o.Format {
	case "htk":
		o.Format = formatSLF
	case "auto":
		o.Format = ""
	}
	if !slices.Contains([]string{"", formatSLF, formatPocketSphinx, formatKaldi, formatNBest}, o.Format) {
		return o, fmt.Errorf("unknown lattice format %q: use slf, pocketsphinx, kaldi or nbest", o.Format)
	}
	if o.FrameShift < 0 || o.FrameShift > time.Second {
		return o, fmt.Errorf("a frame shift of %v is not between 0 and 1 s", o.FrameShift)
	}
	o.FrameShift = cmp.Or(o.FrameShift, 10*time.Millisecond)
	return o, nil
}

// A reader collects the lattices of one file.
type reader struct {
	options ReadOptions
	symbols symbolTable // nil if none was given
	found   []found
	notes   notes
}

type found struct {
	*Lattice
	// alone marks an SLF lattice that has a file to itself.
	alone bool
}

// add finishes a draft. Its error names the file and the utterance.
func (r *reader) add(d *draft) error {
	if err := r.decodeEscaped(d); err != nil {
		return err
	}
	l, err := d.finish(&r.notes)
	if err != nil {
		return textio.Errorf(d.Path, 0, "utterance %s: %w", d.ID, err)
	}
	if len(l.Arcs) == 0 {
		r.notes.add(emptyLattice, l.ID)
	}
	r.found = append(r.found, found{Lattice: l})
	return nil
}

// result sorts what was found, and refuses an utterance that occurs twice.
func (r *reader) result(path string) ([]*Lattice, []string, error) {
	if len(r.found) == 0 && r.notes.counts[emptyArchive] == 0 {
		return nil, nil, textio.Errorf(path, 0, "no lattices found; if these are n-best lists, name the format (nbest)")
	}
	// Some decoders write the same UTTERANCE= into every file.
	uses := make(map[string]int, len(r.found))
	for _, f := range r.found {
		uses[f.ID]++
	}
	lattices := make([]*Lattice, len(r.found))
	for i, f := range r.found {
		if name := utteranceOf(f.Path); uses[f.ID] > 1 && f.alone && name != f.ID {
			f.ID = name
			r.notes.add(namedByFile, name)
		}
		lattices[i] = f.Lattice
	}
	slices.SortStableFunc(lattices, func(a, b *Lattice) int { return strings.Compare(a.ID, b.ID) })
	for i := 1; i < len(lattices); i++ {
		if a, b := lattices[i-1], lattices[i]; a.ID == b.ID {
			return nil, nil, textio.Errorf(b.Path, 0, "utterance %s: it already has a lattice, in %s", b.ID, a.Path)
		}
	}
	return lattices, r.notes.warnings(path), nil
}

var buffers = sync.Pool{New: func() any { return bufio.NewReaderSize(nil, 32<<10) }}

// open reads a file. One that the user named must hold lattices.
func (r *reader) open(path string, named bool) error {
	file, err := textio.OpenBytes(path, textio.Options{Stdin: r.options.Stdin})
	if err != nil {
		return err
	}
	defer file.Close()
	return r.read(path, file, named, true)
}

func (r *reader) read(path string, file io.Reader, named, outermost bool) error {
	in := buffers.Get().(*bufio.Reader)
	in.Reset(file)
	defer func() { in.Reset(nil); buffers.Put(in) }()
	head, err := in.Peek(headSize)
	switch {
	case latticefile.IsKaldiBinary(head):
		return r.readKaldiBinary(path, in, err)
	case err != nil && err != io.EOF:
		return textio.Errorf(path, 0, "utterance %s: %w", utteranceOf(path), causeOf(path, err))
	case outermost && latticefile.IsTar(head):
		return r.readTar(path, in)
	case !outermost && isGzip(head):
		unzipped, err := textio.Unpack(in)
		if err != nil {
			return textio.Errorf(path, 0, "%w", err)
		}
		return r.readMember(path, unzipped)
	}
	return r.readText(path, in, named)
}

// readMember reads a gzipped file of a tar archive. Nothing nests deeper.
func (r *reader) readMember(path string, file io.Reader) error {
	in := bufio.NewReader(file)
	if head, _ := in.Peek(2); isGzip(head) {
		return textio.Errorf(path, 0, "the file is gzipped twice")
	}
	return r.read(path, in, false, false)
}

func (r *reader) readTar(path string, in io.Reader) error {
	counted := &countingReader{Reader: in}
	archive := tar.NewReader(counted)
	for last := "its start"; ; {
		before := counted.count
		header, err := archive.Next()
		// Package tar takes a cut between two files for the end, but a whole
		// archive closes with blocks of zeros.
		if err == io.EOF && counted.count-before >= 512 {
			// Checksums are verified at the very end.
			if _, err := io.Copy(io.Discard, in); err != nil {
				return textio.Errorf(path, 0, "after %s: %w", last, causeOf(path, err))
			}
			return nil
		}
		if err != nil {
			return textio.Errorf(path, 0, "after %s: %w", last, causeOf(path, err))
		}
		last = header.Name
		if header.Typeflag == tar.TypeReg && !strings.HasPrefix(filepath.Base(header.Name), ".") {
			if err := r.read(path+"/"+strings.TrimPrefix(header.Name, "./"), archive, false, false); err != nil {
				return err
			}
		}
		if _, err := io.Copy(io.Discard, archive); err != nil {
			return textio.Errorf(path, 0, "in %s: %w", last, causeOf(path, err))
		}
	}
}

type countingReader struct {
	io.Reader
	count int64
}

func (c *countingReader) Read(p []byte) (int, error) {
	n, err := c.Reader.Read(p)
	c.count += int64(n)
	return n, err
}

var errCutOff = errors.New("the file is cut off")

// causeOf words an error of the file's reader, without the path.
func causeOf(path string, err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return errCutOff
	}
	if cause, ok := strings.CutPrefix(err.Error(), path+": "); ok {
		return errors.New(cause)
	}
	return err
}

func (r *reader) readText(path string, in io.Reader, named bool) error {
	expected := named || namedLikeLattices(path)
	stray := func(err error) error {
		if expected {
			return err
		}
		r.notes.add(strayFile, filepath.Base(path))
		return nil
	}
	file, err := textio.New(path, in, textio.Options{Encoding: r.options.Encoding})
	if err != nil {
		return stray(err)
	}
	defer file.Close()
	text := &lines{file: file, path: path}
	head := text.peek(2)
	if err := file.Err(); len(head) == 0 && err != nil {
		return stray(err)
	}
	format := r.options.Format
	if told := tellFormat(path, head, expected || format == formatNBest); format == "" || told == "" && !expected || told == formatSphinx3 {
		format = told
	}
	switch {
	case len(head) == 0 && !expected:
		return stray(nil)
	case len(head) == 0 && (format == formatKaldi || namedLikeArchive(path)):
		r.notes.add(emptyArchive, filepath.Base(path))
	case len(head) == 0:
		err = r.add(newDraft(utteranceOf(path), path, 1))
	case format == formatSLF || format == formatPocketSphinx:
		err = r.readSLF(text)
	case format == formatKaldi:
		err = r.readKaldiText(text)
	case format == formatNBest:
		err = r.readNBest(text, head[0])
	case format == formatSphinx3:
		return textio.Errorf(path, 0, "utterance %s: this is Sphinx's own lattice format: decode with -outlatfmt htk", utteranceOf(path))
	case filepath.Ext(plainName(path)) == ".scp":
		return stray(textio.Errorf(path, 0, "this is an index into Kaldi archives: name the archives, or make one with lattice-copy"))
	default:
		return stray(textio.Errorf(path, 0, "utterance %s: not an SLF lattice, a Kaldi archive or an n-best list; if it is one, name its format", utteranceOf(path)))
	}
	r.notes.decoding = append(r.notes.decoding, file.Warnings()...)
	return err
}

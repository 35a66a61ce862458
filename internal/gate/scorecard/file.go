package scorecard

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/rovertune/rovertune/internal/base/textio"
	"github.com/rovertune/rovertune/internal/base/version"
)

// mark tells a card from other JSON, such as a recognizer's output.
const mark = "scores"

var markPattern = regexp.MustCompile(`"rovertune"\s*:\s*"` + mark + `"`)

// Write stores the whole card.
func (c *Card) Write(w io.Writer) error { return c.write(w, true) }

// WriteBaseline stores the card without any word or speaker.
func (c *Card) WriteBaseline(w io.Writer) error { return c.write(w, false) }

// write gives each output and each recording a line, so that diffs can be read.
func (c *Card) write(w io.Writer, withSegments bool) error {
	out := newLineWriter(w)
	fmt.Fprintf(out, "{\n  \"rovertune\": %q,\n  \"format\": %d,\n", mark, version.Format)
	put(out, `  "checksum": `, c.checksum(withSegments), ",\n")
	if c.Winner != "" {
		put(out, `  "winner": `, c.Winner, ",\n")
	}
	put(out, `  "settings": `, c.Settings, ",\n  \"splits\": [\n")
	for i, s := range c.Splits {
		put(out, "    {\n      \"name\": ", s.Name, ",\n      \"outputs\": [\n")
		for k, o := range s.Outputs {
			put(out, "        ", o, lineEnd(k, len(s.Outputs)))
		}
		out.WriteString("      ],\n      \"recordings\": [\n")
		for k, r := range s.Recordings {
			if !withSegments {
				r.Segments, r.Mappings = nil, nil
			}
			put(out, "        ", &r, lineEnd(k, len(s.Recordings)))
		}
		out.WriteString("      ]")
		putList(out, "slicings", s.Slicings)
		putList(out, "terms", s.Terms)
		putList(out, "written", s.Written)
		out.WriteString("\n    }" + lineEnd(i, len(c.Splits)))
	}
	out.WriteString("  ]\n}\n")
	return errors.Join(out.err, out.Flush())
}

// putList adds a field to a split, unless the list is empty.
func putList[T any](out *lineWriter, name string, list []T) {
	if len(list) == 0 {
		return
	}
	fmt.Fprintf(out, ",\n      %q: [\n", name)
	for i := range list {
		put(out, "        ", &list[i], lineEnd(i, len(list)))
	}
	out.WriteString("      ]")
}

func lineEnd(i, of int) string {
	if i < of-1 {
		return ",\n"
	}
	return "\n"
}

// A lineWriter keeps its first error.
type lineWriter struct {
	*bufio.Writer
	value   bytes.Buffer
	encoder *json.Encoder
	err     error
}

func newLineWriter(w io.Writer) *lineWriter {
	out := &lineWriter{Writer: bufio.NewWriter(w)}
	out.encoder = json.NewEncoder(&out.value)
	out.encoder.SetEscapeHTML(false)
	return out
}

func put[T any](out *lineWriter, before string, value T, after string) {
	out.value.Reset()
	if out.err == nil {
		out.err = out.encoder.Encode(value)
	}
	out.WriteString(before)
	out.Write(bytes.TrimSuffix(out.value.Bytes(), []byte("\n")))
	out.WriteString(after)
}

// Recognize tells whether text is meant to be a card, whole or not.
func Recognize(text string) bool { return markPattern.MatchString(text) }

// Read reads a card or a baseline; "-" is stdin.
func Read(path string, stdin io.Reader) (*Card, error) {
	text, _, err := textio.ReadAll(path, textio.Options{Stdin: stdin, Unnamable: true})
	if err != nil {
		return nil, err
	}
	return Parse(textio.Name(path), text)
}

// ErrNotACard is Parse's error for a file of another kind.
var ErrNotACard = errors.New("neither a run folder nor a saved baseline")

// Parse reads a card's text. The name is for messages.
func Parse(name, text string) (*Card, error) {
	if !Recognize(text) {
		return nil, fmt.Errorf("%s is %w", name, ErrNotACard)
	}
	var file struct {
		Format   int    `json:"format"`
		Checksum string `json:"checksum"`
		Card
	}
	err := json.Unmarshal([]byte(text), &file)
	if file.Format > version.Format {
		return nil, version.TooNew(name, file.Format)
	}
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		before := text[:max(min(int(syntax.Offset), len(text))-1, 0)]
		if strings.HasPrefix(text[len(before):], "<<<<<<<") {
			err = errors.New("a merge conflict is left in it; take one side whole, or save the baseline again")
		}
		return nil, fmt.Errorf("%s:%d: the file is damaged: %w", name, 1+strings.Count(before, "\n"), err)
	}
	if err == nil && (file.Format < 1 || len(file.Splits) == 0) {
		err = errors.New("it has no format or no splits")
	}
	for i, s := range file.Splits {
		if err == nil && (s == nil || slices.ContainsFunc(file.Splits[:i], func(other *Split) bool { return other.Name == s.Name })) {
			err = errors.New("a split is empty or there twice")
		} else if err == nil {
			err = s.validate()
		}
		if err == nil && file.Checksum == "" {
			err = s.checkEdits()
		}
	}
	if err == nil && file.Checksum != "" && file.Checksum != file.checksum(true) {
		err = errors.New("its content does not match its checksum")
	}
	if err != nil {
		return nil, fmt.Errorf("%s is damaged: %w", name, err)
	}
	return &file.Card, nil
}

// validate makes sure that a split's lists fit each other and add up.
func (s *Split) validate() error {
	if len(s.Outputs) == 0 {
		return fmt.Errorf("split %q has no outputs", s.Name)
	}
	for i := range s.Recordings {
		r := &s.Recordings[i]
		if !r.hasShape(len(s.Outputs)) || (r.Segments == nil) != (s.Recordings[0].Segments == nil) {
			return fmt.Errorf("the counts of recording %q are incomplete", r.ID)
		}
		if i > 0 && r.ID < s.Recordings[i-1].ID {
			return fmt.Errorf("recording %q is out of order", r.ID)
		}
	}
	for i, o := range s.Outputs {
		if s.Find(o) != i || !slices.Contains([]Kind{Search, System, Plain}, o.Kind) {
			return fmt.Errorf("%s %q is of no known kind, or there twice", o.Kind, o.Name)
		}
		words, wrong := 0, 0
		for k := range s.Recordings {
			r := &s.Recordings[k]
			for segment, n := range r.WordsOf(i) {
				words, wrong = words+n, wrong+r.Errors[i][segment]
			}
		}
		if words != o.Words || wrong != o.Counts().Errors() || min(o.Sub, o.Del, o.Ins) < 0 || max(o.Sub, o.Del, o.Ins) > wrong {
			return fmt.Errorf("the counts of %s %q on split %q are not the sum of its recordings'", o.Kind, o.Name, s.Name)
		}
		if math.Abs(o.WER-roundedWER(o.Counts())) > 1e-9 {
			return fmt.Errorf("the WER of %s %q on split %q is not that of its counts", o.Kind, o.Name, s.Name)
		}
	}
	return s.validateParts()
}

func (r *Recording) hasShape(outputs int) bool {
	if len(r.Errors) != outputs || len(r.Words) != 1 && len(r.Words) != outputs {
		return false
	}
	n := len(r.Words[0])
	for o, wrong := range r.Errors {
		words := r.WordsOf(o)
		if n == 0 || len(wrong) != n || len(words) != n || slices.Min(words) < 0 || slices.Max(words) >= 1<<31 {
			return false
		}
	}
	return r.Segments == nil || len(r.Segments) == n && !slices.ContainsFunc(r.Segments, func(s Segment) bool { return len(s.Edits) != outputs })
}

package lattice

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/rovertune/rovertune/internal/base/textio"
)

// readKaldiText reads a text archive: for each lattice a key, its arcs and final
// states, and a blank line.
//
//	from to word graph,acoustic,id_id_id    an arc of a compact lattice
//	from to id word graph,acoustic          an arc of a plain one
//	state graph,acoustic[,ids]              a final state
//
// A weight of zero may be left out.
func (r *reader) readKaldiText(text *lines) error {
	var p *kaldiTextParser
	id := utteranceOf(text.path)
	var fields []string
	for text.scan() {
		fields = textio.Fields(fields[:0], text.line)
		// A key also ends a lattice, in a file whose blank lines were removed.
		if p != nil && (len(fields) == 0 || len(fields) == 1 && !isDigits(fields[0])) {
			if err := p.close(); err != nil {
				return err
			}
			p = nil
		}
		switch {
		case len(fields) == 0:
		case p != nil:
			if err := p.parseLine(fields); err != nil {
				return text.failed(id, err)
			}
		case len(fields) > 1 && kaldiLine.MatchString(text.line):
			return text.failed(id, errors.New("an arc stands where a key should: a blank line ends a lattice"))
		case text.line[0] != '#':
			id = strings.Clone(text.line)
			p = &kaldiTextParser{kaldiDraft: r.newKaldiDraft(id, text.path)}
		}
	}
	if err := text.err(id); err != nil || p == nil {
		return err
	}
	// The closing blank line is missing. That is harmless unless states are too.
	trimmed := r.notes.counts[deadEnds]
	err := p.close()
	if errors.Is(err, errNoPath) || r.notes.counts[deadEnds] > trimmed {
		return textio.Errorf(text.path, 0, "utterance %s: %w: a state has no path to the end", id, errCutOff)
	}
	return err
}

type kaldiTextParser struct {
	*kaldiDraft
	// Without a symbol table, words must be spelled out (int2sym.pl); then a
	// number is a word too.
	numeric, spelled bool
}

func (p *kaldiTextParser) close() error {
	if p.numeric && !p.spelled {
		return textio.Errorf(p.Path, 0, "utterance %s: %w", p.ID, errNoSymbols)
	}
	return p.kaldiDraft.close()
}

func isDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

func (p *kaldiTextParser) state(field string) (int32, error) {
	state, err := strconv.ParseUint(field, 10, 31)
	if err != nil {
		return 0, fmt.Errorf("%.40q is not a state's number", field)
	}
	return p.node(int32(state)), nil
}

func (p *kaldiTextParser) parseLine(fields []string) error {
	first := len(p.nodes) == 0
	from, err := p.state(fields[0])
	if err != nil {
		return err
	}
	if first {
		p.start = from
	}
	var weight kaldiWeight
	if last := fields[len(fields)-1]; len(fields) == 2 || len(fields) == 5 || len(fields) == 4 && strings.Contains(last, ",") {
		weight, err = parseKaldiWeight(last)
		if err != nil {
			return err
		}
		fields = fields[:len(fields)-1]
	}
	if len(fields) == 1 {
		return p.link(from, p.end, 0, weight)
	}
	if len(fields) > 4 {
		return fmt.Errorf("an arc has 3 to 5 fields, not %d", len(fields))
	}
	to, err := p.state(fields[1])
	if err != nil {
		return err
	}
	if len(fields) == 4 {
		p.plain = true
		if fields[2] != "0" && fields[2] != "<eps>" {
			weight.frames = 1
		}
	}
	word, err := p.label(fields[len(fields)-1])
	if err != nil {
		return err
	}
	return p.link(from, to, word, weight)
}

func (p *kaldiTextParser) label(field string) (int32, error) {
	id, err := strconv.ParseUint(field, 10, 31)
	switch {
	case err != nil:
		p.spelled = true
	case id == 0 || p.reader.symbols != nil:
		return p.symbol(int32(id))
	default:
		p.numeric = true
	}
	return p.word(field), nil
}

func parseKaldiWeight(field string) (w kaldiWeight, err error) {
	graph, rest, _ := strings.Cut(field, ",")
	acoustic, ids, _ := strings.Cut(rest, ",")
	w.graph, err = strconv.ParseFloat(graph, 64)
	if err == nil {
		w.acoustic, err = strconv.ParseFloat(acoustic, 64)
	}
	if err != nil || strings.Trim(ids, "0123456789_") != "" {
		return w, fmt.Errorf("%.40q is not a weight of the form graph,acoustic[,ids]", field)
	}
	if ids != "" {
		w.frames = int64(strings.Count(ids, "_") + 1)
	}
	return w, nil
}

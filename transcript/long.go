package transcript

import (
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/rovertune/rovertune/internal/base/textio"
	"github.com/rovertune/rovertune/internal/words/vocab"
)

// Long tables, with a row for each system and utterance.

// A systemRows is one system's part of a long table.
type systemRows struct {
	name string
	rows []row
}

// systemKey is the same for the ways in which people type one name.
func systemKey(name string) string {
	return vocab.Fold(strings.TrimRight(norm.NFKC.String(name), "."))
}

// addSystems reads each system's rows with a parser of its own, or else the reference.
func (p *parser) addSystems(l layout, rows []row, milliseconds bool) error {
	var systems []systemRows
	index, byKey, uses := map[string]int{}, map[string]int{}, map[string]int{}
	for _, r := range rows {
		name := r.cell(l.system)
		if name == "" {
			p.position = r.position
			return p.errorf("the row names no system in the column %s", quote(p.header[l.system]))
		}
		i, known := index[name]
		if !known {
			i, known = byKey[systemKey(name)]
		}
		if !known {
			i = len(systems)
			byKey[systemKey(name)] = i
			systems = append(systems, systemRows{name: name})
		}
		index[name] = i
		uses[name]++
		if uses[name] > uses[systems[i].name] {
			systems[i].name = name
		}
		systems[i].rows = append(systems[i].rows, r)
	}
	if n := len(index) - len(systems); n > 0 && !p.options.Reference {
		p.noteFile("a system's name is spelled in several ways: read as one system", n)
	}
	// Without a column for it, the reference may be one of the systems.
	own := slices.IndexFunc(systems, func(s systemRows) bool { return !l.paired && slices.Contains(referenceColumns, columnName(s.name)) })
	switch {
	case p.options.Reference && own >= 0:
		return p.addRecordings(l, systems[own].rows, milliseconds)
	case p.options.Reference && len(systems) > 1 && !l.paired && !l.holds(l.text, "ref", referenceColumns):
		return textio.Errorf(p.name, 0, "the table holds %d systems, and no column of references", len(systems))
	case own >= 0 && len(systems) > 1:
		systems = slices.Delete(systems, own, own+1)
	}
	for _, s := range systems {
		part := newParser(p.path, p.options)
		part.system = norm.NFC.String(s.name)
		part.format = p.format
		part.text = p.text
		part.header = p.header
		part.namedByFile = p.namedByFile
		part.wordColumn = p.wordColumn
		part.notes = p.notes
		if err := part.addRecordings(l, s.rows, milliseconds); err != nil {
			return err
		}
		p.notes, part.notes = part.notes, nil
		p.parts = append(p.parts, part)
	}
	// These are a reference's recordings. Of hypotheses, they only show the ids to other files.
	for _, part := range p.parts {
		for _, r := range part.recordings {
			p.addOnce(r)
		}
	}
	if p.options.Reference {
		p.parts = nil
	}
	return nil
}

// addOnce keeps the first of the copies of a reference that has any words.
func (p *parser) addOnce(r Recording) {
	i, isNew := p.recording(r.ID, r.Channel)
	first := &p.recordings[i]
	if isNew {
		*first = r
	}
	if isNew || !p.options.Reference {
		return
	}
	columns := commonColumns(first.Columns, r.Columns)
	switch {
	case len(first.Words) == 0:
		*first = r
	case len(r.Words) > 0 && !slices.EqualFunc(first.Words, r.Words, func(a, b Word) bool { return a.Text == b.Text }):
		p.noteFile("the systems' rows have different references for one id: the first is read", 1)
	}
	first.Columns = columns
}

// systems joins the group's files into a transcript for each system.
func (g *group) systems() ([]*Transcript, error) {
	long := slices.IndexFunc(g.files, func(p *parser) bool { return p.parts != nil })
	if long < 0 {
		t, err := g.join()
		return []*Transcript{t}, err
	}
	var groups []group
	var notes noteCounts
	warnings := g.warnings
	index := map[string]int{}
	for _, p := range g.files {
		if p.parts == nil && len(p.recordings) > 0 {
			return nil, textio.Errorf(p.name, 0, "the file is of one system, and %s beside it of several; if both have a column for it, name that with --columns system=NAME", g.files[long].name)
		}
		warnings = append(warnings, p.warnings...)
		notes.merge(p.notes)
		for _, part := range p.parts {
			i, known := index[systemKey(part.system)]
			if !known {
				i = len(groups)
				index[systemKey(part.system)] = i
				groups = append(groups, group{path: fmt.Sprintf("%s (%s)", g.path, part.system), folder: g.folder})
			}
			groups[i].files = append(groups[i].files, part)
		}
	}
	warnings = append(warnings, notes.warnings()...)
	systems := make([]*Transcript, len(groups))
	for i := range groups {
		t, err := groups[i].join()
		if err != nil {
			return nil, err
		}
		t.Table = g.path
		t.System = groups[i].files[0].system
		systems[i] = t
	}
	systems[0].Warnings = append(warnings, systems[0].Warnings...)
	return systems, nil
}

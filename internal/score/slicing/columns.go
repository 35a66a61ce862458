package slicing

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/rovertune/rovertune/internal/base/textio"
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/words/vocab"
	"github.com/rovertune/rovertune/transcript"
)

// BuiltIn are the names that need no column.
var BuiltIn = []string{"speaker", "recording", "label", "channel", "duration", "words"}

// A column gives each segment a value, or else makes the slices itself.
type column struct {
	name    string
	builtIn bool
	value   func(segment int) (string, error)
	group   func() []Slice
}

// column finds a name as it is spelled, or else without regard to case, spaces and punctuation.
func (d *divider) column(name string) *column {
	name = norm.NFC.String(textio.Trim(name))
	i := slices.IndexFunc(d.columns, func(c column) bool { return looseName(c.name) == looseName(name) })
	// "a+b" and "a,b" must not find a column "ab".
	if i < 0 || strings.ContainsAny(name, "+,:") && !strings.EqualFold(d.columns[i].name, name) {
		return nil
	}
	if exact := slices.IndexFunc(d.columns, func(c column) bool { return c.name == name && !c.builtIn }); exact >= 0 && !d.columns[i].builtIn {
		i = exact
	}
	return &d.columns[i]
}

func looseName(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r) {
			return r
		}
		return -1
	}, vocab.Fold(name))
}

// findColumns lists the columns, those first that win where names are the same.
func (d *divider) findColumns() error {
	if d.Meta != nil {
		columns, warnings, err := d.Meta.columns(d.Segments)
		if err != nil {
			return err
		}
		d.columns, d.warnings = columns, warnings
	}
	label := d.grouping("label", true, func(s *score.Segment) []string { return s.Labels })
	d.columns = append(d.columns,
		d.grouping("speaker", true, func(s *score.Segment) []string { return []string{cmp.Or(s.Speaker, s.Recording)} }),
		d.grouping("recording", false, func(s *score.Segment) []string { return []string{s.Recording} }))
	if slices.ContainsFunc(d.Segments, func(s score.Segment) bool { return len(s.Labels) > 0 }) {
		d.columns = append(d.columns, label)
	}
	d.addInputColumns()
	d.columns = append(d.columns, label,
		d.measure("channel", func(s *score.Segment) string { return s.Channel }),
		d.measure("words", func(s *score.Segment) string { return strconv.Itoa(s.Words) }),
		d.measure("duration", func(s *score.Segment) string {
			if s.End == 0 {
				return ""
			}
			return plain((s.End - s.Start).Seconds())
		}))
	return nil
}

// grouping makes the same slices as score.GroupBy.
func (d *divider) grouping(name string, fold bool, values func(*score.Segment) []string) column {
	return column{name: name, builtIn: true, group: func() []Slice {
		var g grouper
		for i := range d.Segments {
			for _, value := range values(&d.Segments[i]) {
				key := value
				if fold {
					key = vocab.Fold(value)
				}
				g.add(key, value, i)
			}
		}
		return g.slices
	}}
}

func (d *divider) measure(name string, value func(*score.Segment) string) column {
	return column{name: name, builtIn: true, value: func(i int) (string, error) { return value(&d.Segments[i]), nil }}
}

func (d *divider) addInputColumns() {
	var names []string
	seen := map[string]bool{}
	var indexes []*idIndex[*transcript.Recording]
	for _, t := range d.Inputs {
		var index idIndex[*transcript.Recording]
		for i := range t.Recordings {
			r := &t.Recordings[i]
			if len(r.Columns) > 0 {
				index.add(r.ID, r)
			}
			for _, c := range r.Columns {
				if !seen[c.Name] {
					seen[c.Name] = true
					names = append(names, c.Name)
				}
			}
		}
		indexes = append(indexes, &index)
	}
	for _, name := range names {
		d.columns = append(d.columns, column{name: norm.NFC.String(name), value: func(i int) (string, error) {
			s := &d.Segments[i]
			for _, index := range indexes {
				channels := index.find(s.Recording)
				if len(channels) == 0 {
					continue
				}
				own := max(0, slices.IndexFunc(channels, func(r *transcript.Recording) bool { return r.Channel == s.Channel }))
				if value, _ := channels[own].Column(name); value != "" && value != "null" {
					return norm.NFC.String(value), nil
				}
			}
			return "", nil
		}})
	}
}

// An idIndex finds things by a recording's id. As in pairing, case, a folder and
// an audio file's extension count only where they tell two ids apart.
type idIndex[T any] struct {
	exact map[string][]T
	// loose leads to the exact id, or to "" if there are several.
	loose map[string]string
}

func looseID(id string) string {
	return vocab.Fold(strings.Join(textio.Fields(nil, textio.MediaStem(id)), "_"))
}

func (x *idIndex[T]) add(id string, item T) {
	if x.exact == nil {
		x.exact = map[string][]T{}
	}
	x.exact[id] = append(x.exact[id], item)
}

func (x *idIndex[T]) find(id string) []T {
	if items, ok := x.exact[id]; ok || len(x.exact) == 0 {
		return items
	}
	if x.loose == nil {
		x.loose = make(map[string]string, len(x.exact))
		for own := range x.exact {
			key := looseID(own)
			if _, taken := x.loose[key]; taken {
				own = ""
			}
			x.loose[key] = own
		}
	}
	if own := x.loose[looseID(id)]; own != "" {
		return x.exact[own]
	}
	return nil
}

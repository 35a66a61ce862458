package config

import (
	"path/filepath"

	"github.com/rovertune/rovertune/internal/base/textio"
	"github.com/rovertune/rovertune/internal/score/terms"
)

// Tolerances are the rule of the regression gate, as a file has it. A number is
// nil where the file leaves it out.
type Tolerances struct {
	Tolerance, Level     *float64
	Significant, Systems bool
	Slices, Terms        PartTolerances
	Meta                 string
}

// PartTolerances are those of the slices, or of the terms.
type PartTolerances struct {
	// Names are the columns to slice by, or the files of terms.
	Names     []string
	Tolerance *float64
	Own       map[string]float64
	Least     int
}

// ReadTolerances reads the file. Its paths are relative to its folder. Every error is an *Error.
func ReadTolerances(path string) (*Tolerances, error) {
	text, _, err := textio.ReadAll(path, textio.Options{Unnamable: true})
	if err != nil {
		return nil, Errorf("%w", err)
	}
	root, err := parseDocument(path, text)
	if err != nil {
		return nil, err
	}
	paths := paths{root: filepath.Dir(path)}
	root.allow("tolerance", "significant", "level", "systems", "slices", "terms")
	slices, listed := root.table("slices"), root.table("terms")
	slices.allow("by", "meta", "tolerance", "tolerances", "min_words")
	listed.allow("file", "tolerance", "tolerances", "min_occurrences")
	t := &Tolerances{
		Tolerance: root.points("tolerance"), Level: root.points("level"),
		Significant: root.flag("significant"), Systems: root.flag("systems"),
		Slices: readPart(slices, "by", "min_words"), Terms: readPart(listed, "file", "min_occurrences"),
		Meta: paths.read(slices, "meta"),
	}
	for i, name := range t.Terms.Names {
		if name != terms.Numbers && name != terms.Entities {
			t.Terms.Names[i] = paths.resolve(listed, "file", name)
		}
	}
	return t, root.doc.err
}

func readPart(t *table, names, least string) PartTolerances {
	p := PartTolerances{Names: t.texts(names), Tolerance: t.points("tolerance"), Least: int(t.whole(least, 0, 0)), Own: map[string]float64{}}
	own := t.table("tolerances")
	for _, name := range own.keys() {
		if points := own.points(name); points != nil {
			p.Own[name] = *points
		}
	}
	return p
}

func (t *table) points(key string) *float64 {
	if !t.has(key) {
		return nil
	}
	x := t.number(key)
	if x < 0 {
		t.failf(key, "%s = %v is out of range: it must be 0 or more", key, x)
	}
	return &x
}

package terms

import (
	"cmp"
	"slices"
)

// Counts say how one term, or many, fared.
type Counts struct {
	// Occurrences are those in the reference, and Missed those of them that were not recognized.
	Occurrences int `json:"occurrences"`
	Missed      int `json:"missed"`
	// Spurious are those in the hypothesis where the reference has something else.
	Spurious int `json:"spurious"`
}

// Add returns the sum of two counts.
func (c Counts) Add(d Counts) Counts {
	return Counts{c.Occurrences + d.Occurrences, c.Missed + d.Missed, c.Spurious + d.Spurious}
}

// Errors is Missed + Spurious.
func (c Counts) Errors() int { return c.Missed + c.Spurious }

func (c Counts) recognized() int { return c.Occurrences - c.Missed }

func percent(part, whole int) *float64 {
	if whole == 0 {
		return nil
	}
	return new(float64(100*part) / float64(whole))
}

// A Result is how one system did on all terms.
type Result struct {
	// Class is the total, and has no name.
	Class
	// Classes are the listed ones in the list's order, and then the built-in ones that occur.
	Classes []*Class `json:"classes"`

	byName map[string]*Class
	listed int
}

// A Class is a group of terms.
type Class struct {
	Name string `json:"name,omitempty"`
	Counts
	// Recall and Precision are in percent, and nil where they would divide by 0.
	// Tags mark only the reference, so entities have no precision.
	Recall    *float64 `json:"recall"`
	Precision *float64 `json:"precision"`
	// InTotal is false of a built-in class that was not asked for by name.
	InTotal bool `json:"in_total,omitempty"`
	// Worst is the start of Terms, once Result.ListWorst has been called.
	Worst []Term `json:"worst,omitzero"`

	// Terms are those that either side has, the most errors first.
	Terms []Term `json:"-"`
	// Places has an entry for each segment with a term, in rising order.
	Places []Place `json:"-"`
	// Tagged is set if the class has entities of the reference.
	Tagged bool `json:"-"`

	index map[string]int
}

// A Term is a word or phrase, and its counts.
type Term struct {
	Text string `json:"term"`
	// Key is its words as the alignment has them.
	Key string `json:"-"`
	Counts
}

// A Place is the counts of one segment.
type Place struct {
	Segment int
	Counts
}

// A find is a term that was found on one side of an alignment.
type find struct {
	text, key       string
	classes         []string
	inTotal, tagged bool
}

func newResult(l *List) *Result {
	r := &Result{byName: map[string]*Class{}, Classes: []*Class{}}
	for _, name := range l.classes {
		r.class(name, true)
	}
	if l.withNumbers {
		r.class(Numbers, true)
	}
	r.listed = len(r.Classes)
	return r
}

func (r *Result) class(name string, inTotal bool) *Class {
	c := r.byName[name]
	if c == nil {
		c = &Class{Name: name, InTotal: inTotal}
		r.byName[name] = c
		r.Classes = append(r.Classes, c)
	}
	return c
}

// Find returns the class of that name, the total for "", or nil.
func (r *Result) Find(name string) *Class {
	if name == "" {
		return &r.Class
	}
	return r.byName[name]
}

func (r *Result) add(f find, segment int, counts Counts) {
	if counts == (Counts{}) {
		return
	}
	for _, name := range f.classes {
		// A listed class takes the place of a built-in one of the same name.
		if c := r.class(name, f.inTotal); c.InTotal == f.inTotal {
			c.add(f, segment, counts)
		}
	}
	if f.inTotal {
		r.Class.add(f, segment, counts)
	}
}

func (c *Class) add(f find, segment int, counts Counts) {
	i, known := c.index[f.key]
	if !known {
		if c.index == nil {
			c.index = map[string]int{}
		}
		i = len(c.Terms)
		c.index[f.key] = i
		c.Terms = append(c.Terms, Term{Text: f.text, Key: f.key})
	}
	c.Terms[i].Counts = c.Terms[i].Add(counts)
	c.Counts = c.Add(counts)
	c.Places = append(c.Places, Place{segment, counts})
	c.Tagged = c.Tagged || f.tagged
}

func (r *Result) finish() {
	slices.SortFunc(r.Classes[r.listed:], func(a, b *Class) int { return cmp.Compare(a.Name, b.Name) })
	r.Class.finish()
	for _, c := range r.Classes {
		c.finish()
	}
}

func (c *Class) finish() {
	c.index = nil
	c.Recall = percent(c.recognized(), c.Occurrences)
	if !c.Tagged {
		c.Precision = percent(c.recognized(), c.recognized()+c.Spurious)
	}
	slices.SortFunc(c.Terms, func(a, b Term) int {
		return cmp.Or(b.Errors()-a.Errors(), a.Occurrences-b.Occurrences, cmp.Compare(a.Key, b.Key))
	})
	slices.SortFunc(c.Places, func(a, b Place) int { return a.Segment - b.Segment })
	merged := c.Places[:0]
	for _, p := range c.Places {
		if last := len(merged) - 1; last >= 0 && merged[last].Segment == p.Segment {
			merged[last].Counts = merged[last].Add(p.Counts)
		} else {
			merged = append(merged, p)
		}
	}
	c.Places = merged
}

// ListWorst gives each class up to n terms that have errors as its Worst.
func (r *Result) ListWorst(n int) {
	for _, c := range r.Classes {
		c.Worst = []Term{}
		for _, t := range c.Terms[:min(n, len(c.Terms))] {
			if t.Errors() > 0 {
				c.Worst = append(c.Worst, t)
			}
		}
	}
}

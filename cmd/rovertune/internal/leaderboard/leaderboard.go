// Package leaderboard works out what score tells about each system beyond its
// counts, and writes that as text, CSV, Markdown or a page.
package leaderboard

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rovertune/rovertune/internal/base/parallel"
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/score/align"
	"github.com/rovertune/rovertune/internal/score/significance"
	"github.com/rovertune/rovertune/internal/score/slicing"
	"github.com/rovertune/rovertune/internal/score/terms"
)

// Figures are what Options.Figures may name.
var Figures = []string{"interval", "ser", "mer", "wil", "runs"}

// DefaultRunLength is longer than a false start, which is often left out.
const DefaultRunLength = 5

// Options say what is worked out.
type Options struct {
	Figures []string
	// RunLength is the fewest insertions or deletions in a row that make a run.
	RunLength int
	// Rank sorts the systems and tests each against the best.
	Rank     bool
	Slicings []slicing.Slicing
	// Terms may be nil.
	Terms *terms.List
	// Top is how many of the worst terms and the longest runs are listed.
	Top     int
	Scoring score.Options
	// Rate is the error rate's name, such as WER.
	Rate string
}

func (o *Options) shows(figure string) bool { return slices.Contains(o.Figures, figure) }

// A System is a hypothesis, scored. All systems have the same segments. Terms,
// runs and the page need their pairs.
type System struct {
	Name     string
	Segments []score.Segment
	// Stored is set for a saved baseline, whose segments have no pairs, and count
	// all errors as substitutions. It has the true counts.
	Stored *score.Counts
}

// A Board has an entry for each system, in the order in which they were given.
type Board struct {
	Options
	Entries []*Entry
}

// An Entry is one system's results, as JSON holds them. What was not asked for is left out.
type Entry struct {
	Name string `json:"name"`
	Rates
	Rank int `json:"rank,omitempty"`
	// Tied is set if the system cannot be told from the best, and P is that test's.
	Tied *bool    `json:"tied_with_best,omitempty"`
	P    *float64 `json:"p,omitempty"`

	Hallucinations *Runs         `json:"hallucinations,omitempty"`
	Dropouts       *Runs         `json:"dropouts,omitempty"`
	Groups         []Group       `json:"groups,omitzero"`
	Terms          *terms.Result `json:"terms,omitempty"`

	system System
}

// Rates are the figures of a system on all segments, or on a slice. All are in percent.
type Rates struct {
	score.Totals
	// Interval is also nil where there are too few segments.
	Interval *[2]float64 `json:"interval,omitempty"`
	SER      *float64    `json:"ser,omitempty"`
	MER      *float64    `json:"mer,omitempty"`
	WIL      *float64    `json:"wil,omitempty"`
	// Sentences and WrongSentences are the counts behind SER.
	Sentences      *int `json:"sentences,omitempty"`
	WrongSentences *int `json:"wrong_sentences,omitempty"`
}

// A Group is a system's figures on one slice.
type Group struct {
	// Name is the slice's, after "by=" if there are several slicings.
	Name string `json:"name"`
	Rates
	By    string `json:"by"`
	Value string `json:"value"`
}

// Runs are the stretches of insertions, or of deletions.
type Runs struct {
	Count   int   `json:"runs"`
	Words   int   `json:"words"`
	Longest []Run `json:"longest"`
}

// A Run is one of them. Start is that of the first word that has a time, or else its segment's.
type Run struct {
	Recording string  `json:"recording"`
	Start     float64 `json:"start"`
	Words     int     `json:"words"`
	Text      string  `json:"text"`
}

// New works out all that o asks for.
func New(systems []System, o Options) *Board {
	o.Rate = cmp.Or(o.Rate, "WER")
	o.RunLength = cmp.Or(o.RunLength, DefaultRunLength)
	b := &Board{Options: o, Entries: make([]*Entry, len(systems))}
	parallel.All(len(systems), func(i int) error {
		b.Entries[i] = b.newEntry(systems[i])
		return nil
	})
	b.addGroups()
	if o.Rank {
		all := make([][]score.Segment, len(systems))
		for i, s := range systems {
			all[i] = s.Segments
		}
		for i, standing := range significance.Rank(all) {
			e := b.Entries[i]
			e.Rank = standing.Rank
			e.Tied = new(standing.Tied())
			e.P = standing.P
		}
	}
	return b
}

func (b *Board) newEntry(s System) *Entry {
	e := &Entry{Name: s.Name, Rates: b.rates(s.Segments, b.Rank || b.shows("interval")), system: s}
	if s.Stored != nil {
		e.Totals = score.TotalsOf(*s.Stored)
		return e
	}
	if b.shows("runs") {
		e.Hallucinations = b.runs(s.Segments, align.Ins)
		e.Dropouts = b.runs(s.Segments, align.Del)
	}
	if b.Terms != nil {
		e.Terms = b.Terms.Judge(s.Segments)
		e.Terms.ListWorst(b.Top)
	}
	return e
}

func (b *Board) rates(segments []score.Segment, withInterval bool) Rates {
	counts := score.Total(segments)
	r := Rates{Totals: score.TotalsOf(counts)}
	if withInterval && len(segments) >= score.MinUnits {
		if estimate, err := significance.Interval(segments); err == nil {
			r.Interval = &[2]float64{estimate.Low, estimate.High}
		}
	}
	if b.shows("ser") {
		r.Sentences = new(len(segments))
		r.WrongSentences = new(score.WrongSegments(segments))
		r.SER = new(float64(100**r.WrongSentences) / float64(max(len(segments), 1)))
	}
	if b.shows("mer") {
		r.MER = new(score.MER(counts))
	}
	if b.shows("wil") {
		r.WIL = new(score.WIL(counts))
	}
	return r
}

func (b *Board) addGroups() {
	if len(b.Slicings) == 0 {
		return
	}
	groups := []Group{}
	var parts []slicing.Slice
	for _, s := range b.Slicings {
		for _, part := range s.Slices {
			g := Group{Name: part.Name, By: s.By, Value: part.Name}
			if len(b.Slicings) > 1 {
				g.Name = s.By + "=" + part.Name
			}
			groups = append(groups, g)
			parts = append(parts, part)
		}
	}
	for _, e := range b.Entries {
		e.Groups = slices.Clone(groups)
	}
	// Slices may be as small as an utterance, so a task takes many.
	const tasks = 64
	parallel.All(tasks, func(task int) error {
		for i := task; i < len(parts)*len(b.Entries); i += tasks {
			e, k := b.Entries[i/len(parts)], i%len(parts)
			e.Groups[k].Rates = b.rates(parts[k].Of(e.system.Segments), true)
		}
		return nil
	})
}

// groupsBy returns an entry's groups for the i-th slicing.
func (b *Board) groupsBy(e *Entry, i int) []Group {
	from := 0
	for _, s := range b.Slicings[:i] {
		from += len(s.Slices)
	}
	return e.Groups[from : from+len(b.Slicings[i].Slices)]
}

func (b *Board) runs(segments []score.Segment, op align.Op) *Runs {
	runs := &Runs{Longest: []Run{}}
	for i, run := range score.Runs(segments, op, b.RunLength) {
		runs.Count++
		runs.Words += len(run.Pairs)
		if i >= b.Top {
			continue
		}
		s := &segments[run.Segment]
		words := make([]string, len(run.Pairs))
		for k, pair := range run.Pairs {
			words[k] = cmp.Or(pair.Ref, pair.Hyp).Text
		}
		start := cmp.Or(cmp.Or(run.Pairs[0].Ref, run.Pairs[0].Hyp).Start, s.Start)
		runs.Longest = append(runs.Longest, Run{s.Recording, start.Seconds(), len(words), strings.Join(words, b.space())})
	}
	return runs
}

// space is what stands between two units of a text.
func (b *Board) space() string {
	if b.Scoring.Unit == "char" || b.Scoring.Unit == score.Spaced {
		return ""
	}
	return " "
}

// ordered returns the entries as tables list them.
func (b *Board) ordered() []*Entry {
	entries := slices.Clone(b.Entries)
	slices.SortStableFunc(entries, func(x, y *Entry) int { return x.Rank - y.Rank })
	return entries
}

// classes returns the names of all systems' classes of terms.
func (b *Board) classes() []string {
	var names []string
	for _, e := range b.Entries {
		if e.Terms == nil {
			continue
		}
		for _, c := range e.Terms.Classes {
			if !slices.Contains(names, c.Name) {
				names = append(names, c.Name)
			}
		}
	}
	return names
}

// class returns a system's result for a class of terms, which may be empty.
func (e *Entry) class(name string) *terms.Class {
	if e.Terms == nil {
		return &terms.Class{Name: name}
	}
	return cmp.Or(e.Terms.Find(name), &terms.Class{Name: name})
}

// A sharedTerm is a term with its counts for each entry, and their sum.
type sharedTerm struct {
	terms.Term
	each []terms.Counts
}

// termsOf returns a class's terms, those first with which the systems together had the most errors.
func termsOf(entries []*Entry, class string) []*sharedTerm {
	var all []*sharedTerm
	byKey := map[string]*sharedTerm{}
	for i, e := range entries {
		for _, t := range e.class(class).Terms {
			shared := byKey[t.Key]
			if shared == nil {
				shared = &sharedTerm{terms.Term{Text: t.Text, Key: t.Key}, make([]terms.Counts, len(entries))}
				byKey[t.Key] = shared
				all = append(all, shared)
			}
			shared.each[i] = t.Counts
			shared.Counts = shared.Add(t.Counts)
		}
	}
	slices.SortFunc(all, func(x, y *sharedTerm) int {
		return cmp.Or(y.Errors()-x.Errors(), x.Occurrences-y.Occurrences, cmp.Compare(x.Key, y.Key))
	})
	return all
}

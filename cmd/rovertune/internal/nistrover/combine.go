package nistrover

import (
	"context"
	"fmt"
	"runtime"
	"slices"

	"golang.org/x/text/unicode/norm"

	"github.com/rovertune/rovertune/grid"
	"github.com/rovertune/rovertune/internal/base/parallel"
	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/internal/vote"
	"github.com/rovertune/rovertune/internal/vote/network"
	"github.com/rovertune/rovertune/internal/words/pairing"
	"github.com/rovertune/rovertune/internal/words/vocab"
	"github.com/rovertune/rovertune/transcript"
)

// A Combination holds the networks of all recordings, ready to be written.
type Combination struct {
	Warnings []string

	flags  *Flags
	rules  *vote.Rules
	sheets []*vote.Sheet
	// format is "ctm", unless some recording has no times.
	format string
}

// Combine aligns hyps, which were read from f.Hyps.
func Combine(ctx context.Context, f *Flags, hyps []*transcript.Transcript) (*Combination, error) {
	rows, warnings, err := pairing.Match(nil, hyps)
	if err != nil {
		return nil, err
	}
	c := &Combination{Warnings: warnings, flags: f, rules: f.rules(), sheets: make([]*vote.Sheet, len(rows))}
	data, resolved := new(method.Data), make([]int, len(hyps))
	for _, row := range inFileOrder(rows, hyps) {
		for system, hyp := range row.Hyps {
			if hyp != nil {
				row.Hyps[system] = hyp.WithTimes() // a recipe expects a CTM
			}
		}
		row.Hyps = resolveAlternations(row.Hyps, resolved)
		data.Recordings = append(data.Recordings, row)
	}
	for system, count := range resolved {
		if count > 0 {
			c.Warnings = append(c.Warnings, fmt.Sprintf("%s: of each alternation (%d in all), only the branch that the other systems back best takes part", hyps[system].Path, count))
		}
	}
	err = parallel.For(ctx, runtime.GOMAXPROCS(0), len(rows), func(_, i int) error {
		recording := vote.EncodeAsGiven(data.Recordings[i], data.Scoring)
		if f.CaseSensitive {
			tellCasesApart(recording)
		}
		c.sheets[i] = vote.NewSheet(recording, c.rules.Layout)
		return nil
	})
	if err != nil {
		return nil, err
	}
	c.format = outputFormat(f.Out, hyps, c.sheets)
	c.warnOfMissingConfidences(hyps)
	return c, nil
}

func (f *Flags) rules() *vote.Rules {
	order := make([]int, len(f.Hyps))
	for system := range order {
		order[system] = system
	}
	align := network.NIST
	if f.ByTime {
		align = network.NISTTime
	}
	r := &vote.Rules{
		Layout:  vote.NewLayout(align, order),
		Weights: slices.Repeat([]uint64{1}, len(order)),
		Vote:    vote.Average,
		Alpha:   f.Alpha, NullConf: f.NullConf,
	}
	switch f.Method {
	case avgConf:
		r.Vote = vote.Share
	case maxConf, maxConfA:
		r.Vote = vote.Maximum
	}
	return r
}

// winner returns the word that wins a slot, or vocab.Null.
func (c *Combination) winner(ballot *vote.Ballot, s *vote.Sheet, slot int) vocab.ID {
	ballot.Cast(c.rules, s, slot, nil)
	return ballot.Candidates[vote.Best(ballot.Lines(c.rules.NullConf), c.rules.Alpha)].Word
}

// tellCasesApart numbers a recording's words anew, before its network is built.
func tellCasesApart(r *vote.Encoded) {
	ids := make(map[string]vocab.ID)
	for system, words := range r.IDs {
		for j := range words {
			text := norm.NFC.String(r.Input.Hyps[system].Words[j].Text)
			if ids[text] == vocab.Null {
				ids[text] = vocab.ID(len(ids) + 1)
			}
			words[j] = ids[text]
		}
	}
}

// inFileOrder puts sorted rows into the order of the files, which sclite needs
// to be that of the reference. A row that earlier files lack follows its
// predecessor in the first file that has it.
func inFileOrder(rows []*pairing.Row, hyps []*transcript.Transcript) []*pairing.Row {
	type key struct{ id, channel string }
	const unplaced, end = -2, -1
	head := len(rows)
	next := slices.Repeat([]int{unplaced}, len(rows)+1)
	next[head] = end
	sorted := true
	for system, hyp := range hyps {
		rowOf := make(map[key]int, len(rows))
		for i, row := range rows {
			if r := row.Hyps[system]; r != nil {
				rowOf[key{r.ID, r.Channel}] = i
			}
		}
		previous := head
		for _, r := range hyp.Recordings {
			i := rowOf[key{r.ID, r.Channel}]
			if next[i] == unplaced {
				next[previous], next[i] = i, next[previous]
			}
			sorted = sorted && (previous == head || previous < i)
			previous = i
		}
	}
	if sorted {
		return rows
	}
	ordered := make([]*pairing.Row, 0, len(rows))
	for i := next[head]; i != end; i = next[i] {
		ordered = append(ordered, rows[i])
	}
	return ordered
}

// outputFormat is CTM where all words have times. Else it is the format of the
// output's name or of the first input, if that needs none, or else Kaldi text.
func outputFormat(out string, hyps []*transcript.Transcript, sheets []*vote.Sheet) string {
	if !slices.ContainsFunc(sheets, func(s *vote.Sheet) bool { return !s.Timed && s.Slots() > 0 }) {
		return "ctm"
	}
	for _, format := range []string{transcript.OutputFormat(out), hyps[0].Format} {
		if slices.Contains([]string{"trn", "kaldi", "text", "json"}, format) {
			return format
		}
	}
	return "kaldi"
}

func (c *Combination) warnOfMissingConfidences(hyps []*transcript.Transcript) {
	if c.rules.Alpha == grid.One || c.flags.Method == oracle || c.flags.Method == putative {
		return
	}
	for system, hyp := range hyps {
		missing := 0
		for _, s := range c.sheets {
			if r := s.Input.Hyps[system]; r != nil {
				for j := range r.Words {
					if !r.Words[j].HasConfidence {
						missing++
					}
				}
			}
		}
		if missing > 0 {
			c.Warnings = append(c.Warnings, fmt.Sprintf("%s: words without a confidence (%d in all) vote with 0", hyp.Path, missing))
		}
	}
}

// Summary returns a line for each recording, with the size of its network.
func (c *Combination) Summary() []string {
	lines := make([]string, len(c.sheets))
	for i, s := range c.sheets {
		lines[i] = fmt.Sprintf("%s %s: slots %d, disputed %d", s.Input.ID, channelOf(s), s.Slots(), len(s.Disputes))
	}
	return lines
}

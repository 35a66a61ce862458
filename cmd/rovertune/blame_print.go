package main

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/rovertune/rovertune/internal/base/phrase"
	"github.com/rovertune/rovertune/internal/blame"
	"github.com/rovertune/rovertune/internal/score"
)

func printBlame(out io.Writer, r *blame.Result, unit string, top int) {
	fmt.Fprintf(out, "%s %d, sub %d, del %d, ins %d, %s %.2f; error regions: %d\n",
		score.CountName(unit), r.Words, r.Sub, r.Del, r.Ins, score.RateName(unit), r.WER, len(r.Regions))
	if c := r.Lattices; c != nil {
		fmt.Fprintf(out, "lattices that hold the whole reference: %d of %d\n", c.WithReference, c.Recordings)
	}
	if len(r.Regions) == 0 {
		return
	}
	printCauses(out, r.Causes)
	printRegionLengths(out, r.Lengths)
	printTransitions(out, r.Transitions)
	printUnknownWords(out, r.Unknown, top)

	frequent := [][]string{{"frequent region", "regions", "errors"}}
	for _, c := range r.Confusions[:min(top, len(r.Confusions))] {
		frequent = append(frequent, []string{regionWords(c.Ref, c.Hyp), strconv.Itoa(c.Regions), strconv.Itoa(c.Errors)})
	}
	printIfAny(out, frequent, 1)
	for _, share := range r.Causes {
		printWorstRegions(out, share, top)
	}
	if r.Lattices == nil {
		fmt.Fprintln(out, "\nAdd --lattices PATH to tell acoustic, language model and search errors apart.")
	}
}

// printIfAny prints a table after a blank line, unless it has only its heading.
func printIfAny(out io.Writer, table [][]string, textColumns int) {
	if len(table) > 1 {
		fmt.Fprintln(out)
		phrase.Table(out, table, textColumns)
	}
}

func blameShare(percent float64) string { return fmt.Sprintf("%.1f%%", percent) }

func printCauses(out io.Writer, causes []blame.Share) {
	table := [][]string{{"cause", "", "regions", "errors", "share"}}
	if slices.ContainsFunc(causes, func(s blame.Share) bool { return s.Median != nil }) {
		table[0] = append(table[0], "median margin")
	}
	for _, s := range causes {
		row := []string{string(s.Cause), s.Cause.Meaning(), strconv.Itoa(s.Regions), strconv.Itoa(s.Errors), blameShare(s.Percent)}
		if s.Median != nil {
			row = append(row, fmt.Sprintf("%+.1f", s.Median.Total))
		}
		table = append(table, row)
	}
	printIfAny(out, table, 2)
}

func printRegionLengths(out io.Writer, lengths []blame.Length) {
	table := [][]string{{"region length", "regions", "errors", "share"}}
	for _, l := range lengths {
		name := strconv.Itoa(l.From)
		if l.To == 0 {
			name += " or more"
		} else if l.To > l.From {
			name += " to " + strconv.Itoa(l.To)
		}
		table = append(table, []string{name, strconv.Itoa(l.Regions), strconv.Itoa(l.Errors), blameShare(l.Percent)})
	}
	printIfAny(out, table, 1)
}

func printTransitions(out io.Writer, transitions []blame.Transition) {
	table := [][]string{{"transition", "in reference", "in hypothesis", "wrong", "rate"}}
	for _, t := range transitions {
		row := []string{t.Kind, strconv.Itoa(t.RefWords), strconv.Itoa(t.HypWords), strconv.Itoa(t.Wrong)}
		if t.HypWords > 0 {
			row = append(row, blameShare(t.Percent))
		}
		table = append(table, row)
	}
	printIfAny(out, table, 1)
}

func printUnknownWords(out io.Writer, unknown *blame.Unknown, top int) {
	if unknown == nil {
		return
	}
	fmt.Fprintf(out, "\nunknown words in the reference: %d (%.1f%%)", unknown.Count, unknown.Percent)
	if unknown.Count > 0 {
		fmt.Fprintf(out, "; errors in their regions: %d, or %.2f a word", unknown.Errors, float64(unknown.Errors)/float64(unknown.Count))
	}
	fmt.Fprintln(out)
	table := [][]string{{"unknown word", "not in", "count", "errors"}}
	for _, w := range unknown.Words[:min(top, len(unknown.Words))] {
		var where []string
		if w.NotInLexicon {
			where = append(where, "lexicon")
		}
		if w.NotInLM {
			where = append(where, "LM")
		}
		table = append(table, []string{w.Word, strings.Join(where, ", "), strconv.Itoa(w.Count), strconv.Itoa(w.Errors)})
	}
	printIfAny(out, table, 2)
}

func printWorstRegions(out io.Writer, share blame.Share, top int) {
	if top > 0 {
		fmt.Fprintf(out, "\nworst of %s:\n", share.Cause)
	}
	for _, r := range share.Examples[:min(top, len(share.Examples))] {
		place := strings.TrimSpace(r.Recording + " " + r.Channel)
		if r.End > 0 {
			place += fmt.Sprintf(" %.2f", r.Start)
		}
		fmt.Fprintf(out, "  %s: %s", place, strings.TrimSpace(r.Before+" ["+regionWords(r.Ref, r.Hyp)+"] "+r.After))
		if m := r.Margin; m != nil && m.Acoustic == 0 && m.LM == 0 {
			fmt.Fprintf(out, "  (margin %+.1f)", m.Total)
		} else if m != nil {
			fmt.Fprintf(out, "  (acoustic %+.1f, LM %+.1f)", m.Acoustic, m.LM)
		}
		fmt.Fprintln(out)
	}
}

// regionWords shows "reference -> hypothesis", with a star for no word. A
// recognizer may drop minutes at a time, so a long side loses its middle.
func regionWords(ref, hyp string) string {
	const kept = 4
	shorten := func(side string) string {
		if words := strings.Fields(side); len(words) > 3*kept {
			return fmt.Sprintf("%s (%d words) %s", strings.Join(words[:kept], " "), len(words)-2*kept, strings.Join(words[len(words)-kept:], " "))
		}
		return cmp.Or(side, "*")
	}
	return shorten(ref) + " -> " + shorten(hyp)
}

package main

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/rovertune/rovertune/internal/base/phrase"
	"github.com/rovertune/rovertune/internal/score"
)

func (f *scoreFlags) printDetails(out io.Writer, report scoreReport) {
	if f.by == "" && f.top == 0 && !f.alignments {
		return
	}
	fmt.Fprintf(out, "== %s\n\n", report.Name)
	for _, s := range report.Segments {
		heading := strings.TrimSpace(s.Name + " " + s.Channel)
		if s.End != 0 {
			heading += fmt.Sprintf(" %.2f-%.2f", s.Start, s.End)
		}
		if s.Speaker != "" {
			heading += ", speaker " + s.Speaker
		}
		fmt.Fprintf(out, "%s: words %d, sub %d, del %d, ins %d\n%s\n", heading, s.Words, s.Sub, s.Del, s.Ins, score.Listing(s.Alignment, 100))
	}
	printMistakes(out, "confusions (reference -> hypothesis)", report.Confusions)
	printMistakes(out, "deletions", report.Deletions)
	printMistakes(out, "insertions", report.Insertions)
	if len(report.Groups) > 0 {
		printScoreRows(out, f.by, f.scoring.Unit, f.scoring.Metric, report.Groups)
		fmt.Fprintln(out)
	}
}

func printMistakes(out io.Writer, title string, mistakes []score.Mistake) {
	if len(mistakes) == 0 {
		return
	}
	fmt.Fprintln(out, title)
	for _, m := range mistakes {
		words := m.Ref + m.Hyp
		if m.Ref != "" && m.Hyp != "" {
			words = m.Ref + " -> " + m.Hyp
		}
		fmt.Fprintf(out, "%7d  %s\n", m.Count, words)
	}
	fmt.Fprintln(out)
}

func printScoreRows(out io.Writer, title, unit, metric string, rows []scoreRow) {
	table := [][]string{{title, score.CountName(unit), "sub", "del", "ins", rateName(unit, metric)}}
	for _, r := range rows {
		table = append(table, []string{
			r.Name, strconv.Itoa(r.Words), strconv.Itoa(r.Sub), strconv.Itoa(r.Del), strconv.Itoa(r.Ins), fmt.Sprintf("%.2f", r.WER),
		})
	}
	phrase.Table(out, table, 1)
}

// rateName is "WER", "CER", "cpCER" and so on.
func rateName(unit, metric string) string {
	return strings.TrimSuffix(score.MetricName(metric), "WER") + score.RateName(unit)
}

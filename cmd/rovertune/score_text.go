package main

import (
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"

	"golang.org/x/term"

	"github.com/rovertune/rovertune/cmd/rovertune/internal/leaderboard"
	"github.com/rovertune/rovertune/internal/base/phrase"
	"github.com/rovertune/rovertune/internal/score"
)

// errorContext is how many right words --only-errors shows on either side of an error.
const errorContext = 8

// terminalWidth is 100 for what is no terminal.
func terminalWidth(out io.Writer) int {
	if file, ok := out.(*os.File); ok {
		if width, _, err := term.GetSize(int(file.Fd())); err == nil && width > 0 {
			return width
		}
	}
	return 100
}

func (f *scoreFlags) listing(pairs []score.Pair, width int) string {
	if !f.onlyErrors {
		return score.Listing(pairs, width)
	}
	var listings []string
	for _, stretch := range score.AroundErrors(pairs, errorContext) {
		listings = append(listings, score.Listing(stretch, width))
	}
	return strings.Join(listings, "...\n")
}

func (f *scoreFlags) printDetails(out io.Writer, board *leaderboard.Board, report scoreReport, width int) {
	if !board.HasDetails() && f.top == 0 && !f.alignments {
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
		fmt.Fprintf(out, "%s: words %d, sub %d, del %d, ins %d\n%s\n", heading, s.Words, s.Sub, s.Del, s.Ins, f.listing(s.Alignment, width))
	}
	printMistakes(out, "confusions (reference -> hypothesis)", report.Confusions)
	printMistakes(out, "deletions", report.Deletions)
	printMistakes(out, "insertions", report.Insertions)
	board.PrintDetails(out, report.Entry)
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
	table := [][]string{{title, score.CountName(unit), "sub", "del", "ins", score.Rate(unit, metric)}}
	for _, r := range rows {
		table = append(table, []string{
			r.Name, strconv.Itoa(r.Words), strconv.Itoa(r.Sub), strconv.Itoa(r.Del), strconv.Itoa(r.Ins), fmt.Sprintf("%.2f", r.WER),
		})
	}
	phrase.Table(out, table, 1)
}

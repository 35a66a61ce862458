package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rovertune/rovertune/internal/base/phrase"
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/score/align"
)

type scoreFlags struct {
	inputFlags
	ref, by          string
	top              int
	alignments, json bool
}

func newScoreCommand() *cobra.Command {
	var f scoreFlags
	cmd := &cobra.Command{
		Use:   "score --ref FILE HYP...",
		Short: "Count word errors, as NIST's sclite does",
		Long: `Score aligns each hypothesis with the reference and prints a row for it:

  words  words in the reference
  sub    words that were replaced by another
  del    words that the hypothesis lacks
  ins    words that it adds
  WER    (sub + del + ins) / words, in percent

A file may be in any format that rovertune reads, or gzipped; a folder or a
pattern stands for one file a recording, and "-" for standard input.`,
		Example: `  rovertune score --ref ref.stm kaldi.ctm espnet.ctm
  rovertune score --ref ref.stm kaldi.ctm --by speaker --top 10
  rovertune score --ref refs/ whisper/ --normalize english --alignments`,
		Args: cobra.MinimumNArgs(1),
		RunE: f.run,
	}
	f.register(cmd)
	flags := cmd.Flags()
	flags.StringVar(&f.ref, "ref", "", "the reference `FILE`")
	flags.StringVar(&f.by, "by", "", "add a row for each `GROUP`: speaker, recording or label")
	flags.IntVar(&f.top, "top", 0, "list the `N` most frequent confusions, deletions and insertions")
	flags.BoolVar(&f.alignments, "alignments", false, "show each segment's alignment")
	flags.BoolVar(&f.json, "json", false, "print JSON")
	completeWith(cmd, "by", score.Groupings)
	return cmd
}

// A scoreRow is a hypothesis or a group of its segments.
type scoreRow struct {
	Name string `json:"name"`
	score.Totals
}

func newScoreRow(name string, c score.Counts) scoreRow {
	return scoreRow{name, score.TotalsOf(c)}
}

// A scoreReport is all that was asked about one hypothesis.
type scoreReport struct {
	scoreRow
	Groups     []scoreRow       `json:"groups,omitzero"`
	Confusions []score.Mistake  `json:"confusions,omitzero"`
	Deletions  []score.Mistake  `json:"deletions,omitzero"`
	Insertions []score.Mistake  `json:"insertions,omitzero"`
	Segments   []alignedSegment `json:"segments,omitzero"`
}

type alignedSegment struct {
	scoreRow
	Channel   string        `json:"channel,omitempty"`
	Speaker   string        `json:"speaker,omitempty"`
	Start     float64       `json:"start"`
	End       float64       `json:"end"`
	Alignment alignmentJSON `json:"alignment"`
}

// alignmentJSON is written as a list of [verdict, reference word, hypothesis word].
type alignmentJSON []score.Pair

func (pairs alignmentJSON) MarshalJSON() ([]byte, error) {
	columns := make([][3]string, len(pairs))
	for i, pair := range pairs {
		columns[i] = [3]string{pair.Letter(), score.Spelling(pair.Ref), score.Spelling(pair.Hyp)}
	}
	return json.Marshal(columns)
}

func (f *scoreFlags) run(cmd *cobra.Command, paths []string) error {
	if err := checkChoice("by", &f.by, score.Groupings); err != nil {
		return err
	}
	if f.top < 0 {
		return usageErrorf("--top: %d is negative", f.top)
	}
	scored, err := scoreFiles(cmd, &f.inputFlags, f.ref, paths, score.Detail(f.alignments || f.top > 0))
	if err != nil {
		return err
	}
	reports := make([]scoreReport, len(paths))
	for i, segments := range scored {
		reports[i] = f.report(paths[i], segments)
	}
	if f.by == "label" && len(reports[0].Groups) == 0 {
		warn(cmd, fmt.Sprintf("%s: no segment has a label, so --by label adds no rows", f.ref))
	}
	if f.by == "speaker" && !slices.ContainsFunc(scored[0], func(s score.Segment) bool { return s.Speaker != "" }) {
		warn(cmd, fmt.Sprintf("%s: no speakers were read, so the rows are recordings", f.ref))
	}
	if f.json {
		return phrase.JSON(cmd.OutOrStdout(), reports)
	}
	out := bufio.NewWriter(cmd.OutOrStdout())
	rows := make([]scoreRow, len(reports))
	for i, report := range reports {
		f.printDetails(out, report)
		rows[i] = report.scoreRow
	}
	printScoreRows(out, "system", rows)
	return out.Flush()
}

// scoreFiles reads and scores each hypothesis, and prints the warnings.
func scoreFiles(cmd *cobra.Command, in *inputFlags, refPath string, paths []string, detail score.Detail) ([][]score.Segment, error) {
	if refPath == "" {
		return nil, usageErrorf("%s needs a reference: add --ref FILE", cmd.Name())
	}
	ref, hyps, err := in.read(cmd, refPath, paths...)
	if err != nil {
		return nil, err
	}
	scored := make([][]score.Segment, len(hyps))
	for i, hyp := range hyps {
		segments, warnings, err := score.Transcripts(ref, hyp, in.scoring, detail)
		if err != nil {
			return nil, err
		}
		warn(cmd, warnings...)
		scored[i] = segments
	}
	if score.Total(scored[0]).Words == 0 {
		warn(cmd, fmt.Sprintf("%s: has no words to score, so the WER is 100 for each inserted word", refPath))
	}
	return scored, nil
}

func (f *scoreFlags) report(name string, segments []score.Segment) scoreReport {
	report := scoreReport{scoreRow: newScoreRow(name, score.Total(segments))}
	if f.by != "" {
		report.Groups = []scoreRow{}
		for _, group := range score.GroupBy(segments, f.by) {
			report.Groups = append(report.Groups, newScoreRow(group.Name, group.Counts))
		}
	}
	if f.top > 0 {
		report.Confusions = score.TopMistakes(segments, align.Sub, f.top)
		report.Deletions = score.TopMistakes(segments, align.Del, f.top)
		report.Insertions = score.TopMistakes(segments, align.Ins, f.top)
	}
	if f.alignments {
		report.Segments = make([]alignedSegment, len(segments))
		for i, s := range segments {
			report.Segments[i] = alignedSegment{
				newScoreRow(s.Recording, s.Counts), s.Channel, s.Speaker, float64(s.Start) / 1e9, float64(s.End) / 1e9, s.Pairs,
			}
		}
	}
	return report
}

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
		printScoreRows(out, f.by, report.Groups)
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

func printScoreRows(out io.Writer, title string, rows []scoreRow) {
	table := [][]string{{title, "words", "sub", "del", "ins", "WER"}}
	for _, r := range rows {
		table = append(table, []string{
			r.Name, strconv.Itoa(r.Words), strconv.Itoa(r.Sub), strconv.Itoa(r.Del), strconv.Itoa(r.Ins), fmt.Sprintf("%.2f", r.WER),
		})
	}
	phrase.Table(out, table, 1)
}

package main

import (
	"bufio"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/rovertune/rovertune/internal/base/phrase"
	"github.com/rovertune/rovertune/internal/score"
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
  WER    (sub + del + ins) / words, in percent; CER where characters are counted

A file may be in any format that rovertune reads, or gzipped; a folder or a
pattern stands for one file a recording, and "-" for standard input.
NAME=FILE names a row. A long table, with a row for each system and utterance,
is all of its systems; NAME=FILE picks one.`,
		Example: `  rovertune score --ref ref.stm kaldi.ctm espnet.ctm
  rovertune score --ref ref.stm kaldi.ctm --by speaker --top 10
  rovertune score --ref refs/ whisper/ --normalize english --alignments`,
		Args: cobra.MinimumNArgs(1),
		RunE: f.run,
	}
	f.register(cmd)
	f.registerMetric(cmd)
	flags := cmd.Flags()
	flags.StringVar(&f.ref, "ref", "", "the reference `FILE`")
	flags.StringVar(&f.by, "by", "", "add a row for each `GROUP`: speaker, recording or label")
	flags.IntVar(&f.top, "top", 0, "list the `N` most frequent confusions, deletions and insertions")
	flags.BoolVar(&f.alignments, "alignments", false, "show each segment's alignment")
	flags.BoolVar(&f.json, "json", false, "print JSON")
	completeWith(cmd, "by", score.Groupings)
	return cmd
}

func (f *scoreFlags) run(cmd *cobra.Command, paths []string) error {
	if err := checkChoice("by", &f.by, score.Groupings); err != nil {
		return err
	}
	if f.top < 0 {
		return usageErrorf("--top: %d is negative", f.top)
	}
	systems, scored, err := scoreFiles(cmd, &f.inputFlags, f.ref, paths, score.Detail(f.alignments || f.top > 0))
	if err != nil {
		return err
	}
	reports := make([]scoreReport, len(systems))
	for i, segments := range scored {
		reports[i] = f.report(systems[i].Label(), segments)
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
		printSpeakerRows(out, report.Name, report.Speakers)
		rows[i] = report.scoreRow
	}
	printScoreRows(out, "system", f.scoring.Unit, f.scoring.Metric, rows)
	return out.Flush()
}

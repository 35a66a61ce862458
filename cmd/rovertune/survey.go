package main

import (
	"bufio"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rovertune/rovertune/cmd/rovertune/internal/survey"
	"github.com/rovertune/rovertune/combine"
	"github.com/rovertune/rovertune/internal/base/phrase"
	"github.com/rovertune/rovertune/internal/dataset"
)

type surveyFlags struct {
	inputFlags
	top  int
	json bool
}

func newSurveyCommand() *cobra.Command {
	var f surveyFlags
	cmd := &cobra.Command{
		Use:   "survey HYP...",
		Short: "Rank recognizers and find their faults, without references",
		Long: `Survey tells what the systems' agreement can tell: a ranking, who agrees with
whom, each system's faults, and the recordings most worth a listen. It finds the
language, unit and normalization as combine --auto does. Each HYP is a path or
name=path, or a long table of several systems.

  estimated WER  the errors that a reference is expected to show, in percent, on
                 the recordings that the system has. Trust the order more than
                 the size
  apart          the share of words in which two systems differ
  disputed       the share of a recording on which any two systems differ`,
		Example: `  rovertune survey whisper/ deepgram/ aws/
  rovertune survey --json results.csv`,
		Args: cobra.MinimumNArgs(1),
		RunE: f.run,
	}
	f.registerHypotheses(cmd)
	cmd.Flags().IntVar(&f.top, "top", 5, "list the `N` recordings most worth a listen")
	cmd.Flags().BoolVar(&f.json, "json", false, "print JSON: a list of the systems, in the order given")
	return cmd
}

func (f *surveyFlags) run(cmd *cobra.Command, paths []string) error {
	if f.top < 0 {
		return usageErrorf("--top: %d is negative", f.top)
	}
	given, err := f.readSystems(cmd, "", paths...)
	if err != nil {
		return err
	}
	if len(given.Systems) < 2 {
		return usageErrorf("survey compares systems with each other, so it needs two or more")
	}
	systems := transcriptsOf(given.Systems)
	model, err := combine.Auto(systems, f.combineOptions(cmd, given.Systems, combine.Options{}))
	if err != nil {
		return err
	}
	warn(cmd, model.Warnings()...)
	warn(cmd, given.Systems.RepeatedFiles(model.Systems())...)
	in, err := model.Prepare(cmd.Context(), outputsOf(given.Systems)...)
	if err != nil {
		return err
	}
	warn(cmd, in.Warnings()...)
	split := (*dataset.Split)(in)
	data := split.Data(split.Systems(model.Systems()))
	found, err := survey.New(cmd.Context(), data, systems, f.top)
	if err != nil {
		return err
	}
	if f.json {
		return phrase.JSON(cmd.OutOrStdout(), found.Systems)
	}
	arguments := "HYP..."
	if len(paths) <= 4 {
		arguments = ""
		for _, path := range paths {
			arguments = strings.TrimSpace(arguments + " " + phrase.ShellWord(path))
		}
	}
	rate := "WER"
	if data.Scoring.Unit != "" {
		rate = "CER"
	}
	out := bufio.NewWriter(cmd.OutOrStdout())
	found.Print(out, rate, arguments)
	return out.Flush()
}

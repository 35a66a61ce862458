package main

import (
	"github.com/spf13/cobra"

	"github.com/rovertune/rovertune/combine"
	"github.com/rovertune/rovertune/internal/dataset"
	"github.com/rovertune/rovertune/transcript"
)

type combineFlags struct {
	inputFlags
	options              combine.Options
	params, words        string
	output, outputFormat string
	explain              bool
}

func newCombineCommand() *cobra.Command {
	var f combineFlags
	cmd := &cobra.Command{
		Use:   "combine [--params best.toml] HYP...",
		Short: "Combine recognizers' output under trained settings",
		Long: `Combine applies the settings that train found, and needs no reference. Each HYP
is a path, in the config's order, or name=path; for the lattice method, or a
system that had no hyp in training, it is the system's lattices. Without --params
the result is a plain majority vote.

The output's format follows the name after -o. By default it is CTM, or Kaldi
text where the input has no times. A folder after -o gets a file a recording.`,
		Example: `  rovertune combine --params run/best.toml a.ctm b.ctm c.ctm -o combined.ctm
  rovertune combine --set alpha=0.6 --set vote=maximum a.ctm b.ctm c.ctm
  rovertune combine --params run/best.toml whisper=w.json kaldi=k.ctm --as-written -o talk.srt`,
		Args: cobra.MinimumNArgs(1),
		RunE: f.run,
	}
	flags := cmd.Flags()
	flags.StringVar(&f.params, "params", "", "the settings: a best.toml `FILE`, or the folder that holds it")
	flags.StringArrayVar(&f.options.Set, "set", nil, "change a `KEY=VALUE` of the settings, such as alpha=0.6")
	flags.StringVarP(&f.output, "output", "o", "-", "write to this `FILE`, gzipped if it ends in .gz, or to a folder")
	flags.StringVar(&f.outputFormat, "output-format", "", "the output's `FORMAT`: ctm, stm, trn, kaldi, text, json, srt or vtt")
	flags.BoolVar(&f.options.AsWritten, "as-written", false, "give each word the spelling and punctuation of the system that it came from")
	flags.BoolVar(&f.explain, "explain", false, "show each disputed slot's candidates and scores; a transcript then goes only to -o")
	flags.StringVar(&f.words, "words", "", "the symbol table `FILE` of Kaldi lattices, if it is not the one stored with the settings")
	f.registerHypotheses(cmd)
	completeWith(cmd, "output-format", transcript.OutputFormats())
	return cmd
}

func (f *combineFlags) run(cmd *cobra.Command, paths []string) error {
	reading := combine.ReadOptions{Format: f.format, Words: f.words}
	if f.params != "" {
		f.format = "" // it may be that of lattices, which is checked where they are read
	}
	if err := f.check(); err != nil {
		return err
	}
	if err := checkChoice("output-format", &f.outputFormat, transcript.OutputFormats()); err != nil {
		return err
	}
	if err := refuseOverwrite(f.output, paths); err != nil {
		return err
	}
	model, err := f.load(cmd, paths)
	if err != nil {
		return err
	}
	warn(cmd, model.Warnings()...)
	in, err := model.Read(cmd.Context(), paths, reading)
	if err != nil {
		return err
	}
	if f.explain {
		if err := explainVote(cmd, model, in); err != nil {
			return err
		}
		if f.output == "-" {
			warn(cmd, in.Warnings()...)
			return nil
		}
	}
	combined, err := model.Apply(cmd.Context(), in)
	if err != nil {
		return err
	}
	warn(cmd, combined.Warnings...)
	return writeTranscript(cmd, combined, f.output, f.outputFormat)
}

func (f *combineFlags) load(cmd *cobra.Command, paths []string) (*combine.Model, error) {
	args, err := dataset.ParseArguments(paths)
	if err != nil {
		return nil, err
	}
	stdinTaken := f.params == "-"
	for _, arg := range args {
		if arg.Path == "-" && stdinTaken {
			return nil, usageErrorf(`only one input can be standard input ("-")`)
		}
		stdinTaken = stdinTaken || arg.Path == "-"
	}
	f.options.Systems = args.Names()
	f.options.Encoding = f.encoding
	f.options.Normalize = f.normalize.String()
	f.options.Stdin = cmd.InOrStdin()
	if cmd.Flags().Changed("unit") {
		f.options.Unit = f.scoring.Unit
	}
	return combine.Load(f.params, f.options)
}

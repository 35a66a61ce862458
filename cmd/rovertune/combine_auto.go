package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rovertune/rovertune/combine"
	"github.com/rovertune/rovertune/internal/base/phrase"
	"github.com/rovertune/rovertune/internal/dataset"
	"github.com/rovertune/rovertune/internal/runfolder"
	"github.com/rovertune/rovertune/transcript"
)

func (f *combineFlags) newModel(args dataset.Arguments) (*combine.Model, error) {
	if !f.auto {
		return combine.Load(f.params, f.options)
	}
	return combine.Auto(transcriptsOf(args), f.options)
}

func transcriptsOf(args dataset.Arguments) []*transcript.Transcript {
	systems := make([]*transcript.Transcript, len(args))
	for i, arg := range args {
		systems[i] = arg.Hyp
	}
	return systems
}

// reportDecisions prints and saves what --auto found, or tells a person at a terminal of it.
func (f *combineFlags) reportDecisions(cmd *cobra.Command, model *combine.Model, in *combine.Input) error {
	stderr := cmd.ErrOrStderr()
	if !f.auto {
		if f.params == "" && len(f.options.Set) == 0 && len(model.Systems()) > 1 && isTerminal(stderr) {
			fmt.Fprintln(stderr, "This is a plain vote. --auto usually makes fewer errors, and needs no references.")
		}
		return nil
	}
	lines, err := model.Decisions(cmd.Context(), in)
	if err != nil {
		return err
	}
	for _, line := range lines {
		fmt.Fprintln(stderr, "auto:", line)
	}
	if f.save == "" {
		return nil
	}
	path := f.save
	if info, err := os.Stat(path); strings.HasSuffix(path, "/") || err == nil && info.IsDir() {
		path = filepath.Join(path, runfolder.BestFile)
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	if err := model.Save(cmd.Context(), in, path); err != nil {
		return err
	}
	fmt.Fprintf(stderr, "auto: saved; apply it with: rovertune combine --params %s NAME=HYP...\n", phrase.ShellWord(path))
	return nil
}

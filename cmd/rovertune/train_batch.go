package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/rovertune/rovertune/internal/base/phrase"
	"github.com/rovertune/rovertune/jobs"
)

// batchFlags are train's flags for a cluster.
type batchFlags struct {
	jobs.Batch
	wait, dryRun bool
}

func (b *batchFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&b.Scheduler, "scheduler", "", "submit the run to the scheduler `NAME`, and return: "+strings.Join(jobs.Schedulers(), ", "))
	flags.IntVar(&b.Shards, "shards", 0, "with --scheduler, cut each stage into `N` jobs (default: as before, or 32)")
	flags.BoolVar(&b.wait, "wait", false, "with --scheduler, follow the run and submit failed shards again")
	flags.BoolVar(&b.dryRun, "dry-run", false, "with --scheduler, print the scripts, the number of points and their cost; submit nothing")
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc("scheduler", cobra.FixedCompletions(jobs.Schedulers(), cobra.ShellCompDirectiveNoFileComp)))
	cmd.MarkFlagsMutuallyExclusive("scheduler", "shard", "prepare")
	cmd.MarkFlagsMutuallyExclusive("dry-run", "restart")
}

func (b *batchFlags) check(cmd *cobra.Command) error {
	for _, flag := range []string{"shards", "wait", "dry-run"} {
		if cmd.Flags().Changed(flag) && b.Scheduler == "" {
			return usageErrorf("--%s needs --scheduler", flag)
		}
	}
	if cmd.Flags().Changed("shards") && b.Shards < 1 {
		return usageErrorf("--shards %d: give a number from 1", b.Shards)
	}
	return nil
}

func (b *batchFlags) run(ctx context.Context, cmd *cobra.Command, options jobs.Options, asJSON bool) (text string, err error) {
	b.Program, err = os.Executable()
	if err != nil {
		return "", err
	}
	if b.dryRun {
		r, err := jobs.Rehearse(ctx, options, b.Batch)
		if err != nil {
			return "", err
		}
		return fmt.Sprintf("%s# %s in %s. Estimated cost: %s of one core, or %s a shard. Nothing was submitted.\n",
			r.Scripts, phrase.Plural(r.Points, "point"), phrase.Plural(r.Shards, "shard"), roughly(r.CoreTime), roughly(r.CoreTime/time.Duration(r.Shards))), nil
	}
	status, err := jobs.Submit(ctx, options, b.Batch)
	if err != nil {
		return "", err
	}
	dir := phrase.ShellWord(options.Out)
	if len(status.Jobs) > 0 {
		text = fmt.Sprintf("%s has the run as %s, in jobs %s.\n", b.Scheduler, phrase.Plural(len(status.Shards), "shard"), phrase.List(status.Jobs))
	}
	if !b.wait && status.State != "finished" {
		return fmt.Sprintf("%sFollow it with: rovertune status %s\n", text, dir), nil
	}
	fmt.Fprint(cmd.ErrOrStderr(), text)
	summary, err := jobs.Wait(ctx, options, b.Batch)
	if err != nil && ctx.Err() != nil {
		return "", errors.New("stopped waiting; the jobs go on, and 'rovertune cancel " + dir + "' withdraws them")
	}
	if err != nil {
		return "", err
	}
	return finishedRun(summary, options.Out, asJSON)
}

package main

import (
	"cmp"
	"fmt"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/rovertune/rovertune/internal/base/version"
)

func newVersionCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "version",
		Short:   "Print the release, the commit and the format of stored files",
		Example: "  rovertune version",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			_, err := fmt.Fprintf(cmd.OutOrStdout(), "rovertune %s (commit %s, format %d, %s %s/%s)\n",
				version.Release(), cmp.Or(version.Commit(), "unknown"), version.Format, runtime.Version(), runtime.GOOS, runtime.GOARCH)
			return err
		},
	}
}

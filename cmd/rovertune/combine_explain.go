package main

import (
	"bufio"
	"cmp"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rovertune/rovertune/combine"
	"github.com/rovertune/rovertune/internal/base/phrase"
)

// explainVote prints the disputed slots.
func explainVote(cmd *cobra.Command, model *combine.Model, in *combine.Input) error {
	disputes, err := model.Explain(cmd.Context(), in)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(cmd.OutOrStdout())
	fmt.Fprintf(out, "%s. * marks the winner, and @ is no word (NULL).\n", phrase.Plural(len(disputes), "disputed slot"))
	for _, d := range disputes {
		fmt.Fprintf(out, "\n%s slot %d", strings.TrimSpace(d.Recording+" "+d.Channel), d.Slot)
		if d.Timed {
			fmt.Fprintf(out, " at %.2f s", d.Start.Seconds())
		}
		fmt.Fprintln(out)
		for _, c := range d.Candidates {
			mark := ' '
			if c.Won {
				mark = '*'
			}
			fmt.Fprintf(out, "  %c %-16s %7.4f  %s\n", mark, cmp.Or(c.Word, "@"), c.Score, strings.Join(c.Systems, ", "))
		}
	}
	return out.Flush()
}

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
func explainVote(cmd *cobra.Command, model *combine.Model, in *combine.Input, asJSON bool) error {
	disputes, err := model.Explain(cmd.Context(), in)
	if err != nil {
		return err
	}
	if asJSON {
		return phrase.JSON(cmd.OutOrStdout(), disputeRows(disputes))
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

type disputeRow struct {
	Recording string `json:"recording"`
	Channel   string `json:"channel,omitempty"`
	Slot      int    `json:"slot"`
	// Start is in seconds.
	Start      *float64       `json:"start,omitempty"`
	Candidates []candidateRow `json:"candidates"`
}

type candidateRow struct {
	Word    string   `json:"word"`
	Systems []string `json:"systems"`
	Score   float64  `json:"score"`
	Won     bool     `json:"won"`
}

func disputeRows(disputes []combine.Dispute) []disputeRow {
	rows := make([]disputeRow, len(disputes))
	for i, d := range disputes {
		rows[i] = disputeRow{Recording: d.Recording, Channel: d.Channel, Slot: d.Slot}
		if d.Timed {
			rows[i].Start = new(float64(d.Start) / 1e9)
		}
		for _, c := range d.Candidates {
			rows[i].Candidates = append(rows[i].Candidates, candidateRow{c.Word, append([]string{}, c.Systems...), c.Score, c.Won})
		}
	}
	return rows
}

package main

import (
	"fmt"
	"io"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/rovertune/rovertune/internal/base/phrase"
	"github.com/rovertune/rovertune/internal/score/form"
	"github.com/rovertune/rovertune/internal/words/normalize"
	"github.com/rovertune/rovertune/transcript"
)

// settleWritten keeps what --written counts from counting as word errors too.
func (in *inputFlags) settleWritten() {
	if in.written && in.normalize == (normalize.Config{}) {
		in.normalize.Preset = "basic"
	}
}

// scoreWritten counts each hypothesis's errors of case and punctuation, if those
// were asked for. It must come before n is applied.
func (in *inputFlags) scoreWritten(cmd *cobra.Command, n *normalize.Normalizer, ref *transcript.Transcript, hyps []*transcript.Transcript) error {
	if !in.written {
		return nil
	}
	bare := form.Prepare(ref, n)
	in.writtenRows = map[*transcript.Transcript][]form.Row{}
	for i, hyp := range hyps {
		rows, err := form.Score(bare, form.Prepare(hyp, n))
		if err != nil {
			return err
		}
		in.writtenRows[hyp] = rows
		if i == 0 && rows[1].Count == 0 {
			warn(cmd, ref.Path+" has no punctuation, so --written counts every mark as an error")
		}
	}
	return nil
}

func printWrittenRows(out io.Writer, name string, rows []form.Row) {
	if rows == nil {
		return
	}
	table := [][]string{{phrase.Printable(name), "count", "sub", "del", "ins", "error rate"}}
	for i, r := range rows {
		rate := "-"
		if r.Count > 0 {
			rate = fmt.Sprintf("%.2f", r.Rate)
		}
		if i > 1 {
			r.Name = "  " + r.Name
		}
		table = append(table, []string{r.Name, strconv.Itoa(r.Count), strconv.Itoa(r.Sub), strconv.Itoa(r.Del), strconv.Itoa(r.Ins), rate})
	}
	phrase.Table(out, table, 1)
	fmt.Fprintln(out)
}

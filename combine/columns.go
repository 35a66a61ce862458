package combine

import (
	"slices"

	"github.com/rovertune/rovertune/transcript"
)

// columnsOf returns the columns that describe a recording. One on which the
// systems differ, such as a model's name, describes a system and is left out,
// unless it tells where the audio is.
func columnsOf(hyps []*transcript.Recording) (columns []transcript.Column) {
	var disputed []string
	for _, hyp := range hyps {
		if hyp == nil {
			continue
		}
		for _, c := range hyp.Columns {
			i := slices.IndexFunc(columns, func(other transcript.Column) bool { return other.Name == c.Name })
			switch {
			case i < 0:
				columns = append(columns, c)
			case columns[i].Value == "":
				columns[i] = c
			case c.Value == "", c.Value == columns[i].Value:
			case c.Name != "duration" && c.Name != "offset" && c.Value != hyp.AudioPath():
				disputed = append(disputed, c.Name)
			}
		}
	}
	return slices.DeleteFunc(columns, func(c transcript.Column) bool { return slices.Contains(disputed, c.Name) })
}

package report

import (
	"strings"

	"github.com/rovertune/rovertune/internal/blame"
	"github.com/rovertune/rovertune/jobs/internal/outcome"
)

// exampleLength is the most words of an error region that are shown.
const exampleLength = 8

// causes are blame's table for one output.
type causes struct {
	Of     string
	Errors int
	Rows   []causeRow
	Notes  []string
}

type causeRow struct {
	share
	Meaning  string
	Examples []blame.Region
}

func newCauses(found *outcome.Causes) *causes {
	if found == nil || len(found.Causes) == 0 {
		return nil
	}
	shares := make([]share, len(found.Causes))
	for i, cause := range found.Causes {
		shares[i] = share{Label: string(cause.Cause), Tone: "poor", Count: cause.Errors}
	}
	c := &causes{Of: found.Of, Errors: found.Errors(), Notes: found.Warnings}
	for i, s := range withShares(shares) {
		row := causeRow{share: s, Meaning: found.Causes[i].Cause.Meaning()}
		for _, region := range found.Causes[i].Examples {
			region.Ref, region.Hyp = opening(region.Ref), opening(region.Hyp)
			row.Examples = append(row.Examples, region)
		}
		c.Rows = append(c.Rows, row)
	}
	return c
}

func opening(text string) string {
	words := strings.SplitN(text, " ", exampleLength+1)
	if len(words) > exampleLength {
		words[exampleLength] = "…"
	}
	return strings.Join(words, " ")
}

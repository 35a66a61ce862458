// Package report writes report.html, a run's result for people. The page is one
// file that asks for nothing else, and has the same bytes for the same run.
package report

import (
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/rovertune/rovertune/internal/base/phrase"
	"github.com/rovertune/rovertune/internal/describe/page"
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/jobs/internal/outcome"
	"github.com/rovertune/rovertune/results"
)

var (
	//go:embed page.html
	pageHTML string
	//go:embed details.html
	detailsHTML string
	//go:embed frontier.html
	frontierHTML string
	//go:embed page.css
	pageCSS string
	//go:embed page.js
	pageJS string
	//go:embed tables.js
	tablesJS string
)

// content is all that the template shows.
type content struct {
	Summary *results.Summary
	// Unit is what the run counted: "word" or empty, "char" or "mixed".
	Unit   string
	Answer answer
	// Comparisons and Details begin with the split that the answer is about.
	Comparisons []comparison
	Details     []details
	Searches    []searchLine
	Frontiers   []*frontier
	HeatMaps    []*heatMap
	Trends      []trend
}

// Write writes the report of a run.
func Write(w io.Writer, run *outcome.Run, summary *results.Summary) error {
	p := content{
		Summary: summary, Unit: run.Config.Score.Unit, Answer: newAnswer(summary), Searches: searchLines(summary),
	}
	var splits []string
	var parts errgroup.Group
	parts.SetLimit(max(run.Workers, 1))
	p.Details = make([]details, len(run.Splits))
	for i := range run.Splits {
		split := (i + 1) % len(run.Splits) // the training split comes last
		splits = append(splits, run.Splits[split].Name())
		p.Comparisons = append(p.Comparisons, newComparison(summary, splits[i]))
		parts.Go(func() error {
			p.Details[i] = newDetails(run, summary, split)
			return nil
		})
	}
	p.HeatMaps = make([]*heatMap, len(run.Searches))
	for i, s := range run.Searches {
		parts.Go(func() (err error) {
			p.HeatMaps[i], err = newHeatMap(s.Search, s.Result, maxCells/len(run.Searches))
			if p.HeatMaps[i] != nil {
				p.HeatMaps[i].Winner = s.Name == summary.Winner
				p.HeatMaps[i].Rate = score.Rate(p.Unit, p.Summary.Metric)
			}
			return err
		})
	}
	p.Frontiers = newFrontiers(run, summary)
	p.Trends = newTrends(run.Releases, splits, summary.Winner)
	if err := parts.Wait(); err != nil {
		return err
	}
	p.HeatMaps = slices.DeleteFunc(p.HeatMaps, func(m *heatMap) bool { return m == nil })
	functions := template.FuncMap{
		"rate":       func() string { return score.Rate(p.Unit, p.Summary.Metric) },
		"recordings": func(n int) string { return phrase.Plural(n, "recording") },
	}
	return page.Write(w, page.Kind{HTML: pageHTML + detailsHTML + frontierHTML, CSS: pageCSS, JS: tablesJS + pageJS, Functions: functions}, p)
}

func percent(part, whole int) string {
	return fmt.Sprintf("%.1f%%", float64(100*part)/float64(max(whole, 1)))
}

package report

import (
	"fmt"
	"math"

	"github.com/rovertune/rovertune/grid"
	"github.com/rovertune/rovertune/internal/base/phrase"
	"github.com/rovertune/rovertune/internal/describe"
	"github.com/rovertune/rovertune/internal/describe/page"
	"github.com/rovertune/rovertune/internal/runfolder"
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/results"
)

// An answer is the top of the page: the winner on the first test split, or on
// the training split if there is no other.
type answer struct {
	Headline, Verdict, Basis string
	Split                    string
	Single, Combined         results.Counts
	Gain                     results.Gain
	// Saved is the gain as a share of the single system's errors.
	Saved    string
	Method   string
	Settings grid.Point
	Command  string
	// Validation is nil, or a header and a row for each search.
	Validation [][]string
}

func newAnswer(s *results.Summary) answer {
	train, split := s.SplitNames[0], s.SplitNames[min(1, len(s.SplitNames)-1)]
	winner := s.Searches[s.Winner]
	gain := winner.Statistics[split].Gain
	a := answer{
		Split: split, Single: s.Systems[gain.Over][split], Combined: winner.Splits[split], Gain: gain,
		Verdict: verdict(gain), Method: winner.Method, Settings: describe.Settings(winner), Command: describe.ApplyCommand(s, runfolder.BestFile),
	}
	subject := "Combining " + phrase.Plural(len(winner.Systems), "system")
	if len(winner.Systems) == 1 {
		subject = "Tuning " + winner.Systems[0]
	}
	rate := score.Rate(s.Unit, s.Metric)
	from, to := page.Fixed(a.Single.WER()), page.Fixed(a.Combined.WER())
	switch saved := a.Single.Errors() - a.Combined.Errors(); {
	case from == to:
		a.Headline = fmt.Sprintf("%s leaves %s at %s%% on %s", subject, rate, to, split)
	case gain.Points > 0:
		a.Headline = fmt.Sprintf("%s lowers %s from %s%% to %s%% on %s", subject, rate, from, to, split)
		a.Saved = percent(saved, a.Single.Errors()) + " fewer errors"
	default:
		a.Headline = fmt.Sprintf("%s raises %s from %s%% to %s%% on %s", subject, rate, from, to, split)
		a.Saved = phrase.Plural(-saved, "error") + " more"
	}
	if s.Selection != nil {
		a.Validation = describe.ValidationRows(s)
		if s.Selection.System != "" {
			a.Headline = fmt.Sprintf("Use %s alone, with %s %s%% on %s", s.Selection.System, rate, to, split)
			if s.Advice != "" {
				a.Headline = fmt.Sprintf("%s alone did best on %s, and has %s %s%% on %s", s.Selection.System, train, rate, to, split)
			}
			a.Settings = nil
		}
	}
	a.Basis = fmt.Sprintf("The settings were chosen on %s alone.", train)
	if split == train {
		a.Basis = "The settings were chosen on this same data, so expect less on new data; a test split in the config measures that."
	}
	return a
}

func verdict(g results.Gain) string {
	kind := "gain"
	if g.Points < 0 {
		kind = "loss"
	}
	if g.P == nil {
		return "There are too few segments to tell a difference from chance."
	}
	evidence := fmt.Sprintf("(%s, by a bootstrap over %s)", pValue(*g.P), phrase.Plural(g.Units, g.Unit))
	if g.Interval == nil {
		evidence = fmt.Sprintf("(%s, %s)", pValue(*g.P), g.Note)
	}
	switch {
	case g.Points == 0:
		return "That is no better and no worse than " + g.Over + " alone."
	case g.Significant:
		return fmt.Sprintf("The %s is significant %s.", kind, evidence)
	}
	return fmt.Sprintf("The %s could be chance %s.", kind, evidence)
}

// pValue writes a bootstrap's p, which its draws resolve down to 0.001.
func pValue(p float64) string {
	if p <= 0.001 {
		return "p ≤ 0.001"
	}
	return fmt.Sprintf("p = %.3f", math.Ceil(float64(p*1000)-1e-6)/1000) // up, so that 0.0504 does not read as significant
}

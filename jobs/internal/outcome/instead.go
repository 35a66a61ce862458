package outcome

import (
	"fmt"

	"github.com/rovertune/rovertune/results"
)

// instead says what to do where the winner loses to a single system, and is
// empty otherwise. Test splits choose nothing, so best.toml stays the winner's.
func instead(summary *results.Summary) string {
	winner := summary.Searches[summary.Winner]
	var system string
	if summary.Selection != nil {
		system = summary.Selection.System
	}
	// The worst loss counts, and a significant one before any other.
	var worst results.Gain
	var where string
	for i, split := range summary.SplitNames {
		if i == 0 && system != "" {
			continue
		}
		gain := winner.Statistics[split].Gain
		worse := gain.Points < worst.Points
		if where != "" && gain.Significant != worst.Significant {
			worse = gain.Significant
		}
		if gain.Points < 0 && worse {
			worst, where = gain, split
		}
	}
	if where == "" {
		return ""
	}
	name := summary.Winner
	if system != "" {
		name = system + " alone"
	}
	loss := fmt.Sprintf("On %s, %s loses to the single system %s (%.2f%% against %.2f%%)",
		where, name, worst.Over, winner.Splits[where].WER(), summary.Systems[worst.Over][where].WER())
	advice := fmt.Sprintf("%s. Use the output of %s alone instead, or train on more references like those of %s.", loss, worst.Over, where)
	if where == summary.SplitNames[0] {
		advice = fmt.Sprintf("%s. Use the output of %s alone instead.", loss, worst.Over)
	} else if !worst.Significant {
		advice = fmt.Sprintf("%s, which could be chance. Use the output of %s alone instead, or train on more references to tell them apart.", loss, worst.Over)
	}
	if summary.Selection == nil {
		advice += " A config from rovertune init weighs the best single system too, by cross-validation."
	}
	return advice
}

package results

import (
	"strings"

	"github.com/rovertune/rovertune/internal/gate"
	"github.com/rovertune/rovertune/internal/gate/scorecard"
)

// DefaultTolerance is the tolerance of the check command, in points of WER.
const DefaultTolerance = 0.1

// A Rule says what counts as a regression. The zero Rule lets no search's WER rise.
type Rule struct {
	// Tolerance is the largest rise in WER that passes, in points. It is taken as
	// the shortest decimal that stands for it, and compared exactly.
	Tolerance float64
	// Level, unless it is 0, also lets a rise pass that is not significant at
	// this level, such as 0.05; the least is 0.0005. Lost recordings and large
	// rises fail all the same.
	Level float64
	// Systems applies the rule to single systems as well as to searches, and
	// Speakers to each speaker as well as to whole splits.
	Systems, Speakers bool
}

// A Regression is a search or system that broke a Rule on a split, or that the
// new run lacks there.
type Regression struct {
	// Either Search or System is empty. Where the new run's winner is worse than
	// the old run's, Search is the new winner.
	Split, Search, System string
	// Recordings names those with more errors than before, the worst first.
	Recordings []string
	// Message says in a line what happened.
	Message string
}

// Check is the regression gate. Each path is a run folder or a saved baseline,
// and the run passes if there are no regressions. It is an error if a run is
// unfinished, or if the references, normalization or scoring options differ.
func Check(baseline, run string, rule Rule) ([]Regression, error) {
	old, err := gate.Load(baseline, strings.NewReader(""))
	if err != nil {
		return nil, err
	}
	now, err := gate.Load(run, strings.NewReader(""))
	if err != nil {
		return nil, err
	}
	full := gate.Rule{Tolerance: rule.Tolerance, Level: rule.Level, Systems: rule.Systems}
	if rule.Speakers {
		full.Speakers = &gate.SpeakerRule{Tolerance: rule.Tolerance}
	}
	report, err := gate.Check(old, now, full, 0)
	if err != nil {
		return nil, err
	}
	var regressions []Regression
	for _, row := range report.Rows {
		if !row.Failed() {
			continue
		}
		r := Regression{Split: row.Split, Search: row.Name, Message: row.Describe()}
		if row.Kind == scorecard.System {
			r.Search, r.System = "", row.Name
		}
		for _, recording := range row.Recordings {
			r.Recordings = append(r.Recordings, recording.Name)
		}
		regressions = append(regressions, r)
	}
	return regressions, nil
}

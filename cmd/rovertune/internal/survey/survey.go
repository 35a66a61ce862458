// Package survey finds what can be told about recognizers without references.
package survey

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/internal/vote"
	"github.com/rovertune/rovertune/internal/vote/agreement"
	"github.com/rovertune/rovertune/transcript"
)

// A Survey is about some systems on the same recordings.
type Survey struct {
	// Systems are in the order in which they were given.
	Systems []System
	// Doubtful lists the recordings with the most expected errors beyond the usual.
	Doubtful []Recording
	// CombinedWER is the estimate for combine --auto.
	CombinedWER float64
	// Distances holds, in percent, how much each two systems differ; nil for a crowd.
	Distances [][]float64
	Twins     [][]int
}

// A System is one row of the survey, and of its JSON.
type System struct {
	Name string `json:"name"`
	// EstimatedWER is in percent, on the recordings that the system has.
	EstimatedWER float64 `json:"estimated_wer"`
	Rank         int     `json:"rank"`
	Recordings   int     `json:"recordings"`
	// Nearest is the system that it agrees with most, and Distance their difference in percent.
	Nearest  string   `json:"nearest,omitempty"`
	Distance float64  `json:"distance"`
	Twins    []string `json:"twins"`
	Faults   []string `json:"faults"`
	// Worst names the recordings in which it is furthest from the others.
	Worst []string `json:"worst_recordings"`
}

// A Recording is one that is worth a listen.
type Recording struct {
	Name  string
	Words int
	// Disputed is the share of slots on which the systems differ, and
	// EstimatedWER that of the combination. Both are in percent.
	Disputed, EstimatedWER float64
}

func round(x float64) float64 { return math.Round(x*100) / 100 }

// New surveys data, and lists top recordings. asRead holds the systems'
// transcripts before normalization.
func New(ctx context.Context, data *method.Data, asRead []*transcript.Transcript, top int) (*Survey, error) {
	model, err := agreement.Builtin()
	if err != nil {
		return nil, err
	}
	profile, err := agreement.ProfileOf(ctx, data)
	if err != nil {
		return nil, err
	}
	expectations, err := model.Expect(ctx, profile, data)
	if err != nil {
		return nil, err
	}
	s := new(Survey)
	for system, rate := range agreement.ErrorRates(len(data.Systems), expectations) {
		s.Systems = append(s.Systems, System{
			Name: data.Systems[system], EstimatedWER: round(rate), Recordings: len(asRead[system].Recordings),
			Twins: []string{}, Faults: []string{}, Worst: []string{},
		})
	}
	for rank, system := range s.Ranking() {
		s.Systems[system].Rank = rank + 1
	}
	if !profile.IsCrowd() {
		s.compare(profile)
	}
	s.findFaults(data, profile, expectations, asRead)
	s.findDoubtful(expectations, top)
	return s, nil
}

// Ranking returns the systems by estimated WER. One without recordings is last.
func (s *Survey) Ranking() []int {
	order := make([]int, len(s.Systems))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int {
		x, y := &s.Systems[a], &s.Systems[b]
		return cmp.Or(min(y.Recordings, 1)-min(x.Recordings, 1), cmp.Compare(x.EstimatedWER, y.EstimatedWER), cmp.Compare(x.Name, y.Name))
	})
	return order
}

func (s *Survey) compare(profile *agreement.Profile) {
	s.Distances = make([][]float64, len(s.Systems))
	for a := range s.Systems {
		own := &s.Systems[a]
		s.Distances[a] = slices.Repeat([]float64{math.NaN()}, len(s.Systems))
		for b, other := range s.Systems {
			distance, known := profile.Distance(a, b)
			if !known {
				continue
			}
			s.Distances[a][b] = round(100 * float64(distance))
			if own.Nearest == "" || s.Distances[a][b] < own.Distance {
				own.Nearest, own.Distance = other.Name, s.Distances[a][b]
			}
		}
	}
	s.Twins = profile.Twins()
	for _, group := range s.Twins {
		for _, a := range group {
			for _, b := range group {
				if a != b {
					s.Systems[a].Twins = append(s.Systems[a].Twins, s.Systems[b].Name)
				}
			}
		}
	}
}

func (s *Survey) findFaults(data *method.Data, profile *agreement.Profile, expectations []agreement.Expectation, asRead []*transcript.Transcript) {
	sheets := make([]*vote.Sheet, len(expectations))
	for i, e := range expectations {
		sheets[i] = e.Sheet
	}
	log := vote.NewFaultLog(len(data.Systems), sheets)
	languages := wrongLanguages(asRead)
	for system := range s.Systems {
		faults := slices.Concat(log.Describe(data, system), languages[system])
		if habit := profile.Habit(system); habit != "" {
			faults = append(faults, habit)
		}
		s.Systems[system].Faults = append(s.Systems[system].Faults, faults...)
	}
}

// findDoubtful ranks recordings by their errors beyond what their length explains.
func (s *Survey) findDoubtful(expectations []agreement.Expectation, top int) {
	var errors, words float64
	for _, e := range expectations {
		errors += e.Errors
		words += e.Words
	}
	usual := errors / max(words, 1)
	s.CombinedWER = round(100 * usual)
	excess := func(errors, words, rate float64) float64 { return (errors - float64(rate*words)) / math.Sqrt(words+1) }

	ranked := slices.DeleteFunc(slices.Clone(expectations), func(e agreement.Expectation) bool { return len(e.Sheet.Disputes) == 0 })
	slices.SortStableFunc(ranked, func(a, b agreement.Expectation) int {
		return cmp.Compare(excess(b.Errors, b.Words, usual), excess(a.Errors, a.Words, usual))
	})
	for _, e := range ranked[:min(top, len(ranked))] {
		s.Doubtful = append(s.Doubtful, Recording{
			Name: e.Sheet.Input.ID, Words: int(math.Round(e.Words)),
			Disputed:     100 * float64(len(e.Sheet.Disputes)) / float64(e.Sheet.Slots()),
			EstimatedWER: 100 * e.Errors / max(e.Words, 1),
		})
	}

	type outlier struct {
		id     string
		excess float64
	}
	outliers := make([][]outlier, len(s.Systems))
	for _, e := range expectations {
		for column, system := range e.Sheet.Order {
			if beyond := excess(e.ByColumn[column], e.Words, s.Systems[system].EstimatedWER/100); beyond > 0 {
				outliers[system] = append(outliers[system], outlier{e.Sheet.Input.ID, beyond})
			}
		}
	}
	for system, found := range outliers {
		slices.SortStableFunc(found, func(a, b outlier) int { return cmp.Compare(b.excess, a.excess) })
		for _, o := range found[:min(top, len(found))] {
			s.Systems[system].Worst = append(s.Systems[system].Worst, o.id)
		}
	}
}

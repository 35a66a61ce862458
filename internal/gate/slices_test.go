package gate_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rovertune/rovertune/internal/gate"
	"github.com/rovertune/rovertune/internal/gate/scorecard"
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/score/slicing"
	"github.com/rovertune/rovertune/internal/testkit/testenv"
	"github.com/rovertune/rovertune/transcript"
)

const sliceCount = 100

// sideWith has a recording of one segment for each count, dealt to the slices in turn.
func sideWith(counts []score.Counts) gate.Side {
	split := &scorecard.Split{}
	by := slicing.Slicing{By: "part", Slices: make([]slicing.Slice, sliceCount)}
	var total score.Counts
	for i, c := range counts {
		total = total.Add(c)
		split.Recordings = append(split.Recordings, scorecard.Recording{ID: fmt.Sprintf("u%05d", i), Errors: []scorecard.Digits{{c.Sub}}, Words: [][]int{{c.Words}}})
		part := &by.Slices[i%sliceCount]
		part.Name, part.Segments = fmt.Sprint(i%sliceCount), append(part.Segments, i)
	}
	split.Outputs = []scorecard.Output{{Kind: scorecard.Plain, Totals: score.TotalsOf(total)}}
	split.SetSlicings([]slicing.Slicing{by}, split.SegmentsOf(0))
	return gate.Side{Card: &scorecard.Card{Splits: []*scorecard.Split{split}}}
}

// equallyGood returns two releases whose errors come in bursts, on utterances that differ in difficulty.
func equallyGood(random *rand.Rand, utterances int) (old, now []score.Counts) {
	for range utterances {
		words, rate := 5+random.IntN(25), 0.16*random.Float64()
		for _, side := range []*[]score.Counts{&old, &now} {
			c := score.Counts{Words: words}
			for range words {
				if random.Float64() < rate/2 {
					c.Sub += 1 + random.IntN(3)
				}
			}
			*side = append(*side, c)
		}
	}
	return old, now
}

func checkSlices(t *testing.T, old, now []score.Counts, tolerance float64) *gate.Report {
	report, err := gate.Check(sideWith(old), sideWith(now), gate.Rule{Tolerance: tolerance, Level: 0.05, Slices: &gate.PartRule{}}, 0)
	if err != nil {
		t.Fatal(err)
	}
	return report
}

// countFalseAlarms checks pairs of equally good releases, with slices of several sizes.
func countFalseAlarms(t *testing.T, releases func(random *rand.Rand, utterances int) (old, now []score.Counts)) {
	const trials = 200
	for _, perSlice := range []int{1, 4, 10, 27} {
		random := rand.New(rand.NewPCG(uint64(perSlice), 22))
		alarms, bySlices := 0, 0
		for range trials {
			old, now := releases(random, sliceCount*perSlice)
			report := checkSlices(t, old, now, 0.1)
			if !report.Passed {
				alarms++
			}
			bySlices += min(len(report.Rows[0].Slices), 1)
		}
		t.Logf("%d utterances a slice: %d false alarms in %d trials, %d of them by a slice", perSlice, alarms, trials, bySlices)
		if alarms > trials/20 {
			t.Error("that is over 5%")
		}
	}
}

func TestAHundredSlicesSeldomRaiseAFalseAlarm(t *testing.T) {
	testenv.Slow(t)
	countFalseAlarms(t, equallyGood)
}

// Real transcripts have heavier tails: now and then one is empty, or of another utterance.
func TestAHundredSlicesOfCrowdTranscriptsSeldomRaiseAFalseAlarm(t *testing.T) {
	var sources []transcript.Source
	for _, name := range []string{"ref", "w0", "w1"} {
		sources = append(sources, transcript.Source{Path: testenv.Shared(t, "data/pools/crowd/"+name+".txt.gz")})
	}
	files, err := transcript.ReadAll(sources)
	if err != nil {
		t.Fatal(err)
	}
	var scored [2][]score.Segment
	for i := range scored {
		scored[i], _, err = score.Transcripts(files[0], files[i+1], score.Options{}, score.CountsOnly)
		if err != nil {
			t.Fatal(err)
		}
	}
	countFalseAlarms(t, func(random *rand.Rand, utterances int) (old, now []score.Counts) {
		for _, i := range random.Perm(len(scored[0]))[:utterances] {
			coin := random.IntN(2)
			old = append(old, score.Counts{Words: scored[0][i].Words, Sub: scored[coin][i].Errors()})
			now = append(now, score.Counts{Words: scored[0][i].Words, Sub: scored[1-coin][i].Errors()})
		}
		return old, now
	})
}

func TestAWreckedSliceIsSignificantAmongAHundred(t *testing.T) {
	for _, perSlice := range []int{4, 10, 30} {
		old, now := equallyGood(rand.New(rand.NewPCG(uint64(perSlice), 23)), sliceCount*perSlice)
		for i := 42; i < len(now); i += sliceCount {
			now[i].Sub = now[i].Words * 9 / 10
		}
		if got := checkSlices(t, old, now, 5).Rows[0]; !got.Failed() || len(got.Slices) != 1 || got.Slices[0].Name != "42" {
			t.Errorf("%d utterances a slice: %s", perSlice, got.Reason)
		}
	}
}

func TestSlicesOfTurnsAgainstABaselineWithoutTurns(t *testing.T) {
	counts := slices.Repeat([]score.Counts{{Words: 10, Sub: 1}}, sliceCount)
	old, now := sideWith(counts), sideWith(counts)
	split := now.Splits[0]
	split.Recordings[0].Words, split.Recordings[0].Errors = [][]int{{4, 6}}, []scorecard.Digits{{1, 0}}
	split.Recordings[1].Errors[0][0] = 5
	split.SetSlicings([]slicing.Slicing{{By: "turn", Slices: []slicing.Slice{{Name: "a", Segments: []int{0, 2}}, {Name: "b", Segments: []int{1, 3}}}}}, split.SegmentsOf(0))
	report, err := gate.Check(old, now, gate.Rule{Slices: &gate.PartRule{}}, 0)
	if err != nil {
		t.Fatal(err)
	}
	if got := report.Rows[0].Slices; len(got) != 1 || got[0].Name != "a" || got[0].Words != 10 || len(report.Unchecked) != 1 {
		t.Errorf("got %+v, %q", got, report.Unchecked)
	}
	if len(split.Recordings[0].Words[0]) != 2 {
		t.Error("the check changed the side that may be saved")
	}
}

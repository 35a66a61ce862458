package wer

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"
)

// simulate returns two systems' results on calls of uneven length and difficulty.
// Each system has its own luck with each call, so a call's segments are not
// independent. b makes worse times as many errors as a; a's true WER is 10%.
func simulate(rng *rand.Rand, calls, segmentsEach int, worse float64) (a, b []Segment) {
	logNormal := func(sigma float64) float64 { return math.Exp(sigma*rng.NormFloat64() - sigma*sigma/2) }
	for call := range calls {
		name, difficulty := fmt.Sprint("call", call), 0.1*logNormal(0.3)
		rates := [2]float64{difficulty * logNormal(0.15), difficulty * logNormal(0.15) * worse}
		for i := range 1 + rng.IntN(2*segmentsEach-1) {
			s := Segment{Recording: name, Start: time.Duration(i), Counts: Counts{Words: 5 + rng.IntN(20)}}
			for system, results := range []*[]Segment{&a, &b} {
				s.Sub = 0
				for range s.Words {
					if rng.Float64() < rates[system] {
						s.Sub++
					}
				}
				*results = append(*results, s)
			}
		}
	}
	return a, b
}

func TestEqualSystemsRaiseFivePercentFalseAlarms(t *testing.T) {
	for _, c := range []struct{ calls, segmentsEach, trials int }{{8, 20, 1000}, {11, 40, 1000}, {60, 3, 1000}, {600, 1, 400}} {
		rng := rand.New(rand.NewPCG(uint64(c.calls), 1))
		alarms, misses := 0, 0
		for range c.trials {
			a, b := simulate(rng, c.calls, c.segmentsEach, 1)
			d, err := Compare(a, b)
			if err != nil {
				t.Fatal(err)
			}
			if d.P <= 0.05 {
				alarms++
			}
			if d.P <= 0.05 && d.Low < 0 && d.High > 0 || d.P > 0.05 && (d.Low > 0 || d.High < 0) {
				t.Errorf("the interval and P disagree: %+v", d)
			}
			if e, _ := Interval(a); e.Low > 10 || e.High < 10 {
				misses++
			}
		}
		// Three standard deviations of a count at 5%.
		want := 0.05 * float64(c.trials)
		tolerance := 3 * math.Sqrt(0.95*want)
		report := t.Logf
		if math.Abs(float64(alarms)-want) > tolerance || math.Abs(float64(misses)-want) > tolerance {
			report = t.Errorf
		}
		report("%d calls: in %d trials, %d false alarms and %d intervals that miss the true WER", c.calls, c.trials, alarms, misses)
	}
}

func TestAWorseSystemIsFoundOut(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 3))
	found := 0
	for range 100 {
		if d, _ := Compare(simulate(rng, 30, 40, 1.2)); d.P <= 0.05 && d.Low > 0 {
			found++
		}
	}
	if found < 75 {
		t.Errorf("a fifth more errors were found in %d of 100 trials", found)
	}
}

func TestCompareIsSymmetric(t *testing.T) {
	a, b := simulate(rand.New(rand.NewPCG(4, 5)), 12, 10, 1.1)
	d, _ := Compare(a, b)
	want := Difference{Estimate{-d.Value, -d.High, -d.Low, "recording", 12}, d.P}
	if got, _ := Compare(b, a); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
	if got, _ := Compare(a, a); got != (Difference{Estimate{Unit: "recording", Units: 12}, 1}) {
		t.Errorf("a system against itself: %+v", got)
	}
}

// segments returns n segments of ten words, named by two functions of their index.
func segments(n int, recording, speaker func(int) int) []Segment {
	all := make([]Segment, n)
	for i := range all {
		all[i] = Segment{Recording: fmt.Sprint(recording(i)), Speaker: fmt.Sprint(speaker(i)), Counts: Counts{Words: 10, Sub: i * i % 7}}
	}
	return all
}

func per(n int) func(int) int { return func(i int) int { return i / n } }

func TestTheLargestUnitOfWhichThereAreEnoughIsDrawn(t *testing.T) {
	for _, c := range []struct {
		name               string
		recording, speaker func(int) int
		unit               string
		units              int
	}{
		{"read speech", per(1), per(10), "speaker", 10},
		{"few voices", per(1), per(50), "recording", 100},
		{"meetings", per(10), per(5), "recording", 10},
		{"two meetings", per(50), per(5), "speaker", 20},
		{"one interview", per(100), per(50), "segment", 100},
	} {
		if e, err := Interval(segments(100, c.recording, c.speaker)); err != nil || e.Unit != c.unit || e.Units != c.units {
			t.Errorf("%s: got %+v, %v; want %d of unit %s", c.name, e, err, c.units, c.unit)
		}
	}
}

// The numbers go into stored summaries, so they may not depend on the processor
// or the version of Go.
func TestIntervalsNeverChange(t *testing.T) {
	for _, want := range []Estimate{{19.7, 17.853, 21.547, "recording", 10}, {19.999, 19.8808, 20.1172, "recording", 1000}} {
		if got, _ := Interval(segments(10*want.Units, per(10), per(5))); got != want {
			t.Errorf("got %+v, want %+v", got, want)
		}
	}
}

func TestTooFewSegmentsStillGiveTheValue(t *testing.T) {
	for n, want := range map[int]float64{0: 0, 7: 20} {
		if e, err := Interval(segments(n, per(1), per(1))); !errors.Is(err, ErrTooFewSegments) || e.Value != want {
			t.Errorf("%d segments: got %+v, %v", n, e, err)
		}
	}
}

func TestEmptyReferencesGiveNumbers(t *testing.T) {
	a, b := segments(20, per(1), per(1)), segments(20, per(1), per(1))
	for i := range a {
		a[i].Counts, b[i].Counts = Counts{}, Counts{Ins: i % 2}
	}
	if d, err := Compare(a, b); err != nil || !(d.Low <= d.Value && d.Value <= d.High) || math.IsInf(d.High, 0) {
		t.Errorf("got %+v, %v", d, err)
	}
}

func TestResultsOfDifferentReferencesAreRefused(t *testing.T) {
	a := segments(20, per(1), per(1))
	for _, b := range [][]Segment{a[1:], segments(20, per(2), per(1))} {
		if _, err := Compare(a, b); err == nil || !strings.Contains(err.Error(), "same segments") {
			t.Errorf("got %v", err)
		}
	}
}

func BenchmarkCompare(b *testing.B) {
	for _, c := range [][2]int{{11, 250}, {100, 27}, {2700, 1}, {100000, 1}} {
		x, y := simulate(rand.New(rand.NewPCG(1, 1)), c[0], c[1], 1)
		b.Run(fmt.Sprintf("recordings=%d", c[0]), func(b *testing.B) {
			for b.Loop() {
				if _, err := Compare(x, y); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

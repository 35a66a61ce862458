package agreement

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/rovertune/rovertune/internal/base/wire"
	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/testkit/testenv"
	"github.com/rovertune/rovertune/internal/words/pairing"
	"github.com/rovertune/rovertune/transcript"
)

// simulate returns systems that make errors at the given rates. A system whose
// rate is negative repeats the errors of the one before it, and adds a few.
func simulate(seed uint64, recordings int, rates ...float64) *method.Data {
	random := rand.New(rand.NewPCG(seed, 0))
	data := &method.Data{Workers: 2}
	for system := range rates {
		data.Systems = append(data.Systems, fmt.Sprint("s", system))
	}
	word := func() transcript.Word { return transcript.Word{Text: fmt.Sprint("w", random.IntN(1+random.IntN(500)))} }
	for i := range recordings {
		row := &pairing.Row{ID: fmt.Sprintf("r%04d", i), Ref: new(transcript.Recording)}
		for range 30 {
			row.Ref.Words = append(row.Ref.Words, word())
		}
		for system, rate := range rates {
			said := row.Ref
			if rate < 0 {
				said = row.Hyps[system-1]
			}
			hyp := &transcript.Recording{ID: row.ID}
			for _, w := range said.Words {
				switch x := random.Float64() / math.Abs(rate); {
				case x < 0.7:
					hyp.Words = append(hyp.Words, word())
				case x < 0.85:
					hyp.Words = append(hyp.Words, w, word())
				case x >= 1:
					hyp.Words = append(hyp.Words, w)
				}
			}
			row.Hyps = append(row.Hyps, hyp)
		}
		data.Recordings = append(data.Recordings, row)
	}
	return data
}

func estimate(t *testing.T, data *method.Data) *Profile {
	t.Helper()
	p, err := Estimate(t.Context(), data)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func combine(t *testing.T, p *Profile, data *method.Data) *transcript.Transcript {
	t.Helper()
	model, err := Builtin()
	if err != nil {
		t.Fatal(err)
	}
	out, err := model.Combiner(p, "").Combine(t.Context(), data)
	if err != nil {
		t.Fatal(err)
	}
	return out
}

func errorsOf(data *method.Data, out *transcript.Transcript) (errors int) {
	for i, r := range data.Recordings {
		errors += score.Total(score.Recording(r.Ref, &out.Recordings[i], score.Options{}, score.CountsOnly)).Errors()
	}
	return errors
}

func TestIndependentSystemsGetTheirOwnErrorRates(t *testing.T) {
	rates := []float64{0.2, 0.04, 0.1, 0.07}
	p := estimate(t, simulate(1, 300, rates...))
	for system, want := range rates {
		if got := float64(p.System(system).Error); math.Abs(got-want) > 0.02 {
			t.Errorf("system %d: %.3f, not %.3f", system, got, want)
		}
	}
	if got := p.Order(); !slices.Equal(got, []int{1, 3, 2, 0}) || len(p.Twins()) > 0 {
		t.Errorf("the order is %v, and the twins %v", got, p.Twins())
	}
}

func TestTwinsAreNotManyOpinions(t *testing.T) {
	data := simulate(2, 200, 0.15, -0.01, -0.01, -0.01, 0.06, 0.06, 0.06)
	p := estimate(t, data)
	if twins := p.Twins(); len(twins) != 1 || !slices.Equal(slices.Sorted(slices.Values(twins[0])), []int{0, 1, 2, 3}) {
		t.Errorf("the twins are %v", twins)
	}
	// The four twins would carry a plain vote, with their 15% of 6,000 words.
	if errors := errorsOf(data, combine(t, p, data)); errors > 300 {
		t.Errorf("%d errors", errors)
	}
}

func TestTheSystemsOrderChangesNoWordAndNoConfidence(t *testing.T) {
	testenv.Property(t, func(r *rapid.T) {
		rates := rapid.SliceOfN(rapid.SampledFrom([]float64{0.01, 0.1, 0.3, 0.9}), 1, 5).Draw(r, "rates")
		seed, recordings := rapid.Uint64().Draw(r, "seed"), rapid.IntRange(1, 3).Draw(r, "recordings")
		data, turned := simulate(seed, recordings, rates...), simulate(seed, recordings, rates...)
		for _, row := range turned.Recordings {
			slices.Reverse(row.Hyps)
		}
		want, got := combine(t, estimate(t, data), data), combine(t, estimate(t, turned), turned)
		for i := range want.Recordings {
			if diff := cmp.Diff(want.Recordings[i].Words, got.Recordings[i].Words); diff != "" {
				r.Fatal(diff)
			}
		}
	})
}

func TestACrowdIsWeightedByEachWorkersOtherRecordings(t *testing.T) {
	rates := make([]float64, 90)
	for worker := range rates {
		rates[worker] = []float64{0.03, 0.5, 0.5}[worker%3]
	}
	data := simulate(3, 600, rates...)
	random := rand.New(rand.NewPCG(1, 1))
	for _, row := range data.Recordings {
		for _, worker := range random.Perm(len(rates))[3:] {
			row.Hyps[worker] = nil
		}
	}
	p := estimate(t, data)
	for _, worker := range p.Order()[:25] {
		if worker%3 != 0 {
			t.Errorf("the poor worker %d is among the best", worker)
		}
	}
	out := combine(t, p, data)
	if lacks := slices.ContainsFunc(out.Warnings, func(w string) bool { return strings.Contains(w, "lacks") }); lacks || !p.IsCrowd() {
		t.Errorf("a crowd: %v; warnings %q", p.IsCrowd(), out.Warnings)
	}
}

func TestAStoredProfileGivesTheSameOutputARecordingAtATime(t *testing.T) {
	data := simulate(4, 20, 0.1, 0.2, 0.1)
	p := estimate(t, data)
	stored, err := DecodeProfile(p.Encode(), data.Systems)
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range combine(t, p, data).Recordings {
		one := &method.Data{Systems: data.Systems, Recordings: data.Recordings[i : i+1]}
		if diff := cmp.Diff(want, combine(t, stored, one).Recordings[0]); diff != "" {
			t.Fatal(diff)
		}
	}
	if _, err := DecodeProfile(p.Encode(), []string{"other"}); err == nil {
		t.Error("an unknown system has estimates")
	}
}

func FuzzProfile(f *testing.F) {
	data := simulate(5, 1, 0.1, 0.2)
	p, err := Estimate(f.Context(), data)
	if err != nil {
		f.Fatal(err)
	}
	f.Add(wire.Content(p.Encode()))
	f.Fuzz(func(t *testing.T, content []byte) {
		if p, err := DecodeProfile(wire.Seal(profileKind, content), data.Systems); err == nil {
			combine(t, p, data)
		}
	})
}

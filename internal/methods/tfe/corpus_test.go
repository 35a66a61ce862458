package tfe

import (
	"math"
	"path/filepath"
	"runtime"
	"slices"
	"testing"

	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/internal/testkit/methodtest"
	"github.com/rovertune/rovertune/internal/testkit/testenv"
	"github.com/rovertune/rovertune/internal/words/pairing"
	"github.com/rovertune/rovertune/lattice"
	"github.com/rovertune/rovertune/transcript"
)

var arcticSystems = []string{"plain", "pitch", "warp"}

// load reads a reference, and a folder of lattices for each system beside it.
func load(t testing.TB, dir, ref string, o lattice.ReadOptions, systems ...string) *method.Data {
	t.Helper()
	references, err := transcript.Read(filepath.Join(dir, ref), transcript.ReadOptions{Reference: true})
	if err != nil {
		t.Fatal(err)
	}
	data := &method.Data{Systems: systems, Workers: runtime.GOMAXPROCS(0)}
	byID := map[string]*pairing.Row{}
	for i := range references.Recordings {
		r := &references.Recordings[i]
		byID[r.ID] = &pairing.Row{ID: r.ID, Channel: r.Channel, Ref: r, Lattices: make([]*lattice.Lattice, len(systems))}
		data.Recordings = append(data.Recordings, byID[r.ID])
	}
	for s, system := range systems {
		lattices, _, err := lattice.Read(filepath.Join(dir, system), o)
		if err != nil {
			t.Fatal(err)
		}
		for _, l := range lattices {
			byID[l.ID].Lattices[s] = l
		}
	}
	return data
}

func arctic(t testing.TB, split string) *method.Data {
	return load(t, testenv.Shared(t, "data/arctic/"+split), "ref.stm", lattice.ReadOptions{}, arcticSystems...)
}

// alone returns one system's part of data.
func alone(data *method.Data, s int) *method.Data {
	part := methodtest.Unseen(data)
	part.Systems = data.Systems[s : s+1]
	for i, r := range part.Recordings {
		r.Ref, r.Lattices = data.Recordings[i].Ref, slices.Clone(r.Lattices[s:s+1])
	}
	return part
}

func TestMAPCountsKaldisOwnErrorsOnItsDigits(t *testing.T) {
	dir := testenv.Shared(t, "data/lattices/kaldi-digits")
	data := load(t, dir, "text", lattice.ReadOptions{Words: filepath.Join(dir, "words.txt")}, "mono", "tri1", "tri3")
	for s, want := range []int{11, 7, 6} {
		r := trial(t, alone(data, s), "", methodtest.Names("rule", "map"), methodtest.Numbers("lm_scale", 17))
		if got := r.Rows()[0]; got.Errors() != want || got.Words != 2236 {
			t.Errorf("%s: %+v, want %d errors in 2236 words", data.Systems[s], got, want)
		}
	}
	trial(t, data, "", methodtest.Names("rule", "tfe", "cn", "nbest-rover")).CheckRows()
}

func TestARCTIC(t *testing.T) {
	train, dev := arctic(t, "train"), arctic(t, "dev")
	scale, alphas := methodtest.Numbers("lm_scale", 9.5), methodtest.Numbers("tfe_alpha", 0, 0.01, 0.02, 0.05, 0.1)

	t.Run("map gives the decoders' best paths", func(t *testing.T) {
		for data, rates := range map[*method.Data][]float64{train: {23.99, 22.46, 22.91}, dev: {25.39, 22.07, 23.62}} {
			for s, want := range rates {
				got := trial(t, alone(data, s), "", methodtest.Names("rule", "map"), scale).Rows()[0].WER()
				t.Logf("%s: %.2f", data.Systems[s], got)
				if math.Abs(got-want) > 0.05 {
					t.Errorf("%s has %.2f%%, want %.2f%%", data.Systems[s], got, want)
				}
			}
		}
	})
	t.Run("the union's oracle beats each system's", func(t *testing.T) {
		insight, err := openAt(t, train, "tfe", method.Settings{}).(method.Inspector).Inspect(t.Context(), train)
		if err != nil {
			t.Fatal(err)
		}
		for s, own := range insight.Lattices {
			t.Logf("%s: density %.1f, oracle %.2f; union %.2f", train.Systems[s], own.Density, own.Oracle.WER(), insight.Oracle.WER())
			if own.Oracle.WER() <= insight.Oracle.WER() || own.Oracle.WER() > 15 {
				t.Errorf("%s has %+v, and the union %+v", train.Systems[s], own.Oracle, insight.Oracle)
			}
		}
	})
	t.Run("tfe beats map on one system", func(t *testing.T) {
		r := trial(t, alone(train, 0), "", scale, alphas)
		best, counts := r.Best()
		onDev := r.Score(best, alone(dev, 0))
		t.Logf("%v: %.2f, %.2f", best, counts.WER(), onDev.WER())
		if counts.WER() >= 23.94 || onDev.WER() >= 25.34 {
			t.Errorf("%.2f%% and %.2f%%, where map has 23.99%% and 25.39%%", counts.WER(), onDev.WER())
		}
	})
	t.Run("the union beats every decoder and their vote", func(t *testing.T) {
		r := trial(t, train, "", scale, alphas, methodtest.Names("rule", "tfe", "cons", "cn"), methodtest.Numbers("posterior_scale", 5, 9.5, 15, 20))
		best, counts := r.Best()
		onDev := r.Score(best, dev)
		t.Logf("%v: %.2f, %.2f", best, counts.WER(), onDev.WER())
		if counts.WER() > 21.1 || onDev.WER() > 22.4 {
			t.Errorf("%.2f%% on train and %.2f%% on dev, want at most 21.1%% and 22.4%%", counts.WER(), onDev.WER())
		}
		if scored := r.Score(best, train); scored != counts {
			t.Errorf("the row has %+v, but combine then score gives %+v", counts, scored)
		}
	})
}

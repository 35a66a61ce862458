package vote

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rovertune/rovertune/grid"
	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/internal/testkit/methodtest"
	"github.com/rovertune/rovertune/internal/words/pairing"
	"github.com/rovertune/rovertune/transcript"
)

func TestACurveFindsTheTrueChance(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	var samples []sample
	for range 100_000 {
		c := random.Float64()
		samples = append(samples, sample{transcript.Confidence(c * grid.One), random.Float64() < c*c})
	}
	curve := fitCurve("a", samples)
	if err := curve.check(); err != nil {
		t.Fatal(err)
	}
	for c := 0.0; c <= 1; c += 0.05 {
		if miss := float64(curve.apply(transcript.Confidence(c*grid.One)))/grid.One - c*c; miss > 0.04 || miss < -0.04 {
			t.Errorf("at %.2f the curve is off by %.3f", c, miss)
		}
	}
}

func TestMisleadingConfidencesGiveALevelCurve(t *testing.T) {
	var samples []sample
	for i := range 1000 {
		samples = append(samples, sample{transcript.Confidence(1000 * i), i < 500})
	}
	if curve := fitCurve("a", samples); curve.apply(0) != 500_000 || curve.apply(transcript.Certain) != 500_000 {
		t.Errorf("got %+v", curve)
	}
}

func TestASystemWithoutConfidencesGetsItsPrecision(t *testing.T) {
	say := func(text string) *transcript.Recording { return sheetOf(text).Hyps[0] }
	data := &method.Data{Systems: []string{"a", "b"}, Recordings: []*pairing.Row{
		{Ref: say("a b c d e f g h i"), Hyps: []*transcript.Recording{say("a x c d y e f g"), nil}},
	}}
	got, err := Calibrate(t.Context(), data)
	// Six of eight, and none of none, by Laplace's rule.
	if diff := cmp.Diff(Calibration{{System: "a", Precision: 700_000}, {System: "b", Precision: 500_000}}, got); err != nil || diff != "" {
		t.Error(err, diff)
	}
}

func TestACalibrationSurvivesItsFile(t *testing.T) {
	data := methodtest.Random(1, methodtest.Options{Recordings: 100})
	fitted, err := Calibrate(t.Context(), data)
	if err != nil {
		t.Fatal(err)
	}
	file, err := fitted.File()
	if err != nil {
		t.Fatal(err)
	}
	setup, err := OpenSetup(&method.Settings{Systems: data.Systems, Point: grid.Point{name(CalibrateAxis, "true")}, Models: []method.File{file}})
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(fitted, setup.Calibration); diff != "" || len(fitted[0].Chances) < 2 {
		t.Error(fitted, diff)
	}
}

var badCalibrations = map[string]string{
	`{"format":1,"cur`:                       "damaged",
	`{"format":2}`:                           "has format 2",
	`{"format":1,"curves":[{"system":"b"}]}`: `not fitted for the system "a"`,
	`{"format":1,"curves":[{"system":"a","precision":-1}]}`:                      "outside",
	`{"format":1,"curves":[{"system":"a","confidences":[1]}]}`:                   "differ in number",
	`{"format":1,"curves":[{"system":"a","confidences":[1,2],"chances":[2,1]}]}`: "does not rise",
}

func TestABadCalibrationNamesItsCause(t *testing.T) {
	settings := &method.Settings{Systems: []string{"a"}, Point: grid.Point{name(CalibrateAxis, "true")}}
	if _, err := OpenSetup(settings); err == nil || !strings.Contains(err.Error(), "needs calibration.json") {
		t.Errorf("without the file: %v", err)
	}
	for content, want := range badCalibrations {
		settings.Models = []method.File{{Name: calibrationFile, Data: []byte(content)}}
		if _, err := OpenSetup(settings); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", content, err, want)
		}
	}
}

func FuzzCalibration(f *testing.F) {
	f.Add([]byte(`{"format":1,"curves":[{"system":"a","precision":5,"confidences":[1,1,900],"chances":[2,3,1000000]}]}`), uint32(7))
	for content := range badCalibrations {
		f.Add([]byte(content), uint32(0))
	}
	f.Fuzz(func(t *testing.T, data []byte, at uint32) {
		if curves, err := parseCalibration(data, []string{"a"}); err == nil {
			if chance := curves[0].apply(transcript.Confidence(at % (grid.One + 1))); chance < 0 || chance > transcript.Certain {
				t.Errorf("a chance of %d", chance)
			}
		}
	})
}

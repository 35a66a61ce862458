package slicing

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/rovertune/rovertune/internal/base/textio"
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/testkit/testenv"
	"github.com/rovertune/rovertune/transcript"
)

var segments = []score.Segment{
	{Recording: "a", Speaker: "ann", End: 2 * time.Second, Labels: []string{"all", "noisy"}},
	{Recording: "b", Speaker: "Ann", End: 5 * time.Second, Labels: []string{"all"}},
	{Recording: "c", Speaker: "bob", End: 12 * time.Second},
}

func describe(slicings []Slicing) string {
	var parts []string
	for _, s := range slicings {
		for _, part := range s.Slices {
			parts = append(parts, fmt.Sprintf("%s=%s%v", s.By, part.Name, part.Segments))
		}
	}
	return strings.Join(parts, " ")
}

func divide(t testing.TB, name, table string, by ...string) (string, error) {
	meta, _, err := ReadMeta(testenv.File(t, name, table), "", textio.Options{})
	if err != nil {
		return "", err
	}
	slicings, _, err := Divide(by, Source{Segments: segments, Meta: meta})
	return describe(slicings), err
}

func TestWaysToAskForSlices(t *testing.T) {
	const table = "id,Accent,age,a+b\na,us,30,x\nb,uk,9,x\nc,us,,x\n"
	for by, want := range map[string]string{
		"accent":             "Accent=uk[1] Accent=us[0 2]",
		"age":                "age=9[1] age=30[0] age=(none)[2]",
		"age:18":             "age=under 18[1] age=18 and over[0] age=(none)[2]",
		"SPEAKER":            "speaker=ann[0 1] speaker=bob[2]",
		"label":              "label=all[0 1] label=noisy[0]",
		"a+b":                "a+b=x[0 1 2]",
		"accent+speaker":     "Accent+speaker=uk + ann[1] Accent+speaker=us + ann[0] Accent+speaker=us + bob[2]",
		"duration:5,10, a+b": "duration=under 5[0] duration=5 to 10[1] duration=10 and over[2] a+b=x[0 1 2]",
		"duration:1,3+label": "duration+label=1 to 3 + all[0] duration+label=1 to 3 + noisy[0] duration+label=3 and over + all[1]",
	} {
		if got, err := divide(t, "meta.csv", table, by); got != want || err != nil {
			t.Errorf("%s: got %s, %v; want %s", by, got, err, want)
		}
	}
	for by, want := range map[string]string{
		"acent": `did you mean "Accent"`, "age:9,3": "rising numbers", "accent:5": `"us" is no number`, "speaker:5": "no bins", "age:5,age:20": "twice",
	} {
		_, err := divide(t, "meta.csv", table, by)
		if _, ok := errors.AsType[RequestError](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", by, err, want)
		}
	}
}

func TestTablesAsPeopleSaveThem(t *testing.T) {
	for name, table := range map[string]string{
		"excel.csv":     "\uFEFFsep=;\r\nID;accent;\r\nA;\"us\";\r\nb; us ;\r\nc;uk;\r\n;;\r\n",
		"title.csv":     "Our test set\naccent,note,file\nus,5\" speaker,audio/a.wav\nus,\"two\nlines\",audio/b.wav\nuk,,audio/c.wav\n",
		"quotes.tsv":    "id\tnote\taccent\na\t\"open\tus\nb\t\t\"us\"\nc\t\tuk\nd\t\tin\n",
		"long.csv":      "id,system,accent\na,x,us\na,y,us\nb,x,us\nc,x,uk\n",
		"speakers.csv":  "speaker,accent\nann,us\nAnn,us\nbob,uk\n",
		"spaces.txt":    "id  accent\na us\nb us\nc uk\n",
		"utt2accent":    "a us\nb us\nc uk\n",
		"spk2accent":    "ANN us\nbob uk\n",
		"records.jsonl": `{"id":"a","accent":"us"}` + "\n" + `{"accent":"us","id":"b","n":1}` + "\n" + `{"id":"c","accent":"uk"}`,
		"list.json":     `[{"id":"a","accent":"us"}, {"id":"b","accent":"us"}, {"id":"c","accent":"uk"}]`,
		"object.json":   `{"a":{"accent":"us"},"b":{"accent":"us"},"c":{"accent":"uk"}}`,
	} {
		if got, err := divide(t, name, table, "accent"); got != "accent=uk[2] accent=us[0 1]" {
			t.Errorf("%s: got %s, %v", name, got, err)
		}
	}
}

func TestFaultyTablesNameTheirLine(t *testing.T) {
	for table, want := range map[string]string{
		"id,accent\na,us\nb,uk\na,uk\n":         `:4: "a" has the accent "uk" here, and "us" on line 2`,
		"id,accent\na,us\nb,uk,extra\n":         ":3: the row has 3 cells",
		"id,accent\na,\"us\nb,uk\n":             ":2: the quotes",
		"id,accent\nx,us\n":                     `no column holds the reference's recordings, such as "a"`,
		"id,accent\n":                           "needs a header",
		"{\"id\":\"a\",\"accent\":1}\n{\"id\":": ":2: expected a JSON object",
	} {
		if _, err := divide(t, "meta.csv", table, "accent"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", table, err, want)
		}
	}
}

func TestAHypothesisFillsInWhatTheReferenceLacks(t *testing.T) {
	with := func(id, value string) transcript.Recording {
		return transcript.Recording{ID: id, Columns: []transcript.Column{{Name: "accent", Value: value}}}
	}
	inputs := []*transcript.Transcript{{Recordings: []transcript.Recording{with("a", "us")}}, {Recordings: []transcript.Recording{with("a", "uk"), with("B", "uk")}}}
	slicings, warnings, err := Divide([]string{"accent"}, Source{Segments: segments, Inputs: inputs})
	if got := describe(slicings); got != "accent=uk[1] accent=us[0] accent=(none)[2]" || len(warnings) != 1 {
		t.Errorf("got %s, %q, %v", got, warnings, err)
	}
}

func TestOnlyMeasuresGetBinsUnasked(t *testing.T) {
	for format, want := range map[string]bool{"%d": false, "%d.5": true, "%d,5": true, "v%d.5": false} {
		var values []string
		for i := range 100 {
			values = append(values, fmt.Sprintf(format, i))
		}
		if isMeasure(&column{name: "x"}, values) != want {
			t.Errorf("%s: want %t", format, want)
		}
	}
}

func TestBinsHoldEverySegmentOnceAndInOrder(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		numbers := rapid.SliceOfN(rapid.Float64Range(-1e6, 1e6), 1, 50).Draw(t, "numbers")
		slices.Sort(numbers)
		var values []string
		var want, got []int
		for i, x := range numbers {
			values = append(values, plain(x))
			want = append(want, i)
		}
		bins, err := byBin(values, "auto")
		for _, bin := range bins {
			got = append(got, bin.Segments...)
		}
		if err != nil || len(bins) > 4 || !slices.Equal(got, want) {
			t.Fatalf("got %v, %v", bins, err)
		}
	})
}

func FuzzMeta(f *testing.F) {
	f.Add("id,accent\na,\"us\"\nb,5\" x\n")
	f.Add(`{"a":{"accent":1}}`)
	f.Fuzz(func(t *testing.T, table string) {
		if got, err := divide(t, "meta.csv", table, "accent"); err == nil && got == "" {
			t.Error("neither slices nor an error")
		}
	})
}

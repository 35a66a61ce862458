package transcript

import (
	"encoding/json"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"github.com/rovertune/rovertune/internal/testkit/sctktest"
	"github.com/rovertune/rovertune/internal/testkit/testenv"
)

var someWords = rapid.SampledFrom(strings.Fields(`a Café 你好 (uh) th- <unk> a;b a\b R&D &amp; "q" 1,000 7 {laugh} $y} it's end.`))

func drawWords(t *rapid.T, timed bool) (words []Word) {
	var at time.Duration
	for _, text := range rapid.SliceOfN(someWords, 1, 30).Draw(t, "words") {
		w := Word{Text: text}
		if timed {
			at += time.Duration(rapid.Int64Range(0, 2e9).Draw(t, "step"))
			w.Start, w.Duration = at, time.Duration(rapid.Int64Range(0, 1e9).Draw(t, "duration"))
			w.Confidence, w.HasConfidence = Confidence(rapid.Int32Range(1, int32(Certain)).Draw(t, "confidence")), true
		}
		words = append(words, w)
	}
	return words
}

func TestWritersRoundTrip(t *testing.T) {
	for _, format := range []string{"ctm", "stm", "trn", "kaldi", "json"} {
		t.Run(format, rapid.MakeCheck(func(t *rapid.T) {
			var want Transcript
			for i := range rapid.IntRange(1, 3).Draw(t, "recordings") {
				r := Recording{ID: fmt.Sprint("rec", i), Timed: format == "ctm" || format == "json"}
				r.Words = drawWords(t, r.Timed)
				if r.Timed || format == "stm" {
					r.Channel = "A"
				}
				if format == "stm" || format == "json" {
					cut := rapid.IntRange(0, len(r.Words)).Draw(t, "cut")
					r.Segments = []Segment{{Speaker: "s", End: 1001, To: cut}, {Speaker: "t", Labels: []string{"O", "F"}, Start: 2e9, End: 3e9, From: cut, To: len(r.Words)}}
				}
				want.Recordings = append(want.Recordings, r)
			}
			var b strings.Builder
			if err := Write(&b, &want, format); err != nil {
				t.Fatal(err)
			}
			got, err := Parse("out."+format, strings.NewReader(b.String()), ReadOptions{})
			if err != nil {
				t.Fatal(err)
			}
			if diff := cmp.Diff(want.Recordings, got.Recordings, cmpopts.EquateEmpty()); diff != "" {
				t.Fatal(diff)
			}
			if format == "json" && !json.Valid([]byte(b.String())) {
				t.Fatal("not JSON")
			}
		}))
	}
}

func TestSubtitlesAndTextKeepEveryWord(t *testing.T) {
	texts := func(words []Word) (texts []string) {
		for _, w := range words {
			texts = append(texts, w.Text)
		}
		return texts
	}
	for _, format := range []string{"srt", "vtt", "text"} {
		t.Run(format, rapid.MakeCheck(func(t *rapid.T) {
			words := drawWords(t, true)
			var b strings.Builder
			if err := Write(&b, &Transcript{Recordings: []Recording{{ID: "c", Timed: true, Words: words}}}, format); err != nil {
				t.Fatal(err)
			}
			got, err := Parse("c", strings.NewReader(b.String()), ReadOptions{Format: format})
			if err != nil {
				t.Fatal(err)
			}
			if !slices.Equal(texts(got.Recordings[0].Words), texts(words)) {
				t.Fatalf("%s is read as %s", b.String(), show(got))
			}
		}))
	}
}

func TestSamplesAreWrittenBackAsTheyWereRead(t *testing.T) {
	for name, format := range samples {
		want := parse(t, name, sampleText(t, name))
		for _, output := range []string{format, "json"} {
			if slices.Contains(OutputFormats(), output) {
				if got := parse(t, name, write(t, want, output)); !cmp.Equal(got.Recordings, want.Recordings, cmpopts.EquateEmpty(), cmpopts.IgnoreFields(Recording{}, "Columns")) {
					t.Errorf("%s as %s:\n got %s\nwant %s", name, output, show(got), show(want))
				}
			}
		}
	}
}

func TestFormatsForPeopleUseTheWrittenSpelling(t *testing.T) {
	tr := parse(t, "a.ctm", "f 1 0 1 twenty\nf 1 2 1 twenty\nf 1 5 1 ok\n")
	tr.Recordings[0].Written = []string{"2020,", "", "OK."}
	for format, want := range map[string]string{
		"text":  "2020, OK.\n",
		"kaldi": "f 2020, OK.\n",
		"srt":   "1\n00:00:00,000 --> 00:00:03,000\n2020,\n\n2\n00:00:05,000 --> 00:00:06,000\nOK.\n\n",
		"vtt":   "WEBVTT\n\n00:00:00.000 --> 00:00:03.000\n2020,\n\n00:00:05.000 --> 00:00:06.000\nOK.\n\n",
		"trn":   "twenty twenty ok (f)\n",
		"ctm":   "f 1 0.00 1.00 twenty\nf 1 2.00 1.00 twenty\nf 1 5.00 1.00 ok\n",
	} {
		if got := write(t, tr, format); got != want {
			t.Errorf("%s: got %q, want %q", format, got, want)
		}
	}
}

func TestCuesDoNotOverlap(t *testing.T) {
	got := write(t, parse(t, "a.ctm", "f 1 0 5 a\nf 1 4 4 b\n"), "srt")
	if want := "1\n00:00:00,000 --> 00:00:04,000\na\n\n2\n00:00:04,000 --> 00:00:08,000\nb\n\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestWritersRefuseWhatTheirFormatCannotHold(t *testing.T) {
	untimed, two := parse(t, "a.trn", "a (u)\n"), parse(t, "a.ctm", "f A 0 1 a\nf B 0 1 b\n")
	for format, tr := range map[string]*Transcript{"ctm": untimed, "stm": untimed, "vtt": untimed, "srt": two, "nlp": two} {
		if err := Write(io.Discard, tr, format); err == nil {
			t.Errorf("%s is written as %s", show(tr), format)
		}
	}
	if got := write(t, two, "kaldi"); got != "f-A a\nf-B b\n" {
		t.Errorf("two channels are written as %q", got)
	}
}

func TestOutputFormatFollowsTheName(t *testing.T) {
	for path, want := range map[string]string{"a.CTM.gz": "ctm", "a.json": "json", "a.vtt": "vtt", "out/text": "kaldi", "a.txt": "", "a.csv": "", "-": ""} {
		if got := OutputFormat(path); got != want {
			t.Errorf("%s: got %q, want %q", path, got, want)
		}
	}
}

func TestScliteCountsTheSameInWhatWeWrite(t *testing.T) {
	nist := testenv.Shared(t, "data/nist")
	for _, c := range [][4]string{{"lvc_refe.stm", "stm", "lvc_hypc.ctm", "ctm"}, {"lvc_ref.stm", "stm", "lvc_hyp.ctm", "ctm"}, {"tests.ref", "trn", "tests.hyp", "trn"}} {
		var files []string
		for _, i := range []int{0, 2} {
			tr, err := Read(filepath.Join(nist, c[i]), ReadOptions{})
			if err != nil {
				t.Fatal(err)
			}
			files = append(files, c[i], write(t, tr, c[i+1]))
		}
		counts := func(dir string) string {
			return fmt.Sprint(sctktest.Score(t, sctktest.File{Path: filepath.Join(dir, c[0]), Format: c[1]}, sctktest.File{Path: filepath.Join(dir, c[2]), Format: c[3]}))
		}
		if got, want := counts(folderOf(t, files...)), counts(nist); got != want {
			t.Errorf("%s: got %+v, want %+v", c[2], got, want)
		}
	}
}

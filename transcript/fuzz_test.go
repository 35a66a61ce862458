package transcript

import (
	"io"
	"slices"
	"strings"
	"testing"
)

// fuzzFormats checks that whatever is read is a sound transcript, which every
// writer takes and our JSON keeps. No names means: tell the format from the content.
func fuzzFormats(f *testing.F, names ...string) {
	seed := func(name, text string) {
		if got, err := Parse(name, strings.NewReader(text), ReadOptions{}); names == nil || err == nil && slices.Contains(names, got.Format) {
			f.Add(text)
			if slices.Contains(names, "json") {
				f.Add(write(f, got, "json"))
			}
		}
	}
	for _, c := range slices.Concat(sctkForms, jsonForms, lineForms, serviceForms, toolkitForms, annotationForms, turnForms) {
		seed(c.name, c.text)
	}
	for name := range samples {
		seed(name, sampleText(f, name))
	}
	if names == nil {
		names = []string{""}
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, name := range names {
			got, err := Parse("in", strings.NewReader(text), ReadOptions{Format: name, Reference: len(text)%2 == 0})
			if err != nil {
				if !strings.HasPrefix(err.Error(), "in:") {
					t.Fatalf("the error %q names no file", err)
				}
				continue
			}
			checkInvariants(t, got)
			for _, format := range OutputFormats() {
				Write(io.Discard, got, format) // may refuse, but not panic
			}
			if again := parse(t, "out.json", write(t, got, "json")); len(again.Recordings) != len(got.Recordings) {
				t.Fatalf("%s comes back as %s", show(got), show(again))
			}
		}
	})
}

func FuzzDetect(f *testing.F)    { fuzzFormats(f) }
func FuzzCTM(f *testing.F)       { fuzzFormats(f, "ctm") }
func FuzzMarkup(f *testing.F)    { fuzzFormats(f, "stm", "trn") }
func FuzzText(f *testing.F)      { fuzzFormats(f, "kaldi", "text") }
func FuzzNLP(f *testing.F)       { fuzzFormats(f, "nlp") }
func FuzzSubtitles(f *testing.F) { fuzzFormats(f, "srt", "vtt") }
func FuzzTable(f *testing.F)     { fuzzFormats(f, "csv") }
func FuzzWhisper(f *testing.F)   { fuzzFormats(f, "whisper") }
func FuzzVendors(f *testing.F)   { fuzzFormats(f, "amazon", "google") }
func FuzzRecords(f *testing.F)   { fuzzFormats(f, "nemo", "seglst", "json") }

func FuzzServices(f *testing.F) {
	fuzzFormats(f, "deepgram", "assemblyai", "azure", "speechmatics", "revai", "gladia", "soniox", "elevenlabs", "vosk")
}
func FuzzFunASR(f *testing.F)   { fuzzFormats(f, "funasr") }
func FuzzLhotse(f *testing.F)   { fuzzFormats(f, "lhotse") }
func FuzzIcefall(f *testing.F)  { fuzzFormats(f, "icefall") }
func FuzzTextGrid(f *testing.F) { fuzzFormats(f, "textgrid") }
func FuzzELAN(f *testing.F)     { fuzzFormats(f, "elan") }
func FuzzTTML(f *testing.F)     { fuzzFormats(f, "ttml") }
func FuzzSBV(f *testing.F)      { fuzzFormats(f, "sbv") }
func FuzzRTTM(f *testing.F)     { fuzzFormats(f, "rttm") }

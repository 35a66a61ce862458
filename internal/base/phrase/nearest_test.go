package phrase

import "testing"

func TestTyposShortFormsAndLongFormsFindTheirName(t *testing.T) {
	known := []string{"case", "char", "ctm", "punctuation", "vtt", "Kaldi"}
	for typed, want := range map[string]string{"ctn": "ctm", "punct": "punctuation", "characters": "char", "webvtt": "vtt", "KALDY": "Kaldi"} {
		if got := Nearest(typed, known); got != want {
			t.Errorf("%s: got %s, want %s", typed, got, want)
		}
	}
}

package transcript_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/rovertune/rovertune/internal/testkit/transcripttest"
	"github.com/rovertune/rovertune/transcript"
)

func writtenAs(t *testing.T, format string, from *transcript.Transcript) string {
	t.Helper()
	var text strings.Builder
	if err := transcript.Write(&text, from, format); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestSpeakersAreWrittenAndReadBack(t *testing.T) {
	meeting := transcripttest.Parse(t, "seglst", `[
		{"session_id": "m", "speaker": "Ann Lee", "start_time": 0, "end_time": 4, "words": "we ship"},
		{"session_id": "m", "speaker": "spk_1", "start_time": 1, "end_time": 3, "words": "no"},
		{"session_id": "m", "speaker": "李", "start_time": 5, "end_time": 6, "words": "why"},
		{"session_id": "m", "speaker": "2", "start_time": 7, "end_time": 8, "words": "rain"}]`)
	for format, want := range map[string][]string{
		"seglst": {"Ann Lee", "Ann Lee", "spk_1", "李", "2"},
		"json":   {"Ann Lee", "Ann Lee", "spk_1", "李", "2"},
		"vtt":    {"Ann Lee", "Ann Lee", "spk_1", "李", "2"},
		"stm":    {"Ann_Lee", "Ann_Lee", "spk_1", "李", "2"},
		"srt":    {"Ann Lee", "Ann Lee", "spk_1", "李", "Speaker 2"},
		"text":   {"Ann Lee", "Ann Lee", "spk_1", "李", "Speaker 2"},
	} {
		text := writtenAs(t, format, meeting)
		r := transcripttest.Parse(t, format, text).Recordings[0]
		var got []string
		for i := range r.Words {
			got = append(got, r.SpeakerOf(i))
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: the words' speakers are %q, want %q, in\n%s", format, got, want, text)
		}
	}
}

func TestSegLSTWithoutTimesHasNone(t *testing.T) {
	got := writtenAs(t, "seglst", transcripttest.Parse(t, "kaldi", "a yes <no>\nb\n"))
	want := `[
{"session_id":"a","speaker":"a","words":"yes <no>"},
{"session_id":"b","speaker":"b","words":""}
]
`
	if got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestOverlappingTurnsAreWrittenInOrderOfTime(t *testing.T) {
	meeting := transcripttest.Parse(t, "json", `{"format": 1, "recordings": [{"id": "m", "timed": true,
		"words": [{"word": "well", "start": 0, "end": 1}, {"word": "then", "start": 5, "end": 6}, {"word": "yes", "start": 2, "end": 3}],
		"segments": [{"speaker": "A", "start": 0, "end": 6, "words": 2, "turn": true}, {"speaker": "B", "start": 2, "end": 3, "words": 1, "turn": true}]}]}`)
	for _, format := range []string{"ctm", "stm", "srt", "vtt", "seglst"} {
		text := writtenAs(t, format, meeting)
		if !slices.IsSorted([]int{strings.Index(text, "well"), strings.Index(text, "yes"), strings.Index(text, "then")}) {
			t.Errorf("%s is out of order:\n%s", format, text)
		}
	}
}

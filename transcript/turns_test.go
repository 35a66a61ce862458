package transcript

import (
	"io"
	"testing"
)

var turnForms = []form{
	{about: "WhisperX's text", name: "c.txt", want: "c: [SPEAKER_00 0-0] a b c [SPEAKER_01 0-0] d", text: "[SPEAKER_00]: a b\n[SPEAKER_00]: c\n[SPEAKER_01]: d\n"},
	{about: "one line of WhisperX", name: "c.txt", want: "c: a b", text: "[SPEAKER_00]: a b\n"},
	{about: "WhisperX's words", name: "c.json", want: "c: [A 0-1] a@0+1 [B 1-2] b@1+1",
		text: `{"segments": [{"start": 0, "end": 2, "speaker": "A", "words": [{"word": "a", "start": 0, "end": 1, "speaker": "A"}, {"word": "b", "start": 1, "end": 2, "speaker": "B"}]}]}`},
	{about: "NLP without times", name: "c.nlp", want: "c: [1 0-0] a b [2 0-0] c", text: "token|speaker|ts|endTs|punctuation\na|1|||\nb|1|||\nc|2|||\n"},
	{about: "NLP with times of 0", name: "c.nlp", want: "c: [1 0-0] a b [2 0-0] c", text: "token|speaker|ts|endTs|punctuation\na|1|0|0|\nb|1|||\nc|2|0|0|\n"},
	{about: "overlapping turns stay whole", name: "c.ctm", want: "f/1: [A 0-4] a@0+1 b@3+1 [B 0.5-2] x@0.5+0.5 y@1+1",
		text: "f 1 0 1 a NA lex A\nf 1 3 1 b NA lex A\nf 1 0.5 0.5 x NA lex B\nf 1 1 1 y NA lex B\n"},
	{about: "one speaker after the other", name: "c.ctm", want: "f/1: [A 0-1] a@0+1 [B 5-6] x@5+1 [A 200-201] b@200+1 [B 205-206] y@205+1", warning: "shuffled",
		text: "f 1 0 1 a NA lex A\nf 1 200 1 b NA lex A\nf 1 5 1 x NA lex B\nf 1 205 1 y NA lex B\n"},
	{about: "Amazon's list of speakers", name: "c.json", want: "c: [spk_0 0-1] a@0+1 [spk_1 1-2] b@1+1",
		text: `{"results": {"speaker_labels": {"segments": [{"items": [{"start_time": "0", "speaker_label": "spk_0"}, {"start_time": "1", "speaker_label": "spk_1"}]}]},
"items": [{"start_time": "0", "end_time": "1", "alternatives": [{"content": "a"}]}, {"start_time": "1", "end_time": "2", "alternatives": [{"content": "b"}]}]}}`},
	{about: "two voices in a cue", name: "c.vtt", want: "c: [A 0-2] a b [B 0-2] c", text: "WEBVTT\n\n00:00.000 --> 00:02.000\n<v A>a b\n<v B>c\n"},
}

func TestTurnForms(t *testing.T) { checkForms(t, turnForms) }

func TestARecordingWithoutTimesIsWrittenBesideTimedOnes(t *testing.T) {
	timed := Recording{ID: "t", Channel: "1", Timed: true, Words: []Word{{Text: "a", Start: 1e9, Duration: 1e9}}}
	untimed := Recording{ID: "u", Channel: "1", Words: []Word{{Text: "b"}, {Text: "c"}}}
	for format, want := range map[string]string{"ctm": "u/1: b c | t/1: a@1+1", "stm": "u/1: b c | t/1: [t 1-2] a"} {
		got := parse(t, "out."+format, write(t, &Transcript{Recordings: []Recording{untimed, timed}}, format))
		if show(got) != want {
			t.Errorf("%s comes back as %s, want %s", format, show(got), want)
		}
		if Write(io.Discard, &Transcript{Recordings: []Recording{untimed, {ID: "empty", Timed: true}}}, format) == nil {
			t.Errorf("%s is written without any times", format)
		}
	}
}

func TestCuesAreCutWhereTheSpeakerChanges(t *testing.T) {
	read := parse(t, "c.ctm", "f 1 0 1 a NA lex A\nf 1 1 1 b NA lex B\nf 1 9 1 c NA lex B\n")
	const want = "f 1 A 0.00 1.00 a\nf 1 B 1.00 2.00 b\nf 1 B 9.00 10.00 c\n"
	if got := write(t, read, "stm"); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

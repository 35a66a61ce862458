package transcript

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rovertune/rovertune/internal/testkit/testenv"
)

func TestEachMakersSampleSaysTheSame(t *testing.T) {
	const timed = "[0 0.5-1.5] Good@0.5+0.5=0.9 café.@1+0.5=0.8 [1 2-2.5] Yes.@2+0.5=0.7"
	const segmented = "[Ann 0.5-1.5] Good café. [Bo 2-2.5] Yes."
	for name, want := range map[string]string{
		"deepgram.json": timed + " {Good café. Yes.=0.9} {Could café. Yes.=0.4}", "assemblyai.json": timed, "azure.json": timed,
		"speechmatics.json": timed, "revai.json": timed, "gladia.json": timed, "soniox.json": timed, "elevenlabs.json": timed, "lexemes.rttm": timed,
		"vosk.jsonl":   "good@0.5+0.5=0.9 café@1+0.5=0.8 yes@2+0.5=0.7",
		"funasr.json":  "[0 0.5-1.5] Good@0.5+0.5 café.@1+0.5 [1 2-2.5] Yes.@2+0.5",
		"lhotse.jsonl": segmented, "tiers.textgrid": segmented, "tiers.eaf": segmented, "cues.ttml": segmented,
		"cues.sbv": "[0.5-1.5] Good café. [2-2.5] Yes.",
	} {
		read := parse(t, "call"+filepath.Ext(name), sampleText(t, name))
		id, got, _ := strings.Cut(show(read), ": ")
		if got != want || !strings.HasPrefix(id, "call") {
			t.Errorf("%s:\n got %s: %s\nwant %s", name, id, got, want)
		}
		if again := parse(t, "out.json", write(t, read, "json")); show(again) != show(read) {
			t.Errorf("%s comes back from our JSON as %s", name, show(again))
		}
	}
}

var serviceForms = []form{
	{about: "Deepgram's channels", name: "c.json", want: "c/1: a@0+1 | c/2:",
		text: `{"results": {"channels": [{"alternatives": [{"transcript": "a", "words": [{"word": "a", "start": 0, "end": 1}]}]}, {"alternatives": [{"transcript": "", "words": []}]}]}}`},
	{about: "Deepgram's stream", name: "c.jsonl", want: "c: b@0+1", text: `{"type": "SpeechStarted"}
{"is_final": false, "channel_index": [0, 1], "channel": {"alternatives": [{"transcript": "a", "words": [{"word": "a", "start": 0, "end": 1}]}]}}
{"is_final": true, "channel_index": [0, 1], "channel": {"alternatives": [{"transcript": "b", "words": [{"word": "b", "start": 0, "end": 1}]}]}}
{"type": "UtteranceEnd", "channel": [0, 1], "last_word_end": 1}`},
	{about: "AssemblyAI's channels", name: "c.json", want: "c/1: b@1+1=1 | c/2: a@0+1=1",
		text: `{"id": "j", "words": [{"text": "a", "start": 0, "end": 1000, "confidence": 1, "channel": "2"}, {"text": "b", "start": 1000, "end": 2000, "confidence": 1, "channel": "1"}]}`},
	{about: "AssemblyAI's overlapping utterances", name: "c.json", want: "c: [A 0-3] a@0+1=1 b@2+1=1 [B 1-2] c@1+1=1",
		text: `{"utterances": [{"speaker": "A", "words": [{"text": "a", "start": 0, "end": 1000, "confidence": 1}, {"text": "b", "start": 2000, "end": 3000, "confidence": 1}]},
{"speaker": "B", "words": [{"text": "c", "start": 1000, "end": 2000, "confidence": 1}]}]}`},
	{about: "several jobs go by their audio", name: "jobs.jsonl", want: "x: a | y:",
		text: `{"id": "1", "status": "completed", "audio_url": "https://h/x.wav?k=1", "text": "a", "words": null}
{"id": "2", "status": "completed", "audio_url": "https://h/y.wav", "text": "", "words": []}`},
	{about: "AssemblyAI revises a turn", name: "c.jsonl", want: "c: Hi.@0+1", text: `{"type": "Begin", "id": "j"}
{"turn_order": 0, "transcript": "", "words": [{"text": "high", "start": 0, "end": 1000}]}
{"turn_order": 0, "transcript": "Hi.", "words": [{"text": "hi", "start": 0, "end": 1000}]}`},
	{about: "Azure's display form, an hour in", name: "c.json", want: "c: Pay@3600+1=0.9 $25@3601+3=0.6 now.@3604+1=0.9",
		text: `{"RecognitionStatus": "Success", "NBest": [{"Confidence": 0.9, "Display": "Pay $25 now.", "Words": [{"Word": "pay", "Offset": 36000000000, "Duration": 10000000},
{"Word": "twenty", "Offset": 36010000000, "Duration": 10000000, "Confidence": 0.5}, {"Word": "five", "Offset": 36020000000, "Duration": 10000000, "Confidence": 0.6},
{"Word": "dollars", "Offset": 36030000000, "Duration": 10000000, "Confidence": 0.7}, {"Word": "now", "Offset": 36040000000, "Duration": 10000000}]}]}`},
	{about: "Azure's simple form", name: "c.json", want: "c: [1-2] Good day.",
		text: `[{"RecognitionStatus": "InitialSilenceTimeout", "Offset": 0, "Duration": 1}, {"RecognitionStatus": "Success", "DisplayText": "Good day.", "Offset": 10000000, "Duration": 10000000}]`},
	{about: "the phrases' lists make one", name: "c.json", want: "c: [0-1] a=0.8 b=0.8 [1-2] c=0.2 {a b c=0.6} {x d=0.4333} {y c=0.4}",
		text: `[{"RecognitionStatus": "Success", "Offset": 0, "Duration": 10000000, "NBest": [{"Display": "a b", "Confidence": 0.8}, {"Display": "x", "Confidence": 0.6}, {"Display": "y", "Confidence": 0.5}]},
{"RecognitionStatus": "Success", "Offset": 10000000, "Duration": 10000000, "NBest": [{"Display": "c", "Confidence": 0.2}, {"Display": "d", "Confidence": 0.1}]}]`},
	{about: "Azure's fast transcription", name: "c.json", want: "c/1: a@61+0.5=0.9 | c/2: b@1+0.5=0.8",
		text: `{"combinedPhrases": [], "phrases": [{"channel": 0, "confidence": 0.9, "text": "a", "words": [{"text": "a", "offsetMilliseconds": 61000, "durationMilliseconds": 500}]},
{"channel": 1, "confidence": 0.8, "text": "b", "words": [{"text": "b", "offsetMilliseconds": 1000, "durationMilliseconds": 500}]}]}`},
	{about: "Speechmatics v1", name: "c.json", want: "c: [F1 0-1] a.@0+1=0.9 [M2 2-3] b@2+1=0.8",
		text: `{"job": {"id": 7}, "speakers": [{"name": "F1", "time": "0.0", "duration": "2.0"}, {"name": "M2", "time": "2.0", "duration": "1.0"}],
"words": [{"name": "a", "time": "0.0", "duration": "1.0", "confidence": "0.9"}, {"name": ".", "time": "1.0", "duration": "0", "confidence": "NULL"},
{"name": "b", "time": "2.0", "duration": "1.0", "confidence": "0.8"}], "format": "1.0"}`},
	{about: "the sides of Speechmatics' punctuation", name: "c.json", want: "c: ¿a-b@0+2",
		text: `{"results": [{"type": "punctuation", "attaches_to": "next", "alternatives": [{"content": "¿"}]}, {"start_time": 0, "end_time": 1, "alternatives": [{"content": "a", "speaker": "UU"}]},
{"type": "punctuation", "attaches_to": "both", "alternatives": [{"content": "-"}]}, {"start_time": 1, "end_time": 2, "alternatives": [{"content": "b"}]}]}`},
	{about: "Speechmatics in real time", name: "c.jsonl", want: "c: b@0+1", text: `{"message": "RecognitionStarted", "id": "j"}
{"message": "AddPartialTranscript", "results": [{"start_time": 0, "end_time": 1, "alternatives": [{"content": "a"}]}]}
{"message": "AddTranscript", "results": [{"start_time": 0, "end_time": 1, "alternatives": [{"content": "b"}]}]}`},
	{about: "silence", name: "c.json", want: "c:", text: `{"monologues": []}`},
	{about: "Soniox's stream cuts a word", name: "c.jsonl", want: "c: a@0+1 bc@2+2", text: `{"tokens": [{"text": "a", "start_ms": 0, "end_ms": 1000, "is_final": true},
{"text": " ", "start_ms": 1000, "end_ms": 2000, "is_final": true}, {"text": "b", "start_ms": 2000, "end_ms": 3000, "is_final": true}, {"text": "x", "is_final": false}]}
{"tokens": [{"text": "c", "start_ms": 3000, "end_ms": 4000, "is_final": true}, {"text": " un", "is_final": true, "translation_status": "translation"}, {"text": "<end>", "is_final": true}]}`},
	{about: "ElevenLabs' channels", name: "c.json", want: "c/1: a@0+1 | c/2: b@0+1",
		text: `{"transcripts": [{"channel_index": 0, "words": [{"text": "a", "type": "word", "start": 0, "end": 1}]}, {"channel_index": 1, "words": [{"text": "b", "type": "word", "start": 0, "end": 1}]}]}`},
	{about: "Vosk's likelihoods are no confidences", name: "c.json", want: "c: a@0+1 {a=228.5} {b=226}",
		text: `{"alternatives": [{"confidence": 228.5, "text": " a", "result": [{"word": "a", "start": 0, "end": 1}]}, {"confidence": 226, "text": " b"}]}`},
	{about: "FunASR times characters", name: "c.json", want: "c: 你@0+1 好，@1+1 ok。@2+1",
		text: `[{"key": "rand_key_2yW4", "text": "你好，ok。", "timestamp": [[0, 1000], [1000, 2000], [2000, 3000]]}]`},
	{about: "FunASR's runtime", name: "c.jsonl", want: "c: 你@0+1 好@1+1", text: `{"mode": "2pass-online", "text": "泥", "wav_name": "h5"}
{"mode": "2pass-offline", "text": "你好", "timestamp": "[[0,1000],[1000,2000]]", "wav_name": "h5"}`},
	{about: "SenseVoice's tags", name: "c.json", want: "u1: good day", text: `[{"key": "u1", "text": "<|en|><|NEUTRAL|><|Speech|><|woitn|>good day"}]`},
	{about: "Google's alternatives", name: "c.json", want: "c: a b {a b=0.9} {x b}",
		text: `{"results": [{"alternatives": [{"transcript": "a", "confidence": 0.9}, {"transcript": "x"}]}, {"alternatives": [{"transcript": "b"}]}]}`},
	{about: "Amazon's alternatives", name: "c.json", want: "c: a@0+1 {a} {x y}",
		text: `{"results": {"items": [{"start_time": "0", "end_time": "1", "alternatives": [{"content": "a"}]}],
"segments": [{"start_time": "0", "end_time": "1", "alternatives": [{"transcript": "a"}, {"transcript": "x y"}]}]}}`},
}

var toolkitForms = []form{
	{about: "Transformers' times begin again", name: "c.json", want: "c: [0-12] a b [12-28] c d [28-37] e f [37-37.8] g h", warning: "begin again",
		text: `{"chunks": [{"timestamp": [0, 12], "text": " a b"}, {"timestamp": [12, 28], "text": " c d"}, {"timestamp": [0, 9], "text": " e f"}, {"timestamp": [9, null], "text": " g h"}]}`},
	{about: "whisper.cpp with a token a segment", name: "c.json", want: "c: a@0+1 1,000@1+3",
		text: `{"transcription": [{"text": " a", "tokens": [{"text": " a", "offsets": {"from": 0, "to": 1000}}]}, {"text": " 1", "tokens": [{"text": " 1", "offsets": {"from": 1000, "to": 2000}}]},
{"text": ",", "tokens": [{"text": ",", "offsets": {"from": 2000, "to": 3000}}]}, {"text": "000", "tokens": [{"text": "000", "offsets": {"from": 3000, "to": 4000}}]}]}`},
	{about: "icefall's hypothesis and its times", name: "recogs.txt", want: `u: IT'S@0+1 "A'@1+1`,
		text: "u:\tref=['A']\nu:\thyp=[\"IT'S\", '\"A\\'']\nu:\ttimestamp_hyp=[(0.0, 1.0), (1.0, 2.0)]\n"},
	{about: "icefall's reference", name: "recogs.txt", want: "u: A B", reference: true, text: "u:\tref=['A', 'B']\nu:\thyp=[]\n"},
	{about: "texts by id", name: "c.json", want: "intro: a b | u2: | u3:", text: `{"intro": "a b", "u2": "", "u3": null}`},
	{about: "records by id", name: "c.json", want: "u1: b | u2: d", text: `{"u1": {"id": 7, "ref": "a", "hyp": "b"}, "u2": {"id": 8, "ref": "c", "hyp": "d"}}`},
	{about: "lists by id", name: "c.json", want: "u1: a {a=-1} {b=-2} | u2: c", text: `{"u1": [["a", -1], ["b", -2]], "u2": ["c"]}`},
	{about: "HyPoradise's list", name: "c.json", want: "c-1: a {a=-1} {b=-2} | c-2: d {d} {d}",
		text: `[{"input": ["a", "b"], "am_score": [-1, -2], "output": "r"}, {"input": ["d", "d"], "output": "s"}]`},
	{about: "HyPoradise's reference", name: "c.json", want: "c-1: r | c-2: s", reference: true,
		text: `[{"input": ["a", "b"], "output": "r"}, {"input": ["d", "d"], "output": "s"}]`},
	{about: "alternatives to a text", name: "c.jsonl", want: "u: a {a} {b}", text: `{"id": "u", "text": "a", "alternatives": ["b"]}`},
	{about: "a CTM line without its word", name: "c.ctm", want: "f/1: a@0+1=0.9 0.5@2+1=0.7", warning: "in place of its word",
		text: "f 1 0 1 a 0.9\nf 1 1 1 0.83\nf 1 2 1 0.5 0.7\n"},
	{about: "a number in a CTM without confidences", name: "c.ctm", want: "f/1: a@0+1 0.83@1+1", text: "f 1 0 1 a\nf 1 1 1 0.83\n"},
	{about: "NLP's row of totals", name: "c.nlp", want: "c: total", warning: "row of totals", text: "token|speaker|ts|endTs|punctuation\ntotal|1|||\nTotal||12.5|13|\n"},
	{about: "a decoder's tags are words", name: "c.txt", want: "c: <s> a <unk> </s>", text: "<s> a <unk> </s>\n"},
}

func TestServiceForms(t *testing.T) { checkForms(t, serviceForms) }
func TestToolkitForms(t *testing.T) { checkForms(t, toolkitForms) }

func TestWhatHasNoWordsIsRefusedByName(t *testing.T) {
	for text, want := range map[string]string{
		`{"id": "j", "audio_url": "u", "status": "error", "error": "no audio"}`: `assemblyai reports "no audio"`,
		`{"id": "j", "audio_url": "u", "status": "queued", "words": null}`:      `status is "queued"`,
		`{"err_code": "X", "err_msg": "no audio"}`:                              `deepgram reports "no audio"`,
		`{"error": "no audio"}`:                         "no known format",
		`{"monologues": []} {"monologues": []}`:         "a file of its own",
		`["a b", "c"]`:                                  "JSON list",
		`[1, 2, 3]`:                                     "JSON list",
		`{'text': 'a b'}`:                               "Python",
		"<?xml version=\"1.0\"?>\n<Trans>a</Trans>":     "XML",
		"<transcript><text>a</text></transcript>":       "XML",
		"<!DOCTYPE html><html>a":                        "HTML",
		`{\rtf1\ansi a}`:                                "RTF",
		"SPEAKER f 1 0 1 <NA> <NA> Ann <NA> <NA>\n":     "has no words",
		"ooBinaryFile\x08TextGrid":                      "Praat",
		"PK\x03\x04abc":                                 "zip",
		"RIFF\x24\x08\x00\x00WAVEfmt ":                  "audio",
		"\"ooTextFile\"\n\"Pitch 1\"\n":                 "not a TextGrid",
		"<tt><body><p begin=\"soon\">a</p></body></tt>": `"soon"`,
		"u:\tref=['A']\nu:\thyp=['A', 'B":               "in.txt:2: the list of words is malformed",
		"u:;ref=['A']\nu:;hyp=['A']\n":                  "a line of icefall",
		"u:\tref=['A']\n":                               `no line with "hyp="`,
	} {
		got, err := Parse("in.txt", strings.NewReader(text), ReadOptions{})
		if err == nil {
			t.Errorf("%q is read as %s: %s", text, got.Format, show(got))
		} else if !strings.Contains(err.Error(), want) || !strings.HasPrefix(err.Error(), "in.txt") {
			t.Errorf("%q: got %q, want %q", text, err, want)
		}
	}
}

func TestVendorsFilesHaveTheirWords(t *testing.T) {
	folder := testenv.Shared(t, "data/vendors")
	list, err := os.Open(filepath.Join(folder, "SOURCES.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	defer list.Close()
	table := csv.NewReader(list)
	table.Comma = '\t'
	rows, err := table.ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range rows[1:] {
		name, want := row[0], strings.Fields(row[4])[0]
		got, err := Read(filepath.Join(folder, name), ReadOptions{})
		if (err != nil) != (want == "0") {
			t.Fatalf("%s, of %s words: %v", name, want, err)
		}
		if err != nil {
			continue
		}
		checkInvariants(t, got)
		words := 0
		for _, r := range got.Recordings {
			words += len(r.Words)
		}
		first := got.Recordings[0]
		if strconv.Itoa(words) != want || got.Format != filepath.Dir(name) {
			t.Errorf("%s is read as %s with %d words, want %s", name, got.Format, words, want)
		}
		if got.Format == "assemblyai" && first.Words[words-1].Start > 30*time.Second {
			t.Errorf("%s ends at %v", name, first.Words[words-1].Start)
		}
		if (strings.Contains(name, "speaker") || got.Format == "nlp") && len(first.Segments) < 3 {
			t.Errorf("%s has %d turns", name, len(first.Segments))
		}
	}
}

func TestSpacesAroundAnIDAreNotPartOfIt(t *testing.T) {
	for name, text := range map[string]string{
		"funasr.json":  `[{"key": " call ", "text": "yes", "timestamp": [[0, 500]]}]`,
		"lhotse.jsonl": `{"id": " call ", "start": 0, "duration": 1, "supervisions": [{"id": "s", "start": 0, "duration": 1, "text": "yes"}], "type": "MonoCut"}`,
	} {
		if got := parse(t, name, text).Recordings[0].ID; got != "call" {
			t.Errorf("%s: the id is %q, want call", name, got)
		}
	}
}

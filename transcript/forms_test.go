package transcript

import (
	"slices"
	"strings"
	"testing"
)

var jsonForms = []form{
	{about: "OpenAI with word times", name: "c.json", text: `{"text": " A well-known 1,000.", "segments": [{"id": 0, "seek": 0, "start": 0.0, "end": 3.0,
		"text": " A well-known 1,000.", "tokens": [1, 2], "avg_logprob": NaN, "words": [
		{"word": " A", "start": 0.0, "end": 0.5, "probability": 0.9}, {"word": " well", "start": 0.5, "end": 1, "probability": 0.5},
		{"word": "-known", "start": 1, "end": 1.5, "probability": 0.7}, {"word": " 1", "start": 2, "end": 2.5, "probability": 1},
		{"word": ",000.", "start": 2.5, "end": 3, "probability": 1}]}], "language": "en"}`,
		want: "c: A@0+0.5=0.9 well-known@0.5+1=0.6 1,000.@2+1=1"},
	{about: "OpenAI with segment times", name: "c.json", text: `{"text": "x", "segments": [{"start": 0, "end": 2.5, "text": " caf\u00e9 \"\ud83d\ude00\""}, {"start": 3, "end": 4, "text": " b"}]}`,
		want: `c: [0-2.5] café "😀" [3-4] b`},
	{about: "OpenAI in Chinese", name: "c.json", text: `{"segments": [{"text": "你好 OK", "words": [{"word": "你", "start": 0, "end": 1}, {"word": "好", "start": 1, "end": 2}, {"word": " OK", "start": 2, "end": 3}]}]}`,
		want: "c: 你@0+1 好@1+1 OK@2+1"},
	{about: "OpenAI's service", name: "c.json", text: `{"task": "transcribe", "duration": 2, "text": "Hi, you.", "words": [{"word": "Hi", "start": 0, "end": 1}, {"word": "you", "start": 1, "end": 2}]}`,
		want: "c: Hi@0+1 you@1+1"},
	{about: "text alone", name: "c.json", text: `{"text": "Hi, you."}`, want: "c: Hi, you."},
	{about: "Whisper on silence", name: "c.json", text: `{"text": "", "segments": [], "language": "en"}`, want: "c:"},
	{about: "text that was edited", name: "c.json", text: `{"segments": [{"text": "new", "words": [{"word": "old", "start": 0, "end": 1}]}]}`, want: "c: old@0+1", warning: "differs"},
	{about: "faster-whisper's list with tuples", name: "c.json", text: `[{"id": 1, "seek": 0, "start": 0, "end": 1, "text": " a", "words": [[0, 1, " a", 0.5]]}]`, want: "c: a@0+1=0.5"},
	{about: "faster-whisper's segments as tuples", name: "c.json", text: `[[1, 0, 0.0, 1.0, " a b", [7, 8], 0.0, -0.2, 1.1, 0.01, [[0.0, 0.5, " a", 0.9], [0.5, 1.0, " b", 0.8]]]]`,
		want: "c: a@0+0.5=0.9 b@0.5+0.5=0.8"},
	{about: "faster-whisper's tuples, indented and without words", name: "c.json", text: "[\n [\n  1,\n  0,\n  0.5,\n  1.0,\n  \" a b\",\n  [7],\n  null\n ]\n]", want: "c: [0.5-1] a b"},
	{about: "faster-whisper's tuples under a key", name: "c.json", text: `{"segments": [[1, 0, 0.5, 1.0, " a b", [7], null]]}`, want: "c: [0.5-1] a b"},
	{about: "WhisperX with a segment that it could not align", name: "c.json", text: `{"segments": [{"start": 0, "end": 1, "text": "a", "words": [{"word": "a", "start": 0, "end": 1}]},
		{"start": 2, "end": 3, "text": "42", "words": [], "chars": null}]}`, want: "c: a@0+1 42@2+1"},
	{about: "faster-whisper a segment a line", name: "c.jsonl", text: `{"id": 1, "start": 0, "end": 1, "text": " a b", "words": null}` + "\n" + `{"id": 2, "start": 1, "end": 2, "text": " c", "words": null}`,
		want: "c: [0-1] a b [1-2] c"},
	{about: "WhisperX with a number that it could not align", name: "c.json", text: `{"segments": [{"start": 0, "end": 4, "text": "in 2020 we", "speaker": "S0", "words": [
		{"word": "in", "start": 0, "end": 1}, {"word": "2020"}, {"word": "we", "start": 3, "end": 4}]}], "word_segments": [{"word": "in"}]}`,
		want: "c: in@0+1 2020@1+2 we@3+1", warning: "placed between its neighbours"},
	{about: "WhisperX in Chinese times each letter", name: "c.json", text: `{"segments": [{"text": "好OK A", "words": [{"word": "好", "start": 0, "end": 1},
		{"word": "O", "start": 1, "end": 2}, {"word": "K", "start": 2, "end": 3}, {"word": "A", "start": 3, "end": 4}]}]}`, want: "c: 好@0+1 OK@1+2 A@3+1"},
	{about: "whisper-timestamped with a hesitation", name: "c.json", text: `{"segments": [{"text": " a", "words": [{"text": "[*]", "start": 0, "end": 1}, {"text": "a", "start": 1, "end": 2, "confidence": 0.5}]}]}`, want: "c: a@1+1=0.5"},
	{about: "Whisper's results a line each, with ids", name: "c.jsonl", text: `{"id": "u", "text": "a", "segments": []} {"id": "v", "text": "b", "segments": []}`, want: "u: a | v: b"},
	{about: "texts a line each", name: "c.jsonl", text: `{"text": "a"} {"text": "b"}`, want: "c: a b", warning: "one recording"},
	{about: "records whose id is nested", name: "c.jsonl", text: `{"audio": {"path": "1.wav"}, "text": "a"} {"audio": {"path": "2.wav"}, "text": "b"}`, want: "c: a b", warning: "one recording"},
	{about: "Transformers", name: "c.json", text: `{"text": " a b", "chunks": [{"text": " a", "timestamp": [0, 1]}, {"text": " b", "timestamp": [1, null]}]}`, want: "c: a@0+1 b@1+0.4"},
	{about: "whisper.cpp", name: "c.wav.json", text: `{"systeminfo": "", "transcription": [{"timestamps": {}, "offsets": {"from": 0, "to": 1500}, "text": " a b"}]}`, want: "c: [0-1.5] a b"},
	{about: "whisper.cpp with a token a segment", name: "c.json", text: `{"transcription": [{"offsets": {"from": 0, "to": 0}, "text": ""}, {"offsets": {"from": 0, "to": 500}, "text": " Amer"},
		{"offsets": {"from": 500, "to": 900}, "text": "icans"}, {"offsets": {"from": 900, "to": 2000}, "text": ","}, {"offsets": {"from": 2000, "to": 3000}, "text": " ask"}]}`,
		want: "c: Americans,@0+0.9 ask@2+1"},
	{about: "whisper.cpp with halves of a character", name: "c.json", text: `{"systeminfo": "", "transcription": [{"offsets": {"from": 0, "to": 2000}, "text": " a 好", "tokens": [
		{"text": "[_BEG_]", "p": 0.1}, {"text": " a", "offsets": {"from": 0, "to": 1000}, "p": 0.9}, {"text": " ` + "\xe5\xa5" + `", "offsets": {"from": 1000, "to": 1500}, "p": 0.2},
		{"text": "` + "\xbd" + `", "offsets": {"from": 1500, "to": 2000}, "p": 0.4}, {"text": "[_TT_100]", "p": 0.1}]}]}`,
		want: "c: a@0+1=0.9 好@1+1=0.3"},

	{about: "NeMo's hypothesis", name: "m.json", text: manifest, want: "a: won | b:", warning: `m.json:2: a record lacks "pred_text"`},
	{about: "NeMo's reference", name: "m.json", text: manifest, want: "a: one | b: two", reference: true},
	{about: "NeMo without predictions", name: "m.json", text: `{"audio_filepath": "a.wav", "offset": 0, "duration": 1, "text": "one"}`, want: "a: one", warning: `no "pred_text"`},
	{about: "NeMo's appended prediction", name: "m.json", text: `{"audio_filepath": "a.wav", "text": "one", "pred_text_ctc": "won"}`, want: "a: won"},
	{about: "NeMo's appended prediction alone", name: "m.json", text: `{"audio_filepath": "a.wav", "pred_text_ctc": "won"}`, want: "a: won"},
	{about: "NeMo's plain prediction beside an appended one", name: "m.json", text: `{"audio_filepath": "a.wav", "pred_text_ctc": "won", "pred_text": "wan"}`, want: "a: wan"},
	{about: "NeMo's reference beside appended predictions", name: "m.json", text: twoPredictions, want: "a: one", reference: true},
	{about: "NeMo with offsets", name: "m.json", text: `{"audio_filepath": "a.wav", "duration": 2, "pred_text": "a b"} {"audio_filepath": "a.wav", "offset": 5, "duration": 1, "pred_text": "c"}`,
		want: "a: [0-2] a b [5-6] c"},
	{about: "NeMo with word times", name: "m.json", text: `{"audio_filepath": "a.wav", "offset": 10, "pred_text": "a", "word": [{"word": "a", "start_offset": 5, "start": 0.4, "end": 0.8}]}`, want: "a: a@10.4+0.4"},
	{about: "NeMo with frames only", name: "m.json", text: `{"audio_filepath": "a.wav", "pred_text": "a", "timestamps_word": [{"word": "a", "start_offset": 5, "end_offset": 9}]}`, want: "a: a"},
	{about: "NeMo with one name in two folders", name: "m.json", text: `{"audio_filepath": "x/1.wav", "pred_text": "a"} {"audio_filepath": "y/1.wav", "pred_text": "b"}`, want: "x/1.wav: a | y/1.wav: b"},

	{about: "SegLST", name: "s.json", text: `[{"session_id": "S1", "speaker": "A", "start_time": "0.5", "end_time": 2, "words": "a b"}, {"session_id": "S1", "speaker": 2, "start_time": "0:00:02.50", "end_time": "0:01:00", "words": ""},]`,
		want: "S1: [A 0.5-2] a b [2 2.5-60]"},
	{about: "SegLST with a word a segment", name: "s.json", text: `[{"session_id": "S", "start_time": 0, "end_time": 1, "words": "a"}, {"session_id": "S", "start_time": 1, "end_time": 3, "words": "b"}]`, want: "S: a@0+1 b@1+2"},
	{about: "escaped colour codes", name: "s.json", text: `[{"session_id": "S", "words": "\u001b[32ma b\u001b[0m"}]`, want: "S: a b"},
	{about: "SegLST without times", name: "s.json", text: `[{"session_id": "S", "words": "a"}, {"session_id": "S", "words": "b"}]`, want: "S: a b"},
	{about: "records with an id and a text", name: "r.jsonl", text: `{"id": 7, "text": "a"} {"id": 9, "text": "b"}`, want: "7: a | 9: b"},
	{about: "an empty list", name: "r.json", text: "[ ]"},

	{about: "Amazon", name: "c.json", text: `{"jobName": "j", "results": {"transcripts": [{"transcript": "Hi."}], "items": [
		{"start_time": "1.5", "end_time": "2", "alternatives": [{"confidence": "0.75", "content": "Hi"}], "type": "pronunciation"},
		{"alternatives": [{"confidence": "0.0", "content": "."}], "type": "punctuation"}]}, "status": "COMPLETED"}`, want: "c: Hi.@1.5+0.5=0.75"},
	{about: "Amazon with channels", name: "c.json", text: `{"results": {"channel_labels": {"channels": [
		{"channel_label": "ch_0", "items": [{"start_time": "1", "end_time": "2", "alternatives": [{"content": "a"}]}]}, {"channel_label": "ch_1", "items": []}]},
		"items": [{"start_time": "1", "end_time": "2", "alternatives": [{"content": "a"}]}]}}`, want: "c/1: a@1+1 | c/2:"},

	{about: "Google v1", name: "c.json", text: `{"name": "1", "done": true, "response": {"results": [{"alternatives": [
		{"transcript": "a b", "confidence": 0.9, "words": [{"startTime": "0s", "endTime": "0.400s", "word": "a"}, {"startTime": "0.400s", "endTime": "1s", "word": "b"}]}, {"transcript": "x"}]}]}}`,
		want: "c: a@0+0.4 b@0.4+0.6 {a b=0.9} {x}"},
	{about: "Google v2 leaves out zeros", name: "c.json", text: `{"results": [{"alternatives": [{"words": [{"endOffset": "1s", "word": "a", "confidence": 0.5}]}]}, {"resultEndOffset": "9s"}]}`, want: "c: a@0+1=0.5"},
	{about: "Google's confidence of 0 is none", name: "c.json", text: `{"results": [{"alternatives": [{"words": [{"word": "a", "confidence": 0.0}, {"word": "b", "confidence": 0.05}]}]}]}`,
		want: "c: a b=0.05", warning: "no confidence on 1 of 2"},
	{about: "Google's client libraries", name: "c.json", text: `{"results": [{"alternatives": [{"words": [{"start_time": {"nanos": 500000000}, "end_time": {"seconds": "2"}, "word": "a"}]}], "channel_tag": 0}]}`, want: "c: a@0.5+1.5"},
	{about: "Google repeats all words with speakers", name: "c.json", text: `{"results": [
		{"alternatives": [{"transcript": "a", "words": [{"startTime": "1s", "endTime": "2s", "word": "a"}]}]},
		{"alternatives": [{"transcript": "b", "words": [{"startTime": "3s", "endTime": "4s", "word": "b"}]}]},
		{"alternatives": [{"words": [{"startTime": "1s", "endTime": "2s", "word": "a", "speakerTag": 1}, {"startTime": "3s", "endTime": "4s", "word": "b", "speakerTag": 2}]}]}]}`, want: "c: [1 1-2] a@1+1 [2 3-4] b@3+1"},
	{about: "Google with channels and no word times", name: "c.json", text: `{"results": [{"alternatives": [{"transcript": "a b"}], "channelTag": 1, "resultEndTime": "2s"},
		{"alternatives": [{"transcript": "c"}], "channelTag": 2, "resultEndTime": "3s"}, {"alternatives": [{"transcript": " d"}], "channelTag": 1, "resultEndTime": "5s"}]}`,
		want: "c/1: [0-2] a b [2-5] d | c/2: [0-3] c"},
	{about: "Google's batch", name: "c.json", text: `{"results": {"gs://b/x.wav": {"inlineResult": {"transcript": {"results": [{"alternatives": [{"transcript": "a"}]}]}}}}}`, want: "x: a"},
	{about: "Google in Japanese", name: "c.json", text: `{"results": [{"alternatives": [{"transcript": "今日", "words": [{"startTime": "1s", "endTime": "2s", "word": "今日|キョー"}]}]}]}`, want: "c: 今日@1+1"},
	{about: "Google with fewer words than text", name: "c.json", text: `{"results": [{"alternatives": [{"transcript": "a b", "words": [{"startTime": "1s", "endTime": "2s", "word": "a"}]}]}]}`, want: "c: a@1+1", warning: "differs"},
	{about: "Google on silence", name: "c.json", text: "{}\n", want: "c:"},
}

const manifest = `{"audio_filepath": "/data/a.wav", "duration": 1.5, "text": "one", "pred_text": "won"}
{"audio_filepath": "C:\\data\\b.flac", "duration": 2, "text": "two"}
`

const twoPredictions = `{"audio_filepath": "a.wav", "text": "one", "pred_text_ctc": "won", "pred_text_rnnt": "wan"}`

var lineForms = []form{
	{about: "NLP without times", name: "c.nlp", text: "token|speaker|ts|endTs|punctuation|case|tags|wer_tags\nUp|0||||UC|[]|[]\n6.8|0|||%.|CA|['1:PERCENT']|['1']\n|0|||.|CA|[]|[]\n", want: "c: Up 6.8%"},
	{about: "NLP with times and confidences", name: "c.txt", text: "TOKEN|SPEAKER|TS|ENDTS|PUNCTUATION|CASE|TAGS|CONFIDENCE\nHi|1|3.8|3.9|,|||0.5\n", want: "c: Hi@3.8+0.1=0.5"},

	{about: "SRT", name: "c.srt", text: "1\n00:00:01,000 --> 00:00:02,500 X1:0\n<i>Hi</i> <unk>\n{\\an8}- R&D &amp; 2\n\n2\n01:00:00.000 --> 01:00:01.000\n1999\n\n3\n01:00:02,000 --> 01:00:03,000\n\n",
		want: "c: [1-2.5] Hi <unk> R&D & 2 [3600-3601] 1999 [3602-3603]"},
	{about: "SRT without blank lines", name: "c.txt", text: "1\n00:00:01,000 --> 00:00:02,000\na b\n2\n00:00:02,000 --> 00:00:03,000\nc --> d\n", want: "c: [1-2] a b [2-3] c --> d"},
	{about: "SRT with doubled line endings", name: "c.srt", text: "1\r\r\n00:00:01,000 --> 00:00:02,000\r\r\na\r\r\nb\r\r\n\r\r\n2\r\r\n00:00:02,000 --> 00:00:03,000\r\r\nc\r\r\n", want: "c: [1-2] a b [2-3] c"},
	{about: "SRT with WhisperX's speakers", name: "c.srt", text: "1\n00:00:01,000 --> 00:00:02,000\n[SPEAKER_01]: a b\n", want: "c: [SPEAKER_01 1-2] a b"},
	{about: "SRT with highlighted words", name: "c.srt", text: "1\n00:00:01,000 --> 00:00:02,000\n<u>a</u> b\n\n2\n00:00:02,000 --> 00:00:03,000\na<u> b</u>\n", want: "c: [1-3] a b", warning: "highlight"},
	{about: "SRT with dashes before turns", name: "c.srt", text: "1\n00:00:01,000 --> 00:00:02,000\n-Cold?\n-5 out\n", want: "c: [1-2] Cold? -5 out"},
	{about: "Zoom's captions", name: "c.vtt", text: "WEBVTT\n\n1\n00:01.000 --> 00:02.000\nAnn Lee: a b\n\n2\n00:02.000 --> 00:03.000\nBob: c\n", want: "c: [Ann Lee 1-2] a b [Bob 2-3] c", warning: "as the speaker"},
	{about: "SRT in Chinese", name: "c.srt", text: "1\n00:00:01,000 --> 00:00:03,000\n今天我们讨论业绩\n\n2\n00:00:03,000 --> 00:00:04,000\n好\n", want: "c: [1-3] 今天我们讨论业绩 [3-4] 好"},
	{about: "Whisper's console", name: "c.txt", text: "[00:00.000 --> 00:02.000]  a b\n[00:02.000 --> 00:03.000]  c\n", want: "c: [0-2] a b [2-3] c"},
	{about: "WebVTT", name: "c.vtt", text: "WEBVTT - title\nKind: captions\n\nSTYLE\n::cue { color: red }\n\nintro\n00:01.000 --> 00:02.000 align:start\n<v.loud Ann Lee>a&nbsp;&lt;b&gt;</v>\n\nNOTE not\nspoken\n\nsecond cue\n00:02.000 --> 00:03.000\n<ruby>字<rt>ji</rt></ruby> <00:02.500>c\n",
		want: "c: [Ann Lee 1-2] a <b> [2-3] 字 c"},
	{about: "WebVTT with rolling captions", name: "c.vtt", text: "WEBVTT\n\n00:00.000 --> 00:02.000\n \na<00:00:01.000><c> b</c>\n\n00:02.000 --> 00:02.010\na b\n \n\n00:02.010 --> 00:04.000\na b\nc<00:00:03.000><c> d</c>\n",
		want: "c: [0-2] a b [2.01-4] c d", warning: "rolling"},

	{about: "CSV of utterances", name: "t.csv", text: "id,text\nu1,\"a, \"\"b\"\"\nc\"\nu2,\n,\nu3,5\" disk\n", want: `u1: a, "b" c | u2: | u3: 5" disk`},
	{about: "CSV's hypothesis", name: "t.csv", text: "File,Reference,Hypothesis\nx/a.wav,one,won\n", want: "a: won"},
	{about: "CSV's reference", name: "t.csv", text: "File,Reference,Hypothesis\nx/a.wav,one,won\n", want: "a: one", reference: true},
	{about: "CSV with only a reference", name: "t.csv", text: "id,reference,whisper\nu,one,won\n", want: "u: one", warning: `"reference" is read as the hypothesis`},
	{about: "CSV with only a hypothesis", name: "t.csv", text: "id,human,hyp\nu,one,won\n", want: "u: won", warning: `"hyp" is read as the reference`, reference: true},
	{about: "CSV with ids under utterance", name: "t.csv", text: "utterance,text\nu,a\nv,b\n", want: "u: a | v: b"},
	{about: "CSV with ids under an unknown name", name: "t.csv", text: "take,text\nu,a\nv,b\n", want: "t: a b", warning: "no column is named id"},
	{about: "CSV of pairs without ids", name: "t.csv", text: "ref,hyp\na,b\nc,d\n", want: "t-1: b | t-2: d"},
	{about: "semicolons, decimal commas and a title", name: "t.CSV", text: "sep=;\nCalls, March;;;\n;;;\nRECORDING;Start (s);End (s);WORD;Conf\nf;0,5;1,25;a;0,9\nf;2;3;b;1\n", want: "f: a@0.5+0.75=0.9 b@2+1=1", warning: "above the header"},
	{about: "segments with channels and clock times", name: "t.txt", text: "file\tchannel\tspeaker\tstart\tduration\ttranscript\nf\tA\tann\t0:01.5\t2\t\"a\" b\n", want: `f/A: [ann 1.5-3.5] "a" b`},
	{about: "Whisper's TSV", name: "c.tsv", text: "start\tend\ttext\n0\t1500\t\"a b\n1500\t3000\tc d\"\n", want: `c: [0-1.5] "a b [1.5-3] c d"`},
	{about: "whisper.cpp's CSV", name: "c.wav.csv", text: "start,end,text\n0,1500,\" a \\\"b\\\", \\\"c\\\"\"\n", want: `c: [0-1.5] a "b", "c"`},
	{about: "thousands separators", name: "c.tsv", text: "start\tend\ttext\n1,200.5\t1\u00a0201\ta b\n1.300,5\t1'301.5\tc\n", want: "c: [1200.5-1201] a b [1300.5-1301.5] c"},
	{about: "whole seconds", name: "c.csv", text: "start,end,text\n0,5,a b\n", want: "c: [0-5] a b"},
	{about: "milliseconds by name", name: "c.csv", text: "start_ms,end_ms,text\n0,5,a b\n", want: "c: [0-0.005] a b"},
	{about: "milliseconds by size", name: "c.csv", text: "file,start,end,text\nf,0,5000,a b\n", want: "f: [0-5] a b", warning: "milliseconds"},
	{about: "an id that numbers segments", name: "c.csv", text: "id,start,end,text\n0,0.0,1.0,a b\n1,1.0,2.0,c\n", want: "c: [0-1] a b [1-2] c"},
	{about: "commas that are not quoted", name: "t.csv", text: "id,text\nu1,a, b\n", want: "u1: a, b", warning: "more cells"},
	{about: "a row of totals", name: "t.csv", text: "id,duration,text\nu1,2,a\nTotal,2,\n", want: "u1: a", warning: "t.csv:3: a row of totals"},
	{about: "a recording of one word, whatever the others hold", name: "t.csv", text: "file,start,end,text\nf,0,1,a\nf,1,2,b\ng,0,1,yes\n", want: "f: a@0+1 b@1+1 | g: [0-1] yes"},
	{about: "one row in a column of words", name: "c.csv", text: "start,end,word\n0,1,yes\n", want: "c: yes@0+1"},
	{about: "one short segment", name: "c.csv", text: "start,end,text\n0,1,yes\n", want: "c: [0-1] yes"},
	{about: "NLP saved by a spreadsheet", name: "c.nlp", text: "token;speaker;ts;endTs;punctuation\nHi;1;0,5;0,75;\n", want: "c: Hi@0.5+0.25"},
	{about: "NLP with spaces in its header", name: "c.nlp", text: "token|speaker|ts|End Ts|punctuation\nHi|1|0.5|0.75|\n", want: "c: Hi@0.5+0.25"},
	{about: "a column of log times", name: "t.csv", text: "id,ts,text\nu1,2024-01-05T10:00:00Z,a b\n", want: "u1: a b"},
	{about: "a header that is repeated", name: "t.csv", text: "id,text\nu1,a\nid,text\nu2,b\n", want: "u1: a | u2: b"},
}

func TestJSONForms(t *testing.T)                { checkForms(t, jsonForms) }
func TestNLPSubtitleAndTableForms(t *testing.T) { checkForms(t, lineForms) }

func TestNLPKeepsPunctuationForOutputOnly(t *testing.T) {
	got := parse(t, "c.nlp", "token|speaker|ts|endTs|punctuation|case|tags\nb|1|99|100|.||\na|1|1|2|,||\n")
	if r := got.Recordings[0]; r.Words[0].Text != "a" || !slices.Equal(r.Written, []string{"a,", "b."}) {
		t.Errorf("got %s, written %q", show(got), r.Written)
	}
}

var refusals = []struct{ name, text, want string }{
	{"a.ctm", "f 1 0.0 1 a\nf 1 x 1 b\n", `a.ctm:2: the start time "x" is not a number`},
	{"a.ctm", "f 1 0.0 NaN a\n", `a.ctm:1: the duration "NaN" is not a number`},
	{"a.txt", "f 1 0.0 1 a\nf 1 1.0", "a.txt:2: a CTM line has 5 to 8 fields"},
	{"a.ctm", "f 1 0 1 new york\n", `a.ctm:1: the confidence "york" is not a number`},
	{"a.ctm", "f 1 1e30 1 a\n", "past the limit"},
	{"a.ctm", "f 1 * * <ALT_BEGIN>\nf 1 0 1 a\n", "a.ctm:1: <ALT_BEGIN> has no <ALT_END>"},
	{"a.ctm", "f 1 * * <ALT>\n", "a.ctm:1: <ALT> has no <ALT_BEGIN>"},
	{"a.ctm", strings.Repeat("f 1 * * <ALT_BEGIN>\n", 200), "a.ctm:101: alternations are nested deeper"},
	{"a.stm", "f A s 0.0 x a\n", `a.stm:1: the end time "x" is not a number`},
	{"a.stm", "f A s 0.0 1 { a / b\n", `a.stm:1: an alternation has no closing "}"`},
	{"a.trn", strings.Repeat("{ ", 200) + "(u)\n", "a.trn:1: alternations are nested deeper"},
	{"a.trn", "a (u1)\nb (u1)\n", `a.trn:2: the id "u1" occurs twice`},
	{"a.trn", "a (u1)\nb (u", "a.trn:2: a TRN line ends with an id"},
	{"text", "u1 a\nu1 b\n", `text:2: the id "u1" occurs twice`},
	{"a.txt", "u1 a\nu2 b\nu1 c\n", `a.txt:3: the id "u1" occurs twice`},
	{"a.json", "{\"segments\": [\n{\"text\": \"a", "a.json:2: the JSON is cut off"},
	{"a.txt", "{\"segments\": [\n{\"start\": 1.", "a.txt:2: the JSON is cut off"},
	{"a.json", "{'text': 'a'}", "a.json:1: bad JSON: expected a key in double quotes"},
	{"a.json", `{"a":` + strings.Repeat("[", 1000), "nested deeper than the limit"},
	{"a.json", "{\"segments\": [\n{\"start\": \"soon\", \"text\": \"a\"}]}", `a.json:2: the start time "soon" is not a number`},
	{"a.json", `{"segments": [{"start": 0, "utterance": "a"}]}`, `needs "text" or "words"`},
	{"a.json", "{\"segments\": []}\n{\"segments\": []}", "a.json:2: a second result"},
	{"a.json", `{"dialogues": []}`, "no known format"},
	{"a.json", `{"jobName": "j", "status": "FAILED"}`, "did the job fail"},
	{"a.json", `{"format": 2, "recordings": []}`, "this version reads 1"},
	{"m.json", manifest + manifest, `m.json:3: the id "a" occurs twice`},
	{"m.json", twoPredictions, `m.json:1: the manifest holds several models' output ("pred_text_ctc, pred_text_rnnt")`},
	{"a.json", "[[1, 0, 0.0, 1.0, \"a\"],\n[2, 0, 1.", "a.json:2: the JSON is cut off"},
	{"a.json", "[[1, 0, 0.0, 1.0, \"a\"],\n[2]]", `a.json:2: a Whisper segment needs "text"`},
	{"a.json", "[[1, 0, 0.0, 1.0, \"a\"]]\n[]", "a.json:2: bad JSON: expected the end of the file"},
	{"g.json", `{"results": {"gs://b/x.wav": {"error": {"code": 3, "message": "bad audio"}}}}`, `no transcript of "gs://b/x.wav": Google reports "bad audio"`},
	{"g.json", `{"results": {"gs://b/x.wav": {"cloudStorageResult": {"uri": "gs://o/x.json"}}}}`, `it lies in "gs://o/x.json"`},
	{"a.nlp", "token|speaker|ts|endTs|punctuation|case|tags\na|1|0.", "a.nlp:2: the line has 3 fields"},
	{"a.srt", "1\n00:00:0x,000 --> 00:00:02,000\na\n", "a.srt:2: the start time"},
	{"a.srt", "1\n00:00:01,000 --> 00:00:02,000\na\n\n2\n00:00:0", "a.srt:6: a cue's times are malformed or cut off"},
	{"a.srt", "1\n00:00:01,000 --> 00:00:02,000\na\n\n2\n00:00:03,000 -> 00:00:04,000\nb\n", "a.srt:6: a cue's times are malformed"},
	{"a.srt", "1\n00:00:01,000 --> 00:00:02,000\na\n\n2", "a.srt:5: the file is cut off"},
	{"a.srt", "1\n00:00:01,000 --> 00:00:02,0", "a.srt:2: the file is cut off"},
	{"a.ctm", "file channel start end word\nf 1 0 1 a\n", `a.ctm:1: the start time "start" is not a number`},
	{"a.srt", "just words\n", "no line has a cue's times"},
	{"a.csv", "u1,a\nu2,b\n", "a.csv:1: the table needs a header"},
	{"a.csv", "id,text\nu1,\"a b\nu2,c\n", "a.csv:2: a quoted cell has no closing quote"},
	{"g.json", `{"results": {"": {"transcript": {}}}}`, `g.json:1: a result of the batch names no audio file`},
	{"a.csv", "id,text\nu1,a\nu1,b\n", `a.csv:3: the id "u1" occurs twice`},
	{"a.csv", "start,end,text\n0.5,\"1,200\",a\n", `a.csv:2: the time "1,200" is ambiguous`},
	{"a.csv", "start,end,text\n\"1,200\",\"1,200.5\",a\n", `a.csv:2: the time "1,200" is ambiguous`},
	{"a.csv", "id,text,text\nu1,a,b\n", "two columns"},
	{"a.csv", "start,end,text\n0,5,1,5,a\n", "a.csv:2: the row has 5 cells"},
	{"a.csv", "id,start,end,text\nu1,0,1,a\nu2,1", "a.csv:3: the row has 2 cells"},
}

func TestRefusalsNameFileLineAndCause(t *testing.T) {
	for _, c := range refusals {
		got, err := Parse(c.name, strings.NewReader(c.text), ReadOptions{})
		if err == nil {
			t.Errorf("%.60q is read as %s: %s", c.text, got.Format, show(got))
		} else if !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.60q: got %q, want %q", c.text, err, c.want)
		}
	}
}

package transcript

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/rovertune/rovertune/internal/testkit/testenv"
)

// samples has a clean file of each format.
var samples = map[string]string{
	"words.ctm": "ctm", "segments.stm": "stm", "utterances.trn": "trn", "kaldi.txt": "kaldi", "plain.txt": "text",
	"tokens.nlp": "nlp", "cues.srt": "srt", "cues.vtt": "vtt", "segments.csv": "csv", "utterances.tsv": "csv",
	"whisper.json": "whisper", "nemo.jsonl": "nemo", "seglst.json": "seglst", "amazon.json": "amazon", "google.json": "google",
	"deepgram.json": "deepgram", "assemblyai.json": "assemblyai", "azure.json": "azure", "speechmatics.json": "speechmatics",
	"revai.json": "revai", "gladia.json": "gladia", "soniox.json": "soniox", "elevenlabs.json": "elevenlabs", "vosk.jsonl": "vosk",
	"funasr.json": "funasr", "lhotse.jsonl": "lhotse", "keyed.json": "json", "nbest.json": "json", "recogs.txt": "icefall",
	"tiers.textgrid": "textgrid", "tiers.eaf": "elan", "cues.ttml": "ttml", "cues.sbv": "sbv", "lexemes.rttm": "rttm",
}

func sampleText(t testing.TB, name string) string {
	data, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestFilesAsTheyAreSavedGiveTheCleanResult(t *testing.T) {
	replace := func(old, new string) func(string) string {
		return func(s string) string { return strings.ReplaceAll(s, old, new) }
	}
	encode := func(e encoding.Encoding) func(string) string {
		return func(s string) string {
			encoded, err := e.NewEncoder().String(s)
			if err != nil {
				t.Fatal(err)
			}
			return encoded
		}
	}
	ways := map[string]func(string) string{
		"gzip":                  testenv.Gzipped,
		"BOM":                   encode(unicode.UTF8BOM),
		"UTF-16LE":              encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16BE without mark": encode(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"Windows-1252":          encode(charmap.Windows1252),
		"CRLF":                  replace("\n", "\r\n"),
		"CR":                    replace("\n", "\r"),
		"no last newline":       func(s string) string { return strings.TrimSuffix(s, "\n") },
		"blank lines":           func(s string) string { return "\n \n" + strings.ReplaceAll(s, "\n", "\n\n") },
		"spaces at line ends":   replace("\n", "  \n"),
		"runs of spaces":        replace(" ", "   "),
		"no-break spaces":       replace(" ", "\u00a0"),
		"tabs":                  replace(" ", "\t"),
	}
	for name, format := range samples {
		clean := parse(t, name, sampleText(t, name))
		if clean.Format != format || clean.Warnings != nil || !strings.Contains(strings.ToLower(show(clean)), "café") {
			t.Fatalf("%s is read as %s: %s, with %q", name, clean.Format, show(clean), clean.Warnings)
		}
		for way, save := range ways {
			if way == "tabs" && name == "utterances.tsv" {
				continue
			}
			got, err := Parse(name, strings.NewReader(save(sampleText(t, name))), ReadOptions{})
			if err != nil {
				t.Errorf("%s: %v", way, err)
			} else if show(got) != show(clean) {
				t.Errorf("%s, %s:\n got %s\nwant %s", name, way, show(got), show(clean))
			}
		}
		extension := filepath.Ext(name)
		stem := strings.TrimSuffix(name, extension)
		for _, other := range []string{stem, stem + ".txt", stem + strings.ToUpper(extension), name + ".GZ"} {
			if got := parse(t, other, sampleText(t, name)); show(got) != show(clean) {
				t.Errorf("%s as %s is read as %s: %s", name, other, got.Format, show(got))
			}
		}
		named, err := Parse(name, strings.NewReader(sampleText(t, name)), ReadOptions{Format: strings.ToUpper(format)})
		if err != nil || show(named) != show(clean) {
			t.Errorf("%s with its format named: %v", name, err)
		}
	}
}

func TestEveryCutOfAJSONDocumentIsRefused(t *testing.T) {
	for _, name := range []string{"whisper.json", "seglst.json", "amazon.json", "google.json", "deepgram.json", "speechmatics.json", "funasr.json", "keyed.json", "nbest.json"} {
		text := strings.TrimSpace(sampleText(t, name))
		for n := 1; n < len(text); n++ {
			if _, err := Parse(name, strings.NewReader(text[:n]), ReadOptions{}); err == nil {
				t.Fatalf("%s cut to %q is read", name, text[:n])
			}
		}
	}
}

func TestLooseTextIsToldByTheOtherSources(t *testing.T) {
	dir := folderOf(t, "ref.trn", "a (one)\nb (two)\n", "ids.txt", "ONE a\ntwo b\n", "prose.txt", "one day\nwe left\nand came\n",
		"single.txt", "utt1 a b\n", "single2.txt", "utt1 a c\n", "year.txt", "2020 was good\n", "year2.txt", "2020 is good\n",
		"names.txt", "ann x\nbob x\ncy x\ndi x\ned x\nflo x\ngus x\nhal x\n", "calls/q3.txt", "Q4 was good\n")
	for _, c := range []struct{ first, second, want string }{
		{"ref.trn", "ids.txt", "kaldi"}, {"ref.trn", "prose.txt", "text"}, {"single.txt", "single2.txt", "kaldi"},
		{"year.txt", "year2.txt", "text"}, {"calls", "calls", "text"}, {"names.txt", "names.txt", "kaldi"},
	} {
		all, err := ReadAll([]Source{{Path: filepath.Join(dir, c.first)}, {Path: filepath.Join(dir, c.second)}})
		if err != nil {
			t.Fatal(err)
		}
		if all[1].Format != c.want {
			t.Errorf("beside %s, %s is read as %s", c.first, c.second, all[1].Format)
		}
	}
}

func TestFoldersAndPatterns(t *testing.T) {
	dir := folderOf(t, "a.json", `{"text": "rich"}`, "a.txt", "poor", "a.wav", "RIFF\x00", "sub/b.txt.gz", testenv.Gzipped("deep"), "c.txt", "",
		".DS_Store", "\x00", "README.md", "notes", "c.txt~", "old")
	for _, c := range []struct{ path, format, want, warning string }{
		{dir, "", "a: rich | c: | b: deep", "left out 1 file, such as " + filepath.Join(dir, "a.txt")},
		{dir, "text", "a: poor | c: | b: deep", "README.md: not a transcript"},
		{filepath.Join(dir, "*.txt"), "", "a: poor | c:", ""},
	} {
		got, err := Read(c.path, ReadOptions{Format: c.format})
		if err != nil {
			t.Fatal(err)
		}
		if show(got) != c.want || got.NamedByFile {
			t.Errorf("%s: got %s, want %s", c.path, show(got), c.want)
		}
		checkWarning(t, got.Warnings, c.warning)
	}
}

func TestAFolderRefusesARecordingInTwoFiles(t *testing.T) {
	_, err := Read(folderOf(t, "x/a.txt", "one", "y/a.json", `{"text": "two"}`), ReadOptions{})
	if err == nil || !strings.Contains(err.Error(), `the recording "a" is also in`) {
		t.Errorf("got %v", err)
	}
}

func TestAFolderHasOneScaleOfConfidences(t *testing.T) {
	got, err := Read(folderOf(t, "a.ctm", "a 1 0 1 x 90\na 1 1 1 y 80\n", "b.ctm", "b 1 0 1 z 1\n"), ReadOptions{})
	if err != nil || !strings.HasSuffix(show(got), "z@0+1=0.01") {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestAFolderWarnsOfItsEncodingOnce(t *testing.T) {
	got, err := Read(folderOf(t, "a.txt", "caf\xe9", "b.txt", "th\xe9", "c.txt", "n\xe9e"), ReadOptions{})
	if err != nil || len(got.Warnings) != 1 || !strings.HasSuffix(got.Warnings[0], "likewise 2 other files") {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestStandardInputIsReadOnce(t *testing.T) {
	o := ReadOptions{Stdin: strings.NewReader(testenv.Gzipped("f 1 0.0 1 a\n"))}
	if got, err := Read("-", o); err != nil || show(got) != "f/1: a@0+1" {
		t.Errorf("got %v, %v", got, err)
	}
	if _, err := ReadAll([]Source{{"-", o}, {"-", o}}); err == nil {
		t.Error("two sources share standard input")
	}
}

func TestHoursOfWordsFitOnOneLine(t *testing.T) {
	const words = 200_000
	got := parse(t, "a.trn", strings.Repeat("{bn word ", words/2)+"(call)\n")
	if n := len(got.Recordings[0].Words); n != words {
		t.Errorf("got %d words", n)
	}
}

func TestWordsAreSpreadOverTheirSegment(t *testing.T) {
	r := parse(t, "a.stm", "f A s 1 2 a { abc / @ } abc\n").Recordings[0]
	got := show(&Transcript{Recordings: []Recording{*r.WithTimes()}})
	if want := "f/A: [s 1-2] a@1+0.2 ‹{› abc@1.2+0.4 ‹/› ‹@› ‹}› abc@1.6+0.4"; got != want || r.Words[0].Start != 0 {
		t.Errorf("got %s, want %s, and the original unchanged", got, want)
	}
}

func TestDecomposedAccentsTakeNoMoreTime(t *testing.T) {
	r := parse(t, "a.stm", "f A s 0 1 e\u0301 a\n").Recordings[0]
	if got := r.WithTimes().Words[1].Start; got != 500*time.Millisecond {
		t.Errorf("the second word starts at %v", got)
	}
}

func TestEarnings21ReadsAsPublished(t *testing.T) {
	for folder, want := range map[string]struct {
		words int
		timed bool
	}{
		"transcripts/nlp_references": {265_668, false}, "output/microsoft": {262_817, false}, "output/rev/espnet": {272_734, false},
		"output/google": {255_446, true}, "output/amazon": {257_976, true}, "output/speechmatics": {255_921, true}, "output/rev/kaldi": {264_238, true},
	} {
		got, err := Read(testenv.Shared(t, "data/earnings21/published/"+folder), ReadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		words := 0
		for _, r := range got.Recordings {
			words += len(r.Words)
			if r.Timed != want.timed {
				t.Errorf("%s: %s has Timed = %v", folder, r.ID, r.Timed)
			}
		}
		if len(got.Recordings) != 33 || got.Recordings[0].ID != "4330115" || words != want.words {
			t.Errorf("%s: %d recordings, %d words", folder, len(got.Recordings), words)
		}
		t.Log(got.Warnings)
	}
}

func TestWholeTimesAreToldFromWords(t *testing.T) {
	checkForms(t, []form{
		{about: "STM", name: "r.txt", text: "u1 1 s 0 2 hello world\nu2 1 s 0 1000 good\n", want: "u1/1: [s 0-2] hello world | u2/1: [s 0-1000] good"},
		{about: "STM with a numeric speaker", name: "r", text: "u1 A 7 0 2 hello\n", want: "u1/A: [7 0-2] hello"},
		{about: "STM with a named channel", name: "r", text: "u1 mix s 0 2 a\nu1 mix s 2 4 b\n", want: "u1/mix: [s 0-2] a [s 2-4] b"},
		{about: "CTM", name: "h", text: "u1 1 0 1 hello\nu2 1 1 1 good\n", want: "u1/1: hello@0+1 | u2/1: good@1+1"},
		{about: "CTM of digits", name: "h", text: "u1 1 0 1 5\nu1 1 1 1 7\n", want: "u1/1: 5@0+1 7@1+1"},
		{about: "Kaldi text of digits", name: "h.txt", text: "u1 1 2 3 4 5\nu2 2 0 1 7\n", want: "u1: 1 2 3 4 5 | u2: 2 0 1 7"},
		{about: "doubtful", name: "h.txt", text: "u1 dial number 5 6\nu2 call room 1 2\n", want: "u1: dial number 5 6 | u2: call room 1 2", warning: "name the format stm"},
	})
}

func TestLatticesAreNotReadAsWords(t *testing.T) {
	const slf = "# from a decoder\nVERSION=1.0\n\nlmscale=9.5 wdpenalty=0\nN=2\tL=1\nI=0\nI=1\nJ=0 S=0 E=1 W=a\n"
	for about, text := range map[string]string{
		"SLF": slf, "gzipped SLF": testenv.Gzipped(slf),
		"Kaldi text archive": "u1 \n0\t1\t5\t1.5,-2e+01,3_4\n1\n\n",
		"TheanoLM archive":   "utterance 123\n0 1 0 0.0,1432.27,\n",
		"Kaldi archive":      "u1 \xd6\xfd\xb2\x7e\x06\x00\x00\x00vector",
	} {
		if _, err := Parse("x", strings.NewReader(text), ReadOptions{}); err == nil || !strings.Contains(err.Error(), "x: the file holds lattices") {
			t.Errorf("%s: got %v", about, err)
		}
	}
	for _, text := range []string{"N=2 is a small sample\n", "u1\n2 3 go\n", "V=IR\nis the law\n"} {
		parse(t, "x", text)
	}
}

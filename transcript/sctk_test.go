package transcript

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/rovertune/rovertune/internal/testkit/testenv"
)

var sctkForms = []form{
	{about: "CTM with comments and two channels", name: "a.ctm", text: ";; note\n\nf A 1.0 0.5 yes 0.9\nf B 0.25 .5 no 1\nf a 2 1e-1 so 0\n",
		want: "f/A: yes@1+0.5=0.9 so@2+0.1=0 | f/B: no@0.25+0.5=1"},
	{about: "CTM with seven and eight columns and NA", name: "a.ctm", text: "f 1 1.0 1 a NA lex\nf 1 2.0 1 b <NA> lex ann\n", want: "f/1: a@1+1 b@2+1"},
	{about: "an id with composed and decomposed accents", name: "a.ctm", text: "é 1 1 1 a\ne\u0301 1 2 1 b\n", want: "é/1: a@1+1 b@2+1"},
	{about: "CTM with decimal commas", name: "a", text: "f 1 1,5 0,25 a 0,5\n", want: "f/1: a@1.5+0.25=0.5"},
	{about: "CTM alternations", name: "a.ctm", text: "f 1 * * <ALT_BEGIN> 0.1\nf 1 1 1 um\nf 1 * * <alt>\nf 1 * * <ALT_END>\nf 1 2 1 @\n",
		want: "f/1: ‹{› um@1+1 ‹/› ‹@› ‹}› ‹@›"},
	{about: "tags and escaped semicolons", name: "a.ctm", text: "f 1 1 1 A\\;S;tag\nf 1 2 1 b;;tag\nf 1 3 1 ;\n", want: "f/1: A;S@1+1 b@2+1 ;@3+1", warning: "a.ctm:1: what follows"},
	{about: "overlapping words and words of zero length", name: "a.ctm", text: "f 1 1.0 2 a\nf 1 1.5 0 b\nf 1 1.5 1 c\nf 1 1.4 1 d\n", want: "f/1: a@1+2 b@1.5+0 c@1.5+1 d@1.4+1"},
	{about: "a small step back stays", name: "a.ctm", text: "f 1 1 1 a\nf 1 4 1 b\nf 1 2 1 c\nf 1 5 1 d\n", want: "f/1: a@1+1 b@4+1 c@2+1 d@5+1", warning: "order is kept"},
	{about: "a far step back is sorted", name: "a.ctm", text: "f 1 100 1 c\nf 1 1 1 a\nf 1 2 1 b\n", want: "f/1: a@1+1 b@2+1 c@100+1", warning: "shuffled"},
	{about: "an alternation is sorted as one", name: "a.ctm", text: "f 1 * * <ALT_BEGIN>\nf 1 99 1 b\nf 1 * * <ALT>\nf 1 98 1 c\nf 1 * * <ALT_END>\nf 1 1 1 a\n",
		want: "f/1: a@1+1 ‹{› b@99+1 ‹/› c@98+1 ‹}›", warning: "shuffled"},
	{about: "a negative duration", name: "a.ctm", text: "f 1 1 -0.01 a\n", want: "f/1: a@1+0", warning: "negative duration"},
	{about: "CTM with a comment and a header", name: "a.ctm", text: "# made today\nFILE CHANNEL START DURATION WORD\nf 1 1 1 a\n", want: "f/1: a@1+1"},
	{about: "CTM with ends for durations", name: "a.ctm", text: "f 1 10 11 a\nf 1 11 12 b\nf 1 12 13 c\n", want: "f/1: a@10+11 b@11+12 c@12+13", warning: "most words last over 5 seconds"},
	{about: "a CTM that was appended to itself", name: "a.ctm", text: "f 1 1 1 a\nf 1 99 1 b\nf 1 1 1 a\nf 1 99 1 b\n", want: "f/1: a@1+1 a@1+1 b@99+1 b@99+1", warning: "both count (2 times)"},
	{about: "an empty file", name: "a.ctm", text: "\n"},

	{about: "confidences on some lines", name: "a.ctm", text: "f 1 1 1 a 0.5\nf 1 2 1 b\n", want: "f/1: a@1+1=0.5 b@2+1", warning: "no confidence on 1 of 2 words"},
	{about: "confidences all 0", name: "a.ctm", text: "f 1 1 1 a 0\nf 1 2 1 b 0.00\n", want: "f/1: a@1+1 b@2+1", warning: "all confidences are 0"},
	{about: "confidences all -1", name: "a.ctm", text: "f 1 1 1 a -1\nf 1 2 1 b -1.0\n", want: "f/1: a@1+1 b@2+1", warning: "-1 is read as none (2 words)"},
	{about: "confidences of -1 among probabilities", name: "a.ctm", text: "f 1 1 1 a -1\nf 1 2 1 b -1\nf 1 3 1 c 0.9\n", want: "f/1: a@1+1 b@2+1 c@3+1=0.9", warning: "-1 is read as none"},
	{about: "confidences in percent", name: "a.ctm", text: "f 1 1 1 a 87.5\nf 1 2 1 b 1\nf 1 3 1 c 100\n", want: "f/1: a@1+1=0.875 b@2+1=0.01 c@3+1=1", warning: "percent"},
	{about: "confidences with a percent sign", name: "a.ctm", text: "f 1 1 1 a 1%\n", want: "f/1: a@1+1=0.01"},
	{about: "confidences as log probabilities", name: "a.ctm", text: "f 1 1 1 a -0.693147\nf 1 2 1 b 0\nf 1 3 1 c -inf\n", want: "f/1: a@1+1=0.5 b@2+1=1 c@3+1=0", warning: "logarithms"},
	{about: "confidences just outside 0 to 1", name: "a.ctm", text: "f 1 1 1 a 1.0003\nf 1 2 1 b -0.01\nf 1 3 1 c .5\n", want: "f/1: a@1+1=1 b@2+1=0 c@3+1=0.5", warning: "2 confidences outside 0 to 1: clamped"},
	{about: "confidences of both signs", name: "a.ctm", text: "f 1 1 1 a -40\nf 1 2 1 b 0\nf 1 3 1 c 40\n", want: "f/1: a@1+1=0 b@2+1=0.5 c@3+1=1", warning: "log odds"},
	{about: "confidences on no scale", name: "a.ctm", text: "f 1 1 1 a 400\nf 1 2 1 b 900\n", want: "f/1: a@1+1 b@2+1", warning: "no known scale"},

	{about: "STM with labels, empty and ignored segments", name: "a.stm",
		text: ";; LABEL \"O\" \"\" \"\"\nf A ann 0 1.5 <O,F> (uh) th- the\nf B bob 1 2\nf A ann 2 3 <O> ignore_time_segment_in_scoring\nf A bob 3 4 end\n",
		want: "f/A: [ann 0-1.5 O,F] (uh) th- the [ann 2-3 Oignored] [bob 3-4] end | f/B: [bob 1-2]"},
	{about: "STM with numbers for speakers", name: "ref", text: "f 1 1 0.0 1.5 one two\nf 1 2 2.0 3.5 three\n", want: "f/1: [1 0-1.5] one two [2 2-3.5] three"},
	{about: "STM with a header and a line twice", name: "a.stm", text: "file channel speaker begin end text\nf A s 1 2 a\nf A s 1 2 a\n", want: "f/A: [s 1-2] a [s 1-2] a", warning: "twice"},
	{about: "shuffled STM", name: "a.stm", text: "f A s 5 6 c\nf A s 1 2 a b\n", want: "f/A: [s 1-2] a b [s 5-6] c", warning: "out of order"},
	{about: "STM whose first word looks like a label", name: "a.stm", text: "f A s 1 2 <unk> a\n", want: "f/A: [s 1-2 unk] a", warning: "is a label"},

	{about: "TRN with an empty utterance", name: "a.trn", text: ";; note\na (b) c (u_1)\n(u_2)\nd(u_3)\n", want: "u_1: a (b) c | u_2: | u_3: d"},
	{about: "TRN with Sphinx's scores", name: "a.hyp", text: "a b (u1 -2041)\n", want: "u1: a b"},
	{about: "nested and attached braces", name: "a.trn", text: "{a/b-} { c /@ } { d / { e / f g} h } { i / } (u)\n",
		want: "u: ‹{› a ‹/› b- ‹}› ‹{› c ‹/› ‹@› ‹}› ‹{› d ‹/› ‹{› e ‹/› f g ‹}› h ‹}› ‹{› i ‹/› ‹@› ‹}›"},
	{about: "Buckwalter and tags in TRN", name: "a.trn", text: "{lY ra}iys *lk $y} {laugh} a@b (x km/h (u)\n", want: "u: {lY ra}iys *lk $y} {laugh} a@b (x km/h"},
	{about: "Buckwalter inside an alternation", name: "a.stm", text: "f A s 0 1 { $y} / {bn } {sm\n", want: "f/A: [s 0-1] ‹{› $y} ‹/› {bn ‹}› {sm"},
	{about: "braces attached on one side", name: "a.trn", text: "{ a / b} {c / d } (u)\n", want: "u: ‹{› a ‹/› b ‹}› ‹{› c ‹/› d ‹}›"},
	{about: "Buckwalter in CTM", name: "a.ctm", text: "f 1 1 1 {lY\nf 1 2 1 *\nf 1 3 1 }\n", want: "f/1: {lY@1+1 *@2+1 }@3+1"},

	{about: "Kaldi text has no markup", name: "data/text", text: "a { b / @ } c;d\nempty\n", want: "a: { b / @ } c;d | empty:"},
	{about: "Kaldi text told by its ids", name: "hyp.txt", text: "utt1 one 2 3 4\nutt2 five 6 7 8\n", want: "utt1: one 2 3 4 | utt2: five 6 7 8"},
	{about: "Kaldi text with tabs", name: "hyp.tsv", text: "utt1\ta b\nutt2\tc\n", want: "utt1: a b | utt2: c"},
	{about: "plain text", name: "call.txt", text: "2020 was good.\n\nIt was (laughs)\n", want: "call: 2020 was good. It was (laughs)"},
	{about: "a typed interview", name: "call.txt", text: "Speaker 1:\tHi there.\n\nAnn Lee: Note: yes\nand no\n", want: "call: [Speaker 1 0-0] Hi there. [Ann Lee 0-0] Note: yes and no", warning: "as the speaker"},
	{about: "plain text with a colon", name: "call.txt", text: "Listen: it works.\nIt does.\n", want: "call: Listen: it works. It does."},
	{about: "plain text that begins with a tag", name: "call.wav.txt", text: "[music] {laugh} hello, text\n", want: "call: [music] {laugh} hello, text"},
}

func TestSCTKAndKaldiForms(t *testing.T) { checkForms(t, sctkForms) }

func TestShuffledLinesGiveTheCleanResult(t *testing.T) {
	var lines []string
	for i := range 200 {
		lines = append(lines, fmt.Sprintf("u%d 1 %d.%d 0.1 w%d\n", i/10, i%10/2, i%2*5, i))
	}
	clean := map[string]string{}
	for _, r := range parse(t, "a.ctm", strings.Join(lines, "")).Recordings {
		clean[r.ID] = fmt.Sprint(r.Words)
	}
	rand.New(rand.NewPCG(1, 2)).Shuffle(len(lines), func(i, j int) { lines[i], lines[j] = lines[j], lines[i] })
	got := parse(t, "a.ctm", strings.Join(lines, ""))
	for _, r := range got.Recordings {
		if fmt.Sprint(r.Words) != clean[r.ID] {
			t.Errorf("%s is %v", r.ID, r.Words)
		}
	}
	checkWarning(t, got.Warnings, "shuffled: sorted by start time (20 times)")
}

func TestDecimalsAreExact(t *testing.T) {
	for text, want := range map[string]int64{
		"0": 0, "7": 7e9, "1.": 1e9, ".123456789": 123456789, "3599.99": 3599_990_000_000, "-0.5": -5e8, "+2": 2e9, "1E-3": 1e6,
		"0.30000000000000004": 3e8, "2.9999999999999996": 3e9, "1700000000.123456789": 1700000000_123456789, "-200000.1": -200000_100_000_000,
	} {
		if got, ok := parseDecimal(text); !ok || got != want {
			t.Errorf("%s is %d, %v; want %d", text, got, ok, want)
		}
	}
	for _, text := range []string{"", ".", "-", "1.2.3", "1,000.5", "NaN", "inf", "0x10", "1_0", "1s", "e"} {
		if got, ok := parseDecimal(text); ok {
			t.Errorf("%q is read as %d", text, got)
		}
	}
}

func TestTheFastPathReadsAsThePlainOne(t *testing.T) {
	number := rapid.SampledFrom(strings.Fields("0 1 0.5 .25 7. 12.345 0.1234567 0.9999995 123456789.123456789 1.0000000001 -1 1e2 1,5 NA . 1.2.3 99999999999 3000"))
	word := rapid.SampledFrom([]string{"a", "@", "@b", "<unk>", "a;b", "é", "あ", "a\u00a00.5", "a\u20030.5", "a\u3000", "a\t1"})
	testenv.Property(t, func(t *rapid.T) {
		text := "f A 0 0 first 0.5\n"
		for range rapid.IntRange(1, 3).Draw(t, "lines") {
			text += fmt.Sprintf("f A %s %s %s", number.Draw(t, "start"), number.Draw(t, "duration"), word.Draw(t, "word"))
			if rapid.Bool().Draw(t, "has confidence") {
				text += " " + number.Draw(t, "confidence")
			}
			text += "\n"
		}
		fast, errFast := Parse("a", strings.NewReader(text), ReadOptions{Format: "ctm"})
		plain, errPlain := Parse("a", strings.NewReader(strings.ReplaceAll(text, " ", "  ")), ReadOptions{Format: "ctm"})
		if diff := cmp.Diff(plain, fast); diff != "" || fmt.Sprint(errFast) != fmt.Sprint(errPlain) {
			t.Fatal(diff, errFast, errPlain)
		}
	})
}

package nistrover

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// ctm writes "r1:a,b r2:c" with a word a second; "{", "/" and "}" are marks.
func ctm(text string) string {
	var out strings.Builder
	marks := map[string]string{"{": "<ALT_BEGIN>", "/": "<ALT>", "}": "<ALT_END>"}
	for recording := range strings.FieldsSeq(text) {
		id, words, _ := strings.Cut(recording, ":")
		at, opened := 0, 0
		for word := range strings.SplitSeq(words, ",") {
			if marks[word] == "" {
				fmt.Fprintf(&out, "%s 1 %d.0 1.0 %s 0.5\n", id, at, word)
				at++
				continue
			}
			fmt.Fprintf(&out, "%s 1 * * %s\n", id, marks[word])
			if word == "{" {
				opened = at
			} else if word == "/" {
				at = opened
			}
		}
	}
	return out.String()
}

// spoken is the inverse of ctm.
func spoken(output string) string {
	text, last := "", ""
	for line := range strings.Lines(output) {
		if f := strings.Fields(line); f[0] == last {
			text += "," + f[4]
		} else {
			text, last = text+" "+f[0]+":"+f[4], f[0]
		}
	}
	return strings.TrimSpace(text)
}

func TestInputThatNISTRoverFailsOn(t *testing.T) {
	var branches, nBest []string
	for i := range 200 {
		branches, nBest = append(branches, fmt.Sprint("w", i)), append(nBest, fmt.Sprintf("r:a,w%d,b", min(i, 150)))
	}
	for _, test := range []struct {
		name          string
		hyps          []string
		want, warning string
	}{
		{"the first lacks an utterance", []string{"r1:a r3:c", "r1:a r2:b r3:c", "r1:a r2:b r3:c"}, "r1:a r2:b r3:c", "lacks 1 of 3"},
		{"most lack an utterance", []string{"r1:a r2:b", "r1:a", "r1:a"}, "r1:a", "lacks 1 of 2"},
		{"an empty file", []string{"", "r:a", "r:a"}, "r:a", "is empty"},
		{"the first file's order holds", []string{"z:a m:b", "m:b z:a"}, "z:a m:b", ""},
		{"a gap in unsorted files", []string{"z:a b:c", "z:a m:b b:c"}, "z:a m:b b:c", "lacks 1 of 3"},
		{"gaps in sorted files", []string{"a:x b:x d:x", "a:x c:x d:x"}, "a:x b:x c:x d:x", "lacks 1 of 4"},
		{"200 hypotheses", nBest, "r:a,w150,b", ""},
		{"200 branches", []string{"r:a,{," + strings.Join(branches, ",/,") + ",},b", "r:a,w170,b"}, "r:a,w170,b", "(1 in all)"},
		{"branches of other lengths", []string{"r:{,its,/,it,is,},so", "r:it,is,so"}, "r:it,is,so", "(1 in all)"},
		{"an empty branch", []string{"r:a,{,uh,/,@,},b", "r:a,b"}, "r:a,b", "(1 in all)"},
		{"nested branches", []string{"r:{,a,/,{,b,/,c,},}", "r:c"}, "r:c", "(2 in all)"},
		{"two forms of an accent", []string{"r:x", "r:\u00e9", "r:e\u0301"}, "r:\u00e9", ""},
	} {
		var texts []string
		for _, hyp := range test.hyps {
			texts = append(texts, ctm(hyp))
		}
		hyps := read(t, save(t, texts...))
		for _, flags := range []string{"-m meth1", "-m avgconf -s -T"} {
			output, warnings := combine(t, hyps, flags)
			if got := spoken(output); got != test.want {
				t.Errorf("%s, %s: got %s, want %s", test.name, flags, got, test.want)
			}
			if all := strings.Join(warnings, "\n"); !strings.Contains(all, test.warning) || test.warning == "" && all != "" {
				t.Errorf("%s, %s: warnings %q, want %q", test.name, flags, all, test.warning)
			}
		}
	}
}

func TestHoursWithoutAPauseAlignWhole(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	truth := make([]string, 30_000)
	for i := range truth {
		truth[i] = fmt.Sprint("w", r.IntN(1000))
	}
	var texts []string
	for system := range 3 {
		words := slices.Clone(truth)
		for i := 3 * system; i < len(words); i += 10 {
			words[i] = "wrong"
		}
		texts = append(texts, ctm("r:"+strings.Join(words, ",")))
	}
	output, _ := combine(t, read(t, save(t, texts...)), "-m meth1")
	var got []string
	for line := range strings.Lines(output) {
		got = append(got, strings.Fields(line)[4])
	}
	if !slices.Equal(got, truth) {
		t.Errorf("got %d words that are not the %d on which two of three agree", len(got), len(truth))
	}
}

func FuzzParseFlags(f *testing.F) {
	f.Add("-h a ctm -h b -o - -m maxconf -a 0.5 -c .7 -s -T -f 0 -l 80")
	f.Add("-h -h -a -1 -c NaN")
	f.Fuzz(func(t *testing.T, line string) {
		flags, err := ParseFlags(strings.Split(line, " "))
		if err != nil {
			return
		}
		if len(flags.Hyps) < 2 || flags.Out == "" || !slices.Contains(methods, flags.Method) ||
			min(flags.Alpha, flags.NullConf) < 0 || max(flags.Alpha, flags.NullConf) > 1e6 {
			t.Errorf("accepted %+v", flags)
		}
	})
}

package normalize

import (
	"bytes"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rovertune/rovertune/internal/testkit/sctktest"
	"github.com/rovertune/rovertune/internal/testkit/testenv"
	"github.com/rovertune/rovertune/transcript"
	"github.com/rovertune/rovertune/wer"
)

const sampleGLM = `;; a sample
* name "sample"
* format = 'NIST1'
* case_sensitive = 'F'
colour => color ;; also inside words
MR. => MISTER / [ ] __ [ ]
[ALL RIGHT] => [ALRIGHT] / [ ] __ [ ]
UH => / [ ] __ [ ]
GONNA => GOING TO / [ ] __ [ ]
T. => TEE / __ [ SHIRT]
;; INPUT_DEPENDENT_APPLICATION = "ctm"
[IT'S] => [{IT IS / IT HAS}] / [ ] __ [ ]
;; INPUT_DEPENDENT_APPLICATION = "ref"
[WELL] => [{WELL / @}] / [ ] __ [ ]
`

func TestGLMRulesDependOnContextAndInput(t *testing.T) {
	n := normalizer(t, "glm="+save(t, sampleGLM))
	const text = "MR. Lee discoloured all right uh (gonna) t. shirt it's well"
	for _, c := range []struct {
		timed, isReference bool
		want               string
	}{
		{false, false, "MISTER Lee discolored alright (going) (to) tee shirt it's well"},
		{false, true, "MISTER Lee discolored alright (going) (to) tee shirt it's { well / @ }"},
		{true, false, "MISTER Lee discolored all right (going) (to) t. shirt { it is / it has } well"},
	} {
		r := recording(text)
		r.Timed = c.timed
		applyAs(n, r, c.isReference)
		if got := textOf(r.Words); got != c.want {
			t.Errorf("timed %v, reference %v: got %q, want %q", c.timed, c.isReference, got, c.want)
		}
	}
}

func TestGLMSeesWordsWithoutTheirPunctuation(t *testing.T) {
	n := normalizer(t, "basic,glm="+save(t, sampleGLM))
	n.KeepWritten()
	const text = "All right, Gonna."
	r := recording(text)
	n.Apply(r)
	if got, want := textOf(r.Words), "alright going to"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	n.Restore(r)
	if textOf(r.Words) != text {
		t.Errorf("restored %q", textOf(r.Words))
	}
}

func TestBadGLMIsRefusedWithItsLine(t *testing.T) {
	for rules, want := range map[string]string{
		";;\nA B":              ":2: expected a rule",
		"=> B":                 ":1: the rule has nothing",
		"A => [{B / C]":        `:1: the rule's "{" is not closed`,
		"A => B }":             `:1: the rule has "}"`,
		"* format = 'NIST2'\n": ":1: format",
	} {
		if _, err := New(Config{GLM: save(t, rules)}, ""); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", rules, err, want)
		}
	}
}

func TestUnclosedBracketIsMendedWithAWarning(t *testing.T) {
	n := normalizer(t, "glm="+save(t, "[A] => [{B / C}"))
	if got := applied(n, "a"); got != "{ b / c }" || len(n.Warnings()) != 1 {
		t.Errorf("got %q and warnings %q", got, n.Warnings())
	}
}

func TestGLMRulesMatchInEitherUnicodeForm(t *testing.T) {
	n := normalizer(t, "glm="+save(t, "[CAFE\u0301] => [A]\n[THé] => [B]\n"))
	if got := applied(n, "cafÉ the\u0301"); got != "A b" {
		t.Errorf("got %q", got)
	}
}

func FuzzGLM(f *testing.F) {
	f.Add(sampleGLM)
	f.Add("* copy_no_hit = 'F'\n[ ] => [ ]\n[A ] => [B]\n")
	fuzzRules(f, (*Normalizer).readGLM)
}

func TestGLMCountsEqualThoseOfCsrfiltThenSclite(t *testing.T) {
	glm := testenv.Shared(t, "data/nist/en20030506.glm")
	nist := func(name string) string { return testenv.Shared(t, "data/nist/"+name) }
	for _, c := range []struct {
		name, ref, refFormat, hyp, hypFormat string
		hub                                  bool // hubscr.pl's flags: -dh, and -F -D
	}{
		{"lvc", nist("lvc_ref.stm"), "stm", nist("lvc_hyp.ctm"), "ctm", false},
		{"lvc with confidences", nist("lvc_refe.stm"), "stm", nist("lvc_hypc.ctm"), "ctm", false},
		{"lvc as hubscr", nist("lvc_ref.stm"), "stm", nist("lvc_hyp.ctm"), "ctm", true},
		{"csrnab", nist("csrnab.ref"), "trn", nist("csrnab.hyp"), "trn", false},
		{"csrnab as hubscr", nist("csrnab.ref"), "trn", nist("csrnab.hyp"), "trn", true},
		{"earnings", firstCall(t, "ref.stm.gz", "stm"), "stm", firstCall(t, "rev-kaldi.ctm.gz", "ctm"), "ctm", false},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			var filterFlags, scoreFlags []string
			if c.hub {
				filterFlags, scoreFlags = []string{"-dh"}, []string{"-F", "-D"}
			}
			want := sctktest.Score(t,
				csrfilt(t, c.ref, c.refFormat, append(filterFlags, "-i", c.refFormat, "-t", "ref", glm)),
				csrfilt(t, c.hyp, c.hypFormat, append(filterFlags, "-i", c.hypFormat, "-t", "hyp", glm)), scoreFlags...)

			n, err := New(Config{GLM: glm, Hyphens: &c.hub}, "")
			if err != nil {
				t.Fatal(err)
			}
			files, err := transcript.ReadAll([]transcript.Source{{Path: c.ref}, {Path: c.hyp}})
			if err != nil {
				t.Fatal(err)
			}
			n.ApplyAll(files[0], true)
			n.ApplyAll(files[1], false)
			result, err := wer.Score(files[0], files[1], wer.Options{Fragments: c.hub, Optional: c.hub})
			if err != nil {
				t.Fatal(err)
			}
			if result.Counts != want {
				t.Errorf("got %+v, want %+v", result.Counts, want)
			}
			t.Logf("%+v", want)
		})
	}
}

// firstCall writes the first 10 minutes of a call of Earnings-21 to a file: SCTK is slow on more.
func firstCall(t *testing.T, name, format string) string {
	all, err := transcript.Read(testenv.Shared(t, "data/earnings21/dev/"+name), transcript.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	const length = 10 * time.Minute
	all.Recordings = all.Recordings[:1]
	r := &all.Recordings[0]
	if r.Timed {
		r.Words = slices.DeleteFunc(r.Words, func(w transcript.Word) bool { return w.Start > length })
	} else {
		r.Segments = slices.DeleteFunc(r.Segments, func(s transcript.Segment) bool { return s.Start > length })
	}
	var text bytes.Buffer
	if err := transcript.Write(&text, all, format); err != nil {
		t.Fatal(err)
	}
	return save(t, text.String())
}

func csrfilt(t *testing.T, path, format string, args []string) sctktest.File {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return sctktest.Save(t, format, sctktest.Run(t, "csrfilt.sh", string(text), args...))
}

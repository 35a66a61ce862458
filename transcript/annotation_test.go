package transcript

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"
)

// shortTextGrid takes tiers as "name|start end text|start end text".
func shortTextGrid(length float64, tiers ...string) string {
	text := fmt.Sprintf("File type = \"ooTextFile\"\nObject class = \"TextGrid\"\n\n0\n%g\n<exists>\n%d\n", length, len(tiers))
	for _, tier := range tiers {
		parts := strings.Split(tier, "|")
		text += fmt.Sprintf("\"IntervalTier\"\n\"%s\"\n0\n%g\n%d\n", parts[0], length, len(parts)-1)
		for _, interval := range parts[1:] {
			f := strings.SplitN(interval, " ", 3)
			text += fmt.Sprintf("%s\n%s\n\"%s\"\n", f[0], f[1], f[2])
		}
	}
	return text
}

var annotationForms = []form{
	{about: "an aligner's tiers", name: "c.TextGrid", want: "c: a@1+1 b@2+1",
		text: shortTextGrid(3, "phones|1 2 AH0|2 3 B", "sentence|0 3 a b", "words|0 1 sil|1 2 a|2 3 b")},
	{about: "speakers' words overlap", name: "c.TextGrid", want: "c: [Ann 0-2] a@0+1 b@1+1 [Bo 0.5-1.5] x@0.5+1 [Ann 5-6] c@5+1",
		text: shortTextGrid(9, "Ann - words|0 1 a|1 2 b|5 6 c", "Ann - phones|0 1 AH0", "Bo - words|0.5 1.5 x")},
	{about: "quotes, and a tier of notes", name: "c.TextGrid", want: `c: [Ann 0-2] say "a" !`, warning: `"comments" is left out`,
		text: shortTextGrid(2, `Ann|0 2 say ""a"" !`, "comments|0 2 too loud")},
	{about: "a tier that names the speakers", name: "c.TextGrid", want: "c: [Ann 0-2] a b [Bo 2-4] c d",
		text: shortTextGrid(4, "speaker|0 2 Ann|2 4 Bo", "text|0 2 a b|2 4 c d")},
	{about: "a tier of words that is not finished", name: "c.TextGrid", want: "c: [0-4] a b c", warning: `"words" is left out`,
		text: shortTextGrid(4, "words|0 1 a", "phrase|0 4 a b c")},
	{about: "points and comments", name: "c.TextGrid", want: "c: a@0+1",
		text: `"ooTextFile" "TextGrid" 0 1 <exists> 2 ! 5 "tiers"` + "\n" + `"TextTier" "bell" 0 1 1 0.5 "ding" "IntervalTier" "words" 0 1 1 0 1 "a"`},
	{about: "ELAN's dependent tiers", name: "c.eaf", want: "c: [Ann 1-2] a & b", warning: `"ft@Ann" is left out`,
		text: `<ANNOTATION_DOCUMENT><TIME_SLOT TIME_SLOT_ID="1" TIME_VALUE="1000"/><TIME_SLOT TIME_SLOT_ID="2" TIME_VALUE="2000"/>
<TIER TIER_ID="ref@Ann"><ALIGNABLE_ANNOTATION ANNOTATION_ID="r" TIME_SLOT_REF1="1" TIME_SLOT_REF2="2"><ANNOTATION_VALUE>story.001</ANNOTATION_VALUE></ALIGNABLE_ANNOTATION></TIER>
<TIER TIER_ID="tx@Ann" PARENT_REF="ref@Ann"><REF_ANNOTATION ANNOTATION_ID="t" ANNOTATION_REF="r"><ANNOTATION_VALUE>a &amp; b</ANNOTATION_VALUE></REF_ANNOTATION></TIER>
<TIER TIER_ID="ft@Ann" PARENT_REF="tx@Ann"><REF_ANNOTATION ANNOTATION_ID="f" ANNOTATION_REF="t"><ANNOTATION_VALUE>x y</ANNOTATION_VALUE></REF_ANNOTATION></TIER></ANNOTATION_DOCUMENT>`},
	{about: "TTML's frames and ticks", name: "c.xml", want: "c: [11.2-12] a <unk> [13-14] b c",
		text: `<tt:tt xmlns:tt="http://www.w3.org/ns/ttml" xmlns:p="p" p:frameRate="25" p:tickRate="1000"><tt:body><tt:div begin="10s">
<tt:p begin="00:00:01:05" end="50f">a &lt;unk&gt;</tt:p><tt:p begin="3000t" end="4000t">b
c</tt:p></tt:div></tt:body></tt:tt>`},
	{about: "TTML's timed words", name: "c.ttml", want: "c: a@10+1 bc.@11+2 d@20+1",
		text: `<tt><body><p begin="10s" end="13s"><span begin="0s" end="1s">a</span> <span begin="1s" end="2s">b</span><span begin="2s" end="3s">c</span>.</p>
<p begin="20s" end="21s"><span begin="20s" end="21s">d</span></p></body></tt>`},
}

func TestAnnotationForms(t *testing.T) { checkForms(t, annotationForms) }

func TestEveryCutOfAnAnnotationIsRefused(t *testing.T) {
	for _, name := range []string{"tiers.textgrid", "tiers.eaf", "cues.ttml"} {
		text := strings.TrimSpace(sampleText(t, name))
		for n := 1; n < len(text); n++ {
			if got, err := Parse(name, strings.NewReader(text[:n]), ReadOptions{}); err == nil {
				t.Errorf("%d bytes of %s are read as %s", n, name, show(got))
			}
		}
	}
}

func TestAFileASpeakerIsOneRecording(t *testing.T) {
	doctor := shortTextGrid(9, "Speaker|0 3 a b|5 6 c d")
	for _, c := range []struct {
		about, patient, others, want string
	}{
		{"one length", shortTextGrid(9.05, "Speaker|1 2 x y"), "v a\nw b\n", "v: [doctor 0-3] a b [patient 1-2] x y [doctor 5-6] c d"},
		{"two lengths", shortTextGrid(7, "Ann|1 2 x y"), "v_1 a\nv_2 b\n", "v_doctor: [0-3] a b [5-6] c d | v_patient: [Ann 1-2] x y"},
		{"known apart", shortTextGrid(9, "Ann|1 2 x y"), "v_doctor a\nv_patient b\n", "v_doctor: [0-3] a b [5-6] c d | v_patient: [Ann 1-2] x y"},
	} {
		folder := folderOf(t, "ref/v_doctor.TextGrid", doctor, "ref/v_patient.TextGrid", c.patient, "text", c.others)
		all, err := ReadAll([]Source{{Path: filepath.Join(folder, "ref")}, {Path: filepath.Join(folder, "text")}})
		if err != nil {
			t.Fatal(err)
		}
		if got := show(all[0]); got != c.want {
			t.Errorf("%s:\n got %s\nwant %s", c.about, got, c.want)
		}
	}
}

func TestCutsGoByTheIDsThatOtherFilesHave(t *testing.T) {
	for _, id := range []string{"call-0", "s1", "call"} {
		folder := folderOf(t, "cuts.jsonl", sampleText(t, "lhotse.jsonl"), "text", id+" a\n")
		all, err := ReadAll([]Source{{Path: filepath.Join(folder, "cuts.jsonl")}, {Path: filepath.Join(folder, "text")}})
		if err != nil {
			t.Fatal(err)
		}
		if got := all[0].Recordings[0].ID; got != id {
			t.Errorf("beside %s, the cut is %s", id, got)
		}
	}
}

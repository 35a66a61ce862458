package pairing

import (
	"strings"
	"testing"

	"github.com/rovertune/rovertune/transcript"
)

func TestIDsPairWithoutWhatTheyAllShare(t *testing.T) {
	withIDs := func(ids string) *transcript.Transcript {
		t := &transcript.Transcript{Path: "file"}
		for id := range strings.FieldsSeq(ids) {
			t.Recordings = append(t.Recordings, transcript.Recording{ID: id})
		}
		return t
	}
	for _, c := range []struct{ ref, hyp, want, cut string }{
		{"c1 c2", "c2_out c1_out", "c1_out c2_out", `"_out" in its ids`},
		{"c_1 c_2", "asr_c_1 asr_c_2", "asr_c_1 asr_c_2", `"asr_" in its ids`},
		{"ref-1.x ref-2.x", "hyp-1.y hyp-2.y", "hyp-1.y hyp-2.y", `"hyp-" and ".y" in its ids, and "ref-" and ".x" in those`},
		{"d1_a d1_b d2_a", "x_d1_a x_d1_b", "x_d1_a x_d1_b -", `"x_" in its ids`},
		{"c1 c2", "c2_out", "- c2_out", `"_out" in its ids`},
		{ref: "a11 a12", hyp: "a21 a22"},
		{ref: "a_1 a_2", hyp: "b_1"},
		{ref: "a_1 a_2 a_3 a_4", hyp: "b_4 b_5 b_6 b_7"},
	} {
		rows, warnings, err := Match(withIDs(c.ref), []*transcript.Transcript{withIDs(c.hyp)})
		var paired []string
		for _, row := range rows {
			if row.Hyps[0] == nil {
				paired = append(paired, "-")
			} else {
				paired = append(paired, row.Hyps[0].ID)
			}
		}
		if strings.Join(paired, " ") != c.want || (err != nil) != (c.want == "") || !strings.Contains(strings.Join(warnings, ""), c.cut) {
			t.Errorf("%+v: %q, %q, %v", c, paired, warnings, err)
		}
	}
}

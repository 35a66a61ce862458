package wer

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/rovertune/rovertune/internal/testkit/testenv"
	"github.com/rovertune/rovertune/transcript"
)

func read(t testing.TB, path string, reference bool) *transcript.Transcript {
	t.Helper()
	read, err := transcript.Read(testenv.Shared(t, "data/"+path), transcript.ReadOptions{Reference: reference})
	if err != nil {
		t.Fatal(err)
	}
	return read
}

func scoreText(t testing.TB, ref, hyp *transcript.Transcript, o Options) *Result {
	t.Helper()
	result, err := Score(ref, hyp, o)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestCountsEqualSclitesOnNISTsTestFiles(t *testing.T) {
	table, err := os.ReadFile(testenv.Shared(t, "data/nist/expected.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	rows := strings.Split(strings.TrimSpace(string(table)), "\n")[1:]
	if len(rows) == 0 {
		t.Fatal("the table has no rows")
	}
	for _, row := range rows {
		cells := strings.SplitN(row, "\t", 4)
		var want Counts
		if _, err := fmt.Sscan(cells[3], &want.Words, &want.Sub, &want.Del, &want.Ins); err != nil {
			t.Fatal(err)
		}
		flags := strings.Fields(cells[2])
		o := Options{Fragments: slices.Contains(flags, "-F"), Optional: slices.Contains(flags, "-D")}
		if slices.Contains(flags, "NOASCII") {
			o.Unit = "mixed"
		}
		if got := scoreText(t, read(t, "nist/"+cells[0], true), read(t, "nist/"+cells[1], false), o).Counts; got != want {
			t.Errorf("%s: got %+v", row, got)
		}
	}
}

func TestCountsEqualSclitesOnEarnings21(t *testing.T) {
	for split, systems := range map[string]map[string]Counts{
		"train": {
			"rev-kaldi":         {Words: 181744, Sub: 12006, Del: 10796, Ins: 4418},
			"speechmatics":      {Words: 181744, Sub: 13533, Del: 9597, Ins: 3618},
			"rev-espnet":        {Words: 181744, Sub: 14316, Del: 5372, Ins: 5645},
			"microsoft":         {Words: 181744, Sub: 15303, Del: 6570, Ins: 5412},
			"google":            {Words: 181744, Sub: 15349, Del: 8600, Ins: 4972},
			"amazon":            {Words: 181744, Sub: 17301, Del: 7798, Ins: 4549},
			"kaldi-librispeech": {Words: 181744, Sub: 66365, Del: 9440, Ins: 15547},
		},
		"dev": {
			"rev-kaldi":         {Words: 84277, Sub: 3698, Del: 1917, Ins: 1372},
			"speechmatics":      {Words: 84277, Sub: 4755, Del: 2748, Ins: 1102},
			"rev-espnet":        {Words: 84277, Sub: 5126, Del: 2093, Ins: 2051},
			"microsoft":         {Words: 84277, Sub: 5388, Del: 2175, Ins: 1885},
			"google":            {Words: 84277, Sub: 5415, Del: 2666, Ins: 1503},
			"amazon":            {Words: 84277, Sub: 5992, Del: 2583, Ins: 1549},
			"kaldi-librispeech": {Words: 84277, Sub: 26542, Del: 4439, Ins: 5702},
		},
	} {
		ref := read(t, "earnings21/"+split+"/ref.stm.gz", true)
		for system, want := range systems {
			if got := scoreText(t, ref, read(t, "earnings21/"+split+"/"+system+".ctm.gz", false), Options{}).Counts; got != want {
				t.Errorf("%s on %s: got %+v, want %+v", system, split, got, want)
			}
		}
	}
}

func TestAnUnknownUnitIsRefused(t *testing.T) {
	if _, err := Score(new(transcript.Transcript), new(transcript.Transcript), Options{Unit: "phone"}); err == nil || !strings.Contains(err.Error(), `"phone"`) {
		t.Errorf("got %v", err)
	}
}

// asOne joins all recordings into one that has neither times nor segments.
func asOne(t *transcript.Transcript) *transcript.Transcript {
	one := transcript.Recording{ID: "all"}
	for _, r := range t.Recordings {
		one.Words = append(one.Words, r.Words...)
	}
	return &transcript.Transcript{Recordings: []transcript.Recording{one}}
}

func BenchmarkScore(b *testing.B) {
	ref, hyp := read(b, "earnings21/dev/ref.stm.gz", true), read(b, "earnings21/dev/rev-kaldi.ctm.gz", false)
	for _, c := range []struct {
		name     string
		ref, hyp *transcript.Transcript
		options  Options
	}{
		{"segments", ref, hyp, Options{}},
		{"segments/flags", ref, hyp, Options{Fragments: true, Optional: true}},
		{"segments/char", ref, hyp, Options{Unit: "char"}},
		{"nine-hours-whole", asOne(ref), asOne(hyp), Options{}},
		{"nine-hours-whole/char", asOne(ref), asOne(hyp), Options{Unit: "char"}},
	} {
		b.Run(c.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				scoreText(b, c.ref, c.hyp, c.options)
			}
		})
	}
}

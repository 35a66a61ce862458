package dataset

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rovertune/rovertune/internal/config"
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/testkit/testenv"
	"github.com/rovertune/rovertune/internal/words/normalize"
	"github.com/rovertune/rovertune/transcript"
)

// split reads a reference and two systems, a and b, from TRN.
func split(t *testing.T, ref, a, b string, o Options) *Split {
	t.Helper()
	dir := testenv.Folder(t, map[string]string{"ref.trn": ref, "a.trn": a, "b.trn": b})
	files := Files{Ref: filepath.Join(dir, "ref.trn")}
	for _, name := range []string{"a", "b"} {
		files.Systems = append(files.Systems, config.System{Name: name, Hyp: filepath.Join(dir, name+".trn")})
	}
	parsed, err := files.Read(o.Normalizer)
	if err != nil {
		t.Fatal(err)
	}
	s, err := parsed.Pair("train", o)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func words(r *transcript.Recording) string {
	var texts []string
	for _, w := range r.Words {
		texts = append(texts, w.Text)
	}
	return strings.Join(texts, "|")
}

func TestVotesGetNormalizedUnitsAndScoresGetWholeWords(t *testing.T) {
	options := Options{Scoring: score.Options{Unit: "char"}}
	var err error
	options.Normalizer, err = NewNormalizer(normalize.Config{Preset: "basic"}, "", options.Scoring)
	if err != nil {
		t.Fatal(err)
	}
	s := split(t, "Ab. (u)\n", "AB! (u)\n", "{ cd / e } (u)\n", options)
	row := s.Data([]int{1, 0}).Recordings[0]
	got := []string{words(row.Ref), words(row.Hyps[0]), words(row.Hyps[1]), words(&s.Hyp(0).Recordings[0])}
	if diff := cmp.Diff([]string{"ab", "c|d", "a|b", "ab"}, got); diff != "" {
		t.Error(diff)
	}
	if warnings := s.Warnings(); len(warnings) != 1 || !strings.Contains(warnings[0], "only the first branch") {
		t.Errorf("warnings: %q", warnings)
	}
}

func TestSearchesOverTheSameSystemsShareTheirData(t *testing.T) {
	s := split(t, "x (u)\n", "x (u)\n", "y (u)\n", Options{})
	first := s.Data([]int{0, 1})
	if s.Data([]int{0, 1}) != first || s.Data([]int{1, 0}) == first {
		t.Error("data is shared by the wrong searches")
	}
}

func TestDivideKeepsEveryRecordingOnceWhateverTheFilesOrder(t *testing.T) {
	var lines []string
	for i := range 10 {
		lines = append(lines, fmt.Sprintf("x (u%d)\n", i))
	}
	ids := func() (parts [2][]string) {
		file := strings.Join(lines, "")
		train, test, err := split(t, file, file, file, Options{}).Divide(0.7, 1)
		if err != nil {
			t.Fatal(err)
		}
		for i, part := range []*Split{train, test} {
			for _, r := range part.Data([]int{0}).Recordings {
				parts[i] = append(parts[i], r.ID)
			}
		}
		return parts
	}
	want := ids()
	all := slices.Compact(slices.Sorted(slices.Values(slices.Concat(want[0], want[1]))))
	if len(want[0]) != 7 || len(want[1]) != 3 || len(all) != 10 {
		t.Errorf("the parts are %q", want)
	}
	slices.Reverse(lines)
	if diff := cmp.Diff(want, ids()); diff != "" {
		t.Error(diff)
	}
}

func TestArgumentsAreNamedByThemselvesOrByTheirPaths(t *testing.T) {
	args, err := ParseArguments([]string{"w=out/a.json", "b.ctm", "b.ctm"})
	if diff := cmp.Diff([]string{"w", "b.ctm", "b.ctm#3"}, args.Names()); err != nil || diff != "" {
		t.Error(err, diff)
	}
	if _, err := ParseArguments([]string{"w=a", "w=b"}); err == nil {
		t.Error("a name was taken twice")
	}
}

package lattice_test

import (
	"archive/tar"
	"bytes"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rovertune/rovertune/internal/testkit/latticetest"
	"github.com/rovertune/rovertune/internal/testkit/testenv"
	"github.com/rovertune/rovertune/lattice"
)

func parse(text string, o lattice.ReadOptions) ([]*lattice.Lattice, []string, error) {
	o.Stdin = strings.NewReader(text)
	return lattice.Read("-", o)
}

func one(t *testing.T, text string) *lattice.Lattice {
	t.Helper()
	lattices, _, err := parse(text, lattice.ReadOptions{})
	if err != nil || len(lattices) != 1 {
		t.Fatalf("%d lattices, %v", len(lattices), err)
	}
	checkShape(t, lattices[0])
	return lattices[0]
}

// listing shows every path: its words with their times, and its two scores.
func listing(l *lattice.Lattice) []string {
	var lines []string
	for _, path := range latticetest.Paths(l) {
		var line string
		var acoustic, lm float64
		for _, i := range path {
			a := l.Arcs[i]
			acoustic, lm = acoustic+a.Acoustic, lm+a.LM
			if a.Word != 0 && l.Timed {
				line += fmt.Sprintf("%s@%g-%g ", l.Words[a.Word], l.Times[a.From].Seconds(), l.Times[a.To].Seconds())
			} else if a.Word != 0 {
				line += l.Words[a.Word] + " "
			}
		}
		lines = append(lines, fmt.Sprintf("%sa=%.2f l=%.2f", line, acoustic, lm))
	}
	return lines
}

func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("got the error %v, want one with %q", err, part)
		}
	}
}

func tarred(files map[string]string) string {
	var data bytes.Buffer
	w := tar.NewWriter(&data)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		w.WriteHeader(&tar.Header{Name: name, Size: int64(len(files[name])), Mode: 0o644})
		w.Write([]byte(files[name]))
	}
	w.Close()
	return data.String()
}

const yes = "N=2 L=1\nI=0 t=0\nI=1 t=1\nJ=0 S=0 E=1 W=yes\n"

func ids(lattices []*lattice.Lattice) (list []string) {
	for _, l := range lattices {
		list = append(list, l.ID)
	}
	return list
}

func TestFoldersPatternsAndArchivesGiveTheSameLattices(t *testing.T) {
	files := map[string]string{
		"b.lat.gz": testenv.Gzipped(yes),
		"a.1.slf":  yes,
		"more.lat": "VERSION=1.0\nUTTERANCE=d\n" + yes + ".\nUTTERANCE=/audio/c.mfc\n" + yes + "VERSION=1.0\nUTTERANCE=e\nN=0 L=0\n",
		"f.lat":    "",
		"best_wer": "%WER 0.49 [ 11 / 2236 ]\n",
		"words":    "<eps> 0\nyes 1\n",
		"audio":    "RIFF\x00\x00\x00\x01\x00\x00\xff",
	}
	dir := testenv.Folder(t, files)
	packed := testenv.Folder(t, map[string]string{"all.tar": tarred(files), "all.tgz": testenv.Gzipped(tarred(files))})
	for _, path := range []string{dir, filepath.Join(dir, "*"), filepath.Join(packed, "all.tar"), filepath.Join(packed, "all.tgz")} {
		lattices, warnings, err := lattice.Read(path, lattice.ReadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff([]string{"a.1", "b", "c", "d", "e", "f"}, ids(lattices)); diff != "" {
			t.Errorf("%s: %s", path, diff)
		}
		want := []string{
			path + ": skipped files that hold no lattice: 3 (first: audio)",
			path + ": empty lattices, taken as hypotheses without words: 2 (first: f)",
		}
		if diff := cmp.Diff(want, warnings); diff != "" {
			t.Error(diff)
		}
	}
}

func TestFilesThatRepeatOneUtteranceNameAreNamedAfterThemselves(t *testing.T) {
	dir := testenv.Folder(t, map[string]string{"a.slf": "UTTERANCE=test\n" + yes, "b.slf": "UTTERANCE=test\n" + yes})
	lattices, warnings, err := lattice.Read(dir, lattice.ReadOptions{})
	if err != nil || !slices.Equal(ids(lattices), []string{"a", "b"}) || len(warnings) != 1 {
		t.Errorf("%v, %v, %v", ids(lattices), warnings, err)
	}
}

func TestBadFoldersAndArchivesAreRefused(t *testing.T) {
	archive := tarred(map[string]string{"a.lat": yes, "b.lat": yes})
	long := "UTTERANCE=u7\n" + strings.Repeat("# padding\n", 500) + yes
	for name, c := range map[string]struct {
		files map[string]string
		want  []string
	}{
		"twice":           {map[string]string{"a.lat": yes, "a.slf": yes}, []string{"a.slf: utterance a:", "a.lat"}},
		"garbage":         {map[string]string{"a.lat": yes, "b.lat": "<html> not found"}, []string{"b.lat: utterance b: not an SLF"}},
		"a CTM":           {map[string]string{"a.lat": "a 1 0.04 0.15 you 0.9\n"}, []string{"not an SLF"}},
		"Sphinx's own":    {map[string]string{"a.lat": "# getcwd: /\nFrames 200\n#\nNodes 150 (NODEID)\n"}, []string{"-outlatfmt htk"}},
		"nothing":         {map[string]string{"notes": "hello there"}, []string{"no lattices found"}},
		"cut gzip":        {map[string]string{"a.lat.gz": testenv.Gzipped(yes)[:40]}, []string{"a.lat.gz", "utterance a", "cut off"}},
		"cut long gzip":   {map[string]string{"a.lat.gz": strings.TrimSuffix(testenv.Gzipped(long), testenv.Gzipped(long)[len(testenv.Gzipped(long))-12:])}, []string{"a.lat.gz", "utterance", "cut off"}},
		"tar cut inside":  {map[string]string{"x.tar": archive[:1550]}, []string{"x.tar/b.lat", "utterance b", "cut off"}},
		"tar cut between": {map[string]string{"x.tar": archive[:1024]}, []string{"x.tar: after a.lat", "cut off"}},
	} {
		t.Run(name, func(t *testing.T) {
			_, _, err := lattice.Read(testenv.Folder(t, c.files), lattice.ReadOptions{})
			wantError(t, err, c.want...)
		})
	}
	_, _, err := parse(yes, lattice.ReadOptions{Format: "fst"})
	wantError(t, err, `unknown lattice format "fst"`)
}

func TestNBestListsBecomeLattices(t *testing.T) {
	for name, c := range map[string]struct {
		text string
		want []string
	}{
		"table":     {"u -1.5 a b\nu -2 c\nu -3\n", []string{"a b a=-1.50 l=0.00", "c a=-2.00 l=0.00", "a=-3.00 l=0.00"}},
		"SRILM":     {"-10 -1 2 a b\n-20 -2 0\n", []string{"a b a=-23.03 l=-2.30", "a=-46.05 l=-4.61"}},
		"SRILM 1.0": {"NBestList1.0\n(-100) a b\n(-200) c\n", []string{"a b a=-10.24 l=0.00", "c a=-20.48 l=0.00"}},
		"SRILM 2.0": {
			"NBestList2.0\n(-100) hi ( st: 0.1 et: 0.3 g: -10 a: -50 ) h ( st: 0.1 et: 0.2 g: 0 a: -5 ) you ( st: 0.31 et: 0.5 g: -10 a: -30 )\n",
			[]string{"hi@0.1-0.3 you@0.31-0.5 a=-8.19 l=-2.05"},
		},
		"MLF": {
			"#!MLF!#\n\"*/u.rec\"\n0 2000000 a -5\n2000000 5000000 b -6\n///\n0 4000000 c -12\n.\n",
			[]string{"a@0-0.2 b@0.2-0.5 a=-11.00 l=0.00", "c@0-0.4 a=-12.00 l=0.00"},
		},
	} {
		if diff := cmp.Diff(c.want, listing(one(t, c.text))); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
	for text, want := range map[string]string{
		"u -1 a\nv high b\n":               `:2: utterance v: "high" is not a score`,
		"#!MLF!#\n\"*/u.rec\"\n0 9 a\n":    "utterance u: the file is cut off",
		"NBestList2.0\n(-1) a ( st: 0 )\n": "each word is followed by",
	} {
		_, _, err := parse(text, lattice.ReadOptions{})
		wantError(t, err, want)
	}
}

package demo

import (
	"bytes"
	"compress/gzip"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rovertune/rovertune/lattice"
)

var (
	splits  = []string{"train", "test"}
	systems = []string{"noise", "pitch", "warp"}
)

// lines returns the lines of an embedded file, unzipped.
func lines(t *testing.T, name string) []string {
	t.Helper()
	content, err := files.ReadFile(root + "/" + name)
	if err != nil {
		t.Fatal(err)
	}
	if strings.HasSuffix(name, ".gz") {
		r, err := gzip.NewReader(bytes.NewReader(content))
		if err != nil {
			t.Fatal(err)
		}
		content, err = io.ReadAll(r)
		if err != nil {
			t.Fatal(err)
		}
	}
	return strings.Split(strings.TrimSpace(string(content)), "\n")
}

// references returns a split's utterance ids and their sentences.
func references(t *testing.T, split string) (ids, sentences []string) {
	t.Helper()
	for _, line := range lines(t, split+"/ref.stm") {
		fields := strings.Fields(line)
		ids = append(ids, fields[0])
		sentences = append(sentences, strings.Join(fields[5:], " "))
	}
	return ids, sentences
}

// contents returns every file under dir, by its path from there.
func contents(t *testing.T, fsys fs.FS, dir string) map[string]string {
	t.Helper()
	all := map[string]string{}
	err := fs.WalkDir(fsys, dir, func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := fs.ReadFile(fsys, name)
		all[strings.TrimPrefix(name, dir+"/")] = string(content)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return all
}

func TestDataTakesAtMostTwoMegabytes(t *testing.T) {
	size := 0
	for _, content := range contents(t, files, root) {
		size += len(content)
	}
	if size > 2_000_000 {
		t.Errorf("the data takes %d bytes", size)
	}
}

func TestCorpusHoldsNoSpokenSentence(t *testing.T) {
	corpus := strings.Join(lines(t, "corpus.txt"), " ")
	for _, split := range splits {
		_, sentences := references(t, split)
		for _, sentence := range sentences {
			if strings.Contains(corpus, sentence) {
				t.Errorf("corpus.txt holds %q of %s", sentence, split)
			}
		}
	}
}

func TestSplitsShareNoSentence(t *testing.T) {
	_, train := references(t, "train")
	_, test := references(t, "test")
	for _, sentence := range test {
		if slices.Contains(train, sentence) {
			t.Errorf("both splits hold %q", sentence)
		}
	}
}

func TestEverySystemHasEveryUtterance(t *testing.T) {
	for _, split := range splits {
		want, _ := references(t, split)
		for _, system := range systems {
			name := split + "/" + system
			var inCTM, inLattices []string
			for _, line := range lines(t, name+".ctm") {
				inCTM = append(inCTM, strings.Fields(line)[0])
			}
			if diff := cmp.Diff(want, slices.Compact(inCTM)); diff != "" {
				t.Errorf("%s.ctm (-want +got):\n%s", name, diff)
			}
			lattices, warnings, err := lattice.Read(filepath.Join(root, name+".lat.gz"), lattice.ReadOptions{})
			if err != nil || len(warnings) > 0 {
				t.Fatalf("%s.lat.gz: error %v, warnings %q", name, err, warnings)
			}
			for _, l := range lattices {
				inLattices = append(inLattices, l.ID)
			}
			if diff := cmp.Diff(want, inLattices); diff != "" {
				t.Errorf("%s.lat.gz (-want +got):\n%s", name, diff)
			}
		}
	}
}

func TestLexiconAndTrigramCoverTheLattices(t *testing.T) {
	pronounced, modelled := map[string]bool{}, map[string]bool{}
	for _, line := range lines(t, "lexicon.txt.gz") {
		pronounced[strings.Fields(line)[0]] = true
	}
	for _, line := range lines(t, "lm.arpa.gz") {
		if fields := strings.Split(line, "\t"); len(fields) > 1 {
			modelled[fields[1]] = true
		}
	}
	for _, split := range splits {
		for _, system := range systems {
			for _, line := range lines(t, split+"/"+system+".lat.gz") {
				_, rest, isLink := strings.Cut(line, " W=")
				word, _, _ := strings.Cut(rest, " ")
				if isLink && word != "!NULL" && !(pronounced[word] && modelled[word]) {
					t.Fatalf("%s/%s: %q: in the lexicon %t, in the trigram %t", split, system, word, pronounced[word], modelled[word])
				}
			}
		}
	}
}

func TestUnpackReplacesItsOwnFilesAndKeepsOthers(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new", "demo")
	if err := unpack(dir); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"corpus.txt", "notes.txt"} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte("edited"), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if err := unpack(dir); err != nil {
		t.Fatal(err)
	}
	want := contents(t, files, root)
	want["notes.txt"] = "edited"
	if diff := cmp.Diff(want, contents(t, os.DirFS(dir), ".")); diff != "" {
		t.Errorf("unpacked files (-want +got):\n%q", diff)
	}
}

func TestUnpackNamesAFolderThatItCannotMake(t *testing.T) {
	file := filepath.Join(t.TempDir(), "taken")
	if err := os.WriteFile(file, nil, 0o666); err != nil {
		t.Fatal(err)
	}
	if err := unpack(file); err == nil || !strings.Contains(err.Error(), file) {
		t.Errorf("got %v, want an error that names %s", err, file)
	}
}

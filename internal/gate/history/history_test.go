package history

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rovertune/rovertune/internal/base/textio"
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/testkit/testenv"
)

const stored = `{"format":1,"release":"v1","date":"2026-01-05","passed":true,"rows":[` +
	`{"split":"dev","kind":"search","name":"rover","basis":"ab","words":200,"sub":3,"del":1,"ins":1,"wer":2.5}]}`

func release(name string, sub int) Release {
	return Release{name, "2026-01-05", new(true), []Row{{"dev", "search", "rover", "ab", score.Counts{Words: 200, Sub: sub, Del: 1, Ins: 1}}}}
}

func fileWith(t *testing.T, text string) string {
	return testenv.File(t, "history.jsonl", text)
}

func TestFirstReleaseMakesTheFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "history.jsonl")
	if got, err := Read(path); got != nil || err != nil {
		t.Fatalf("a missing file gives %v, %v", got, err)
	}
	if err := Add(path, release("v1", 3)); err != nil {
		t.Fatal(err)
	}
	if got, _ := os.ReadFile(path); string(got) != stored+"\n" {
		t.Errorf("got %s", got)
	}
}

func TestOnlyANamedReleaseReplacesAnother(t *testing.T) {
	path := fileWith(t, "\ufeff"+stored+"\r\n\r\n")
	for _, r := range []Release{release("v2", 4), release("", 5), release("", 6), release("v2", 7)} {
		if err := Add(path, r); err != nil {
			t.Fatal(err)
		}
	}
	got, err := Read(path)
	want := []Release{release("v1", 3), release("v2", 7), release("2026-01-05", 5), release("2026-01-05", 6)}
	if diff := cmp.Diff(want, got); diff != "" || err != nil {
		t.Error(diff, err)
	}
}

func TestBadLineIsNamedAndTheFileKept(t *testing.T) {
	for bad, want := range map[string]string{
		stored[:50]:               "not a line of a history",
		`{"text":"hello"}`:        `not a line of a history: it needs "format"`,
		"<<<<<<< HEAD":            "a merge conflict",
		`{"format":2,"rows":"x"}`: "this release has format 2",
		strings.Replace(stored, `"sub":3`, `"sub":-3`, 1): `release "v1" has a negative count`,
	} {
		text := stored + "\n" + bad + "\n"
		path := fileWith(t, text)
		if err := Add(path, release("v2", 4)); err == nil || !strings.Contains(err.Error(), "history.jsonl:2: "+want) {
			t.Errorf("%s: got %v, want %s", bad, err, want)
		}
		if got, _ := os.ReadFile(path); string(got) != text {
			t.Errorf("%s: the file was changed", bad)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(stored + "\n" + stored)
	read := func(text string) ([]line, error) {
		file, err := textio.New("history", strings.NewReader(text), textio.Options{})
		if err != nil {
			return nil, err
		}
		return parse(file)
	}
	f.Fuzz(func(t *testing.T, text string) {
		lines, _ := read(text)
		for _, l := range lines {
			written, _ := json.Marshal(l)
			if again, err := read(string(written)); err != nil || !cmp.Equal(again[0].Release, l.Release) {
				t.Fatalf("%s does not read back: %v", written, err)
			}
		}
	})
}

package main

import (
	"bytes"
	"encoding/json"
	"path/filepath"
	"testing"

	"github.com/rovertune/rovertune/internal/testkit/testenv"
)

type countsByName map[string][4]int

// scoreCounts runs score, and names each row by the last part of its name.
func scoreCounts(t *testing.T, args ...string) countsByName {
	t.Helper()
	var out, log bytes.Buffer
	if status := run(t.Context(), append([]string{"rovertune", "score", "--json"}, args...), nil, &out, &log); status != 0 {
		t.Fatalf("exit status %d:\n%s", status, &log)
	}
	var rows []struct {
		Name                 string
		Words, Sub, Del, Ins int
	}
	if err := json.Unmarshal(out.Bytes(), &rows); err != nil {
		t.Fatal(err)
	}
	counts := countsByName{}
	for _, r := range rows {
		counts[filepath.Base(r.Name)] = [4]int{r.Words, r.Sub, r.Del, r.Ins}
	}
	return counts
}

func TestSvarahsLongTableCountsAsItsSystemsDo(t *testing.T) {
	table, pool := testenv.Shared(t, "data/as-published/svarah/per_utterance.csv"), testenv.Shared(t, "data/pools/svarah")
	got := scoreCounts(t, "--ref", table, table)
	if len(got) != 10 {
		t.Fatal(got)
	}
	for name, counts := range got {
		if want := scoreCounts(t, "--ref", pool+"/ref.txt.gz", name+"="+filepath.Join(pool, name+".txt.gz"))[name]; counts != want {
			t.Errorf("%s: got %v, want %v", name, counts, want)
		}
	}
}

func TestPrimocksFoldersCountAsItsKaldiTextDoes(t *testing.T) {
	root, pool := testenv.Shared(t, "data/as-published/primock57"), testenv.Shared(t, "data/pools/primock")
	ref := root + "/data/cleaned_transcripts"
	for _, name := range []string{"deepgram-nova-3-medical", "elevenlabs-scribe_v2", "groq-whisper-large-v3"} {
		got := scoreCounts(t, "--ref", ref, root+"/results/transcripts/"+name)[name]
		want := scoreCounts(t, "--ref", ref, "--id-pattern", `^(day\d_consultation\d+)`, name+"="+filepath.Join(pool, name+".txt.gz"))[name]
		if got != want || got[0] == 0 {
			t.Errorf("%s: got %v, want %v", name, got, want)
		}
	}
}

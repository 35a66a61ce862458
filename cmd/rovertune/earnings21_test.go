package main

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"github.com/rovertune/rovertune/internal/testkit/testenv"
)

func TestPublishedEarnings21LosesFifteenPercentOfItsErrors(t *testing.T) {
	root, out := testenv.Shared(t, "data/earnings21/published"), filepath.Join(t.TempDir(), "run")
	config := filepath.Join(testenv.Root(t), "configs", "earnings21.toml")
	var log bytes.Buffer
	if status := run(t.Context(), []string{"rovertune", "train", config, "--set", "data.root=" + root, "--out", out}, nil, &log, &log); status != 0 {
		t.Fatalf("exit status %d:\n%s", status, &log)
	}
	type splits map[string]struct{ WER float64 }
	var summary struct {
		Winner   string
		Systems  map[string]splits
		Searches map[string]struct{ Splits splits }
	}
	text, err := os.ReadFile(filepath.Join(out, "summary.json"))
	if err != nil {
		t.Fatal(err)
	}
	if err := json.Unmarshal(text, &summary); err != nil || len(summary.Systems) != 6 {
		t.Fatalf("%d systems, error %v", len(summary.Systems), err)
	}
	combined := summary.Searches[summary.Winner].Splits["test"].WER
	for name, system := range summary.Systems {
		if alone := system["test"].WER; combined == 0 || combined > 0.85*alone {
			t.Errorf("the combination has a WER of %.2f, and %s has %.2f", combined, name, alone)
		}
	}
}

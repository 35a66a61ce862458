package jobs_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rovertune/rovertune/internal/testkit/testenv"
	"github.com/rovertune/rovertune/jobs"
)

const refining = `[[search]]
method    = "rover"
strategy  = "refine"
budget    = 120
order     = "all"
alpha     = { from = 0, to = 1, step = 0.01 }
null_conf = { from = 0, to = 1, step = 0.01 }
`

// onDemo returns the options for a new run of the searches on the demo's systems.
func onDemo(t *testing.T, searches string) jobs.Options {
	config := fmt.Sprintf("[data]\nroot = %q\nref = \"ref.stm\"\n", filepath.Join(testenv.Demo(t), "data", "train"))
	for _, name := range []string{"warp", "pitch", "noise"} {
		config += fmt.Sprintf("[[system]]\nname = %q\nhyp = \"%[1]s.ctm\"\n", name)
	}
	dir := t.TempDir()
	o := jobs.Options{Config: filepath.Join(dir, "config.toml"), Out: filepath.Join(dir, "run")}
	check(t, os.WriteFile(o.Config, []byte(config+searches), 0o666))
	return o
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestARefiningSearchThatLostAStageWritesNoResult(t *testing.T) {
	o := onDemo(t, refining)
	o.Progress = func(p jobs.Progress) {
		if p.Doing == "writing the results" {
			files, _ := filepath.Glob(filepath.Join(o.Out, "shards", "search0-stage3-*"))
			check(t, os.Remove(files[0]))
		}
	}
	if summary, err := jobs.Train(t.Context(), o); err == nil {
		t.Errorf("a whole result has %d of 120 points", summary.Searches["rover"].Points)
	} else if !strings.Contains(err.Error(), "run train again") {
		t.Error(err)
	}
}

func TestAStageThatEndsWhileItIsReadIsNotTakenForTheLast(t *testing.T) {
	o := onDemo(t, refining)
	check(t, jobs.Shard(t.Context(), o, 0, 1))
	files, _ := filepath.Glob(filepath.Join(o.Out, "shards", "*.counts"))
	// The stage's file comes and goes, so that some readers see it arrive.
	ctx, stop := context.WithCancel(t.Context())
	stopped := make(chan struct{})
	defer func() { stop(); <-stopped }()
	go func() {
		defer close(stopped)
		for ctx.Err() == nil {
			os.Rename(files[0], files[0]+".late")
			os.Rename(files[0]+".late", files[0])
		}
	}()
	for range 300 {
		if status, err := jobs.ReadStatus(ctx, o); err == nil && status.State != "stopped" {
			t.Fatalf("after one stage of eight the run is %s", status.State)
		}
	}
}

func TestAPartialResultHasThePointsOfAStageThatIsHalfDone(t *testing.T) {
	o := onDemo(t, refining)
	check(t, jobs.Shard(t.Context(), o, 0, 1))
	check(t, jobs.Shard(t.Context(), o, 1, 2))
	status, err := jobs.ReadStatus(t.Context(), o)
	check(t, err)
	summary, err := jobs.Merge(t.Context(), o, jobs.MergeOptions{Partial: true})
	check(t, err)
	if got, want := summary.Searches["rover"].Points, status.Searches[0].Done; got != want {
		t.Errorf("it has %d points, and %d are counted", got, want)
	}
}

func TestPreparedWorkOutlastsAnInterruption(t *testing.T) {
	o := onDemo(t, refining+"[[search]]\nmethod = \"crover\"\n[context]\ncorpus = \"../corpus.txt\"\n")
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	o.Progress = func(p jobs.Progress) {
		if p.Doing == "preparing crover" {
			stop()
		}
	}
	if jobs.Prepare(ctx, o) == nil {
		t.Fatal("it was not interrupted")
	}
	if kept, _ := os.ReadDir(filepath.Join(o.Out, "shards", "prepared")); len(kept) == 0 {
		t.Error("what it had prepared is gone")
	}
}

func TestAPathSetOnAStoredConfigStartsAtTheWorkingDirectory(t *testing.T) {
	o := onDemo(t, "[[search]]\nname = \"vote\"\nmethod = \"rover\"\n")
	check(t, jobs.Shard(t.Context(), o, 0, 1))
	t.Chdir(testenv.Demo(t))
	o.Config, o.Set = "", []string{"data.root=data/train", "search.name=vote", "cluster.queue=long"}
	_, err := jobs.Merge(t.Context(), o, jobs.MergeOptions{})
	check(t, err)
	_, err = jobs.Train(t.Context(), o)
	check(t, err)
	t.Chdir(t.TempDir())
	_, err = jobs.Train(t.Context(), jobs.Options{Out: o.Out})
	check(t, err)
}

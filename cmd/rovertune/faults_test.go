package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"syscall"
	"testing"
	"time"

	"github.com/rovertune/rovertune/internal/testkit/testenv"
)

// longSearch takes some seconds, so that it can be caught in mid-run.
const longSearch = `
[[search]]
method    = "rover"
order     = "all"
weights   = { warp = { from = 1, to = 3, step = 0.1 }, pitch = { from = 1, to = 3, step = 0.1 } }
alpha     = { from = 0, to = 1, step = 0.1 }
null_conf = { from = 0, to = 1, step = 0.1 }
`

func TestAnyNumberOfWorkersAndShardsWritesTheSameBytes(t *testing.T) {
	u := newUser(t, twoSearches)
	want := u.undisturbed()
	for _, jobs := range []string{"2", "7"} {
		u.run("train", "config.toml", "--out", jobs, "--jobs", jobs)
		u.sameBytes(want, jobs)
	}
	// Each stage is cut in another way.
	for n := 1; u.status("sharded").State != "counted"; n++ {
		if n > 8 {
			t.Fatal("eight rounds of shards did not count all stages")
		}
		for i := range n%3 + 1 {
			u.run("train", "config.toml", "--out", "sharded", "--shard", fmt.Sprintf("%d/%d", i, n%3+1))
		}
	}
	u.run("merge", "sharded")
	u.sameBytes(want, "sharded")
}

func TestFiftyKillsChangeNoByte(t *testing.T) {
	u := newUser(t, twoSearches)
	start := time.Now()
	want := u.undisturbed()
	whole := time.Since(start)
	random := rand.New(rand.NewPCG(1, 2))
	run, resumed := 0, 0
	for kills := 0; kills < 50; {
		args := []string{"train", "config.toml", "--out", strconv.Itoa(run), "--jobs", strconv.Itoa(1 + random.IntN(4))}
		n := random.IntN(4)
		if n > 1 {
			args = append(args, "--shard", fmt.Sprintf("%d/%d", random.IntN(n), n))
		}
		p := u.start(args...)
		timer := time.AfterFunc(time.Duration(random.Int64N(int64(whole))), func() { p.Process.Kill() })
		p.Wait()
		timer.Stop()
		switch {
		case !p.ProcessState.Exited():
			kills, resumed = kills+1, resumed+1
		case !p.ProcessState.Success():
			t.Fatalf("%q failed after %d kills:\n%s", args, resumed, &p.output)
		case n <= 1:
			u.sameBytes(want, strconv.Itoa(run))
			run, resumed = run+1, 0
		}
	}
	u.run("train", "config.toml", "--out", strconv.Itoa(run))
	u.sameBytes(want, strconv.Itoa(run))
}

func TestSignalsSaveAndStop(t *testing.T) {
	u := newUser(t, longSearch)
	want := u.undisturbed()
	for _, signal := range []syscall.Signal{syscall.SIGTERM, syscall.SIGINT} {
		run := signal.String()
		p := u.start("train", "config.toml", "--out", run, "--jobs", "1")
		u.waitFor("a checkpoint", func() bool {
			files, _ := filepath.Glob(u.path(run, "shards", "*.counts"))
			return len(files) > 0
		})
		u.check(p.Process.Signal(signal))
		u.sees(u.ends(p, exitFailed), "finished work is saved")
		u.sees(u.run("status", run), "stopped", "best so far", "missing points", "Resume with: rovertune train --out")
		u.sees(u.run("train", "--out", run), "more were done before")
		u.sameBytes(want, run)
	}
}

func TestOneShardMayRunTwiceAtOnce(t *testing.T) {
	u := newUser(t, twoSearches)
	want := u.undisturbed()
	var processes []*process
	for _, shard := range []string{"0/2", "0/2", "1/2", "0/2", "1/3"} {
		processes = append(processes, u.start("train", "config.toml", "--out", "run", "--shard", shard))
	}
	for _, p := range processes {
		u.ends(p, 0)
	}
	u.run("train", "--out", "run")
	u.sameBytes(want, "run")
}

func TestDamagedWorkingFilesAreDoneAgain(t *testing.T) {
	u := newUser(t, twoSearches)
	want := u.undisturbed()
	for name, damage := range map[string]func([]byte) []byte{
		"truncated": func(data []byte) []byte { return data[:len(data)/2] },
		"emptied":   func([]byte) []byte { return nil },
		"flipped":   func(data []byte) []byte { data[len(data)*3/4] ^= 4; return data },
	} {
		for _, shard := range []string{"0/2", "1/2"} {
			u.run("train", "config.toml", "--out", name, "--shard", shard)
		}
		counts, _ := filepath.Glob(u.path(name, "shards", "search0-stage0-0-*.counts"))
		prepared, _ := filepath.Glob(u.path(name, "shards", "prepared", "*"))
		for _, file := range append(prepared, counts[0]) {
			data, err := os.ReadFile(file)
			u.check(err)
			u.check(os.WriteFile(file, damage(data), 0o666))
		}
		u.sees(u.fails("merge", name), filepath.Base(counts[0])+" is damaged or cut off", "points are missing: 0-")
		u.sees(u.run("train", "--out", name, "--shard", "0/2"), "its points are counted again")
		u.run("train", "--out", name)
		u.sameBytes(want, name)
	}
}

func TestARunResumesAfterAFullDisk(t *testing.T) {
	mount := testenv.AsRoot(t, "mount")
	u := newUser(t, twoSearches)
	want := u.undisturbed()
	disk := u.path("disk")
	u.check(os.Mkdir(disk, 0o777))
	if out, err := u.command(mount, "-t", "tmpfs", "-o", "size=4k", "tmpfs", disk).CombinedOutput(); err != nil {
		t.Skipf("needs leave to mount a small disk: %s", out)
	}
	defer syscall.Unmount(disk, 0)
	// The disk grows, so that it fills at the manifest, at checkpoints and at the results.
	failures := 0
	for kilobytes := 4; ; kilobytes, failures = 2*kilobytes, failures+1 {
		u.check(u.command(mount, "-o", fmt.Sprintf("remount,size=%dk", kilobytes), disk).Run())
		p := u.start("train", "config.toml", "--out", "disk/run")
		if p.Wait() == nil {
			break
		}
		u.sees(u.ends(p, exitFailed), "the disk is full")
		if u.read("disk/run/summary.json") != "" || t.Failed() {
			t.Fatalf("with %d kB, a failed run left a summary or named no cause", kilobytes)
		}
	}
	if failures < 3 {
		t.Errorf("the disk was full only %d times", failures)
	}
	u.sameBytes(want, "disk/run")
}

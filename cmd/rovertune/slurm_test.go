package main

import (
	"os/exec"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/rovertune/rovertune/internal/runfolder"
	"github.com/rovertune/rovertune/internal/testkit/testenv"
)

// startSlurm starts a private one-node Slurm, and returns the variable that points to it.
func startSlurm(t *testing.T) string {
	for _, program := range []string{"slurmctld", "slurmd", "munged", "sbatch"} {
		testenv.AsRoot(t, program)
	}
	cmd := exec.Command(testenv.Shared(t, "tools/with-slurm"), "sh", "-c", `echo "SLURM_CONF=$SLURM_CONF"; exec cat`)
	cmd.Env = append(cmd.Environ(), "MAX_ARRAY_SIZE=4", "MIN_JOB_AGE=2")
	return startScheduler(t, cmd)
}

func TestRealSlurm(t *testing.T) {
	conf := startSlurm(t)
	scenario := func(name, tables string, test func(u *user)) {
		t.Run(name, func(t *testing.T) {
			u := newUser(t, tables)
			u.env = append(u.env, conf)
			test(u)
			u.waitFor("an empty queue", func() bool { return u.ask("squeue", "--noheader") == "" })
		})
	}
	const plain = "[[search]]\nmethod = \"rover\"\nalpha = { from = 0, to = 1, step = 0.02 }\nnull_conf = { from = 0, to = 1, step = 0.02 }\n"
	const resources = "[cluster]\nqueue = \"batch\"\naccount = \"speech\"\ntime = \"10m\"\nmemory = \"1G\"\ncpus = 1\nmax_running = 3\nflags = [\"--comment=a b\"]\nsetup = [\"echo granted $SLURM_CPUS_PER_TASK\"]\n"

	scenario("finishes with nobody waiting", plain+resources, func(u *user) {
		u.sees(u.run("train", "config.toml", "--out", "run", "--scheduler", "slurm", "--shards", "3"), "slurm has the run as 3 shards")
		u.waitFor("the merge", func() bool { return u.status("run").State != "running" })
		u.sameBytes(u.undisturbed(), "run")
		u.sees(u.read("run/logs/shard-2-of-3.log"), "granted 1", "shard 2/3 is done")
	})

	scenario("more shards than an array holds, in an awkward folder", plain, func(u *user) {
		const run = "it's a $run/100%j `x`\n#SBATCH --hold"
		u.sees(u.run("train", "config.toml", "--out", run, "--scheduler", "slurm", "--shards", "9", "--wait"), "search rover")
		u.sameBytes(u.undisturbed(), run)
	})

	scenario("a task is cancelled and another requeued", longSearch, func(u *user) {
		want := u.undisturbed()
		const run = "it's a $run"
		waiting := u.start("train", "config.toml", "--out", run, "--scheduler", "slurm", "--shards", "2", "--jobs", "1", "--wait")
		// Frozen as they begin, the shards are in mid-run however fast the machine. Slurm thaws what it ends.
		frozen := map[int]bool{}
		u.waitFor("both shards", func() bool {
			if folder, err := runfolder.Open(u.path(run)); err == nil {
				for _, heartbeat := range folder.ReadHeartbeats() {
					frozen[heartbeat.Shard] = frozen[heartbeat.Shard] || syscall.Kill(heartbeat.PID, syscall.SIGSTOP) == nil
				}
			}
			return frozen[0] && frozen[1]
		})
		u.sees(u.run("status", run), "running: shards 0-1")
		jobs := u.status(run).Jobs
		array := jobs[len(jobs)-2]
		u.ask("scancel", array+"_0")
		u.ask("scontrol", "requeue", array+"_1")
		// Slurm would keep a requeued task waiting for two minutes. Started within
		// the second in which it was ended, it is killed as "credential revoked".
		u.waitFor("the requeue", func() bool { return u.ask("squeue", "--noheader", "--jobs="+array+"_1", "--format=%T") == "PENDING" })
		time.Sleep(1500 * time.Millisecond)
		u.waitFor("the second start", func() bool {
			u.command("scontrol", "update", "JobId="+array+"_1", "StartTime=now").Run()
			return strings.Count(u.read(run, "logs/shard-1-of-2.log"), "started on") > 1
		})
		u.sees(u.ends(waiting, 0), "1 done, 1 failed", "retry 1 of 2")
		u.sameBytes(want, run)
		for _, log := range []string{"logs/shard-0-of-2.log", "logs/shard-1-of-2.log"} {
			u.sees(u.read(run, log), "finished work is saved", "is done")
		}
	})

	scenario("cancel withdraws the jobs and ends the wait", plain+"[cluster]\nflags = [\"--hold\"]\n", func(u *user) {
		waiting := u.start("train", "config.toml", "--out", "run", "--scheduler", "slurm", "--shards", "2", "--wait")
		u.waitFor("the jobs", func() bool { return len(u.status("run").Jobs) == 3 })
		before := u.status("run").Jobs
		u.sees(u.run("train", "config.toml", "--out", "run", "--scheduler", "slurm"), "none was submitted")
		u.sees(u.fails("train", "config.toml", "--out", "run", "--restart"), "rovertune cancel")
		if after := u.status("run").Jobs; !slices.Equal(before, after) {
			u.Errorf("jobs %v became %v", before, after)
		}
		u.sees(u.run("cancel", "run"), "withdrew 3 jobs")
		u.sees(u.ends(waiting, exitFailed), "the run was cancelled")
	})

	scenario("the user's own filters hide no job", plain+"[cluster]\nflags = [\"--hold\"]\n", func(u *user) {
		plainEnv := u.env
		u.env = append(u.env, "SQUEUE_ACCOUNT=another", "SCANCEL_PARTITION=another")
		u.run("train", "config.toml", "--out", "run", "--scheduler", "slurm", "--shards", "2")
		u.sees(u.run("cancel", "run"), "withdrew 3 jobs")
		u.env = plainEnv
		if u.ask("squeue", "--noheader", "--states=pending") != "" {
			u.Fatal("jobs are left")
		}
	})

	scenario("a job that can never start gets a warning", plain+"[cluster]\ntime = \"2h\"\n", func(u *user) {
		u.ask("scontrol", "update", "PartitionName=batch", "MaxTime=60")
		defer u.ask("scontrol", "update", "PartitionName=batch", "MaxTime=UNLIMITED")
		u.sees(u.run("train", "config.toml", "--out", "run", "--scheduler", "slurm", "--shards", "2"), "cannot start", "the reason Partition")
		u.sees(u.run("status", "run"), "the reason Partition")
		u.run("cancel", "run")
	})

	scenario("a job that is requeued and held gets a warning", plain+"[cluster]\nsetup = ['[ \"$SLURM_RESTART_COUNT\" ] || sleep 60']\n", func(u *user) {
		waiting := u.startLogged("wait.log", "train", "config.toml", "--out", "run", "--scheduler", "slurm", "--shards", "2", "--wait")
		u.waitFor("the first job", func() bool { return u.exists("run/logs/prepare.log") && len(u.status("run").Jobs) == 3 })
		u.ask("scontrol", "requeuehold", u.status("run").Jobs[0])
		u.waitFor("the warning", func() bool { return strings.Contains(u.read("wait.log"), "job requeued in held state") })
		u.run("cancel", "run")
		u.ends(waiting, exitFailed)
	})

	scenario("a refusal has Slurm's own words", plain+"[cluster]\nqueue = \"nowhere\"\n", func(u *user) {
		u.sees(u.fails("train", "config.toml", "--out", "run", "--scheduler", "slurm"), "invalid partition specified: nowhere", "No job was submitted")
	})
}

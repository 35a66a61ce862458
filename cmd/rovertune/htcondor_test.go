package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func TestRealHTCondor(t *testing.T) {
	t.Parallel()
	// Debian 12 has no HTCondor, and conda-forge's has no daemons.
	root := os.Getenv("CONDOR_ROOT")
	if _, err := os.Stat(filepath.Join(root, "usr/sbin/condor_master")); root == "" || err != nil {
		if os.Geteuid() != 0 {
			t.Skip("needs root to run HTCondor")
		}
		t.Skip("needs a Debian 13 tree with the package condor in CONDOR_ROOT")
	}
	if out, err := exec.Command("unshare", "--user", "true").CombinedOutput(); err != nil {
		t.Skipf("needs leave to make namespaces: %s", out)
	}
	env := startApart(t, "CONDOR_HOLDER", "htcondor", root)
	scenario := func(name, tables string, test func(u *user)) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			u := newUser(t, tables)
			u.env = append(u.env, env...)
			test(u)
		})
	}

	const resources = "[cluster]\naccount = \"speech\"\ntime = \"10m\"\nmemory = \"500M\"\ncpus = 2\nmax_running = 2\nflags = ['+Note = \"a b\"']\nsetup = [\"echo granted $GOMAXPROCS\"]\n"
	scenario("a choice finishes with nobody waiting, in an awkward folder", choiceOfFour()+resources, func(u *user) {
		const run = "it's a $run/100%j, `x`"
		u.sees(u.run("train", "config.toml", "--out", run, "--scheduler", "htcondor", "--shards", "3"), "htcondor has the run as 3 shards")
		u.waitFor("the merge", func() bool { return u.status(run).State != "running" })
		u.sameBytes(u.undisturbed(), run)
		u.sees(u.read(run, "logs/shard-2-of-3.log"), "granted 2", "shard 2/3 is done")
	})

	const failsOnce = "[cluster]\nsetup = ['if [ \"$shard\" = 1 ] && mkdir failed-once; then echo the node is on fire; false; fi']\n"
	scenario("only a failed shard is submitted again", oneSearch+failsOnce, func(u *user) {
		u.sees(u.run(submitTo("htcondor", "--wait")...), "the node is on fire", "retry 1 of 2")
		u.sameBytes(u.undisturbed(), "run")
		if starts := strings.Count(u.read("run/logs/shard-0-of-3.log"), "started on"); starts != 1 {
			u.Errorf("a sound shard started %d times", starts)
		}
	})

	scenario("a held job gets a warning, and cancel withdraws it", oneSearch+"[cluster]\nflags = [\"periodic_hold = true\", \"requirements = false\"]\n", func(u *user) {
		waiting := u.startLogged("wait.log", submitTo("htcondor", "--wait")...)
		u.waitFor("the warning", func() bool { return strings.Contains(u.read("wait.log"), "the reason held") })
		dag := u.status("run").Jobs[0]
		u.sees(u.run(submitTo("htcondor")...), "none was submitted")
		u.sees(u.run("cancel", "run"), "withdrew 1 job")
		u.ends(waiting, exitFailed)
		u.waitFor("the jobs to go", func() bool {
			return u.ask("condor_q", "-af", "ClusterId", "-constraint", "(DAGManJobId ?: ClusterId) == "+dag) == ""
		})
	})

	scenario("a refusal has HTCondor's own words", oneSearch+"[cluster]\nflags = [\"requirements = (\"]\n", func(u *user) {
		u.sees(u.fails(submitTo("htcondor")...), "Parse error", "No job was submitted")
		u.sees(u.ends(u.start(submitTo("htcondor", "--set", "cluster.queue=long")...), exitUsage), "HTCondor has no queues")
	})
}

package main

import (
	"fmt"
	"strings"
	"testing"

	"github.com/rovertune/rovertune/internal/testkit/testenv"
)

// startGridEngine starts a private one-node Grid Engine, and returns the variables that point to it.
func startGridEngine(t *testing.T) []string {
	for _, program := range []string{"sge_qmaster", "sge_execd", "qconf"} {
		testenv.AsRoot(t, program)
	}
	return startApart(t, "SGE_HOLDER", "gridengine")
}

func TestRealGridEngine(t *testing.T) {
	env := startGridEngine(t)
	scenario := func(name, tables string, test func(u *user)) {
		t.Run(name, func(t *testing.T) {
			u := newUser(t, oneSearch+tables)
			u.env = append(u.env, env...)
			test(u)
			u.waitFor("an empty queue", func() bool { return u.ask("qstat") == "" })
		})
	}

	const resources = "[cluster]\nqueue = \"batch\"\naccount = \"speech\"\ntime = \"10m\"\nmemory = \"100M\"\ncpus = 2\nmax_running = 2\nmax_array_size = 2\nsetup = [\"echo granted $NSLOTS\"]\n"
	scenario("more shards than an array holds, in an awkward folder", resources, func(u *user) {
		const run = "it's a $run/100%j:a,b `x`\n#$ -h"
		u.run("train", "config.toml", "--out", run, "--scheduler", "sge", "--shards", "3")
		u.waitFor("the merge", func() bool { return u.status(run).State != "running" })
		u.sameBytes(u.undisturbed(), run)
		u.sees(u.read(run, "logs/shard-2-of-3.log"), "granted 2", "shard 2/3 is done")
	})

	const lingers = `[cluster]
setup = ['if [ "$shard" ] && mkdir "$RUN/linger-$shard"; then sleep 600; fi']
`
	scenario("a task is deleted and another rescheduled", lingers, func(u *user) {
		waiting := u.start(append(submitToSGE, "--wait", "--set", fmt.Sprintf(`cluster.flags=["-v", %q]`, "RUN="+u.dir))...)
		u.waitFor("both shards", func() bool { return u.exists("linger-0") && u.exists("linger-1") })
		jobs := u.status("run").Jobs
		array := jobs[len(jobs)-2]
		u.waitFor("both to show as running", func() bool { return strings.Count(u.ask("qstat", "-s", "r"), " r ") == 2 })
		u.ask("qdel", array+".1")
		u.ask("qmod", "-rj", array+".2")
		u.sees(u.ends(waiting, 0), "1 done, 1 failed", "retry 1 of 2")
		u.sameBytes(u.undisturbed(), "run")
	})

	scenario("a job in an error state shows its cause", "[cluster]\nretries = 0\nflags = [\"-wd\", \"/nowhere\"]\n", func(u *user) {
		u.run(submitToSGE...)
		u.waitFor("the error", func() bool { return strings.Contains(u.ask("qstat"), " Eqw ") })
		u.sees(u.run("status", "run"), "is in an error state (can't chdir to /nowhere")
		u.sees(u.fails(append(submitToSGE, "--wait")...), "can't chdir to /nowhere", "jobs are withdrawn")
	})

	scenario("cancel withdraws the jobs", "[cluster]\nflags = [\"-h\"]\n", func(u *user) {
		u.run(submitToSGE...)
		u.sees(u.run("status", "run"), "queued:  shards 0-1")
		u.sees(u.run("cancel", "run"), "withdrew 3 jobs")
	})

	scenario("a refusal has Grid Engine's own words", "[cluster]\nqueue = \"nowhere\"\n", func(u *user) {
		u.sees(u.fails(submitToSGE...), `unknown queue "nowhere"`, "No job was submitted")
	})
}

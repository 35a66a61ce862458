package main

import (
	"os"
	"strings"
	"testing"
)

// These tests pin what each scheduler's manual says, on the stand-ins.

func submitTo(scheduler string, flags ...string) []string {
	return append([]string{"train", "config.toml", "--out", "run", "--scheduler", scheduler, "--shards", "3"}, flags...)
}

// startLogged starts rovertune with its messages going to a file, which can be read while it runs.
func (u *user) startLogged(log string, args ...string) *process {
	file, err := os.Create(u.path(log))
	u.check(err)
	defer file.Close()
	p := &process{Cmd: u.command("rovertune", args...)}
	p.Stderr = file
	u.check(p.Start())
	u.Cleanup(func() { p.Process.Kill() })
	return p
}

func TestPBSJobsAreFoundOnAnotherServer(t *testing.T) {
	t.Parallel()
	u := onStandIn(t, "pbs", oneSearch+"[cluster]\nqueue = \"long@north\"\n")
	u.check(os.WriteFile(u.path("queue.hold"), nil, 0o666))
	u.wrap("qselect", "true") // the default server has none of them
	u.run(submitTo("pbs")...)
	u.sees(u.run(submitTo("pbs")...), "none was submitted")
	u.sees(u.run("cancel", "run"), "withdrew 3 jobs")
}

func TestAHeldPBSJobGetsAWarningAndAWaitingOneDoesNot(t *testing.T) {
	t.Parallel()
	u := onStandIn(t, "pbs", oneSearch)
	u.check(os.WriteFile(u.path("queue.hold"), nil, 0o666))
	waiting := u.startLogged("wait.log", submitTo("pbs", "--wait")...)
	u.waitFor("the jobs", func() bool { return strings.Contains(u.read("wait.log"), "pbs has the run") })
	if said := u.read("wait.log") + u.run("status", "run"); strings.Contains(said, "cannot start") {
		t.Errorf("jobs that wait for each other gave a warning:\n%s", said)
	}
	u.check(os.WriteFile(u.path("queue", "101", "held"), []byte("s"), 0o666))
	u.waitFor("the warning", func() bool { return strings.Contains(u.read("wait.log"), "job 101.server cannot start") })
	u.run("cancel", "run")
	u.ends(waiting, exitFailed)
}

func TestAPBSChainSurvivesASlowSubmission(t *testing.T) {
	t.Parallel()
	u := onStandIn(t, "pbs", oneSearch+"[cluster]\nretries = 0\n")
	// A job that may start has ended before the next is submitted.
	u.wrap("qsub", `qsub "$@"; until [ -e queue/101/held ] || [ -e queue/101/ended ]; do sleep 0.05; done`)
	u.sees(u.run(submitTo("pbs", "--wait")...), "search rover")
}

func TestAnOlderPBSGetsArraysThatTakeTurns(t *testing.T) {
	t.Parallel()
	u := onStandIn(t, "pbs", oneSearch+"[cluster]\nmax_running = 2\n")
	u.sees(u.run(submitTo("pbs", "--dry-run")...), "-J 0-2%2")
	u.env = append(u.env, "PBS_RELEASE=20.0.1")
	u.sees(u.run(submitTo("pbs", "--dry-run")...), "-J 0-1 -W depend=afterany:JOB1", "depend=afterany:JOB2")
	u.sees(u.run(submitTo("pbs", "--wait")...), "search rover")
}

func TestAQuietBsubStillGivesItsIDs(t *testing.T) {
	t.Parallel()
	u := onStandIn(t, "lsf", oneSearch)
	u.env = append(u.env, "BSUB_QUIET=Y")
	u.sees(u.run(submitTo("lsf")...), "in jobs 10") // the first job may have ended already
}

func TestASuspendedLSFJobGetsAWarning(t *testing.T) {
	t.Parallel()
	u := onStandIn(t, "lsf", oneSearch)
	u.check(os.WriteFile(u.path("queue.hold"), nil, 0o666))
	u.wrap("bjobs", `bjobs "$@" | sed /^102/s/PEND/PSUSP/`)
	u.sees(u.run(submitTo("lsf")...), "job 102 cannot start", "PSUSP")
	u.run("cancel", "run")
}

func TestJobsThatACancelLeftAreNotForgotten(t *testing.T) {
	t.Parallel()
	u := onStandIn(t, "sge", oneSearch)
	u.check(os.WriteFile(u.path("queue.hold"), nil, 0o666))
	u.run(submitTo("sge")...)
	u.wrap("qdel", "echo the master is down; false")
	u.sees(u.fails("cancel", "run"), "Jobs may be left")
	u.sees(u.fails(submitTo("sge")...), "the last cancel left jobs", "the master is down")
	u.sees(u.fails("train", "config.toml", "--out", "run", "--restart"), "still has jobs")
	u.check(os.Remove(u.path("bin", "qdel")))
	u.run(submitTo("sge")...)
	if n := u.queued(); n != 3 {
		t.Errorf("%d jobs are queued, want the 3 new ones", n)
	}
	u.run("cancel", "run")
}

package main

import (
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/rovertune/rovertune/internal/testkit/testenv"
)

// startApart runs one of the scripts in testdata in namespaces of its own, and
// returns the variables that point to its scheduler.
func startApart(t *testing.T, holder, script string, args ...string) []string {
	testenv.Slow(t)
	for _, program := range []string{"ip", "nsenter", "unshare"} {
		testenv.AsRoot(t, program)
	}
	apart := func(command ...string) *exec.Cmd {
		return exec.Command("unshare", append(strings.Fields("--net --uts --pid --fork --kill-child --mount-proc"), command...)...)
	}
	if out, err := apart("true").CombinedOutput(); err != nil {
		t.Skipf("needs leave to make namespaces: %s", out)
	}
	// The path of a socket must be short, and that of t.TempDir is not.
	dir, err := os.MkdirTemp("", "cluster")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { os.RemoveAll(dir) })
	cmd := apart(append([]string{"bash", "testdata/" + script, dir}, args...)...)
	clients := startScheduler(t, cmd)
	return []string{"PATH=" + clients + ":" + os.Getenv("PATH"), fmt.Sprint(holder, "=", cmd.Process.Pid)}
}

// choiceOfFour adds five systems to the demo's three, and picks up to four of them.
func choiceOfFour() (tables string) {
	for i, name := range []string{"warp", "pitch", "noise", "warp", "pitch"} {
		tables += fmt.Sprintf("[[system]]\nname = \"%s%d\"\nhyp = \"{split}/%[1]s.ctm\"\n", name, i)
	}
	return tables + "[[search]]\nmethod = \"rover\"\nchoose = [1, 2, 3, 4]\nalpha = { from = 0, to = 1, step = 0.1 }\nnull_conf = { from = 0, to = 1, step = 0.1 }\n"
}

// freezeOnce stops the first shard of node2 and of node3 as it begins to count,
// so that both are in mid-run however fast the machine. It notes their jobs.
const freezeOnce = `[cluster]
setup = ['''
if [ "$shard" ] && [ $HOSTNAME != node1 ] && mkdir "first-on-$HOSTNAME"; then
  (until [ -e run/shards/pulses/$shard-of-6 ]; do sleep 0.005; done; kill -STOP $$; echo $SLURM_JOB_ID $shard >frozen-on-$HOSTNAME) &
fi''']
`

func TestThreeSlurmNodesOfWhichOneDies(t *testing.T) {
	t.Parallel()
	for _, program := range []string{"slurmctld", "slurmd", "munged", "sbatch"} {
		testenv.AsRoot(t, program)
	}
	env := startApart(t, "SLURM_HOLDER", "slurm-nodes")
	u := newUser(t, choiceOfFour()+freezeOnce)
	u.env = append(u.env, env...)
	want := u.undisturbed()
	waiting := u.start("train", "config.toml", "--out", "run", "--scheduler", "slurm", "--shards", "6", "--wait")
	u.waitFor("two frozen shards", func() bool { return u.read("frozen-on-node2") != "" && u.read("frozen-on-node3") != "" })
	lost, requeued := strings.Fields(u.read("frozen-on-node2")), strings.Fields(u.read("frozen-on-node3"))
	u.ask("kill-node", "node2")
	u.ask("scontrol", "requeue", requeued[0])
	u.ends(waiting, 0)
	u.sameBytes(want, "run")
	u.sees(u.ask("sinfo", "--noheader", "--nodes=node2", "--format=%T"), "down")
	for node, job := range map[string][]string{"node2": lost, "node3": requeued} {
		log := u.read("run", "logs", "shard-"+job[1]+"-of-6.log")
		if !strings.HasPrefix(log, "started on "+node) || strings.Count(log, "started on") < 2 {
			t.Errorf("the shard of %s did not start again:\n%s", node, log)
		}
	}
}

package scheduler

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/rovertune/rovertune/internal/config"
	"github.com/rovertune/rovertune/internal/testkit/testenv"
)

func TestCommandLinesFollowTheManuals(t *testing.T) {
	job := Job{
		Name: "tune", Script: "/run/s.sh", Tasks: 8, After: []ID{{Job: "11"}, {Job: "12"}}, LogDir: "/run/logs",
		Resources: config.Resources{Queue: "long", Account: "asr", Time: 26*time.Hour + 30*time.Second, MemoryMB: 4096, CPUs: 2, MaxRunning: 3, Flags: []string{"-x"}},
	}
	for name, want := range map[string]string{
		"slurm": "sbatch --parsable --job-name=tune --requeue --open-mode=append --output=/run/logs/slurm-%j.out --array=0-7%3 --dependency=afterany:11:12 " +
			"--partition=long --account=asr --time=26:00:30 --mem=4096M --cpus-per-task=2 -x /run/s.sh",
		"sge": "qsub -terse -N tune -S /bin/bash -r y -j y -o /run/logs/ -t 1-8 -tc 3 -hold_jid 11,12 -q long -A asr -l h_rt=26:00:30 -l mem_free=2048M -pe smp 2 -x /run/s.sh",
		"pbs": "qsub -N tune -S /bin/bash -r y -j oe -o /run/logs/ -J 0-7%3 -W depend=afterany:11:12 -q long -A asr -l walltime=26:00:30 -l select=1:ncpus=2:mem=4096mb -x /run/s.sh",
		"lsf": "bsub -J 'tune[1-8]%3' -r -o /run/logs/lsf-%J-%I.out -w 'ended(11) && ended(12)' -q long -P asr -W 1561 -M 4096MB -R 'rusage[mem=4096MB/job]' " +
			"-n 2 -R 'span[hosts=1]' -x < /run/s.sh",
	} {
		if got := Lookup(name).CommandLine(job); got != want {
			t.Errorf("%s:\n got %s\nwant %s", name, got, want)
		}
	}
}

func TestTheIDIsFoundInWhatSubmitPrints(t *testing.T) {
	for _, c := range []struct {
		scheduler, program, prints string
		want                       ID
	}{
		{"slurm", "sbatch", "Your balance is 40 hours\n4711;north", ID{"4711", "north"}},
		{"sge", "qsub", "4711.1-8:1", ID{Job: "4711"}},
		{"pbs", "qsub", "4711[].head.site", ID{Job: "4711[].head.site"}},
		{"lsf", "bsub", "Job <4711> is submitted to queue <long>.", ID{Job: "4711"}},
	} {
		dir := t.TempDir()
		program := filepath.Join(dir, c.program)
		if err := os.WriteFile(program, []byte("#!/bin/sh\necho '"+c.prints+"'\n"), 0o777); err != nil {
			t.Fatal(err)
		}
		t.Setenv("PATH", dir)
		if got, err := Lookup(c.scheduler).Submit(t.Context(), Job{Script: program}); got != c.want || err != nil {
			t.Errorf("%s: got %+v, %v, want %+v", c.scheduler, got, err, c.want)
		}
	}
}

func TestAnyTextStaysTextInAScript(t *testing.T) {
	logs := filepath.Join(t.TempDir(), "it's $HOME\n`id`")
	if err := os.Mkdir(logs, 0o777); err != nil {
		t.Fatal(err)
	}
	testenv.Property(t, func(t *rapid.T) {
		text := rapid.StringOf(rapid.RuneFrom([]rune("a é'\"$%\\`\n\r\t#*?~!{},;&|<>()=-"))).Draw(t, "text")
		script := string(Lookup("lsf").Text(Script{Command: []string{"printf", "<%s>", text}, LogDir: logs, Shards: []int{0, 4, 5, 9}, ShardCount: 10}))
		log := filepath.Join(logs, "shard-5-of-10.log")
		defer os.Remove(log)
		cmd := exec.Command("bash", "-c", script)
		cmd.Env = append(cmd.Environ(), "LSB_JOBINDEX=3")
		out, err := cmd.CombinedOutput()
		got, _ := os.ReadFile(log)
		if err != nil || !strings.HasSuffix(string(got), "<"+text+"><--shard><5/10>") || strings.Contains(script, "\n#") {
			t.Fatalf("%s\ngave %q, %q, %v", script, got, out, err)
		}
	})
}

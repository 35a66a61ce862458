// Package cluster turns a run into a chain of batch jobs, and keeps the record
// of what was submitted.
package cluster

import (
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/rovertune/rovertune/internal/config"
	"github.com/rovertune/rovertune/internal/runfolder"
	"github.com/rovertune/rovertune/jobs/internal/scheduler"
)

// The logs of the jobs that are not shards.
const (
	PrepareLog = "prepare"
	MergeLog   = "merge"
)

// A Request is the work that a run has left.
type Request struct {
	Scheduler *scheduler.Scheduler
	Cluster   config.Cluster
	// Dir and Program are absolute paths.
	Dir, Program string
	// Workers is 0 to leave the number to each job.
	Workers  int
	Patience time.Duration
	// Shards is how many each stage is cut into.
	Shards int
	// Todo lists the shards that the first of the stages lacks.
	Todo []int
	// Stages holds the numbers, from 1, of the stages that are left.
	Stages []int
}

// A step is one job of a chain.
type step struct {
	job    scheduler.Job
	script scheduler.Script
	after  []int // earlier steps
}

// A Chain is a job that prepares, and then for each stage the arrays of its
// shards and a merge.
type Chain struct {
	Request
	steps []step
}

// NewChain lays out the jobs, in arrays of up to maxArray tasks.
func NewChain(r Request, maxArray int) *Chain {
	c := &Chain{Request: r}
	var last []int
	if len(r.Stages) > 0 {
		last = c.add(PrepareLog, scheduler.Script{Log: PrepareLog, Command: []string{"train", "--out", r.Dir, "--prepare"}}, nil)
	}
	todo := r.Todo
	for i, stage := range r.Stages {
		last = c.addArrays(todo, maxArray, last)
		if i < len(r.Stages)-1 {
			last, todo = c.addMerge(last, "--stage", strconv.Itoa(stage)), AllShards(r.Shards)
		}
	}
	c.addMerge(last)
	// All other jobs wait for the first. A hold of the user's own is theirs to release.
	c.steps[0].job.Held = r.Scheduler.ForgetsJobs() && len(c.steps) > 1 && !slices.Contains(r.Cluster.Flags, "-h")
	return c
}

// AllShards returns the numbers below n.
func AllShards(n int) []int {
	shards := make([]int, n)
	for i := range shards {
		shards[i] = i
	}
	return shards
}

func (c *Chain) addArrays(shards []int, maxArray int, after []int) (arrays []int) {
	for part := range slices.Chunk(shards, maxArray) {
		array := c.add("shards", scheduler.Script{
			Command: []string{"train", "--out", c.Dir}, Shards: part, ShardCount: c.Shards, HeartbeatDir: filepath.Join(c.Dir, runfolder.HeartbeatDir),
		}, after)
		if c.Cluster.MaxRunning > 0 { // the limit holds for one array, so they take turns
			after = array
		}
		arrays = append(arrays, array...)
	}
	return arrays
}

func (c *Chain) addMerge(after []int, flags ...string) []int {
	if c.Patience > 0 {
		flags = append(flags, "--patience", c.Patience.String())
	}
	return c.add(MergeLog, scheduler.Script{Log: MergeLog, Command: slices.Concat([]string{"merge"}, flags, []string{c.Dir})}, after)
}

func (c *Chain) add(role string, script scheduler.Script, after []int) []int {
	number, logs := len(c.steps), filepath.Join(c.Dir, runfolder.LogDir)
	script.Setup, script.LogDir = c.Cluster.Setup, logs
	script.Command = append([]string{c.Program}, script.Command...)
	if c.Workers > 0 {
		script.Command = append(script.Command, "--jobs", strconv.Itoa(c.Workers))
	}
	c.steps = append(c.steps, step{
		job: scheduler.Job{
			Name: "rovertune-" + role, Script: filepath.Join(c.Dir, scriptFile(number, role)),
			Tasks: max(len(script.Shards), 1), LogDir: logs, Resources: c.Cluster.Resources,
		},
		script: script, after: after,
	})
	return []int{number}
}

func scriptFile(number int, role string) string {
	return filepath.Join(runfolder.WorkDir, "scripts", fmt.Sprintf("%d-%s.sh", number+1, role))
}

// jobAfter returns the step's job, given the ids of the steps before it.
func (s step) jobAfter(ids []scheduler.ID) scheduler.Job {
	job := s.job
	for _, earlier := range s.after {
		job.After = append(job.After, ids[earlier])
	}
	return job
}

// plannedJobs returns the jobs, with stand-ins for the ids that they wait for.
func (c *Chain) plannedJobs() []scheduler.Job {
	var ids []scheduler.ID
	var jobs []scheduler.Job
	for i, s := range c.steps {
		ids, jobs = append(ids, scheduler.StandIn(i)), append(jobs, s.jobAfter(ids))
	}
	return jobs
}

// String shows each job's command line and script. JOBn stands for an id.
func (c *Chain) String() string {
	var text strings.Builder
	jobs := c.plannedJobs()
	workflow := c.Scheduler.Workflow("chain", jobs)
	if workflow != nil {
		text.WriteString(workflow.String())
	}
	for i, s := range c.steps {
		heading := filepath.Base(s.job.Script)
		if workflow == nil {
			heading = scheduler.StandIn(i).Job + ": " + c.Scheduler.CommandLine(jobs[i])
		}
		fmt.Fprintf(&text, "# %s\n%s\n", heading, c.Scheduler.Text(s.script))
	}
	return text.String()
}

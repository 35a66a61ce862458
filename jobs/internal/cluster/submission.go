package cluster

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/rovertune/rovertune/internal/base/version"
	"github.com/rovertune/rovertune/internal/runfolder"
	"github.com/rovertune/rovertune/jobs/internal/scheduler"
)

var submissionFile = filepath.Join(runfolder.WorkDir, "submission.json")

// A Submission is the latest chain of a run, as the scheduler knows it.
type Submission struct {
	Format    int       `json:"format"`
	Scheduler string    `json:"scheduler"`
	Shards    int       `json:"shards"`
	Time      time.Time `json:"time"`
	Jobs      []Job     `json:"jobs"`
	// Cancelled keeps a waiting process from submitting the run again.
	Cancelled bool `json:"cancelled,omitempty"`
	// JobsLeft is set from the start of a cancel until it has withdrawn every job.
	JobsLeft bool `json:"jobs_left,omitempty"`
}

// A Job is an array of Shards, or else the job that writes Log.
type Job struct {
	scheduler.ID
	Shards []int  `json:"shards,omitempty"`
	Log    string `json:"log,omitempty"`
}

// Submit hands over every job of the chain, or withdraws them all.
func (c *Chain) Submit(ctx context.Context, folder *runfolder.Folder) (*Submission, error) {
	if err := os.MkdirAll(folder.Path(runfolder.LogDir), 0o777); err != nil {
		return nil, err
	}
	for _, step := range c.steps {
		name, _ := filepath.Rel(c.Dir, step.job.Script)
		if err := folder.WriteBytes(name, c.Scheduler.Text(step.script)); err != nil {
			return nil, err
		}
	}
	s := &Submission{Format: version.Format, Scheduler: c.Scheduler.Name, Shards: c.Shards, Time: time.Now()}
	if workflow := c.Scheduler.Workflow(fmt.Sprint("chain-", s.Time.UnixMilli()), c.plannedJobs()); workflow != nil {
		if err := c.submitWorkflow(ctx, folder, workflow, s); err != nil {
			return nil, s.abandon(ctx, folder, err)
		}
		return s, nil
	}
	for _, step := range c.steps {
		id, err := c.Scheduler.Submit(ctx, step.jobAfter(s.ids()))
		if err == nil {
			// Saved at each job, so that cancel finds them if this process dies.
			s.Jobs = append(s.Jobs, Job{id, step.script.Shards, step.script.Log})
			err = errors.Join(s.save(folder), context.Cause(ctx))
		}
		if err != nil {
			return nil, s.abandon(ctx, folder, err)
		}
	}
	if c.steps[0].job.Held {
		if err := c.Scheduler.Release(ctx, s.Jobs[0].ID); err != nil {
			return nil, s.abandon(ctx, folder, err)
		}
	}
	return s, nil
}

// submitWorkflow records the chain as one job, which has all the shards.
func (c *Chain) submitWorkflow(ctx context.Context, folder *runfolder.Folder, workflow *scheduler.Workflow, s *Submission) error {
	dir, _ := filepath.Rel(c.Dir, workflow.Dir)
	for _, file := range workflow.Files {
		if err := folder.WriteBytes(filepath.Join(dir, file.Name), []byte(file.Text)); err != nil {
			return err
		}
	}
	id, err := c.Scheduler.SubmitWorkflow(ctx, workflow)
	if err != nil {
		return err
	}
	var shards []int
	for _, step := range c.steps {
		shards = append(shards, step.script.Shards...)
	}
	slices.Sort(shards)
	s.Jobs = []Job{{ID: id, Shards: slices.Compact(shards)}}
	return errors.Join(s.save(folder), context.Cause(ctx))
}

func (s *Submission) abandon(ctx context.Context, folder *runfolder.Folder, cause error) error {
	if len(s.Jobs) == 0 {
		return fmt.Errorf("%w\nNo job was submitted", cause)
	}
	if _, err := s.Cancel(ctx, folder); err != nil {
		// Not wrapped: as a mere interruption, this would be reported without the jobs.
		return fmt.Errorf("%v\nThe jobs submitted before that could not all be withdrawn (%v); run rovertune cancel", cause, err)
	}
	return fmt.Errorf("%w\nThe jobs submitted before that were withdrawn", cause)
}

func (s *Submission) save(folder *runfolder.Folder) error {
	data, err := json.Marshal(s)
	if err != nil {
		return err
	}
	return folder.WriteBytes(submissionFile, append(data, '\n'))
}

// ReadSubmission returns nil for a run that was never submitted.
func ReadSubmission(folder *runfolder.Folder) (*Submission, error) {
	path := folder.Path(submissionFile)
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	s, err := parseSubmission(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return s, nil
}

func parseSubmission(data []byte) (*Submission, error) {
	var s Submission
	err := json.Unmarshal(data, &s)
	if s.Format > version.Format {
		return nil, version.TooNew("this file", s.Format)
	}
	unsound := func(job Job) bool {
		return !job.ID.Valid() || !slices.Contains([]string{"", PrepareLog, MergeLog}, job.Log) ||
			slices.ContainsFunc(job.Shards, func(i int) bool { return i < 0 || i >= s.Shards })
	}
	if err != nil || scheduler.Lookup(s.Scheduler) == nil || s.Shards < 1 || s.Shards > runfolder.MaxShards || slices.ContainsFunc(s.Jobs, unsound) {
		return nil, errors.New("this file is damaged; see that the run has no jobs left, then remove that file")
	}
	return &s, nil
}

func (s *Submission) ids() []scheduler.ID {
	ids := make([]scheduler.ID, len(s.Jobs))
	for i, job := range s.Jobs {
		ids[i] = job.ID
	}
	return ids
}

// Pending returns the jobs that have not ended. If the scheduler will not start
// one of them without a person's help, fault describes it.
func (s *Submission) Pending(ctx context.Context) (jobs []Job, fault string, err error) {
	batch := scheduler.Lookup(s.Scheduler)
	states, err := batch.States(ctx, s.ids())
	for i, state := range states {
		if state != scheduler.Ended {
			jobs = append(jobs, s.Jobs[i])
		}
	}
	if stuck := slices.Index(states, scheduler.Stuck); stuck >= 0 {
		fault = batch.Fault(ctx, s.Jobs[stuck].ID)
	}
	return jobs, fault, err
}

// Obstacle says why one of the jobs would wait for ever, or is "".
func (s *Submission) Obstacle(ctx context.Context) string {
	return scheduler.Lookup(s.Scheduler).Obstacle(ctx, s.ids())
}

// Withdraw ends the jobs, and tells how many had not ended by themselves.
func (s *Submission) Withdraw(ctx context.Context) (int, error) {
	return scheduler.Lookup(s.Scheduler).Cancel(ctx, s.ids())
}

// Cancel withdraws the jobs for good. It does so even if the disk is full.
func (s *Submission) Cancel(ctx context.Context, folder *runfolder.Folder) (int, error) {
	s.Cancelled = true
	s.JobsLeft = true
	if s.save(folder) != nil {
		// A waiting process also stops when the record is gone.
		defer os.Remove(folder.Path(submissionFile))
	}
	cancelled, err := s.Withdraw(ctx)
	if err != nil {
		return cancelled, err
	}
	s.JobsLeft = false
	// Another command may have submitted the run again by now.
	if now, _ := ReadSubmission(folder); now != nil && now.Time.Equal(s.Time) {
		_ = s.save(folder) // if this fails, the next submission only cancels again
	}
	return cancelled, nil
}

package jobs

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/rovertune/rovertune/jobs/internal/cluster"
	"github.com/rovertune/rovertune/results"
)

const (
	longestPoll = time.Minute
	// A scheduler may be down for a while without harm to its jobs.
	longestOutage = time.Hour
)

// Wait follows a run that Submit has handed over, and submits failed shards
// again as often as the config allows. If ctx ends, the jobs go on.
func Wait(ctx context.Context, o Options, b Batch) (*results.Summary, error) {
	if err := b.check(); err != nil {
		return nil, err
	}
	e, err := openFolder(o)
	if err != nil {
		return nil, err
	}
	// Read now, it is not what an upgrade overnight leaves. Only a retry minds an error.
	_ = e.readProgram(b)
	for retry := 1; ; retry++ {
		ours, err := cluster.ReadSubmission(e.folder)
		if err != nil {
			return nil, err
		}
		status, err := e.follow(ctx, ours)
		if err != nil {
			return nil, err
		}
		if status.State == "finished" {
			summary, err := results.Read(o.Out)
			if err == nil {
				e.warnAll(summary.Warnings)
			}
			return summary, err
		}
		if _, err := e.currentSubmission(ours); err != nil {
			return nil, err
		}
		retries := e.config.Cluster.Retries
		if retry > retries {
			return nil, fmt.Errorf("the run is not finished, and cluster.retries = %d allows no further try: %s\nMend the cause and run the same command again; finished work is kept",
				retries, status.firstFailure())
		}
		e.warn(fmt.Sprintf("%s\nSubmitting what is left again (retry %d of %d)", status.firstFailure(), retry, retries))
		if err := e.submit(ctx, b, o.Workers); err != nil {
			return nil, err
		}
	}
}

// currentSubmission reads our submission afresh. It fails if that was cancelled, or another
// has taken its place: two processes that follow one would both submit it again.
func (e *experiment) currentSubmission(ours *cluster.Submission) (*cluster.Submission, error) {
	now, err := cluster.ReadSubmission(e.folder)
	switch {
	case err != nil:
		return nil, err
	case ours == nil || now == nil || now.Cancelled:
		return nil, errors.New("the run was cancelled; finished work is kept, and the same command resumes")
	case !now.Time.Equal(ours.Time):
		return nil, errors.New("the run was cancelled or had ended, and another command has submitted it again; the same command follows the new jobs")
	}
	return now, nil
}

// follow reports progress until the jobs have ended and their files have had time to show.
func (e *experiment) follow(ctx context.Context, ours *cluster.Submission) (*Status, error) {
	start, answered := time.Now(), time.Now()
	for {
		last, err := e.currentSubmission(ours)
		if err != nil && e.finished() {
			return e.status(ctx)
		}
		if err != nil {
			return nil, err
		}
		pending, fault, err := last.Pending(ctx)
		switch {
		case err != nil && (ctx.Err() != nil || time.Since(answered) > longestOutage):
			return nil, errors.Join(context.Cause(ctx), err)
		case err != nil:
			e.warn(fmt.Sprintf("the scheduler does not answer; still waiting: %v", err))
		case fault != "":
			e.warn(fault + ", so the run's jobs are withdrawn")
			if _, err := last.Withdraw(ctx); err != nil {
				return nil, err
			}
		case len(pending) == 0:
			// The last job may have ended because cancel was just called.
			if _, err := e.currentSubmission(ours); err == nil {
				return e.settledStatus(ctx, last)
			}
			continue
		default:
			answered = time.Now()
			e.warnOfObstacle(ctx, last)
			if err := e.showProgress(last, pending); err != nil {
				return nil, err
			}
		}
		if err := sleep(ctx, min(time.Second/4+time.Since(start)/20, longestPoll)); err != nil {
			return nil, err
		}
	}
}

func (e *experiment) showProgress(last *cluster.Submission, pending []cluster.Job) error {
	heartbeats := e.folder.ReadHeartbeats()
	status, err := e.statusWith(last, pending, heartbeats)
	if err != nil {
		return err
	}
	p := Progress{Doing: status.shardSummary(), Left: time.Duration(status.SecondsLeft) * time.Second}
	for _, s := range status.Searches {
		p.Done, p.Total = p.Done+s.Done, p.Total+s.Points
	}
	// Points differ in cost and shards do not, but shards tell only of the current stage.
	p.Fraction = min(float64(p.Done)/float64(p.Total), newShardRecords(e.folder, heartbeats, last, pending).fractionDone(status.Shards))
	e.tracker.update(func() { e.tracker.progress = p })
	return nil
}

// settledStatus gives the summary of a whole run time to show.
func (e *experiment) settledStatus(ctx context.Context, ended *cluster.Submission) (*Status, error) {
	for deadline := time.Now().Add(e.patience()); ; {
		heartbeats := e.folder.ReadHeartbeats()
		for i := range heartbeats {
			heartbeats[i].Updated = time.Time{} // with its job ended, a shard is dead however fresh its heartbeat
		}
		status, err := e.statusWith(ended, nil, heartbeats)
		if err != nil || status.State != "counted" || !time.Now().Before(deadline) {
			return status, err
		}
		if err := sleep(ctx, time.Second); err != nil {
			return nil, err
		}
	}
}

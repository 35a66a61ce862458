package scheduler

import (
	"context"
	"fmt"
	"strings"

	"github.com/rovertune/rovertune/internal/base/phrase"
)

// A Workflow is a chain of jobs that is submitted as one.
type Workflow struct {
	// Dir is the folder of the jobs' scripts, where Files must be written.
	Dir   string
	Files []File
	// Both commands run in Dir.
	check, submit []string
}

// A File describes jobs to the scheduler.
type File struct{ Name, Text string }

// StandIn is the id of job i of a chain that has not been submitted.
func StandIn(i int) ID { return ID{Job: fmt.Sprint("JOB", i+1)} }

// Workflow returns nil if the scheduler takes jobs one by one. The jobs wait for
// each other by StandIn, and the name must be new in their folder.
func (s *Scheduler) Workflow(name string, jobs []Job) *Workflow {
	if s.workflow == nil {
		return nil
	}
	return s.workflow(name, jobs)
}

// SubmitWorkflow is Submit for a workflow whose files are written.
func (s *Scheduler) SubmitWorkflow(ctx context.Context, w *Workflow) (ID, error) {
	if _, err := runIn(ctx, w.Dir, w.check, nil); err != nil {
		return ID{}, err
	}
	out, err := runIn(context.WithoutCancel(ctx), w.Dir, w.submit, nil)
	if err != nil {
		return ID{}, err
	}
	return s.readID(w.submit[0], out)
}

// String shows the submission as one would type it, and the files.
func (w *Workflow) String() string {
	var text strings.Builder
	fmt.Fprintf(&text, "# cd %s && %s\n", phrase.ShellWord(w.Dir), quoteAll(w.submit))
	for _, file := range w.Files {
		fmt.Fprintf(&text, "# %s\n%s\n", file.Name, file.Text)
	}
	return text.String()
}

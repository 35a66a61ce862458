package jobs

import (
	"context"
	"time"

	"github.com/rovertune/rovertune/internal/config"
	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/internal/runfolder"
)

// discardOldRun empties the folder for a restart. A local run first prepares its
// searches, so that a bad corpus, lexicon or model costs no finished run.
func (e *experiment) discardOldRun(ctx context.Context) error {
	if err := e.refuseLiveJobs(ctx); err != nil {
		return err
	}
	if _, finished := runfolder.RestartMark(e.folder.Dir); finished && e.role == alone {
		e.oldRunStands = true
		if err := e.prepare(ctx); err != nil {
			return err
		}
		e.oldRunStands = false
	}
	return e.folder.Discard(config.FilesBeside(e.folder.Path(runfolder.BestFile)))
}

// A restartStore neither reads nor writes the folder while the old run stands in it.
type restartStore struct {
	method.Store
	experiment *experiment
}

func (s restartStore) Load(name string) ([]byte, bool) {
	if s.experiment.oldRunStands {
		return nil, false
	}
	return s.Store.Load(name)
}

func (s restartStore) Worth(took time.Duration) bool {
	return !s.experiment.oldRunStands && s.Store.Worth(took)
}

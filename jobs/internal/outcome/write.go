package outcome

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/rovertune/rovertune/internal/base/phrase"
	"github.com/rovertune/rovertune/internal/base/safefile"
	"github.com/rovertune/rovertune/internal/config"
	"github.com/rovertune/rovertune/internal/dataset"
	"github.com/rovertune/rovertune/internal/gate"
	"github.com/rovertune/rovertune/internal/gate/history"
	"github.com/rovertune/rovertune/internal/gate/scorecard"
	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/internal/runfolder"
	"github.com/rovertune/rovertune/results"
	"github.com/rovertune/rovertune/transcript"
)

// A Reporter writes a run's report.
type Reporter func(io.Writer, *Run, *results.Summary) error

// Write stores the run's results. The summary comes last, so a folder that has
// one has all the rest.
func (r *Run) Write(ctx context.Context, folder *runfolder.Folder, report Reporter) (*results.Summary, error) {
	card := sync.OnceValue(r.scorecard)
	var writing errgroup.Group
	writing.SetLimit(8) // the files' syncs overlap
	writing.Go(func() error { return folder.Write(runfolder.ScoresFile, card().Write) })
	for _, s := range r.Searches {
		dir := safefile.Name(s.Name)
		writing.Go(func() error {
			return folder.Write(filepath.Join(dir, "grid.csv"), s.writeGrid)
		})
		for i, split := range r.Splits {
			writing.Go(func() error {
				return writeOutput(folder, filepath.Join(dir, safefile.Name(split.Name())), s.Outputs[i].Transcript, r.Config.Score.BySpeaker())
			})
		}
		writing.Go(func() error { return writeFiles(folder, dir, s.Fitted.Extras) })
	}
	writing.Go(func() error { return writeParams(folder, "", r.Winner().Params, r.Partial) })
	summary, err := r.summary(ctx)
	if err == nil {
		err = r.findCauses(ctx)
	}
	if err == nil {
		r.readHistory(card)
		err = folder.Write(runfolder.ReportFile, func(w io.Writer) error { return report(w, r, summary) })
	}
	if err := cmp.Or(writing.Wait(), err); err != nil {
		return nil, err
	}
	text, err := json.Marshal(summary)
	if err != nil {
		return nil, err
	}
	summary.Checksum, err = gate.SummaryChecksum(text)
	if err != nil {
		return nil, err
	}
	folder.Tidy()
	return summary, folder.Write(runfolder.SummaryFile, func(w io.Writer) error {
		return phrase.JSON(w, summary)
	})
}

// readHistory fills in Releases. A damaged history does not cost the run its results.
func (r *Run) readHistory(card func() *scorecard.Card) {
	if r.Config.History == "" {
		return
	}
	releases, err := history.Read(r.Config.History)
	if err != nil {
		r.Warn(fmt.Sprintf("the report leaves out the history: %v", err))
		return
	}
	r.Releases = append(releases, history.Release{Name: "this run", Rows: card().History()})
}

func (s *Search) writeGrid(w io.Writer) error {
	axes, result := s.Axes, s.Result
	if s.Frontier != nil {
		axes, result = s.Frontier.Search.Axes, s.Frontier.Result
	}
	shown := make([]bool, len(axes))
	for i, a := range axes {
		shown[i] = a.Shown()
	}
	return result.WriteCSV(w, shown)
}

func writeOutput(folder *runfolder.Folder, stem string, t *transcript.Transcript, withSpeakers bool) error {
	format, extension := dataset.DefaultFormat(t), ".txt"
	if withSpeakers {
		format = "json"
	}
	if format != "kaldi" {
		extension = "." + format
	}
	return folder.Write(stem+extension, func(w io.Writer) error { return transcript.Write(w, t, format) })
}

func writeFiles(folder *runfolder.Folder, dir string, files []method.File) error {
	for _, file := range files {
		if err := folder.WriteBytes(filepath.Join(dir, file.Name), file.Data); err != nil {
			return err
		}
	}
	return nil
}

// StoreParams writes the search's best.toml and the files beside it into dir, and returns its path.
func (s *Search) StoreParams(folder *runfolder.Folder, dir string, partial bool) (string, error) {
	return folder.Path(dir, runfolder.BestFile), writeParams(folder, dir, s.Params, partial)
}

func writeParams(folder *runfolder.Folder, dir string, p *config.Params, partial bool) error {
	name := filepath.Join(dir, runfolder.BestFile)
	text := p.Marshal()
	if partial {
		text = bytes.Join([][]byte{[]byte("# PARTIAL: chosen before all points were counted."), text}, []byte("\n"))
	}
	// A partial result may have had another winner, with other files.
	stale := config.FilesBeside(folder.Path(name))
	if err := writeFiles(folder, dir, p.Files); err != nil {
		return err
	}
	if err := folder.WriteBytes(name, text); err != nil {
		return err
	}
	for _, old := range stale {
		if !slices.ContainsFunc(p.Files, func(f method.File) bool { return f.Name == old }) {
			os.Remove(folder.Path(dir, old))
		}
	}
	return nil
}

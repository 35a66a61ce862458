package gate

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/rovertune/rovertune/internal/base/textio"
	"github.com/rovertune/rovertune/internal/base/version"
	"github.com/rovertune/rovertune/internal/gate/scorecard"
	"github.com/rovertune/rovertune/internal/runfolder"
	"github.com/rovertune/rovertune/internal/score"
)

// Load reads a finished run folder or a saved baseline; "-" is stdin. For
// anything else the error is a scorecard.ErrNotACard.
func Load(path string, stdin io.Reader) (Side, error) {
	side := Side{Name: textio.Name(path)}
	info, err := os.Stat(path)
	switch {
	case err == nil && info.IsDir():
		side.Card, err = loadRun(path)
	case filepath.Base(path) == runfolder.ScoresFile && isRun(filepath.Dir(path)):
		// A partial run's scores look like any others.
		side.Card, err = loadRun(filepath.Dir(path))
	default:
		side.Card, err = scorecard.Read(path, stdin)
	}
	return side, err
}

// IsStored tells a run folder or a saved baseline from a recognizer's output. It
// does not look into a pipe, which can be read only once.
func IsStored(path string) bool {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return err == nil && info.IsDir() && isRun(path)
	}
	file, err := textio.Open(path, textio.Options{Unnamable: true})
	if err != nil {
		return false
	}
	defer file.Close()
	for isJSON := false; file.Scan(); {
		line := textio.Trim(file.Line())
		isJSON = isJSON || strings.HasPrefix(line, "{")
		if !isJSON && line != "" {
			break
		}
		if scorecard.Recognize(line) {
			return true
		}
	}
	return false
}

func isRun(dir string) bool {
	_, err := runfolder.Open(dir)
	summary, _ := readSummary(dir)
	return err == nil || summary != nil
}

// A summary is the part of summary.json that must agree with the scores.
type summary struct {
	Format   int                                `json:"format"`
	Partial  bool                               `json:"partial"`
	Systems  map[string]map[string]score.Totals `json:"systems"`
	Searches map[string]struct {
		Splits map[string]score.Totals `json:"splits"`
	} `json:"searches"`
}

func readSummary(dir string) (*summary, error) {
	path := filepath.Join(dir, runfolder.SummaryFile)
	text, _, err := textio.ReadAll(path, textio.Options{Unnamable: true})
	if err != nil {
		return nil, err
	}
	var s summary
	err = json.Unmarshal([]byte(text), &s)
	switch {
	case s.Format > version.Format:
		return nil, version.TooNew(path, s.Format)
	case err != nil:
		return nil, fmt.Errorf("%s is damaged: %w", path, err)
	case s.Format < 1 || len(s.Searches) == 0:
		return nil, fmt.Errorf("%s is %w", dir, scorecard.ErrNotACard)
	}
	return &s, nil
}

func loadRun(dir string) (*scorecard.Card, error) {
	const remedy = "let train or merge finish it"
	s, err := readSummary(dir)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		if _, err := os.Stat(filepath.Join(dir, runfolder.WorkDir)); err != nil {
			return nil, fmt.Errorf("%s has no %s, so it is %w", dir, runfolder.SummaryFile, scorecard.ErrNotACard)
		}
		return nil, fmt.Errorf("the run in %s is unfinished: it has no %s yet; %s", dir, runfolder.SummaryFile, remedy)
	case err != nil:
		return nil, err
	case s.Partial:
		return nil, fmt.Errorf("the run in %s is unfinished: its result is partial, chosen before all points were counted; %s", dir, remedy)
	}
	card, err := scorecard.Read(filepath.Join(dir, runfolder.ScoresFile), nil)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("the run in %s is unfinished: it has no %s; %s", dir, runfolder.ScoresFile, remedy)
	case errors.Is(err, scorecard.ErrNotACard):
		return nil, fmt.Errorf("%s is damaged", filepath.Join(dir, runfolder.ScoresFile))
	case err != nil:
		return nil, err
	case !s.agreesWith(card):
		return nil, fmt.Errorf("the run in %s is unfinished or was edited: its %s and %s have different counts; run train or merge again", dir, runfolder.SummaryFile, runfolder.ScoresFile)
	}
	return card, nil
}

func (s *summary) agreesWith(card *scorecard.Card) bool {
	for _, split := range card.Splits {
		if len(split.Outputs) != len(s.Searches)+len(s.Systems) {
			return false
		}
		for _, o := range split.Outputs {
			bySplit := s.Searches[o.Name].Splits
			if o.Kind == scorecard.System {
				bySplit = s.Systems[o.Name]
			}
			if len(bySplit) != len(card.Splits) || bySplit[split.Name].Counts() != o.Counts() {
				return false
			}
		}
	}
	return true
}

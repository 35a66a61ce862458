// Package results reads what a training run found, and compares runs.
package results

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/rovertune/rovertune/grid"
	"github.com/rovertune/rovertune/internal/base/version"
	"github.com/rovertune/rovertune/internal/gate"
	"github.com/rovertune/rovertune/internal/runfolder"
	"github.com/rovertune/rovertune/wer"
)

// A Summary is the content of a run folder's summary.json.
type Summary struct {
	Format int `json:"format"`
	// Partial is set where only some of the points had been counted.
	Partial bool `json:"partial,omitempty"`
	// Unit is "char" or "mixed" where the counts are not of words.
	Unit string `json:"unit,omitempty"`
	// Metric is "cpwer" or "tcpwer" where the counts are not those of WER.
	Metric string `json:"metric,omitempty"`
	// Winner names the search whose settings are in best.toml. Without a Selection,
	// it has the fewest errors on the training split.
	Winner string `json:"winner"`
	// Selection is nil unless the config has data.folds.
	Selection *Selection `json:"selection,omitempty"`
	// Advice says what to do instead, where the winner loses to a single system.
	Advice string `json:"advice,omitempty"`
	// Systems holds each system's own counts, by system and split.
	Systems  map[string]map[string]Counts `json:"systems"`
	Searches map[string]Search            `json:"searches"`
	// PlainVote holds, by split, the counts of an untuned majority vote of all
	// systems. It is there in a run that has test splits.
	PlainVote map[string]Counts `json:"plain_vote,omitempty"`
	// SystemStatistics holds more on each system, by system and split.
	SystemStatistics map[string]map[string]SystemStatistics `json:"system_statistics"`
	// Warnings are about the result. Those about the input are only printed.
	Warnings []string `json:"warnings,omitempty"`

	// SplitNames begins with the training split. All three are in the config's order.
	SplitNames  []string `json:"split_names"`
	SystemNames []string `json:"system_names"`
	SearchNames []string `json:"search_names"`

	Version      string `json:"version"`
	ConfigDigest string `json:"config_digest"`
	// InputDigests holds each input's SHA-256 by its role, such as "train/ref".
	InputDigests map[string]string `json:"input_digests"`
	// Checksum covers the results, and Read verifies it. Older runs have none.
	Checksum string `json:"checksum,omitempty"`
}

// A Search is the result of one [[search]].
type Search struct {
	Method  string   `json:"method"`
	Systems []string `json:"systems"`
	// Chosen names the systems that choose picked, in merge order. It and Frontier
	// are nil in a search that does not choose.
	Chosen   []string  `json:"chosen,omitempty"`
	Frontier *Frontier `json:"frontier,omitempty"`
	// Points is how many were counted, and Plateau how many of them share the
	// fewest errors.
	Points  int64                 `json:"points"`
	Plateau int64                 `json:"plateau"`
	Best    map[string]grid.Value `json:"best"`
	Splits  map[string]Counts     `json:"splits"`
	// Statistics holds more on the best point, by split.
	Statistics map[string]SearchStatistics `json:"statistics"`
	// Validation is nil unless the config has data.folds.
	Validation *Validation `json:"validation,omitempty"`
	// CrossValidated is set where no training recording was counted with a
	// model that had seen its reference.
	CrossValidated bool `json:"cross_validated,omitempty"`
	// ScoredOnPieces is set where the rows of grid.csv were counted on pieces
	// that the program cut. Splits always holds counts of whole recordings.
	ScoredOnPieces bool `json:"scored_on_pieces,omitempty"`
}

// Counts are wer.Counts as they are stored: words, sub, del, ins and wer.
type Counts struct{ wer.Counts }

// MarshalJSON adds the word error rate, in percent.
func (c Counts) MarshalJSON() ([]byte, error) {
	return fmt.Appendf(nil, `{"words":%d,"sub":%d,"del":%d,"ins":%d,"wer":%v}`, c.Words, c.Sub, c.Del, c.Ins, c.WER()), nil
}

// BestSystem names the single system with the fewest errors on a split, the
// first of equals. If among is given, only those systems take part.
func (s *Summary) BestSystem(split string, among ...string) string {
	if len(among) == 0 {
		among = s.SystemNames
	}
	best := ""
	for _, name := range among {
		if best == "" || s.Systems[name][split].Errors() < s.Systems[best][split].Errors() {
			best = name
		}
	}
	return best
}

// Read returns the summary of the run in dir.
func Read(dir string) (*Summary, error) {
	path := filepath.Join(dir, runfolder.SummaryFile)
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		if _, err := runfolder.Open(dir); err != nil {
			return nil, err
		}
		return nil, fmt.Errorf("the run in %s is unfinished: it has no %s yet", dir, runfolder.SummaryFile)
	}
	if err != nil {
		return nil, err
	}
	var s Summary
	err = json.Unmarshal(data, &s)
	switch {
	case s.Format > version.Format:
		return nil, version.TooNew(path, s.Format)
	case err != nil:
		return nil, fmt.Errorf("%s is damaged: %w", path, err)
	case s.Format < 1 || len(s.SplitNames) == 0:
		return nil, fmt.Errorf("%s is not the summary of a run", path)
	}
	if err := gate.VerifySummary(path, data); err != nil {
		return nil, err
	}
	return &s, nil
}

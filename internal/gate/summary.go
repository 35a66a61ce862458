package gate

import (
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"math"
	"path/filepath"

	"github.com/rovertune/rovertune/internal/base/textio"
	"github.com/rovertune/rovertune/internal/base/version"
	"github.com/rovertune/rovertune/internal/gate/scorecard"
	"github.com/rovertune/rovertune/internal/runfolder"
	"github.com/rovertune/rovertune/internal/score"
)

// A summary is the part of summary.json that must agree with the scores, and with itself.
type summary struct {
	Format   int                                `json:"format"`
	Partial  bool                               `json:"partial"`
	Winner   string                             `json:"winner"`
	Systems  map[string]map[string]score.Totals `json:"systems"`
	Searches map[string]struct {
		Splits map[string]score.Totals `json:"splits"`
	} `json:"searches"`
	PlainVote map[string]score.Totals `json:"plain_vote"`
	Checksum  string                  `json:"checksum"`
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
	return &s, VerifySummary(path, []byte(text))
}

// SummaryChecksum covers the fields of a summary.json that hold results, whatever
// their layout and order. Stored runs depend on this list of fields.
func SummaryChecksum(text []byte) (string, error) {
	var fields map[string]any
	if err := json.Unmarshal(text, &fields); err != nil {
		return "", err
	}
	sum := crc32.NewIEEE()
	for _, name := range []string{"winner", "systems", "searches", "plain_vote", "system_statistics"} {
		if err := json.NewEncoder(sum).Encode(fields[name]); err != nil {
			return "", err
		}
	}
	return fmt.Sprintf("%08x", sum.Sum32()), nil
}

// VerifySummary refuses the text of a summary.json whose results have changed
// since it was written. The path is for messages.
func VerifySummary(path string, text []byte) error {
	var s summary
	err := json.Unmarshal(text, &s)
	if err == nil {
		err = s.verify(text)
	}
	if err != nil {
		return fmt.Errorf("%s is damaged: %w; run train or merge again", path, err)
	}
	return nil
}

func (s *summary) verify(text []byte) error {
	if s.Checksum != "" {
		sum, err := SummaryChecksum(text)
		if err == nil && sum != s.Checksum {
			err = errors.New("its results do not match its checksum")
		}
		return err
	}
	// Without a checksum, each rate vouches for its counts.
	rows := []map[string]score.Totals{s.PlainVote}
	for _, bySplit := range s.Systems {
		rows = append(rows, bySplit)
	}
	for _, search := range s.Searches {
		rows = append(rows, search.Splits)
	}
	for _, bySplit := range rows {
		for _, totals := range bySplit {
			if math.Abs(totals.WER-totals.Counts().WER()) > 1e-9 {
				return errors.New("a WER is not that of its counts")
			}
		}
	}
	return nil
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
	return s.Winner == card.Shipped().Name
}

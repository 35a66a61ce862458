package speakers

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"sync"
	"time"

	"github.com/rovertune/rovertune/grid"
	"github.com/rovertune/rovertune/internal/base/parallel"
	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/transcript"
)

// mostRemembered bounds the outputs whose counts a search keeps.
const mostRemembered = 1 << 18

// A search counts a method's points under a metric of speakers. The method's own
// search counts WER, so it only fits: each point is applied and scored as a user would.
type search struct {
	method *method.Method
	task   *method.Task
	words  method.Search
	split  *division

	mutex sync.Mutex
	// counts holds those of each output so far. Most neighbouring points give a recording the same one.
	counts map[[sha256.Size]byte]score.Counts
	points map[string]*sharedPoint
}

// A sharedPoint is kept until the counts of all recordings have been taken.
type sharedPoint struct {
	counts func() ([]score.Counts, error)
	taken  int
}

// Prepare is m.Prepare for the vote by speaker, where the task's metric counts speakers.
func Prepare(ctx context.Context, m *method.Method, task *method.Task) (method.Search, error) {
	if !task.Train.Scoring.BySpeaker() {
		return m.Prepare(ctx, task)
	}
	split, err := Combiner{Ranking: task.Ranking, BySpeaker: !m.Lattices}.divide(ctx, task.Train, true)
	if err != nil {
		return nil, err
	}
	parts := *split.data
	parts.Scoring.Metric, parts.Scoring.Collar = "", 0
	split.data = &parts
	own := *task
	own.Train = split.data
	words, err := m.Prepare(ctx, &own)
	if err != nil {
		return nil, err
	}
	return &search{
		method: m, task: task, words: words, split: split,
		counts: map[[sha256.Size]byte]score.Counts{}, points: map[string]*sharedPoint{},
	}, nil
}

// Count gives the counts of all channels of a recording to the first of them.
func (s *search) Count(ctx context.Context, blocks []grid.Block, recordings []int, out []score.Counts) error {
	for _, block := range blocks {
		for k := range block.Size() {
			counts, err := s.shared(ctx, block.Point(k), len(recordings))
			if err != nil {
				return err
			}
			for _, i := range recordings {
				out[0] = out[0].Add(counts[i])
			}
			out = out[1:]
		}
	}
	return nil
}

// shared is countAll, done once for all the calls that take some of the recordings each.
func (s *search) shared(ctx context.Context, p grid.Point, taken int) ([]score.Counts, error) {
	key := fmt.Sprint(p)
	s.mutex.Lock()
	point := s.points[key]
	if point == nil {
		point = &sharedPoint{counts: sync.OnceValues(func() ([]score.Counts, error) { return s.countAll(ctx, p) })}
		s.points[key] = point
	}
	point.taken += taken
	if point.taken >= len(s.task.Train.Recordings) {
		delete(s.points, key)
	}
	s.mutex.Unlock()
	return point.counts()
}

// countAll returns the counts of each recording at p. It votes on all of them
// together, as a method may judge the systems from its whole input.
func (s *search) countAll(ctx context.Context, p grid.Point) ([]score.Counts, error) {
	voted, err := s.vote(ctx, p)
	if err != nil {
		return nil, err
	}
	rows := s.task.Train.Recordings
	counts := make([]score.Counts, len(rows))
	err = parallel.For(ctx, s.task.Train.Workers, len(rows), func(_, from int) (err error) {
		if from > 0 && rows[from-1].ID == rows[from].ID {
			return nil
		}
		to := from + 1
		for to < len(rows) && rows[to].ID == rows[from].ID {
			to++
		}
		counts[from], err = s.score(from, to, voted.Recordings[s.split.first[from]:s.split.first[to]])
		return err
	})
	return counts, err
}

// vote returns the output for the parts, cross-validated where the method does that.
func (s *search) vote(ctx context.Context, p grid.Point) (*transcript.Transcript, error) {
	fitted, err := s.words.Fit(ctx, p)
	if err != nil {
		return nil, err
	}
	if fitted.HeldOut != nil {
		return fitted.HeldOut, nil
	}
	combiner, err := s.method.Open(&method.Settings{Systems: s.task.Train.Systems, Point: p, Ranking: s.task.Ranking, Models: fitted.Models})
	if err != nil {
		return nil, err
	}
	return combiner.Combine(ctx, s.split.data)
}

// score counts the errors of the recordings from one index up to another, given the output for their rows.
func (s *search) score(from, to int, voted []transcript.Recording) (score.Counts, error) {
	key := digest(from, voted)
	s.mutex.Lock()
	counts, known := s.counts[key]
	s.mutex.Unlock()
	if known {
		return counts, nil
	}
	var ref, hyp transcript.Transcript
	for i := from; i < to; i++ {
		n := s.split.first[i+1] - s.split.first[i]
		ref.Recordings = append(ref.Recordings, *s.task.Train.Recordings[i].Ref)
		hyp.Recordings = append(hyp.Recordings, s.split.join(i, voted[:n]))
		voted = voted[n:]
	}
	segments, _, err := score.Transcripts(&ref, &hyp, s.task.Train.Scoring, score.CountsOnly)
	if err != nil {
		return score.Counts{}, err
	}
	counts = score.Total(segments)
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if len(s.counts) == mostRemembered {
		clear(s.counts)
	}
	s.counts[key] = counts
	return counts, nil
}

// digest covers all of an output that bears on its counts.
func digest(recording int, voted []transcript.Recording) [sha256.Size]byte {
	var text []byte
	add := func(numbers ...int64) {
		for _, n := range numbers {
			text = binary.AppendVarint(text, n)
		}
	}
	add(int64(recording))
	for _, r := range voted {
		add(int64(len(r.Words)), int64(len(r.Segments)), int64(len(r.Speaker)))
		text = append(text, r.Speaker...)
		for _, w := range r.Words {
			add(int64(w.Start), int64(w.Duration), int64(len(w.Text)))
			text = append(text, w.Text...)
		}
		for _, s := range r.Segments {
			add(int64(s.Start), int64(s.End), int64(s.To))
		}
	}
	return sha256.Sum256(text)
}

// Cost adds to the method's own a whole vote at each point.
func (s *search) Cost(p grid.Point) (setup, each time.Duration) {
	const perWord = 150 * time.Nanosecond
	setup, each = s.words.Cost(p)
	for _, row := range s.task.Train.Recordings {
		for _, hyp := range row.Hyps {
			if hyp != nil {
				each += time.Duration(len(hyp.Words)) * perWord
			}
		}
	}
	return setup, each
}

func (s *search) Fit(ctx context.Context, p grid.Point) (*method.Fitted, error) {
	fitted, err := s.words.Fit(ctx, p)
	if err != nil {
		return nil, err
	}
	whole := *fitted
	whole.Pieces = false
	if fitted.HeldOut != nil {
		whole.HeldOut = new(transcript.Transcript)
		whole.HeldOut.Recordings, err = s.split.joinAll(ctx, fitted.HeldOut.Recordings)
	}
	return &whole, err
}

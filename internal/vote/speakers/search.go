package speakers

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"sync"
	"time"

	"github.com/rovertune/rovertune/grid"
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
}

// Prepare is m.Prepare for the vote by speaker, where the task's metric counts speakers.
func Prepare(ctx context.Context, m *method.Method, task *method.Task) (method.Search, error) {
	if !task.Train.Scoring.BySpeaker() {
		return m.Prepare(ctx, task)
	}
	split, err := divide(ctx, task.Train, task.Ranking, !m.Lattices, true)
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
	return &search{method: m, task: task, words: words, split: split, counts: map[[sha256.Size]byte]score.Counts{}}, nil
}

// Count gives the counts of all channels of a recording to the first of them.
func (s *search) Count(ctx context.Context, blocks []grid.Block, recordings []int, out []score.Counts) error {
	rows := s.task.Train.Recordings
	var sessions [][2]int
	data := *s.split.data
	data.Recordings = nil
	data.Workers = 1
	for _, from := range recordings {
		if from > 0 && rows[from-1].ID == rows[from].ID {
			continue
		}
		to := from + 1
		for to < len(rows) && rows[to].ID == rows[from].ID {
			to++
		}
		sessions = append(sessions, [2]int{from, to})
		data.Recordings = append(data.Recordings, s.split.data.Recordings[s.split.first[from]:s.split.first[to]]...)
	}
	if len(sessions) == 0 {
		return nil
	}
	for _, block := range blocks {
		for k := range block.Size() {
			voted, err := s.vote(ctx, block.Point(k), &data, sessions)
			if err != nil {
				return err
			}
			for _, session := range sessions {
				n := s.split.first[session[1]] - s.split.first[session[0]]
				counts, err := s.score(session[0], session[1], voted[:n])
				if err != nil {
					return err
				}
				out[0] = out[0].Add(counts)
				voted = voted[n:]
			}
			out = out[1:]
		}
	}
	return nil
}

// vote returns the output at p for data, which has the rows of the sessions.
func (s *search) vote(ctx context.Context, p grid.Point, data *method.Data, sessions [][2]int) (voted []transcript.Recording, err error) {
	fitted, err := s.words.Fit(ctx, p)
	if err != nil {
		return nil, err
	}
	all := fitted.HeldOut
	switch {
	case all != nil:
	case len(p) == 0:
		// A method without settings judges the systems from its whole input.
		all, err = s.apply(ctx, p, fitted, s.split.data)
		if err != nil {
			return nil, err
		}
	default:
		own, err := s.apply(ctx, p, fitted, data)
		if err != nil {
			return nil, err
		}
		return own.Recordings, nil
	}
	for _, session := range sessions {
		voted = append(voted, all.Recordings[s.split.first[session[0]]:s.split.first[session[1]]]...)
	}
	return voted, nil
}

func (s *search) apply(ctx context.Context, p grid.Point, fitted *method.Fitted, data *method.Data) (*transcript.Transcript, error) {
	combiner, err := s.method.Open(&method.Settings{Systems: data.Systems, Point: p, Ranking: s.task.Ranking, Models: fitted.Models})
	if err != nil {
		return nil, err
	}
	return combiner.Combine(ctx, data)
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

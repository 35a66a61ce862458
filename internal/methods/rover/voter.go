package rover

import (
	"slices"

	"github.com/rovertune/rovertune/grid"
	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/internal/vote"
	"github.com/rovertune/rovertune/internal/vote/sweep"
)

// A chartCache keeps the charts of the ballots that one goroutine has seen. Where
// systems have few distinct confidences, or none, most slots repeat a ballot.
type chartCache struct {
	frames []*frame
	size   int // of all charts, in breakpoints

	ballot vote.Ballot
	key    []byte
	last   sweep.Chart
}

const (
	mostFrames = 16
	// mostBreakpoints bounds a chartCache to about 16 MB. A chart counts as
	// chartOverhead more than it has, for its key and its place in the map.
	mostBreakpoints = 1 << 20
	chartOverhead   = 12
)

// A frame is the rows and steps of a plane, with the charts drawn on it.
type frame struct {
	nullConfs, alphas []int64
	charts            map[string]*sweep.Chart
}

func (a *chartCache) frameOf(nullConfs, alphas []grid.Value) *frame {
	same := func(n int64, v grid.Value) bool { return n == v.Fixed }
	for _, f := range a.frames {
		if slices.EqualFunc(f.nullConfs, nullConfs, same) && slices.EqualFunc(f.alphas, alphas, same) {
			return f
		}
	}
	if len(a.frames) == mostFrames {
		a.forget()
		a.frames = nil
	}
	f := &frame{method.Millionths(nullConfs), method.Millionths(alphas), map[string]*sweep.Chart{}}
	a.frames = append(a.frames, f)
	return f
}

func (a *chartCache) forget() {
	for _, f := range a.frames {
		clear(f.charts)
	}
	a.size = 0
}

// A voter charts slots over a plane whose rows are null_conf and steps alpha.
type voter struct {
	*chartCache
	*frame
	rules *vote.Rules
}

func (v *voter) Chart(s *vote.Sheet, slot int, c *sweep.Chart) {
	v.ballot.Cast(v.rules, s, slot, nil)
	if len(v.nullConfs) == 1 || !v.ballot.HeedsNullConf() {
		v.drawRow(c, 0) // quicker than looking it up
		return
	}
	v.key = v.ballot.AppendKey(v.key[:0])
	if known := v.charts[string(v.key)]; known != nil {
		c.Set(known)
		return
	}
	v.draw(c)
	v.size += c.Size() + chartOverhead
	if v.size > mostBreakpoints {
		v.forget()
		clear(v.charts) // the chartCache may have let go of this frame
	}
	kept := new(sweep.Chart)
	kept.Set(c)
	v.charts[string(v.key)] = kept
}

// draw charts the ballot. At any alpha a candidate wins on an interval of
// null_conf, so once a row equals the last, all rows between them do.
func (v *voter) draw(c *sweep.Chart) {
	v.last.Reset()
	v.drawRow(&v.last, len(v.nullConfs)-1)
	for row := range v.nullConfs {
		v.drawRow(c, row)
		if c.SameRuns(&v.last) {
			return
		}
	}
}

func (v *voter) drawRow(c *sweep.Chart, row int) {
	c.Row(row)
	c.Envelope(v.ballot.Lines(v.nullConfs[row]), v.alphas)
}

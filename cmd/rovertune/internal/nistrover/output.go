package nistrover

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/rovertune/rovertune/grid"
	"github.com/rovertune/rovertune/internal/vote"
	"github.com/rovertune/rovertune/internal/words/vocab"
	"github.com/rovertune/rovertune/transcript"
)

// An entry is a line of output. Its numbers are computed in NIST's precision
// and order, so that they are rounded to the same digits.
type entry struct {
	kind                        transcript.Kind
	text                        string
	start, duration, confidence float64
}

var (
	altOpen  = entry{kind: transcript.AltOpen, text: "<ALT_BEGIN>"}
	altNext  = entry{kind: transcript.AltNext, text: "<ALT>"}
	altClose = entry{kind: transcript.AltClose, text: "<ALT_END>"}
)

// Write writes what the method asks for.
func (c *Combination) Write(w io.Writer) error {
	out := bufio.NewWriterSize(w, 64<<10)
	switch {
	case c.flags.Method == putative:
		c.writeSlots(out)
	case c.format == "ctm":
		c.writeCTM(out)
	default:
		return transcript.Write(w, c.untimed(), c.format)
	}
	return out.Flush()
}

// appendEntries appends each slot's winner, or for oracle all its candidates.
func (c *Combination) appendEntries(entries []entry, ballot *vote.Ballot, s *vote.Sheet) []entry {
	for slot := range s.Slots() {
		if c.flags.Method != oracle {
			if id := c.winner(ballot, s, slot); id != vocab.Null {
				entries = append(entries, c.mean(s, slot, id))
			}
			continue
		}
		ballot.Cast(c.rules, s, slot, nil)
		if len(ballot.Candidates) == 1 {
			entries = append(entries, c.mean(s, slot, ballot.Candidates[0].Word))
			continue
		}
		mark := altOpen
		for _, candidate := range ballot.Candidates {
			entries, mark = append(entries, mark, c.mean(s, slot, candidate.Word)), altNext
		}
		entries = append(entries, altClose)
	}
	return entries
}

// mean returns a slot's word with the mean times and confidence of its backers.
func (c *Combination) mean(s *vote.Sheet, slot int, id vocab.ID) entry {
	var e entry
	var starts, ends, confidences, backers float64
	for column, other := range s.Slot(slot) {
		if other != id {
			continue
		}
		arc := c.arc(s, slot, column)
		backers++
		if backers == 1 {
			e = arc
		}
		starts = starts + arc.start
		ends = ends + (arc.start + arc.duration)
		confidences = confidences + arc.confidence
	}
	e.start = starts / backers
	e.duration = (ends - starts) / backers
	e.confidence = confidences / backers
	return e
}

// arc returns what one system has in a slot. A word without times gets the slot's.
func (c *Combination) arc(s *vote.Sheet, slot, column int) entry {
	w := s.Word(slot, column)
	if w == nil {
		return entry{kind: transcript.Null, text: "@", confidence: float64(c.flags.NullConf) / grid.One}
	}
	start, duration := w.Start, w.Duration
	if s.Timed && !s.Input.Hyps[column].Timed {
		start, duration = s.Start[slot], s.Duration[slot]
	}
	return entry{
		text:       w.Text,
		start:      float64(start) / float64(time.Second),
		duration:   float64(duration) / float64(time.Second),
		confidence: float64(float32(c.rules.Confidence(s, slot, column)) / grid.One),
	}
}

func (c *Combination) writeCTM(out *bufio.Writer) {
	var ballot vote.Ballot
	var entries []entry
	for _, s := range c.sheets {
		entries = c.appendEntries(entries[:0], &ballot, s)
		recording := c.field(s.Input.ID) + " " + c.field(channelOf(s)) + " "
		for _, e := range entries {
			line := append(out.AvailableBuffer(), recording...)
			if e.kind == transcript.Spoken || e.kind == transcript.Null {
				line = append(strconv.AppendFloat(line, e.start, 'f', 3, 64), ' ')
				line = append(strconv.AppendFloat(line, e.duration, 'f', 3, 64), ' ')
				line = append(append(line, strings.ReplaceAll(c.field(e.text), ";", `\;`)...), ' ')
				line = strconv.AppendFloat(line, e.confidence, 'f', 6, 64)
			} else {
				line = append(append(line, "* * "...), e.text...)
			}
			out.Write(append(line, '\n'))
		}
	}
}

// writeSlots writes NIST's "putative hit" format: every arc of every slot.
func (c *Combination) writeSlots(out *bufio.Writer) {
	var paths []string
	for _, hyp := range c.flags.Hyps {
		paths = append(paths, hyp.Path)
	}
	fmt.Fprintf(out, "<input names=\"%s\">\n", strings.Join(paths, " "))
	writeArc := func(s *vote.Sheet, slot, column int) {
		e, path := c.arc(s, slot, column), paths[column]
		if e.kind == transcript.Null {
			path = ""
		}
		fmt.Fprintf(out, "   <attrib tag=\"%s\" t1=\"%f\" t2=\"%f\" conf=\"%f\" tag1=\"%s\">\n",
			c.field(e.text), e.start, e.start+e.duration, e.confidence, path)
	}
	for _, s := range c.sheets {
		for slot := range s.Slots() {
			fmt.Fprintf(out, "<putative_tag file=%s chan=%s >\n", c.field(s.Input.ID), c.field(channelOf(s)))
			opener := 0
			for s.ID(slot, opener) == vocab.Null {
				opener++
			}
			writeArc(s, slot, opener)
			for column := range s.Order {
				if column != opener {
					writeArc(s, slot, column)
				}
			}
			out.WriteString("</putative_tag >\n")
		}
	}
}

func (c *Combination) untimed() *transcript.Transcript {
	t := new(transcript.Transcript)
	var ballot vote.Ballot
	for _, s := range c.sheets {
		r := transcript.Recording{ID: s.Input.ID, Channel: s.Input.Channel}
		for _, e := range c.appendEntries(nil, &ballot, s) {
			confidence := transcript.Confidence(math.Round(e.confidence * grid.One))
			r.Words = append(r.Words, transcript.Word{Kind: e.kind, Text: c.field(e.text), Confidence: confidence, HasConfidence: confidence > 0})
		}
		t.Recordings = append(t.Recordings, r)
	}
	return t
}

func channelOf(s *vote.Sheet) string { return cmp.Or(s.Input.Channel, "1") }

// field makes text fit one column. Without -s it lowers A to Z and nothing
// else, as NIST's rover does: sclite would not match other lowered letters.
func (c *Combination) field(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r <= ' ':
			return '_'
		case 'A' <= r && r <= 'Z' && !c.flags.CaseSensitive:
			return r + 'a' - 'A'
		}
		return r
	}, text)
}

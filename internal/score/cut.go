package score

import (
	"github.com/rovertune/rovertune/internal/score/align"
	"github.com/rovertune/rovertune/internal/words/vocab"
	"github.com/rovertune/rovertune/transcript"
)

const (
	// longStretch is the most reference words that are scored uncut.
	longStretch = 600
	// A cut needs a run of safeRun words, and shortPiece words since the last
	// cut. A piece that has grown to longPiece words makes do with leastRun.
	safeRun, shortPiece = 6, 16
	leastRun, longPiece = 4, 120
)

// Cut is Assign for a row of slots, except that it cuts long stretches. It cuts
// in the middle of runs of unanimous slots that match the reference, where the
// alignment is all but certain to pass whoever wins the other slots. likely
// holds each slot's commonest word, and unanimous tells whether it is the only one.
func (r *Reference) Cut(slots []transcript.Word, timed bool, likely []vocab.ID, unanimous []bool) *Pieces {
	uncut := r.Assign(slots, timed)
	p := &Pieces{Bounds: []int{0}, BySegment: uncut.BySegment, Outside: uncut.Outside, ref: r}
	var aligner align.Aligner
	for i, s := range uncut.stretches {
		from, to := uncut.Bounds[i], uncut.Bounds[i+1]
		if s.to-s.from > longStretch {
			for _, run := range r.matchingRuns(&aligner, s, likely[from:to], unanimous[from:to]) {
				word, slot := run.word+run.length/2, from+run.slot+run.length/2
				if size := word - s.from; run.length >= safeRun && size >= shortPiece || size >= longPiece {
					p.stretches, p.Bounds = append(p.stretches, r.stretch(s.from, word)), append(p.Bounds, slot)
					s.from, p.Cut = word, true
				}
			}
			s = r.stretch(s.from, s.to)
		}
		p.stretches, p.Bounds = append(p.stretches, s), append(p.Bounds, to)
	}
	return p
}

// A run is a row of slots that equal a row of reference words.
type run struct {
	word, slot, length int
}

// matchingRuns finds the runs of at least leastRun words outside alternations.
// All likely words are aligned, not the unanimous ones alone: where one system
// has lost a passage, those are few, and match a repeated phrase at the wrong place.
func (r *Reference) matchingRuns(aligner *align.Aligner, s stretch, likely []vocab.ID, unanimous []bool) []run {
	var ref, hyp []vocab.ID
	var wordOf, slotOf []int
	depth := 0
	for i := s.from; i < s.to; i++ {
		switch kind := r.Words[i].Kind; {
		case kind == transcript.AltOpen:
			depth++
		case kind == transcript.AltClose:
			depth = max(depth-1, 0)
		case kind == transcript.Spoken && depth == 0:
			ref, wordOf = append(ref, r.text.IDs[i]), append(wordOf, i)
		}
	}
	for i, id := range likely {
		if id != vocab.Null {
			hyp, slotOf = append(hyp, id), append(slotOf, i)
		}
	}
	var runs []run
	var open run
	for _, step := range aligner.AlignPlain(ref, hyp) {
		if step.Op != align.Correct || !unanimous[slotOf[step.Hyp]] {
			continue
		}
		if word, slot := wordOf[step.Ref], slotOf[step.Hyp]; word != open.word+open.length || slot != open.slot+open.length {
			if open.length >= leastRun {
				runs = append(runs, open)
			}
			open = run{word: word, slot: slot}
		}
		open.length++
	}
	if open.length >= leastRun {
		runs = append(runs, open)
	}
	return runs
}

package lattice

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/rovertune/rovertune/internal/base/textio"
)

// This file holds what Kaldi's binary and text archives share. Kaldi's manual
// describes both under "Lattices in Kaldi".

// kaldiLMScale is the inverse of the customary --acoustic-scale=0.1.
const kaldiLMScale = 10

// A symbolTable is a words.txt.
type symbolTable map[int32]string

func readSymbols(path, encoding string) (symbolTable, []string, error) {
	file, err := textio.Open(path, textio.Options{Encoding: encoding})
	if err != nil {
		return nil, nil, err
	}
	defer file.Close()
	table := symbolTable{}
	var fields []string
	for file.Scan() {
		fields = textio.Fields(fields[:0], file.Line())
		if len(fields) == 0 {
			continue
		}
		if len(fields) != 2 { // to Kaldi, a space past ASCII is a letter
			fields = strings.FieldsFunc(file.Line(), func(c rune) bool { return c == ' ' || c == '\t' })
		}
		id, err := strconv.ParseInt(fields[len(fields)-1], 10, 32)
		if len(fields) != 2 || err != nil {
			return nil, nil, file.Errorf("a symbol table has a word and its number on each line")
		}
		if other, ok := table[int32(id)]; ok && other != fields[0] {
			return nil, nil, file.Errorf("word id %d already stands for %q", id, other)
		}
		table[int32(id)] = strings.Clone(fields[0])
	}
	return table, file.Warnings(), file.Err()
}

var errNoSymbols = errors.New("its words are numbers: name the symbol table (words.txt) by --words, or in a config by \"words\" in [[system]]")

// A kaldiWeight is a pair of costs (negated logarithms) and a length.
type kaldiWeight struct {
	graph, acoustic float64
	frames          int64
}

// A kaldiDraft collects an FST's arcs. Node 0 is the end, which every final
// state gets an arc to.
type kaldiDraft struct {
	*draft
	reader *reader
	nodes  map[int32]int32 // of states, whose numbers may have gaps
	frames []int64         // of arcs
	// plain lattices have an arc a frame, and compact ones an arc a word.
	plain bool
}

func (r *reader) newKaldiDraft(id, path string) *kaldiDraft {
	k := &kaldiDraft{draft: newDraft(id, path, kaldiLMScale), reader: r, nodes: map[int32]int32{}}
	k.end = k.addNode(0)
	return k
}

func (k *kaldiDraft) node(state int32) int32 {
	n, ok := k.nodes[state]
	if !ok {
		n = k.addNode(0)
		k.nodes[state] = n
	}
	return n
}

// symbol returns the number in Words of a word id.
func (k *kaldiDraft) symbol(id int32) (int32, error) {
	if id == 0 {
		return 0, nil
	}
	if k.reader.symbols == nil {
		return 0, errNoSymbols
	}
	word, ok := k.reader.symbols[id]
	if !ok {
		return 0, fmt.Errorf("word id %d is not in %s", id, k.reader.options.Words)
	}
	return k.word(word), nil
}

// link adds an arc, unless its cost is infinite.
func (k *kaldiDraft) link(from, to, word int32, w kaldiWeight) error {
	if math.IsInf(w.graph, 1) || math.IsInf(w.acoustic, 1) {
		return nil
	}
	lm, lmOK := checkScore(0 - w.graph)
	acoustic, acousticOK := checkScore(0 - w.acoustic)
	if !lmOK || !acousticOK {
		return fmt.Errorf("%g,%g is not a pair of costs", w.graph, w.acoustic)
	}
	k.Arcs = push(k.Arcs, Arc{From: from, To: to, Word: word, Acoustic: acoustic, LM: lm})
	k.frames = push(k.frames, w.frames)
	return nil
}

// close gives the nodes their times, and hands the lattice to the reader.
func (k *kaldiDraft) close() error {
	if len(k.nodes) == 0 {
		k.Times = nil
		return k.reader.add(k.draft)
	}
	first, index := k.byOrigin()
	order, err := k.sortNodes(first, index)
	if err != nil {
		return textio.Errorf(k.Path, 0, "utterance %s: %w", k.ID, err)
	}
	shift := k.reader.options.FrameShift
	for _, n := range order {
		for _, i := range index[first[n]:first[n+1]] {
			to := k.Arcs[i].To
			k.Times[to] = max(k.Times[to], k.Times[n]+time.Duration(k.frames[i])*shift)
			if k.Times[to] > maxTime {
				return textio.Errorf(k.Path, 0, "utterance %s: it is longer than %.0f hours", k.ID, maxTime.Hours())
			}
		}
	}
	if k.plain {
		k.joinChains(order, first, index)
	}
	return k.reader.add(k.draft)
}

// joinChains lets each arc absorb the wordless arcs that follow it without a
// branch, so that a word lasts longer than its first frame.
func (k *kaldiDraft) joinChains(order, first, index []int32) {
	entering := make([]int32, len(k.Times))
	for _, a := range k.Arcs {
		entering[a.To]++
	}
	absorbed := make([]bool, len(k.Arcs))
	for _, n := range order {
		for _, i := range index[first[n]:first[n+1]] {
			a := &k.Arcs[i]
			for !absorbed[i] && a.To != k.start && entering[a.To] == 1 && first[a.To+1]-first[a.To] == 1 {
				j := index[first[a.To]]
				next := k.Arcs[j]
				if next.Word != 0 {
					break
				}
				a.To = next.To
				a.Acoustic = a.Acoustic + next.Acoustic
				a.LM = a.LM + next.LM
				absorbed[j] = true
			}
		}
	}
	kept := k.Arcs[:0]
	for i, a := range k.Arcs {
		if !absorbed[i] {
			kept = append(kept, a)
		}
	}
	k.Arcs = kept
}

package lattice

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"
)

// pocketSphinxLMScale is the decoder's default -bestpathlw, which its lattices omit.
const pocketSphinxLMScale = 9.5

// resolve turns the parsed lines into a draft that can be finished.
func (p *slfParser) resolve() error {
	if err := p.checkCounts(); err != nil {
		return err
	}
	if p.givenCount != len(p.Arcs) || len(p.Given) != len(p.Arcs) {
		p.Given = nil
	}
	if len(p.nodes) > 0 || len(p.Arcs) > 0 {
		if err := p.numberNodes(); err != nil {
			return err
		}
		if err := p.findTerminals(); err != nil {
			return err
		}
		p.pocketSphinx = p.pocketSphinx || !p.wordsOnLinks && !p.hasLM && p.Given != nil && p.wordOf(p.start) == "!SENT_START"
		p.placeWords()
	}

	if math.IsNaN(p.LMScale) {
		p.LMScale = 1
		if p.pocketSphinx {
			p.LMScale = pocketSphinxLMScale
		}
	}
	p.WordPenalty *= p.logBase
	if p.acScale != 0 { // so that the acoustic scale is 1
		p.LMScale /= p.acScale
		p.WordPenalty /= p.acScale
	}
	return nil
}

func (p *slfParser) checkCounts() error {
	if p.nodeCount < 0 && p.linkCount < 0 && !p.hasBody() {
		return errors.New("the header has no N= and L=, and nothing follows it: the file is cut off")
	}
	for _, c := range []struct {
		field, things string
		stated, found int
	}{{"N", "nodes", int(p.nodeCount), len(p.nodes)}, {"L", "links", int(p.linkCount), len(p.Arcs)}} {
		// More lines than stated lose nothing, so they pass.
		if c.stated > c.found {
			return fmt.Errorf("the header says %s=%d, but there are %d %s: is the file cut off?", c.field, c.stated, c.found, c.things)
		}
	}
	return nil
}

// numberNodes replaces the file's node numbers, which may have gaps, by indices.
func (p *slfParser) numberNodes() error {
	slices.SortStableFunc(p.nodes, func(a, b slfNode) int { return int(a.number - b.number) })
	p.Times = make([]time.Duration, len(p.nodes))
	for i, node := range p.nodes {
		if i > 0 && node.number == p.nodes[i-1].number {
			return fmt.Errorf("node %d is defined twice", node.number)
		}
		p.Times[i] = node.time
	}
	renumber := func(n *int32) bool {
		if int(*n) < len(p.nodes) && p.nodes[*n].number == *n {
			return true
		}
		i, ok := slices.BinarySearchFunc(p.nodes, *n, func(node slfNode, n int32) int { return int(node.number - n) })
		if ok {
			*n = int32(i)
		}
		return ok
	}
	for i := range p.Arcs {
		a := &p.Arcs[i]
		from, to := a.From, a.To
		if !renumber(&a.From) {
			return fmt.Errorf("the link S=%d E=%d starts at no node", from, to)
		}
		if !renumber(&a.To) {
			return fmt.Errorf("the link S=%d E=%d leads to no node", from, to)
		}
	}
	if p.start >= 0 && !renumber(&p.start) {
		return fmt.Errorf("start=%d is no node", p.start)
	}
	if p.end >= 0 && !renumber(&p.end) {
		return fmt.Errorf("end=%d is no node", p.end)
	}
	return nil
}

func (p *slfParser) wordOf(node int32) string { return p.Words[p.nodes[node].word] }

// findTerminals chooses the start and the end where the header does not. The
// start is the earliest node that no link enters. The end is the latest that
// none leaves; of several, those after a sentence end, or else all.
func (p *slfParser) findTerminals() error {
	entered := make([]bool, len(p.nodes))
	left := make([]bool, len(p.nodes))
	closed := make([]bool, len(p.nodes))
	closing := make([]bool, len(p.Words))
	for w, word := range p.Words {
		closing[w] = slices.Contains([]string{"</s>", "!sent_end", "!exit"}, strings.ToLower(word))
	}
	for _, a := range p.Arcs {
		left[a.From], entered[a.To] = true, true
		closed[a.To] = closed[a.To] || closing[max(a.Word, 0)] || closing[p.nodes[a.To].word]
	}
	start, ends := int32(-1), []int32(nil)
	for i, t := range p.Times {
		n := int32(i)
		if !entered[n] && (start < 0 || t < p.Times[start] || t == p.Times[start] && !left[start]) {
			start = n
		}
		if !left[n] && len(ends) > 0 && t > p.Times[ends[0]] {
			ends = ends[:0]
		}
		if !left[n] && (len(ends) == 0 || t == p.Times[ends[0]]) {
			ends = append(ends, n)
		}
	}
	if start < 0 || len(ends) == 0 {
		return errCycle
	}
	if p.start < 0 {
		p.start = start
	}
	if p.end >= 0 {
		return nil
	}
	if slices.ContainsFunc(ends, func(n int32) bool { return closed[n] }) {
		ends = slices.DeleteFunc(ends, func(n int32) bool { return !closed[n] })
	}
	// Without times, nothing but its number tells the end from a dead end.
	p.end = ends[len(ends)-1]
	if len(ends) > 1 && (p.Times[p.end] > 0 || closed[p.end]) {
		p.end = p.addNode(p.Times[p.end])
		p.nodes = append(p.nodes, slfNode{})
		for _, n := range ends {
			p.addArc(Arc{From: n, To: p.end, Word: -1})
		}
	}
	return nil
}

// placeWords moves the words of nodes onto links. In HTK a word ends at its
// node; in both Sphinx decoders it starts there.
func (p *slfParser) placeWords() {
	sphinx4 := p.sphinx4Comment && p.logBase < 0.001 && !p.wordsOnLinks
	atStart := p.pocketSphinx || sphinx4
	for i := range p.Arcs {
		if a := &p.Arcs[i]; a.Word < 0 {
			node := p.nodes[a.To]
			if atStart {
				node = p.nodes[a.From]
			}
			a.Word = node.word
			if a.Variant == 0 {
				a.Variant = node.variant
			}
		}
	}
	if p.wordsOnLinks {
		return
	}
	// One node's word is on no link yet.
	if atStart && p.nodes[p.end].word != 0 {
		last := p.end
		p.end = p.addNode(p.Times[last])
		p.addArc(Arc{From: last, To: p.end, Word: p.nodes[last].word, Variant: p.nodes[last].variant})
	} else if !atStart && !IsSilence(p.wordOf(p.start)) {
		first := p.start
		p.start = p.addNode(0)
		p.addArc(Arc{From: p.start, To: first, Word: p.nodes[first].word, Variant: p.nodes[first].variant})
	}
}

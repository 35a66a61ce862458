package ngram

import (
	"math"

	"github.com/rovertune/rovertune/internal/base/wire"
	"github.com/rovertune/rovertune/internal/lm/corpus"
)

var fileKind = wire.Kind{Name: "n-gram model", Version: 1}

// Encode returns the model as a file, with its counts and without rounding.
func (m *Model) Encode() []byte {
	out := wire.NewWriter(fileKind)
	scores := func(n node) {
		out.Uint(uint64(math.Float32bits(n.probability)))
		out.Uint(uint64(math.Float32bits(n.backoff)))
	}
	out.Uint(uint64(m.order))
	out.Uint(uint64(len(m.spellings) - 1))
	for w := 1; w < len(m.spellings); w++ {
		out.Text(m.spellings[w])
		scores(m.nodes[w])
	}
	out.Uint(uint64(len(m.nodes) - len(m.spellings)))
	last := root
	for _, n := range m.nodes[len(m.spellings):] {
		out.Int(int64(n.context - last))
		out.Uint(uint64(n.word))
		scores(n)
		last = n.context
	}
	out.Uint(uint64(len(m.counts)))
	for _, count := range m.counts {
		out.Uint(uint64(count))
	}
	return out.Finish()
}

// Decode reads what Encode wrote.
func Decode(data []byte) (*Model, error) {
	in, err := wire.NewReader(fileKind, data)
	if err != nil {
		return nil, err
	}
	score := func(mayBeUnlisted bool) float32 {
		x := math.Float32frombits(uint32(in.Uint(math.MaxUint32)))
		if !(x >= -1e4 && x <= 1e4 || mayBeUnlisted && x == unlisted) {
			in.Fail("a score is out of range")
		}
		return x
	}
	m := newModel(max(int(in.Uint(maxOrder)), 1))
	for range in.Len(3) {
		m.addWord(in.Text(), score(false), score(false))
	}
	m.closeVocabulary()
	longer := in.Len(4)
	m.reserve(len(m.nodes) + longer)
	context := int64(0)
	for range longer {
		context += in.Int(maxNGrams)
		w, next := Word(in.Uint(uint64(len(m.spellings)-1))), len(m.nodes)
		if context < 1 || context >= int64(next) || int(m.lengths[context]) >= m.order || w == Lacking || int(m.extend(History(context), w)) != next {
			in.Fail("an n-gram is out of place")
			return nil, in.Finish()
		}
		m.nodes[next].probability, m.nodes[next].backoff = score(true), score(false)
	}
	m.finish()
	if histories := in.Len(1); histories == len(m.shorter) {
		m.counts = make([]int64, histories)
		for h := range m.counts {
			m.counts[h] = int64(in.Uint(corpus.MaxCount))
		}
	} else if histories > 0 {
		in.Fail("the counts do not fit the n-grams")
	}
	if err := in.Finish(); err != nil {
		return nil, err
	}
	return m, nil
}

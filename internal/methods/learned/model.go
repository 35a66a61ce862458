package learned

import (
	"math"

	"github.com/rovertune/rovertune/internal/base/wire"
	"github.com/rovertune/rovertune/internal/methods/learned/internal/feature"
	"github.com/rovertune/rovertune/internal/methods/learned/internal/kneser"
	"github.com/rovertune/rovertune/internal/vote/candidate"
	"github.com/rovertune/rovertune/internal/vote/choice"
)

const modelFile = "learned.model"

// Format 2 is format 1 with the names of the feature groups in front. A new group
// needs no new format.
var modelKind = wire.Kind{Name: "learned vote", Version: 2}

// A model is all that training leaves.
type model struct {
	// systems, align, dropWeak, trees and depth are what it was trained with.
	systems      systemList
	dropWeak     bool
	align        string
	trees, depth int
	// examples counts the disputes that it learned from.
	examples int

	// features are those that the weights below belong to.
	features feature.Set
	plain    plainVote
	language feature.Language
	// words is the first pass. The second is the mean of forest and net.
	words  *choice.Linear
	forest choice.Forest
	net    *choice.Net
	// confidence tells whether a winning word is right.
	confidence *choice.Linear
}

func (m *model) encode() []byte {
	out := wire.NewWriter(modelKind)
	m.features.Write(out)
	out.Uint(uint64(len(m.systems)))
	for _, system := range m.systems {
		out.Text(system.name)
		out.Flag(system.dropped)
	}
	out.Flag(m.dropWeak)
	out.Text(m.align)
	for _, n := range []int{m.trees, m.depth, m.examples} {
		out.Uint(uint64(n))
	}
	out.Int(int64(m.plain))
	m.words.Write(out)
	m.forest.Write(out)
	m.net.Write(out)
	m.confidence.Write(out)
	m.language.References.Write(out)
	out.Flag(m.language.Corpus != nil)
	if m.language.Corpus != nil {
		m.language.Corpus.Write(out)
	}
	return out.Finish()
}

func decodeModel(data []byte) (*model, error) {
	in, err := wire.NewReader(modelKind, data)
	if err != nil {
		return nil, err
	}
	m := new(model)
	if in.Version() == 1 {
		m.features, err = feature.Format1()
	} else {
		m.features, err = feature.ReadSet(in)
	}
	if err != nil {
		return nil, err
	}
	m.systems = make(systemList, in.Uint(candidate.MaxColumns))
	for i := range m.systems {
		m.systems[i] = modelSystem{in.Text(), in.Uint(1) == 1}
	}
	if m.systems.columns() == 0 {
		in.Fail("it has no system")
	}
	m.dropWeak = in.Uint(1) == 1
	m.align = in.Text()
	for _, n := range []*int{&m.trees, &m.depth, &m.examples} {
		*n = int(in.Uint(math.MaxInt32))
	}
	m.plain = plainVote(in.Int(mostHalfVotes))
	width := m.features.Width(m.systems.columns())
	m.words = choice.ReadLinear(in)
	m.forest = choice.ReadForest(in, width)
	m.net = choice.ReadNet(in, width)
	m.confidence = choice.ReadLinear(in)
	m.language.References = kneser.Read(in)
	if in.Uint(1) == 1 {
		m.language.Corpus = kneser.Read(in)
	}
	return m, in.Finish()
}

package learned

import (
	"math"
	"slices"

	"github.com/rovertune/rovertune/internal/base/wire"
	"github.com/rovertune/rovertune/internal/methods/learned/internal/feature"
	"github.com/rovertune/rovertune/internal/methods/learned/internal/kneser"
	"github.com/rovertune/rovertune/internal/methods/learned/internal/rewrite"
	"github.com/rovertune/rovertune/internal/vote/candidate"
	"github.com/rovertune/rovertune/internal/vote/choice"
)

const modelFile = "learned.model"

// Format 2 is format 1 with the names of the feature groups in front. A new group
// needs no new format. Format 3 has the starting vote in place of the plain one,
// and adds N-best lists, rewrites and terms.
var modelKind = wire.Kind{Name: "learned vote", Version: 3}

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
	// start is nil before format 3, where plain stands in for it.
	start    *startingVote
	plain    plainVote
	language feature.Language
	// words is the first pass. The second is the mean of forest and net.
	words  *choice.Linear
	forest choice.Forest
	net    *choice.Net
	// confidence tells whether a winning word is right.
	confidence *choice.Linear
	rewrites   []rewrite.Rule
	// terms are the words of each of the user's names and phrases.
	terms [][]string
	// file is what a model of an earlier format was read from.
	file []byte
}

func (m *model) encode() []byte {
	if m.file != nil {
		return m.file
	}
	out := wire.NewWriter(modelKind)
	m.features.Write(out)
	out.Uint(uint64(len(m.systems)))
	for _, system := range m.systems {
		out.Text(system.name)
		out.Flag(system.dropped)
		out.Uint(uint64(system.alternatives))
	}
	out.Flag(m.dropWeak)
	out.Text(m.align)
	for _, n := range []int{m.trees, m.depth, m.examples} {
		out.Uint(uint64(n))
	}
	m.start.write(out)
	rewrite.Write(out, m.rewrites)
	writeTerms(out, m.terms)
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
		m.systems[i] = modelSystem{name: in.Text(), dropped: in.Uint(1) == 1}
		if in.Version() >= 3 {
			m.systems[i].alternatives = int(in.Uint(mostRanks - 1))
		}
		if m.systems[i].dropped && m.systems[i].alternatives > 0 {
			in.Fail("a system that is left out has N-best lists")
		}
	}
	if m.systems.columns() == 0 {
		in.Fail("it has no system")
	}
	if m.systems.columns() > candidate.MaxColumns {
		in.Fail("it has too many N-best lists")
	}
	m.dropWeak = in.Uint(1) == 1
	m.align = in.Text()
	for _, n := range []*int{&m.trees, &m.depth, &m.examples} {
		*n = int(in.Uint(math.MaxInt32))
	}
	if in.Version() >= 3 {
		m.start, err = readStartingVote(in, m.systems.columns())
		if err != nil {
			return nil, err
		}
		m.rewrites = rewrite.Read(in)
		m.terms = readTerms(in)
	} else {
		m.plain = plainVote(in.Int(mostHalfVotes))
		m.file = slices.Clone(data)
		if m.features.NeedsAuto() {
			in.Fail("its features need a later format")
		}
	}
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

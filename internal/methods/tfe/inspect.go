package tfe

import (
	"context"

	"github.com/rovertune/rovertune/internal/base/parallel"
	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/score/oracle"
	"github.com/rovertune/rovertune/internal/words/pairing"
	"github.com/rovertune/rovertune/internal/words/vocab"
	"github.com/rovertune/rovertune/lattice"
)

// An inspection is what Inspect finds in one recording.
type inspection struct {
	arcs    []int          // with words, by system
	oracles []score.Counts // by system
	union   score.Counts
}

// Inspect gives each system's density and oracle, and the oracle of the union of
// the systems that have a weight.
func (c *combiner) Inspect(ctx context.Context, data *method.Data) (*method.Insight, error) {
	found := make([]inspection, len(data.Recordings))
	err := parallel.For(ctx, data.Workers, len(found), func(_, i int) error {
		found[i] = c.inspect(data, data.Recordings[i])
		return nil
	})
	if err != nil {
		return nil, err
	}
	insight := &method.Insight{Oracle: new(score.Counts), Lattices: make([]method.LatticeInsight, len(data.Systems))}
	for _, f := range found {
		*insight.Oracle = insight.Oracle.Add(f.union)
	}
	for s := range insight.Lattices {
		arcs, counts := 0, score.Counts{}
		for _, f := range found {
			arcs, counts = arcs+f.arcs[s], counts.Add(f.oracles[s])
		}
		insight.Lattices[s] = method.LatticeInsight{Density: float64(arcs) / float64(max(counts.Words, 1)), Oracle: counts}
	}
	return insight, nil
}

func (c *combiner) inspect(data *method.Data, r *pairing.Row) inspection {
	var j pathScorer
	j.begin(data, r)
	ref := j.appendUnits(nil, pairing.Spoken(r.Ref).Words)
	f := inspection{arcs: make([]int, len(r.Lattices)), oracles: make([]score.Counts, len(r.Lattices)), union: j.count(nil, false)}
	weighed := make([]*lattice.Lattice, len(r.Lattices))
	for s, l := range r.Lattices {
		f.oracles[s] = j.count(nil, false)
		if l == nil {
			continue
		}
		for _, a := range l.Arcs {
			if !lattice.IsSilence(l.Words[a.Word]) {
				f.arcs[s]++
			}
		}
		f.oracles[s] = j.oracle(l, ref)
		if c.point.weights[s] > 0 {
			weighed[s] = l
		}
	}
	// Lattices without times have no union: there the best of them counts.
	found := false
	if u, err := lattice.NewUnion(weighed); err == nil {
		f.union, found = j.oracle(u.Graph, ref), true
	}
	for s, l := range weighed {
		if l != nil && len(l.Arcs) > 0 && (!found || f.oracles[s].Errors() < f.union.Errors()) {
			f.union, found = f.oracles[s], true
		}
	}
	return f
}

// oracle finds the path nearest to the reference, and scores it like any other.
func (j *pathScorer) oracle(l *lattice.Lattice, ref []vocab.ID) score.Counts {
	tokens := make([][]vocab.ID, len(l.Words))
	for w, word := range l.Words {
		if !lattice.IsSilence(word) {
			tokens[w] = j.appendUnits(nil, transcribe(j.data, j.recording, []choice{{text: word}}, false).Words)
		}
	}
	path, _ := oracle.Path(l, tokens, ref)
	var chosen []choice
	for _, i := range path {
		if a := l.Arcs[i]; !lattice.IsSilence(l.Words[a.Word]) {
			chosen = append(chosen, choice{text: l.Words[a.Word], start: l.Times[a.From], end: l.Times[a.To]})
		}
	}
	return j.count(chosen, l.Timed)
}

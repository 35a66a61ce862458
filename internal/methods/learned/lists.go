package learned

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rovertune/rovertune/internal/base/exact"
	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/internal/vote"
	"github.com/rovertune/rovertune/internal/words/pairing"
	"github.com/rovertune/rovertune/transcript"
)

// Each of an N-best list's first mostRanks entries is a column of the network, as
// long as that has at most mostListColumns.
const mostRanks, mostListColumns = 5, 30

// listOf returns a recording's N-best list, unless it is only a part of what the list covers.
func listOf(hyp *transcript.Recording) []transcript.Hypothesis {
	if hyp == nil || len(hyp.NBest) == 0 || len(hyp.NBest[0].Words) != len(hyp.Words) {
		return nil
	}
	return hyp.NBest
}

// alternatives returns how many entries after the first a system's lists give the network.
func alternatives(data *method.Data, system int) int {
	longest := 1
	for _, r := range data.Recordings {
		longest = max(longest, len(listOf(r.Hyps[system])))
	}
	return min(longest, mostRanks, max(mostListColumns/len(data.Systems), 1)) - 1
}

// A lineup is the columns of a model's network: the systems that it keeps, and
// then the later entries of their N-best lists.
type lineup struct {
	layout vote.Layout
	// systems counts those of the data. The entries are numbered on from there.
	systems int
	entries []entry
}

// An entry is a rank, from 0, in the lists of one of the data's systems.
type entry struct{ system, rank int }

// lineup takes the layout of all of the model's systems.
func (p systemList) lineup(whole vote.Layout) lineup {
	l := lineup{systems: len(p)}
	order := p.narrow(whole).Order()
	for rank := 1; rank < mostRanks; rank++ {
		for i, system := range whole.Order() {
			if rank <= p[i].alternatives {
				order = append(order, l.systems+len(l.entries))
				l.entries = append(l.entries, entry{system, rank})
			}
		}
	}
	l.layout = whole.WithOrder(order)
	return l
}

// names appends those of the entries to the systems'.
func (l lineup) names(systems []string) []string {
	names := slices.Clone(systems)
	for _, e := range l.entries {
		names = append(names, fmt.Sprintf("%s (rank %d)", systems[e.system], e.rank+1))
	}
	return names
}

// spread returns data with each entry as a system of its own.
func (l lineup) spread(data *method.Data) *method.Data {
	if l.entries == nil {
		return data
	}
	spread := *data
	spread.Systems = l.names(data.Systems)
	spread.Partial = nil
	if data.OmitsSilence != nil {
		spread.OmitsSilence = slices.Clone(data.OmitsSilence)
		for _, e := range l.entries {
			spread.OmitsSilence = append(spread.OmitsSilence, data.OmitsSilence[e.system])
		}
	}
	spread.Recordings = make([]*pairing.Row, len(data.Recordings))
	for i, r := range data.Recordings {
		row := &pairing.Row{ID: r.ID, Channel: r.Channel, Ref: r.Ref, Hyps: slices.Clone(r.Hyps)}
		ranks := make([]int, l.systems)
		for _, e := range l.entries {
			ranks[e.system] = e.rank + 1
		}
		for _, e := range l.entries {
			row.Hyps = append(row.Hyps, hypothesis(r.Hyps[e.system], e.rank, ranks[e.system]))
			if e.rank == 1 {
				row.Hyps[e.system] = hypothesis(r.Hyps[e.system], 0, ranks[e.system])
			}
		}
		spread.Recordings[i] = row
	}
	return &spread
}

// hypothesis returns one of the first ranks entries of hyp's list as a recording.
// Its own list has one entry, whose score is its posterior: see feature.ListPosterior.
// Where the list is too short, the first entry stands in.
func hypothesis(hyp *transcript.Recording, rank, ranks int) *transcript.Recording {
	if hyp == nil {
		return nil
	}
	list := listOf(hyp)
	list = list[:min(len(list), ranks)]
	own, posterior := *hyp, 0.0
	switch {
	case rank < len(list):
		posterior = listPosteriors(list)[rank]
	case rank == 0:
		posterior = 1
	}
	if 0 < rank && rank < len(list) {
		own = *pairing.Spoken(&transcript.Recording{ID: hyp.ID, Channel: hyp.Channel, Speaker: hyp.Speaker, Words: list[rank].Words})
	}
	own.NBest = []transcript.Hypothesis{{Score: posterior, HasScore: true}}
	return &own
}

// listPosteriors takes scores from 0 to 1 for probabilities, and others for natural
// logarithms. Without scores, an entry weighs one over its rank.
func listPosteriors(list []transcript.Hypothesis) []float64 {
	byScore := func(a, b transcript.Hypothesis) int { return cmp.Compare(a.Score, b.Score) }
	lowest, highest := slices.MinFunc(list, byScore).Score, slices.MaxFunc(list, byScore).Score
	unscored := slices.ContainsFunc(list, func(h transcript.Hypothesis) bool { return !h.HasScore })
	posteriors, sum := make([]float64, len(list)), 0.0
	for i, h := range list {
		switch {
		case unscored || lowest == highest:
			posteriors[i] = 1 / float64(i+1)
		case lowest >= 0 && highest <= 1:
			posteriors[i] = h.Score
		default:
			posteriors[i] = exact.Exp(max(h.Score-highest, -30))
		}
		sum += posteriors[i]
	}
	for i := range posteriors {
		posteriors[i] /= sum
	}
	return posteriors
}

// credit names, as the origin of each word that an entry gave, that entry's system.
func (l lineup) credit(out *transcript.Recording) {
	for i := range out.Origins {
		if origin := &out.Origins[i]; origin.System >= l.systems {
			origin.System = l.entries[origin.System-l.systems].system
		}
	}
}

// withoutEntries returns a trace of the data's own systems, which are the first columns.
func (l lineup) withoutEntries(trace *method.Trace) *method.Trace {
	columns := len(trace.Systems) - len(l.entries)
	return &method.Trace{Systems: trace.Systems[:columns], Hyps: trace.Hyps[:l.systems], Positions: trace.Positions[:columns], Ref: trace.Ref}
}

package pairing

import (
	"fmt"
	"slices"

	"github.com/rovertune/rovertune/transcript"
)

// fewSystems is the most systems of a table that are each warned of, if they lack recordings.
const fewSystems = 2

// MatchTable pairs the systems of one long table with ref, which may be nil, all at
// once. It gives their recordings the reference's ids and drops those that it
// lacks, so that Match has nothing to repeat for each of hundreds of systems.
func MatchTable(ref *transcript.Transcript, systems []*transcript.Transcript) (warnings []string, err error) {
	type key struct{ id, channel string }
	// The table stands in as one transcript without words.
	whole := &transcript.Transcript{Path: systems[0].Table, NamedByFile: systems[0].NamedByFile}
	rowOf := map[key]*Row{}
	for _, t := range systems {
		for _, r := range t.Recordings {
			if _, known := rowOf[key{r.ID, r.Channel}]; !known {
				rowOf[key{r.ID, r.Channel}] = nil
				whole.Recordings = append(whole.Recordings, transcript.Recording{ID: r.ID, Channel: r.Channel})
			}
		}
	}
	total := len(whole.Recordings)
	lacking := slices.DeleteFunc(slices.Clone(systems), func(t *transcript.Transcript) bool { return len(t.Recordings) == total })
	whole.Partial = len(lacking) > fewSystems
	for _, t := range systems {
		// What the whole table lacks is said of the table.
		t.Partial = whole.Partial || ref != nil && len(t.Recordings) == total
	}
	if ref != nil {
		var rows []*Row
		rows, warnings, err = Match(ref, []*transcript.Transcript{whole})
		if err != nil {
			return nil, err
		}
		for _, row := range rows {
			if r := row.Hyps[0]; r != nil {
				rowOf[key{r.ID, r.Channel}] = row
			}
		}
		for _, t := range systems {
			kept := make([]transcript.Recording, 0, len(t.Recordings))
			for _, r := range t.Recordings {
				if row := rowOf[key{r.ID, r.Channel}]; row != nil {
					r.ID, r.Channel = row.ID, row.Channel
					kept = append(kept, r)
				}
			}
			t.Recordings = kept
		}
		total = len(rows)
		lacking = slices.DeleteFunc(slices.Clone(systems), func(t *transcript.Transcript) bool { return len(t.Recordings) == total })
	}
	if whole.Partial && len(lacking) > 0 {
		warning := fmt.Sprintf("%s: %d of its %d systems, such as %s, lack some of the %s", whole.Path, len(lacking), len(systems), lacking[0].System, recordings(total))
		if ref != nil {
			warning += ": read as no words there"
		}
		warnings = append(warnings, warning)
	}
	return warnings, nil
}

// findInLongTable is findFiles while all rows come from the long table that hyp is
// from: its systems spell their ids alike. Otherwise it returns nil.
func (t *table) findInLongTable(groups [][]*transcript.Recording, hyp *transcript.Transcript) []*file {
	switch {
	case t.open && len(t.files) == 0 && hyp.Table != "":
		t.index = map[string]*file{}
	case t.index == nil || len(t.longTables) != 1 || t.longTables[0] != hyp.Table:
		t.index = nil
		return nil
	}
	found := make([]*file, len(groups))
	for g, channels := range groups {
		found[g] = t.index[channels[0].ID]
	}
	return found
}

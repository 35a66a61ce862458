package pairing

import (
	"sync"

	"github.com/rovertune/rovertune/lattice"
	"github.com/rovertune/rovertune/transcript"
)

// A Row is one channel of one recording, in the reference and in every system.
type Row struct {
	// ID and Channel are spelled as in the reference, or else as in the first
	// hypothesis that has them.
	ID, Channel string
	// Ref is nil where there is no reference.
	Ref *transcript.Recording
	// Hyps and Lattices have an entry a system, nil where it lacks the recording.
	Hyps     []*transcript.Recording
	Lattices []*lattice.Lattice

	cache sync.Map
}

// Cached returns what build gave the first time that key was asked of r. It lets
// searches and the final output share a network. Keys are never evicted.
func Cached[K comparable, T any](r *Row, key K, build func() T) T {
	entry, ok := r.cache.Load(key)
	if !ok {
		entry, _ = r.cache.LoadOrStore(key, sync.OnceValue(build))
	}
	return entry.(func() T)()
}

// An Output is what one system made of all recordings: best paths, lattices or both.
type Output struct {
	Hyp *transcript.Transcript
	// LatticePath names the lattices in messages. It is empty if there are none.
	LatticePath string
	Lattices    []*lattice.Lattice
}

// MatchOutputs is Match for systems that may have lattices.
func MatchOutputs(ref *transcript.Transcript, systems []Output) ([]*Row, []string, error) {
	// Lattices are paired by standing in as transcripts without words.
	var files []*transcript.Transcript
	behind := map[*transcript.Recording]*lattice.Lattice{}
	for _, s := range systems {
		if s.Hyp != nil {
			files = append(files, s.Hyp)
		}
		if s.LatticePath != "" {
			ids := make([]transcript.Recording, len(s.Lattices))
			for i, l := range s.Lattices {
				ids[i].ID = l.ID
				behind[&ids[i]] = l
			}
			files = append(files, &transcript.Transcript{Path: s.LatticePath, Recordings: ids})
		}
	}
	rows, warnings, err := Match(ref, files)
	for _, row := range rows {
		found := row.Hyps
		row.Hyps = make([]*transcript.Recording, len(systems))
		row.Lattices = make([]*lattice.Lattice, len(systems))
		for k, s := range systems {
			if s.Hyp != nil {
				row.Hyps[k], found = found[0], found[1:]
			}
			if s.LatticePath != "" {
				row.Lattices[k], found = behind[found[0]], found[1:]
			}
		}
	}
	return rows, warnings, err
}

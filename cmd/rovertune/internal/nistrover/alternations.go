package nistrover

import (
	"slices"
	"time"

	"github.com/rovertune/rovertune/internal/words/vocab"
	"github.com/rovertune/rovertune/transcript"
)

// near is how far apart two systems may start a word and still mean the same one.
const near = time.Second

// resolveAlternations returns one recording's hypotheses with spoken words only.
// Of each alternation the branch stays that the other systems back best: a word
// counts 1 for it if another system has that word nearby, and else 1 against.
// Of equals the first stays. Each system's alternations are added to counts.
func resolveAlternations(hyps []*transcript.Recording, counts []int) []*transcript.Recording {
	var r resolver
	plain := slices.Clone(hyps)
	for system, hyp := range hyps {
		if hyp == nil || !slices.ContainsFunc(hyp.Words, func(w transcript.Word) bool { return w.Kind != transcript.Spoken }) {
			continue
		}
		if r.starts == nil {
			r.index(hyps)
		}
		r.system = system
		r.rest = hyp.Words
		r.alternations = 0
		words, _ := r.branch()
		plain[system] = &transcript.Recording{ID: hyp.ID, Channel: hyp.Channel, Timed: hyp.Timed, Words: words}
		counts[system] += r.alternations
	}
	return plain
}

type resolver struct {
	hyps   []*transcript.Recording
	starts []map[string][]time.Duration // by system and folded word, sorted

	system       int
	rest         []transcript.Word
	alternations int
}

func (r *resolver) index(hyps []*transcript.Recording) {
	r.hyps, r.starts = hyps, make([]map[string][]time.Duration, len(hyps))
	for system, hyp := range hyps {
		if hyp == nil {
			continue
		}
		starts := make(map[string][]time.Duration)
		for _, w := range hyp.Words {
			if w.Kind == transcript.Spoken {
				text := vocab.Fold(w.Text)
				starts[text] = append(starts[text], w.Start)
			}
		}
		for _, times := range starts {
			slices.Sort(times)
		}
		r.starts[system] = starts
	}
}

// branch takes words up to the mark that ends a branch, and leaves that mark.
func (r *resolver) branch() (words []transcript.Word, backing int) {
	for len(r.rest) > 0 && r.rest[0].Kind != transcript.AltNext && r.rest[0].Kind != transcript.AltClose {
		w := r.rest[0]
		r.rest = r.rest[1:]
		switch w.Kind {
		case transcript.AltOpen:
			best, most := r.alternation()
			words, backing = append(words, best...), backing+most
		case transcript.Spoken:
			words, backing = append(words, w), backing+r.backing(w)
		}
	}
	return words, backing
}

// alternation takes branches and the mark that closes them.
func (r *resolver) alternation() (best []transcript.Word, most int) {
	r.alternations++
	best, most = r.branch()
	for len(r.rest) > 0 {
		mark := r.rest[0].Kind
		r.rest = r.rest[1:]
		if mark == transcript.AltClose {
			break
		}
		if words, backing := r.branch(); backing > most {
			best, most = words, backing
		}
	}
	return best, most
}

func (r *resolver) backing(w transcript.Word) int {
	text := vocab.Fold(w.Text)
	for other, starts := range r.starts {
		times := starts[text]
		if other == r.system || len(times) == 0 {
			continue
		}
		at, _ := slices.BinarySearch(times, w.Start-near)
		if !r.hyps[other].Timed || !r.hyps[r.system].Timed || at < len(times) && times[at] <= w.Start+near {
			return 1
		}
	}
	return -1
}

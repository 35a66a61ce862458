package network

import (
	"math/bits"
	"slices"

	"github.com/rovertune/rovertune/internal/words/vocab"
)

// Most of a system's words repeat what the slots already say. Runs of such
// words are paired outright, and only the gaps between them need a table of
// costs. A gap that is still large goes through the next pass.
var anchorPasses = [...]struct {
	gram     int  // words that must agree in a row
	byTime   bool // look only at slots of about the same time
	majority bool // step over slots that most systems leave empty
}{
	{gram: 3, byTime: true, majority: true},
	{gram: 4, majority: true},
	{gram: 3},
	{gram: 12}, // few different words, or text that repeats
}

const (
	// A block with a side this short is solved at once: a whole system, and a gap.
	shortSystem, shortGap = 8, 32
	// A run of this many words is never chance.
	sureRun = 24
	// anchorTolerance bounds the distance of centers in a pass by time: 1 s.
	anchorTolerance = 2 * 1000
	// anchorCandidates bounds the slots that such a pass tries for a word.
	anchorCandidates = 16
	// An n-gram that the slots hold more often than this tells nothing.
	commonGram = 64
	// matchesPerWord bounds the mean number of n-gram matches that are chained.
	matchesPerWord = 8
	// Text is judged repetitive or not in stretches of this many words.
	stretch = 64
)

// A run says that spine[i:i+n] equals words[j:j+n].
type run struct{ i, j, n int }

// A link is an n-gram match, and the one before it in the best chain.
type link struct{ i, j, before int32 }

// An anchorer is the scratch space of one pass.
type anchorer struct {
	spine   []vocab.ID // the leaders of the block's slots
	places  []int32    // where each is in the row
	centers []int64
	runs    []run

	buckets []bucket
	earlier []int32 // the previous n-gram of the same bucket, plus 1
	echoes  []int32 // by stretch: n-grams that occur again within a band's width
	links   []link
	ends    []int32 // ends[k] is the least i at which a chain of k+1 ends
	tails   []int32 // and that chain's last link
}

type bucket struct{ last, count int32 }

// split merges a block, with the anchors of this pass or a later one.
func (b *Builder) split(k block, pass, depth int) {
	short := shortGap
	if depth == 0 {
		short = shortSystem
	}
	if min(k.size()) > short {
		for ; pass < len(anchorPasses); pass++ {
			if b.findRuns(k, pass) {
				b.followRuns(k, pass, depth)
				return
			}
		}
	}
	b.solve(k)
}

func (b *Builder) findRuns(k block, pass int) bool {
	p, a := anchorPasses[pass], &b.anchors[pass]
	if p.byTime && !b.timed {
		return false
	}
	n, _ := k.size()
	a.spine = resize(a.spine, n)
	a.places = resize(a.places, n)
	a.centers = resize(a.centers, n)
	n = 0
	var center int64
	for i := k.i0; i < k.i1; i++ {
		s := &b.slots[b.row[i]]
		if p.majority && 2*s.filled < b.present {
			continue
		}
		if s.timed {
			center = s.center()
		}
		a.spine[n] = s.leader
		a.places[n] = int32(i)
		a.centers[n] = center
		n++
	}
	a.spine, a.runs = a.spine[:n], a.runs[:0]
	words := b.words[k.j0:k.j1]
	if min(n, len(words)) < p.gram {
		return false
	}
	if p.byTime {
		a.matchByTime(words, p.gram)
	} else {
		a.matchByText(words, p.gram)
	}
	a.dropOutliers(len(words))
	return len(a.runs) > 0
}

// followRuns pairs the runs and merges the gaps.
func (b *Builder) followRuns(k block, pass, depth int) {
	a := &b.anchors[pass]
	margin := 0
	if b.align == NIST {
		margin = nistMargin
	}
	i, j := k.i0, k.j0
	for _, r := range a.runs {
		from, to := margin, r.n-margin
		if from >= to {
			continue
		}
		b.split(block{i, int(a.places[r.i+from]), j, k.j0 + r.j + from}, pass+1, depth+1)
		i, j = int(a.places[r.i+from]), k.j0+r.j+from
		for _, place := range a.places[r.i+from : r.i+to] {
			for ; i < int(place); i++ {
				b.carrySkip(i)
				b.skip(i)
			}
			b.pair(i, j)
			i, j = i+1, j+1
		}
	}
	b.split(block{i, k.i1, j, k.j1}, pass+1, depth+1)
}

// shift is how many more slots than words lie between two runs.
func shift(before, after run) int { return after.i - before.i - (after.j - before.j) }

func distance(before, after run) int { return max(after.i-before.i, after.j-before.j) - before.n }

// dropOutliers removes runs that may be chance: those that are not worth the
// detour to them, and short ones far from any other.
func (a *anchorer) dropOutliers(words int) {
	kept, before := 0, run{}
	for x, r := range a.runs {
		after := run{i: len(a.spine), j: words}
		if x+1 < len(a.runs) {
			after = a.runs[x+1]
		}
		in, out := shift(before, r), shift(r, after)
		detour := (abs(in) + abs(out) - abs(in+out)) / 2
		if r.n <= 2*detour && r.n < sureRun || 8*r.n < min(distance(before, r), distance(r, after)) {
			continue
		}
		a.runs[kept], before = r, r
		kept++
	}
	a.runs = a.runs[:kept]
}

// agree counts the words from j on that equal the spine from i on, up to limit.
func (a *anchorer) agree(words []word, i, j, limit int) int {
	limit = min(limit, len(a.spine)-i, len(words)-j)
	n := 0
	for n < limit && a.spine[i+n] == words[j+n].id {
		n++
	}
	return n
}

// matchByTime walks both sides once. It finds nothing where their clocks differ.
func (a *anchorer) matchByTime(words []word, gram int) {
	centers := a.centers[:len(a.spine)]
	i := 0
	for j := 0; j < len(words) && i < len(centers); {
		center := words[j].center()
		first := i
		if ahead := i + anchorCandidates/2; ahead < len(centers) && centers[ahead] < center-anchorTolerance {
			skipped, _ := slices.BinarySearch(centers[ahead:], center-anchorTolerance)
			first = ahead + skipped
		}
		best, nearest := -1, int64(anchorTolerance+1)
		for x := first; x < min(first+anchorCandidates, len(centers)); x++ {
			if a.spine[x] != words[j].id {
				continue
			}
			if d := abs(centers[x] - center); d < nearest && a.agree(words, x, j, gram) == gram {
				best, nearest = x, d
			}
		}
		if best < 0 {
			j++
			continue
		}
		r := run{i: best, j: j}
		for i = best; i < len(centers) && j < len(words) && a.spine[i] == words[j].id &&
			abs(centers[i]-words[j].center()) <= anchorTolerance; i, j = i+1, j+1 {
			r.n++
		}
		a.runs = append(a.runs, r)
	}
	a.dropThinClusters(len(words))
}

// dropThinClusters removes groups of neighbouring runs that match too little
// to show that the clocks agree there.
func (a *anchorer) dropThinClusters(words int) {
	enough := min(sureRun, words/4)
	kept := 0
	first := 0
	matched := 0
	for x, r := range a.runs {
		matched += r.n
		if x+1 < len(a.runs) && distance(r, a.runs[x+1]) < sureRun/2 {
			continue
		}
		if matched >= enough {
			kept += copy(a.runs[kept:], a.runs[first:x+1])
		}
		first, matched = x+1, 0
	}
	a.runs = a.runs[:kept]
}

// matchByText finds the longest chain of shared n-grams (Hunt and Szymanski
// 1977). It finds nothing where most n-grams are too common to be told apart.
func (a *anchorer) matchByText(words []word, gram int) {
	// An n-gram's hash is a polynomial in base, so that it can roll.
	const base = 0x9E3779B97F4A7C15
	leaving := uint64(1)
	for range gram {
		leaving *= base
	}
	width := bits.Len(uint(len(a.spine))) + 1
	a.buckets, a.earlier = resize(a.buckets, 1<<width), resize(a.earlier, len(a.spine))
	a.echoes = resize(a.echoes, len(a.spine)/stretch+1)
	clear(a.buckets)
	clear(a.echoes)
	var hash uint64
	for end, id := range a.spine {
		hash = (hash + uint64(id)) * base
		if i := end + 1 - gram; i >= 0 {
			in := &a.buckets[hash>>(64-width)]
			if at := int(in.last) - 1; at >= 0 && i-at <= 2*textBand && slices.Equal(a.spine[at:at+gram], a.spine[i:end+1]) {
				a.echoes[at/stretch]++
				a.echoes[i/stretch]++
			}
			a.earlier[i], in.last = in.last, int32(i+1)
			in.count++
			hash -= uint64(a.spine[i]) * leaving
		}
	}

	if last := len(a.echoes) - 1; last > 0 {
		a.echoes[last] = max(a.echoes[last], a.echoes[last-1]) // it is too short to judge
	}

	a.links = a.links[:0]
	a.ends = a.ends[:0]
	a.tails = a.tails[:0]
	hash = 0
	credit, vague := 0, 0
	for end := range words {
		hash = (hash + uint64(words[end].id)) * base
		j := end + 1 - gram
		if j < 0 {
			continue
		}
		in := a.buckets[hash>>(64-width)]
		hash -= uint64(words[j].id) * leaving
		credit = min(credit+matchesPerWord, commonGram)
		if in.count > commonGram {
			vague++
			continue
		}
		if int(in.count) > credit {
			continue
		}
		credit -= int(in.count)
		for at := in.last - 1; at >= 0; at = a.earlier[at] - 1 {
			switch {
			case a.agree(words, int(at), j, gram) < gram:
			case a.repetitive(at, gram):
				vague++
			default:
				a.chain(at, int32(j))
			}
		}
	}
	// Amid vague matches, a short chain is made of errors that two systems
	// happen to share in different repeats.
	if len(a.tails) > min(vague, len(words))/16 {
		a.chainToRuns(words)
	}
}

// repetitive tells whether n-grams around spine[i] echo too much to mark a
// place. Errors break more of the longer ones, so fewer of their echoes tell.
func (a *anchorer) repetitive(i int32, gram int) bool {
	return int(a.echoes[i/stretch])*gram > 2*stretch
}

// chain offers a match to the chains. Those of one word come last slot first.
func (a *anchorer) chain(i, j int32) {
	k := len(a.ends)
	if k == 0 || i > a.ends[k-1] {
		a.ends, a.tails = append(a.ends, 0), append(a.tails, 0)
	} else {
		var taken bool
		k, taken = slices.BinarySearch(a.ends, i)
		if taken {
			return
		}
	}
	before := int32(-1)
	if k > 0 {
		before = a.tails[k-1]
	}
	a.ends[k], a.tails[k] = i, int32(len(a.links))
	a.links = append(a.links, link{i, j, before})
}

// chainToRuns grows the longest chain's matches into runs that do not overlap.
func (a *anchorer) chainToRuns(words []word) {
	chain := a.tails
	for k := len(chain) - 1; k > 0; k-- {
		chain[k-1] = a.links[chain[k]].before
	}
	last := run{}
	for _, at := range chain {
		l := a.links[at]
		i, j := int(l.i), int(l.j)
		if i < last.i+last.n || j < last.j+last.n {
			continue
		}
		for i > last.i+last.n && j > last.j+last.n && a.spine[i-1] == words[j-1].id {
			i, j = i-1, j-1
		}
		last = run{i, j, a.agree(words, i, j, len(words))}
		a.runs = append(a.runs, last)
	}
}

package feature

import (
	"math"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/rovertune/rovertune/internal/base/exact"
	"github.com/rovertune/rovertune/internal/methods/learned/internal/kneser"
	"github.com/rovertune/rovertune/internal/vote/candidate"
	"github.com/rovertune/rovertune/internal/vote/choice"
	"github.com/rovertune/rovertune/internal/words/vocab"
	"github.com/rovertune/rovertune/transcript"
)

// measurements are what is measured of one candidate. Its features are these, and how
// they compare with its strongest rival's.
type measurements struct {
	candidate.Candidate
	index   int // in the table
	text    string
	hash    vocab.Hash
	letters int

	posterior, fluency float32
	// agreement sums, over the backers, their mean posterior in the next slots, nearby, and in the whole recording.
	agreement, bestAgreement [3]float32
	shared                   [2]float32 // with the slots on either side

	unigram float32
	// fit is ln p of the words around the slot, by the corpus and by the references.
	fit   [2]float32
	order [2][2]int // of the n-grams that end in the word, and in the word after

	// native is the word's best fit in a backer's own transcript. toLeft and toRight
	// are how much the likeliest words call for it, and it for them.
	native, toLeft, toRight float32

	// burst is how much commoner the word is in this recording than in the language.
	burst, nearby float32
	stretch
	expected      float32 // elsewhere in the recording
	pairs         [2]float32
	triples       float32
	confidence    mean
	duration      mean
	before, after mean // the backers' pauses; for NULL, the one in which the slot lies
	overlap       mean // with the likeliest words on either side
}

type mean struct {
	sum float32
	n   int
}

func (m *mean) add(x float32) { m.sum, m.n = m.sum+x, m.n+1 }

func (m mean) value() float32 { return m.sum / float32(max(m.n, 1)) }

func (m mean) level(scale func(float32) uint8) uint8 {
	if m.n == 0 {
		return choice.Absent
	}
	return scale(m.value())
}

// A slotContext is one disputed slot among the likeliest words around it.
type slotContext struct {
	slot        int
	left, right [3]step // the nearest first
	language    Language
	// agreements holds each column's agreement.
	agreements [][3]float32
	// next is, for each column, the index of its first word at or after the slot.
	next []int
}

// enter turns to a slot, and lists its candidates.
func (d *Describer) enter(slot int) {
	d.slot, d.all = slot, d.all[:0]
	for k := range d.left {
		d.left[k], d.right[k] = d.step(int(d.place[slot])-1-k), d.step(int(d.place[slot+1])+k)
	}
	for i, to := d.Range(slot); i < to; i++ {
		c := d.Candidates[i]
		d.all = append(d.all, measurements{Candidate: c, index: i, text: d.Text(c.Word), hash: d.Hash(c.Word), posterior: d.posterior[i]})
	}
}

func (d *Describer) measureAll(language Language) {
	d.language = language
	for column := range d.agreements {
		for k, reach := range [...]int{3, 25, d.Slots()} {
			d.agreements[column][k] = d.agreement(column, d.slot-reach, d.slot+reach+1, d.slot)
		}
	}
	d.spellRegion()
	for k := range d.all {
		d.measure(&d.all[k])
	}
}

func (d *Describer) measure(t *measurements) {
	c, i := t.Candidate, t.index
	t.fluency = d.trellis.fluency[i]
	t.letters = utf8.RuneCountInString(t.text)
	t.shared = [2]float32{d.sharedWith(c.Backers, d.slot-1), d.sharedWith(c.Backers, d.slot+1)}
	for column := range c.Backers.All {
		for k, agreement := range d.agreements[column] {
			t.agreement[k], t.bestAgreement[k] = t.agreement[k]+float32(agreement*agreement), max(t.bestAgreement[k], agreement)
		}
		if confidence, ok := d.confidence(column); ok {
			t.confidence.add(confidence)
		}
		d.measureTimes(t, column)
	}
	d.measureFit(t)
	d.measureNativeFit(t)
	t.stretch = d.measureStretch(t.Candidate)
	d.measureUse(t, i == int(d.best[d.slot]))
}

// around returns a column's word in the slot, and those before and after. Any may be nil.
func (d *Describer) around(column int) (before, word, after *transcript.Word) {
	words, at := d.Sheet.Hyps[d.Sheet.Order[column]].Words, d.next[column]
	if at > 0 {
		before = &words[at-1]
	}
	if d.Sheet.Position(d.slot, column) >= 0 {
		word, at = &words[at], at+1
	}
	if at < len(words) {
		after = &words[at]
	}
	return before, word, after
}

// confidence returns that of a column's word, or for NULL the lower of those on either side.
func (d *Describer) confidence(column int) (confidence float32, ok bool) {
	before, word, after := d.around(column)
	if word != nil {
		before, after = word, word
	}
	least := transcript.Certain
	for _, w := range [...]*transcript.Word{before, after} {
		if w != nil && w.HasConfidence {
			least, ok = min(least, w.Confidence), true
		}
	}
	return float32(least) / float32(transcript.Certain), ok
}

func seconds(d time.Duration) float32 { return float32(d.Milliseconds()) / 1000 }

func end(w *transcript.Word) time.Duration { return w.Start + w.Duration }

func (d *Describer) measureTimes(t *measurements, column int) {
	if !d.Sheet.Hyps[d.Sheet.Order[column]].Timed {
		return
	}
	before, word, after := d.around(column)
	if word == nil {
		if before != nil && after != nil {
			t.before.add(seconds(after.Start - end(before)))
			t.duration.add(seconds(end(after) - before.Start))
		}
		return
	}
	t.duration.add(seconds(word.Duration))
	if before != nil {
		t.before.add(seconds(word.Start - end(before)))
	}
	if after != nil {
		t.after.add(seconds(after.Start - end(word)))
	}
	if d.Sheet.Timed {
		var overlap time.Duration
		for _, slot := range [...]int{d.left[0].slot, d.right[0].slot} {
			if slot >= 0 {
				start := d.Sheet.Start[slot]
				overlap += max(min(end(word), start+d.Sheet.Duration[slot])-max(word.Start, start), 0)
			}
		}
		t.overlap.add(seconds(overlap) / max(seconds(word.Duration), 0.01))
	}
}

func (d *Describer) measureFit(t *measurements) {
	if t.Word != vocab.Null {
		a := d.left[1].hash
		b := d.left[0].hash
		next := d.right[0].hash
		t.unigram = d.language.unigram(t.hash)
		t.toLeft = float32(d.language.score(a, b, t.hash)) - t.unigram
		t.toRight = float32(d.language.score(b, t.hash, next) - d.language.score(a, b, next))
	}
	for m, model := range [...]*kneser.Model{d.language.Corpus, d.language.References} {
		if model == nil {
			continue
		}
		a, b := d.left[1].hash, d.left[0].hash
		for k, word := range [...]vocab.Hash{t.hash, d.right[0].hash, d.right[1].hash} {
			if k == 0 && t.Word == vocab.Null {
				continue
			}
			logP, order := model.Score(a, b, word)
			t.fit[m] = t.fit[m] + logP
			a = b
			b = word
			if k < 2 {
				t.order[m][k] = order
			}
		}
	}
}

// measureNativeFit scores the slot and the two words after it as each backer has
// them, with most of what their rarity costs taken off.
func (d *Describer) measureNativeFit(t *measurements) {
	t.native = -math.MaxFloat32
	length := 3
	if t.Word == vocab.Null {
		length = 2
	}
	var last [5]vocab.Hash
	for column := range t.Backers.All {
		var words [5]vocab.Hash
		ids := d.Sheet.IDs[d.Sheet.Order[column]]
		for k := range words {
			words[k] = kneser.Edge
			if at := d.next[column] - 2 + k; at >= 0 && at < len(ids) {
				words[k] = d.Hash(ids[at])
			}
		}
		if words == last {
			continue
		}
		var sum float32
		for k := range length {
			sum += float32(d.language.score(words[k], words[k+1], words[k+2])) - float32(0.7*d.language.unigram(words[k+2]))
		}
		t.native, last = max(t.native, sum/float32(length)), words
	}
}

// measureUse looks for the word, and the phrases it would make, in the rest of the recording.
func (d *Describer) measureUse(t *measurements, onPath bool) {
	own := step{hash: t.hash, posterior: t.posterior}
	count := func(steps ...step) float32 {
		phrase, here := steps[0].hash, steps[0].posterior
		for _, s := range steps[1:] {
			phrase, here = phrase.Then(s.hash), float32(here*s.posterior)
		}
		if onPath {
			return max(d.phrases[phrase]-here, 0)
		}
		return d.phrases[phrase]
	}
	l, r := &d.left, &d.right
	if t.Word == vocab.Null {
		t.pairs[0] = count(l[0], r[0])
		t.pairs[1] = t.pairs[0]
		t.triples = count(l[1], l[0], r[0]) + count(l[0], r[0], r[1])
		return
	}
	t.expected = max(d.uses[t.Word].expected-t.posterior, 0)
	expected := float32(len(d.path)+100) * float32(exact.Exp(float64(t.unigram)))
	t.burst = choice.Log2(0.9 + t.expected/(10*expected))
	const reach = 40 // words
	at := int(d.place[d.slot])
	for _, slot := range d.path[max(at-reach, 0):min(at+reach, len(d.path))] {
		if best := d.best[slot]; d.Candidates[best].Word == t.Word && int(slot) != d.slot {
			t.nearby += d.posterior[best]
		}
	}
	t.pairs = [2]float32{count(l[0], own), count(own, r[0])}
	t.triples = count(l[1], l[0], own) + count(l[0], own, r[0]) + count(own, r[0], r[1])
}

// commonEnds returns how many bytes a and b share at the start, and then at the end.
func commonEnds(a, b string) (prefix, suffix int) {
	for prefix < min(len(a), len(b)) && a[prefix] == b[prefix] {
		prefix++
	}
	for prefix+suffix < min(len(a), len(b)) && a[len(a)-1-suffix] == b[len(b)-1-suffix] {
		suffix++
	}
	return prefix, suffix
}

// containment tells how one word lies in another.
func containment(a, b string) int {
	switch {
	case a == "" || b == "":
		return 0
	case a == b:
		return 6
	case strings.HasPrefix(b, a):
		return 5
	case strings.HasSuffix(b, a):
		return 4
	case strings.HasPrefix(a, b):
		return 3
	case strings.HasSuffix(a, b):
		return 2
	}
	return 1
}

// Package meetingtest makes up meetings, and what recognizers make of them.
package meetingtest

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/rovertune/rovertune/internal/testkit/testenv"
	"github.com/rovertune/rovertune/internal/testkit/transcripttest"
	"github.com/rovertune/rovertune/internal/words/normalize"
	"github.com/rovertune/rovertune/transcript"
)

// A Segment is a record of SegLST.
type Segment struct {
	Session string  `json:"session_id"`
	Speaker string  `json:"speaker"`
	Start   float64 `json:"start_time"`
	End     float64 `json:"end_time"`
	Words   string  `json:"words"`
}

// Segments are those of one or more sessions.
type Segments []Segment

// SegLST returns the segments as a file holds them.
func (all Segments) SegLST() string {
	text, _ := json.Marshal(all) // strings and finite numbers cannot fail
	return string(text)
}

// Transcript returns the segments as they are read.
func (all Segments) Transcript(t testing.TB) *transcript.Transcript {
	t.Helper()
	return transcripttest.Parse(t, "seglst", all.SegLST())
}

func (all Segments) sorted() Segments {
	slices.SortStableFunc(all, func(a, b Segment) int {
		return cmp.Or(cmp.Compare(a.Session, b.Session), cmp.Compare(a.Start, b.Start))
	})
	return all
}

func hundredths(seconds float64) float64 { return math.Round(max(seconds, 0)*100) / 100 }

// Random returns a session of so many turns, of which about a third overlap the one before.
func Random(random *rand.Rand, session string, speakers, turns int) (all Segments) {
	at := 0.0
	free := make([]float64, speakers)
	for range turns {
		words := make([]string, 1+random.IntN(1+random.IntN(30)))
		for i := range words {
			// A few words are common, as in speech.
			words[i] = fmt.Sprint("w", int(math.Pow(3000, random.Float64())))
		}
		speaker := random.IntN(speakers)
		start := max(at, free[speaker])
		length := 0.33 * float64(len(words))
		all = append(all, Segment{session, fmt.Sprint("P", speaker), hundredths(start), hundredths(start + length), strings.Join(words, " ")})
		free[speaker] = start + length + 0.1
		at = start + length*min(0.3+2*random.Float64(), 1.1)
	}
	return all.sorted()
}

// PriMock returns the consultations of PriMock57, in lower case and without punctuation.
func PriMock(t testing.TB) (all Segments) {
	t.Helper()
	read, err := transcript.Read(testenv.Shared(t, "data/as-published/primock57-textgrid"), transcript.ReadOptions{Reference: true})
	if err != nil {
		t.Fatal(err)
	}
	basic, err := normalize.New(normalize.Config{Preset: "basic"}, "")
	if err != nil {
		t.Fatal(err)
	}
	basic.ApplyAll(read, true)
	for _, r := range read.Recordings {
		for _, s := range r.Segments {
			var words []string
			for _, w := range r.Words[s.From:s.To] {
				words = append(words, strings.ToLower(w.Text))
			}
			if len(words) > 0 {
				all = append(all, Segment{r.ID, s.Speaker, hundredths(s.Start.Seconds()), hundredths(s.End.Seconds()), strings.Join(words, " ")})
			}
		}
	}
	return all.sorted()
}

// Damage is how a recognizer errs.
type Damage struct {
	// Words is the share of words that are replaced, dropped or followed by another.
	Words float64
	// Labels is the share of phrases that go to another speaker, or to one who does not exist.
	Labels float64
	// Times is the standard deviation of a phrase's shift, in seconds.
	Times float64
	// WordTimes makes each word a segment.
	WordTimes bool
}

// Usual is the damage of a fair system.
var Usual = Damage{Words: 0.12, Labels: 0.06, Times: 0.4}

// Apply cuts the segments into phrases at random and damages them. Each session's speakers get new labels.
func (d Damage) Apply(seed uint64, all Segments) (damaged Segments) {
	random := rand.New(rand.NewPCG(seed, 1))
	var vocabulary []string
	speakers := map[string][]string{}
	for _, s := range all {
		vocabulary = append(vocabulary, strings.Fields(s.Words)...)
		if !slices.Contains(speakers[s.Session], s.Speaker) {
			speakers[s.Session] = slices.Insert(speakers[s.Session], random.IntN(len(speakers[s.Session])+1), s.Speaker)
		}
	}
	for _, s := range all {
		words := strings.Fields(s.Words)
		each := (s.End - s.Start) / float64(len(words))
		for from, to := 0, 0; from < len(words); from = to {
			to = min(from+1+int(25*random.ExpFloat64()), len(words))
			label := slices.Index(speakers[s.Session], s.Speaker)
			if random.Float64() < d.Labels {
				labels := len(speakers[s.Session]) + 1
				label = (label + 1 + random.IntN(labels-1)) % labels
			}
			shift := d.Times * random.NormFloat64()
			var phrase Segments
			for i := from; i < to; i++ {
				heard := []string{words[i]}
				other := vocabulary[random.IntN(len(vocabulary))]
				switch x := random.Float64() / d.Words; {
				case x < 0.3:
					heard = nil
				case x < 0.8:
					heard[0] = other
				case x < 1:
					heard = append(heard, other)
				}
				for k, word := range heard {
					length := each / float64(len(heard))
					start := s.Start + shift + each*float64(i) + length*float64(k)
					phrase = append(phrase, Segment{s.Session, fmt.Sprint("spk", label), hundredths(start), hundredths(start + length), word})
				}
			}
			for !d.WordTimes && len(phrase) > 1 {
				phrase[1].Start = phrase[0].Start
				phrase[1].Words = phrase[0].Words + " " + phrase[1].Words
				phrase = phrase[1:]
			}
			damaged = append(damaged, phrase...)
		}
	}
	return damaged.sorted()
}

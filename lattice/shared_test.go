package lattice_test

import (
	"bufio"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rovertune/rovertune/internal/testkit/testenv"
	"github.com/rovertune/rovertune/lattice"
)

func readShared(t *testing.T, path, words string) []*lattice.Lattice {
	t.Helper()
	var o lattice.ReadOptions
	if words != "" {
		o.Words = testenv.Shared(t, "data/"+words)
	}
	lattices, _, err := lattice.Read(testenv.Shared(t, "data/"+path), o)
	if err != nil {
		t.Fatal(err)
	}
	return lattices
}

func TestEveryPublicLatticeIsRead(t *testing.T) {
	const digits = "lattices/kaldi-digits/"
	for _, c := range []struct {
		path, words, first string
		count              int
	}{
		{"arctic/train/plain", "", "bdl_a0002", 591}, {"arctic/train/pitch", "", "bdl_a0002", 591}, {"arctic/train/warp", "", "bdl_a0002", 591},
		{"arctic/dev/plain", "", "bdl_b0002", 270}, {"arctic/dev/pitch", "", "bdl_b0002", 270}, {"arctic/dev/warp", "", "bdl_b0002", 270},
		{digits + "mono", digits + "words.txt", "PN00F02U001", 320},
		{digits + "tri1", digits + "words.txt", "PN00F02U001", 320},
		{digits + "tri3", digits + "words.txt", "PN00F02U001", 320},
		{"lattices/htk-ami", "", "AMI-3E0501_u3005_134168_134318", 2},
		{"lattices/pocketsphinx", "", "bdl_b0002", 3},
		{"lattices/sphinx4", "", "test", 1},
		{"lattices/theanolm/lattice.slf", "", "utterance 123", 1},
		{"lattices/theanolm/lattice.lat", "lattices/theanolm/words.txt", "utterance 123", 1},
	} {
		lattices := readShared(t, c.path, c.words)
		if len(lattices) != c.count || lattices[0].ID != c.first {
			t.Errorf("%s: %d lattices from %q, want %d from %q", c.path, len(lattices), lattices[0].ID, c.count, c.first)
		}
		for _, l := range lattices {
			checkShape(t, l)
		}
	}
}

func TestOneLatticeInTwoFormatsHasTheSameBestPaths(t *testing.T) {
	slf := readShared(t, "lattices/theanolm/lattice.slf", "")[0]
	kaldi := readShared(t, "lattices/theanolm/lattice.lat", "lattices/theanolm/words.txt")[0]
	a, b := slf.NBest(slf.Scores(nil, 12, 0), 5), kaldi.NBest(kaldi.Scores(nil, 12, 0), 5)
	if len(a) != 5 || len(b) != 5 {
		t.Fatalf("%d and %d paths", len(a), len(b))
	}
	for i := range a {
		if x, y := spoken(slf, a[i].Arcs), spoken(kaldi, b[i].Arcs); x != y || math.Abs(a[i].Score-b[i].Score) > 1e-6 {
			t.Errorf("path %d: SLF has %q at %g, Kaldi %q at %g", i, x, a[i].Score, y, b[i].Score)
		}
	}
}

func TestPocketSphinxWordsStartWhereItsOwnOutputHasThem(t *testing.T) {
	byID := map[string]*lattice.Lattice{}
	for _, l := range readShared(t, "lattices/pocketsphinx", "") {
		byID[l.ID] = l
		for i, p := range l.Posteriors(nil, l.Scores(nil, l.LMScale, 0), l.LMScale) {
			if math.Abs(p-l.Given[i]) > 0.005 {
				t.Errorf("%s: arc %d has the posterior %g, but the file says %g", l.ID, i, p, l.Given[i])
			}
		}
	}
	ctm, err := os.Open(testenv.Shared(t, "data/lattices/pocketsphinx/best.ctm"))
	if err != nil {
		t.Fatal(err)
	}
	defer ctm.Close()
	for lines := bufio.NewScanner(ctm); lines.Scan(); {
		fields := strings.Fields(lines.Text())
		start, _ := strconv.ParseFloat(fields[2], 64)
		l := byID[fields[0]]
		if !slices.ContainsFunc(l.Arcs, func(a lattice.Arc) bool {
			return l.Words[a.Word] == fields[4] && math.Abs(l.Times[a.From].Seconds()-start) < 0.001
		}) {
			t.Errorf("no arc for %s", lines.Text())
		}
	}
}

// Were its node times taken for ends, the first word would have no length.
func TestSphinx4WordsStartAtTheirNodes(t *testing.T) {
	l := readShared(t, "lattices/sphinx4", "")[0]
	for _, i := range l.BestPath(nil, l.Scores(nil, l.LMScale, 0)) {
		a := l.Arcs[i]
		if length := l.Times[a.To] - l.Times[a.From]; a.Word != 0 && length < 30*time.Millisecond {
			t.Errorf("%q lasts %v", l.Words[a.Word], length)
		}
	}
}

// checkShape checks what the type Lattice promises.
func checkShape(t testing.TB, l *lattice.Lattice) {
	t.Helper()
	entered, left := make([]bool, len(l.Times)), make([]bool, len(l.Times))
	entered[0], left[len(l.Times)-1] = true, true
	for i, a := range l.Arcs {
		if a.From >= a.To || l.Times[a.From] > l.Times[a.To] || i > 0 && a.From < l.Arcs[i-1].From || int(a.Word) >= len(l.Words) {
			t.Fatalf("%s: arc %d is out of order: %+v", l.ID, i, a)
		}
		left[a.From], entered[a.To] = true, true
	}
	if slices.Contains(entered, false) || slices.Contains(left, false) {
		t.Fatalf("%s has a dead end", l.ID)
	}
	if l.Words[0] != "" || l.Given != nil && len(l.Given) != len(l.Arcs) || l.Phones != nil && len(l.Phones) != len(l.Arcs) {
		t.Fatalf("%s: its slices disagree", l.ID)
	}
}

func spoken(l *lattice.Lattice, path []int32) string {
	var words []string
	for _, i := range path {
		if word := l.Words[l.Arcs[i].Word]; !lattice.IsSilence(word) {
			words = append(words, word)
		}
	}
	return strings.Join(words, " ")
}

package lattice_test

import (
	"encoding/binary"
	"math"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/rovertune/rovertune/internal/testkit/testenv"
	"github.com/rovertune/rovertune/lattice"
)

// An fst is written as OpenFst writes a vector FST of Kaldi's arcs.
type fst struct {
	compact, double bool
	states          []state
	announced       int64 // states, if not the true number
}

type state struct {
	final bool
	arcs  []fstArc
}

type fstArc struct {
	to, word, frames int32
	graph, acoustic  float64
}

func (f fst) binary() string {
	var data []byte
	put := func(values ...any) {
		for _, v := range values {
			data, _ = binary.Append(data, binary.LittleEndian, v)
		}
	}
	weight := func(a fstArc) {
		if f.double {
			put(a.graph, a.acoustic)
		} else {
			put(float32(a.graph), float32(a.acoustic))
		}
		if f.compact {
			put(a.frames, make([]int32, a.frames))
		}
	}
	arcType := "lattice4"
	if f.double {
		arcType = "lattice8"
	}
	if f.compact {
		arcType = "compact" + arcType + "4"
	}
	put(int32(2125659606), int32(6), []byte("vector"), int32(len(arcType)), []byte(arcType), int32(2), int32(0), int64(0))
	put(int64(min(len(f.states)-1, 0)), max(f.announced, int64(len(f.states))), int64(0))
	for _, s := range f.states {
		if s.final {
			weight(fstArc{graph: 0.5})
		} else {
			weight(fstArc{graph: math.Inf(1), acoustic: math.Inf(1)})
		}
		put(int64(len(s.arcs)))
		for _, a := range s.arcs {
			if f.compact {
				put(a.word, a.word)
			} else {
				put(a.frames, a.word)
			}
			weight(a)
			put(a.to)
		}
	}
	return string(data)
}

var (
	compactStates = []state{{arcs: []fstArc{{1, 1, 2, 1, 10}, {2, 3, 3, 4, 35}}}, {arcs: []fstArc{{2, 2, 1, 2, 20}}}, {final: true}}
	plainStates   = []state{
		{arcs: []fstArc{{1, 1, 1, 1, 4}, {4, 3, 1, 4, 30}}}, {arcs: []fstArc{{2, 0, 1, 0, 6}}}, {arcs: []fstArc{{3, 2, 1, 2, 20}}},
		{final: true}, {arcs: []fstArc{{5, 0, 1, 0, 5}}}, {arcs: []fstArc{{3, 0, 1, 0, 0}}},
	}
)

const (
	compactText = "u \n0\t1\t1\t1,10,7_8\n0\t2\t3\t4,35,7_7_9\n1\t2\t2\t2,20,5\n2\t0.5,0,\n\n"
	plainText   = "u\n0 1 7 1 1,4\n0 4 7 3 4,30\n1 2 8 0 0,6\n2 3 5 2 2,20\n3 0.5,0\n4 5 7 0 0,5\n5 3 9 0\n\n"
)

func withWords(t testing.TB) lattice.ReadOptions {
	dir := testenv.Folder(t, map[string]string{"words.txt": "<eps> 0\nthe 1\ncat 2\nthat 3\n"})
	return lattice.ReadOptions{Words: filepath.Join(dir, "words.txt"), FrameShift: 30 * time.Millisecond}
}

func TestKaldisFormsGiveTheSamePaths(t *testing.T) {
	want := []string{"the@0-0.06 cat@0.06-0.09 a=-30.00 l=-3.50", "that@0-0.09 a=-35.00 l=-4.50"}
	for name, text := range map[string]string{
		"compact text":    compactText,
		"plain text":      plainText,
		"compact binary":  "u " + fst{compact: true, states: compactStates}.binary(),
		"with a mark":     "u \x00B" + fst{compact: true, double: true, states: compactStates}.binary(),
		"plain binary":    testenv.Gzipped("u " + fst{states: plainStates}.binary()),
		"without its key": fst{states: plainStates, double: true}.binary(),
	} {
		lattices, warnings, err := parse(text, withWords(t))
		if err != nil || len(lattices) != 1 || warnings != nil {
			t.Fatalf("%s: %d lattices, %q, %v", name, len(lattices), warnings, err)
		}
		checkShape(t, lattices[0])
		if diff := cmp.Diff(want, listing(lattices[0])); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
}

func TestKaldiTextWithSpelledWordsNeedsNoTable(t *testing.T) {
	got := listing(one(t, "u\n5 1 route 1,2,3_3\n1 2 66\n2\n"))
	if diff := cmp.Diff([]string{"route@0-0.02 66@0.02-0.02 a=-2.00 l=-1.00"}, got); diff != "" {
		t.Error(diff)
	}
}

func TestEmptyKaldiLatticesAreCounted(t *testing.T) {
	for _, text := range []string{"e\n\n" + compactText, "e " + fst{compact: true}.binary() + "u " + fst{states: plainStates}.binary()} {
		lattices, warnings, err := parse(text, withWords(t))
		if err != nil || len(lattices) != 2 || len(lattices[0].Arcs) != 0 || len(warnings) != 1 || !strings.Contains(warnings[0], "1 (first: e)") {
			t.Errorf("%v, %q, %v", ids(lattices), warnings, err)
		}
	}
}

func TestBadKaldiLatticesAreRefusedWithFileAndUtterance(t *testing.T) {
	binaryOf := func(states ...state) string { return "u7 " + fst{compact: true, states: states}.binary() }
	for text, want := range map[string]string{
		"u7\n0 1 9 1,1,\n1\n":             "word id 9 is not in",
		"u7\n0 1 1 1,1,\n1 0 2 1,1,\n1\n": "cycle",
		"u7\n0 1 1 1,1,\n0 2 2 1,1,\n1\n": "cut off",
		"u7\n0 1 1 1,1,\n\n":              "no path",
		"u7\n0 1 1 1,1,\n1 2 2 1,x,\n":    ":3: utterance u7",
		binaryOf(state{arcs: []fstArc{{to: 1, word: 9}}}, state{final: true}):         "word id 9 is not in",
		binaryOf(state{arcs: []fstArc{{to: 2}}}, state{final: true}):                  "leads to no node",
		binaryOf(state{arcs: []fstArc{{to: 0}}, final: true}):                         "cycle",
		binaryOf(state{arcs: []fstArc{{to: 1}}}, state{}):                             "no path",
		binaryOf(state{arcs: []fstArc{{to: 1, graph: math.NaN()}}}, state{}):          "not a pair of costs",
		strings.Replace(binaryOf(state{}), "compactlattice44", "standard-arcs-32", 1): "not a Kaldi lattice",
	} {
		path := filepath.Join(testenv.Folder(t, map[string]string{"lat.1": text}), "lat.1")
		_, _, err := lattice.Read(path, withWords(t))
		wantError(t, err, path, "utterance u7", want)
	}
	for _, text := range []string{compactText, "u " + fst{states: plainStates}.binary()} {
		_, _, err := parse(text, lattice.ReadOptions{})
		wantError(t, err, "utterance u", "symbol table")
	}
}

func TestABinaryArchiveCutAnywhereIsRefused(t *testing.T) {
	first := "first " + fst{compact: true, states: compactStates}.binary()
	whole, o := first+"second "+fst{compact: true, states: compactStates}.binary(), withWords(t)
	for size := len(first) + 1; size < len(whole); size++ {
		_, _, err := parse(whole[:size], o)
		if size < len(first+"second ") {
			wantError(t, err, "after utterance first", "cut off")
		} else {
			wantError(t, err, "utterance second", "cut off")
		}
	}
	// Here all the data is there, and only gzip's checksum is not.
	zipped := testenv.Gzipped(whole)
	_, _, err := parse(zipped[:len(zipped)-4], o)
	wantError(t, err, "cut off")
}

func TestAKaldiIndexIsRefusedWithTheRemedy(t *testing.T) {
	dir := testenv.Folder(t, map[string]string{"lat.scp": "u1 exp/lat.ark:3\nu2 exp/lat.ark:905\n"})
	_, _, err := lattice.Read(filepath.Join(dir, "lat.scp"), lattice.ReadOptions{})
	wantError(t, err, "lat.scp: this is an index into Kaldi archives: name the archives")
}

package lattice_test

import (
	"fmt"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/rovertune/rovertune/internal/testkit/latticetest"
	"github.com/rovertune/rovertune/internal/testkit/testenv"
	"github.com/rovertune/rovertune/lattice"
)

// At lm_scale 2, which Kaldi writes as its inverse.
const kaldiScale, kaldiScaleFlag = 2, "--acoustic-scale=0.5"

// A kaldiFolder holds random lattices as "given", their "words.txt", and what Kaldi makes of them.
type kaldiFolder struct {
	*testing.T
	dir string
}

// newKaldiFolder labels each frame of an arc with the word's number plus 1, in place of a transition.
func newKaldiFolder(t *testing.T) kaldiFolder {
	random := rand.New(rand.NewPCG(3, 4))
	var archive, words strings.Builder
	for n := range 200 {
		l := latticetest.Small(random)
		fmt.Fprintf(&archive, "u%03d\n", n)
		for _, a := range l.Arcs {
			frames := strings.Repeat(fmt.Sprint("_", a.Word+1), int((l.Times[a.To]-l.Times[a.From])/lattice.Frame))
			fmt.Fprintf(&archive, "%d %d %d %.4f,%.4f,%s\n", a.From, a.To, a.Word, -a.LM, -a.Acoustic, strings.TrimPrefix(frames, "_"))
		}
		fmt.Fprintf(&archive, "%d 0.5,0.25,\n\n", len(l.Times)-1)
	}
	words.WriteString("<eps> 0\n")
	for i, word := range latticetest.Words[1:] {
		fmt.Fprintln(&words, word, i+1)
	}
	return kaldiFolder{t, testenv.Folder(t, map[string]string{"given": archive.String(), "words.txt": words.String()})}
}

func (k kaldiFolder) run(command string) string {
	k.Helper()
	args := strings.Fields(command)
	cmd := exec.Command(testenv.Program(k, args[0]), args[1:]...)
	var log strings.Builder
	cmd.Dir, cmd.Stderr = k.dir, &log
	out, err := cmd.Output()
	if err != nil {
		k.Fatalf("%s: %v: %s", command, err, &log)
	}
	return string(out)
}

func (k kaldiFolder) read(name string) []*lattice.Lattice {
	k.Helper()
	lattices, _, err := lattice.Read(filepath.Join(k.dir, name), lattice.ReadOptions{Words: filepath.Join(k.dir, "words.txt")})
	if err != nil {
		k.Fatal(err)
	}
	return lattices
}

func TestWhatKaldiWritesHasKaldisBestPaths(t *testing.T) {
	k := newKaldiFolder(t)
	want := map[string]string{}
	for line := range strings.Lines(k.run("lattice-best-path " + kaldiScaleFlag + " ark,t:given ark,t:-")) {
		fields := strings.Fields(line)
		var words []string
		for _, field := range fields[1:] {
			if id, _ := strconv.Atoi(field); !lattice.IsSilence(latticetest.Words[id]) {
				words = append(words, latticetest.Words[id])
			}
		}
		want[fields[0]] = strings.Join(words, " ")
	}
	for _, command := range []string{
		"lattice-copy ark,t:given ark:made",
		"lattice-copy ark,t:given ark,t:made",
		"lattice-copy --write-compact=false ark,t:given ark:made",
		"lattice-copy --write-compact=false ark,t:given ark,t:made",
		"lattice-determinize-pruned " + kaldiScaleFlag + " ark,t:given ark:made",
		"lattice-1best " + kaldiScaleFlag + " ark,t:given ark:made",
		"lattice-push ark,t:given ark:made",
		"lattice-rmali ark,t:given ark,t:made",
	} {
		k.run(command)
		got := map[string]string{}
		for _, l := range k.read("made") {
			got[l.ID] = spoken(l, l.BestPath(nil, l.Scores(nil, kaldiScale, 0)))
		}
		if diff := cmp.Diff(want, got); diff != "" || len(got) == 0 {
			t.Errorf("%s: %d lattices: %s", command, len(got), diff)
		}
	}
}

func TestPosteriorsEqualKaldisInEveryFrame(t *testing.T) {
	type wordInFrame struct {
		ID, Word string
		Frame    int
	}
	k := newKaldiFolder(t)
	want, got := map[wordInFrame]float64{}, map[wordInFrame]float64{}
	// A line is an id, and then "[ label posterior label posterior ]" for each frame.
	for line := range strings.Lines(k.run("lattice-to-post " + kaldiScaleFlag + " ark,t:given ark,t:-")) {
		frames := strings.Split(strings.ReplaceAll(line, "]", ""), "[")
		for frame, text := range frames[1:] {
			for pairs := strings.Fields(text); len(pairs) > 0; pairs = pairs[2:] {
				label, _ := strconv.Atoi(pairs[0])
				p, _ := strconv.ParseFloat(pairs[1], 64)
				want[wordInFrame{strings.TrimSpace(frames[0]), latticetest.Words[label-1], frame}] += p
			}
		}
	}
	k.run("lattice-copy ark,t:given ark:made")
	for _, l := range k.read("made") {
		for i, p := range l.Posteriors(nil, l.Scores(nil, kaldiScale, 0), kaldiScale) {
			a := l.Arcs[i]
			for at := l.Times[a.From]; at < l.Times[a.To]; at += lattice.Frame {
				got[wordInFrame{l.ID, l.Words[a.Word], int(at / lattice.Frame)}] += p
			}
		}
	}
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(0, 1e-5)); diff != "" || len(got) == 0 {
		t.Errorf("%d posteriors: %.2000s", len(got), diff)
	}
}

package methodtest

import (
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/testkit/testenv"
	"github.com/rovertune/rovertune/internal/words/pairing"
	"github.com/rovertune/rovertune/transcript"
)

// Six are Earnings-21's good systems in their usual order; Three are the first.
var (
	Six   = []string{"rev-kaldi", "rev-espnet", "speechmatics", "microsoft", "google", "amazon"}
	Three = Six[:3:3]
)

// Earnings loads the split "train" or "dev" of Earnings-21, or skips the test.
func Earnings(t testing.TB, split string, systems ...string) *method.Data {
	t.Helper()
	return Load(t, testenv.Shared(t, filepath.Join("data", "earnings21", split)), systems...)
}

// BySegment is Earnings with every segment a recording of its own, the form in
// which NIST's rover can be compared.
func BySegment(t testing.TB, split string, systems ...string) *method.Data {
	t.Helper()
	dir := t.TempDir()
	tool := exec.Command(testenv.Program(t, "python3"), testenv.Shared(t, "tools/by-segment"), testenv.Shared(t, "data/earnings21/"+split), dir)
	if output, err := tool.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	return Load(t, dir, systems...)
}

// Load reads ref.stm and SYSTEM.ctm, gzipped or not, from a folder.
func Load(t testing.TB, dir string, systems ...string) *method.Data {
	t.Helper()
	find := func(name string) string {
		paths, _ := filepath.Glob(filepath.Join(dir, name+"*"))
		if len(paths) == 0 {
			t.Fatalf("%s has no %s", dir, name)
		}
		return paths[0]
	}
	sources := []transcript.Source{{Path: find("ref.stm"), ReadOptions: transcript.ReadOptions{Reference: true}}}
	for _, system := range systems {
		sources = append(sources, transcript.Source{Path: find(system + ".ctm")})
	}
	files, err := transcript.ReadAll(sources)
	if err != nil {
		t.Fatal(err)
	}
	rows, _, err := pairing.Match(files[0], files[1:])
	if err != nil {
		t.Fatal(err)
	}
	return &method.Data{Systems: systems, Recordings: rows, Workers: runtime.GOMAXPROCS(0)}
}

// Unseen returns a copy of data as combine would get it: without references,
// and with nothing that a search has prepared.
func Unseen(data *method.Data) *method.Data {
	fresh := *data
	fresh.Recordings = make([]*pairing.Row, len(data.Recordings))
	for i, r := range data.Recordings {
		fresh.Recordings[i] = &pairing.Row{ID: r.ID, Channel: r.Channel, Hyps: r.Hyps, Lattices: r.Lattices}
	}
	return &fresh
}

// SetScoring gives data its scoring options, and cuts the systems' words into
// their unit, as reading a split does.
func SetScoring(data *method.Data, o score.Options) {
	data.Scoring = o
	for _, r := range data.Recordings {
		for system, hyp := range r.Hyps {
			if hyp != nil {
				r.Hyps[system] = new(score.Split(*hyp, o.Unit, o.Optional))
			}
		}
	}
}

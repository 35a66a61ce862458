package nistrover

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rovertune/rovertune/internal/testkit/sctktest"
	"github.com/rovertune/rovertune/internal/testkit/testenv"
	"github.com/rovertune/rovertune/transcript"
	"github.com/rovertune/rovertune/wer"
)

func hypFlags(paths []string) (args []string) {
	for _, path := range paths {
		args = append(args, "-h", path, "ctm")
	}
	return args
}

func ours(t testing.TB, paths []string, flags string) (output string, warnings []string) {
	t.Helper()
	return combine(t, read(t, paths), flags)
}

func read(t testing.TB, paths []string) (hyps []*transcript.Transcript) {
	t.Helper()
	for _, path := range paths {
		hyp, err := transcript.Read(path, transcript.ReadOptions{Format: "ctm"})
		if err != nil {
			t.Fatal(err)
		}
		hyps = append(hyps, hyp)
	}
	return hyps
}

func combine(t testing.TB, hyps []*transcript.Transcript, flags string) (output string, warnings []string) {
	t.Helper()
	args := strings.Fields(flags + " -o -")
	for _, hyp := range hyps {
		args = append(args, "-h", hyp.Path)
	}
	f, err := ParseFlags(args)
	if err != nil {
		t.Fatal(err)
	}
	c, err := Combine(t.Context(), f, hyps)
	if err != nil {
		t.Fatal(err)
	}
	var out bytes.Buffer
	if err := c.Write(&out); err != nil {
		t.Fatal(err)
	}
	return out.String(), c.Warnings
}

func nists(t *testing.T, paths []string, flags string) string {
	t.Helper()
	out := filepath.Join(t.TempDir(), "out")
	sctktest.Run(t, "rover", "", append(append([]string{"-f", "0", "-o", out}, hypFlags(paths)...), strings.Fields(flags)...)...)
	data, err := os.ReadFile(out)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func diffLines(want, got string) string {
	return cmp.Diff(strings.Split(want, "\n"), strings.Split(got, "\n"))
}

func save(t testing.TB, texts ...string) (paths []string) {
	t.Helper()
	dir := t.TempDir()
	for i, text := range texts {
		paths = append(paths, filepath.Join(dir, fmt.Sprint(i, ".ctm")))
		if err := os.WriteFile(paths[i], []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return paths
}

// randomCTMs has few different words and many errors, so that ties abound, and
// pauses that some or all systems share.
func randomCTMs(seed uint64, systems, recordings int) []string {
	r := rand.New(rand.NewPCG(seed, 1))
	texts := make([]strings.Builder, systems)
	word := func() string { return []string{"a", "b", "c", "d", "e", "f", "A", "B"}[r.IntN(8)] }
	for recording := range recordings {
		id := fmt.Sprintf("Rec%04d %c", recording/2, 'A'+recording%2)
		at, words := r.IntN(200), 3+r.IntN(25)
		for i := range words {
			truth, length := word(), 20+r.IntN(40)
			for s := range texts {
				say := func(text string, start, length int) {
					fmt.Fprintf(&texts[s], "%s %.2f %.2f %s %.6f\n", id, float64(start)/100, float64(length)/100, text, 0.01+0.99*r.Float64())
				}
				switch start, x := at+r.IntN(6), r.IntN(10); {
				case x == 0 && i > 0 && i < words-2: // NIST's rover may lose a last word that stands alone
				case x == 1:
					say(truth, start, length/2)
					say(word(), start+length/2, length/2)
				case x < 4:
					say(word(), start, length)
				default:
					say(truth, start, length-r.IntN(6))
				}
			}
			at += length
			if i < words-2 && r.IntN(8) == 0 {
				at += 50 + r.IntN(150)
			}
		}
	}
	var files []string
	for s := range texts {
		files = append(files, texts[s].String())
	}
	return files
}

func TestOutputIsNISTRoversByteForByte(t *testing.T) {
	for _, systems := range []int{2, 3, 5} {
		paths := save(t, randomCTMs(uint64(systems), systems, 40)...)
		for _, flags := range []string{
			"-m meth1", "-m meth1 -a 0.3 -c 0.6", "-m meth1a -a 0.7", "-m avgconf -a 0.2 -c 0.8", "-m avgconf -a 0 -c 0.3",
			"-m maxconf -a 0.5 -c 0.7", "-m maxconfa -a 0.2 -c 0.9", "-m oracle -c 0.4", "-m putat -c 0.4",
			"-m maxconf -a 0.5 -c 0.7 -s", "-m putat -s", "-m avgconf -a 0.5 -c 0.5 -T", "-m putat -T -l 80",
		} {
			got, _ := ours(t, paths, flags)
			if diff := diffLines(nists(t, paths, flags), got); diff != "" {
				t.Errorf("%d systems, %s (-NIST +ours):\n%.1500s", systems, flags, diff)
			}
		}
	}
}

func TestRealDecodersGiveNISTRoversOutput(t *testing.T) {
	var texts []string
	for _, system := range []string{"plain", "pitch", "warp"} {
		data, err := os.ReadFile(testenv.Shared(t, "data/arctic/dev/"+system+".ctm"))
		if err != nil {
			t.Fatal(err)
		}
		// The decoder's confidences may pass 1 a little. We clamp them, and NIST does not.
		texts = append(texts, regexp.MustCompile(`(?m) 1\.\d+$`).ReplaceAllString(string(data), " 1"))
	}
	paths := save(t, texts...)
	for _, flags := range []string{"-m putat", "-m meth1 -T", "-m avgconf -a 0.5 -c 0.7", "-m maxconf -a 0.2 -c 0.8"} {
		got, _ := ours(t, paths, flags)
		if diff := diffLines(nists(t, paths, flags), got); diff != "" {
			t.Errorf("%s (-NIST +ours):\n%.1500s", flags, diff)
		}
	}
}

func TestEarningsCallsGiveNISTRoversErrorRates(t *testing.T) {
	dir := t.TempDir()
	rekey := exec.Command(testenv.Program(t, "python3"), testenv.Shared(t, "tools/by-segment"), testenv.Shared(t, "data/earnings21/dev"), dir)
	if log, err := rekey.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, log)
	}
	ref, err := transcript.Read(filepath.Join(dir, "ref.stm"), transcript.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	var paths []string
	for _, system := range []string{"rev-kaldi", "rev-espnet", "speechmatics"} {
		paths = append(paths, filepath.Join(dir, system+".ctm"))
	}
	hyps := read(t, paths)
	// The errors that sclite counts in the output of NIST's rover, of 84,163 words.
	for flags, errors := range map[string]int{
		"-m meth1 -a 1 -c 0":       3292 + 1497 + 1358,
		"-m meth1 -a 0.5 -c 0.7":   3350 + 1500 + 1361,
		"-m avgconf -a 0.5 -c 0.7": 3350 + 1500 + 1361,
		"-m maxconf -a 0.5 -c 0.7": 3350 + 1500 + 1361,
		"-m meth1 -a 0.2 -c 0.8":   3815 + 916 + 2972,
		"-m avgconf -a 0.2 -c 0.8": 3350 + 1500 + 1361,
		"-m maxconf -a 0.2 -c 0.8": 3468 + 899 + 2978,
	} {
		output, _ := combine(t, hyps, flags)
		hyp, err := transcript.Parse("out.ctm", strings.NewReader(output), transcript.ReadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		result, err := wer.Score(ref, hyp, wer.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got, want := result.WER(), 100*float64(errors)/84163; math.Abs(got-want) > 0.03 {
			t.Errorf("%s: WER %.3f, and NIST's is %.3f", flags, got, want)
		}
	}
}

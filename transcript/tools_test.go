package transcript

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/rovertune/rovertune/internal/testkit/testenv"
)

func runIn(t *testing.T, folder, program string, arguments ...string) {
	t.Helper()
	command := exec.Command(program, arguments...)
	command.Dir = folder
	if out, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%s: %v\n%s", program, err, out)
	}
}

// torchPython prefers the environment that TORCH_ENV names, as PyTorch is best
// kept apart from other packages.
func torchPython(t *testing.T, module string) string {
	if env := os.Getenv("TORCH_ENV"); env != "" {
		t.Setenv("PATH", filepath.Join(env, "bin")+string(os.PathListSeparator)+os.Getenv("PATH"))
	}
	t.Setenv("OMP_NUM_THREADS", "1") // other tests run beside this one
	return testenv.Python(t, "torch", module)
}

func TestWhatLhotseWritesIsRead(t *testing.T) {
	python := torchPython(t, "lhotse")
	folder := t.TempDir()
	runIn(t, folder, python, "-c", sampleText(t, "write_lhotse.py"))
	for name, want := range map[string]string{
		"supervisions.jsonl.gz": "call/0: [Ann 1-3] good day [Bo 4-6] a café",
		"cuts.jsonl.gz":         "call-0: [Ann 1-3] good day [Bo 4-6] a café",
		"trimmed.json":          "s1: [Ann 0-2] good day | s2: [Bo 0-2] a café",
		"mixed.jsonl":           "mix: [Ann 0-2] good day [Bo 3-5] a café",
		"aligned.jsonl":         "s2: a@0.5+0.5 café@1+1",
	} {
		got, err := Read(filepath.Join(folder, name), ReadOptions{Reference: true})
		if err != nil {
			t.Fatal(err)
		}
		if show(got) != want {
			t.Errorf("%s:\n got %s\nwant %s", name, show(got), want)
		}
	}
}

func TestWhatTransformersWritesIsRead(t *testing.T) {
	python := torchPython(t, "transformers")
	// Over 30 seconds, so that Whisper needs a second window.
	const speech = "The train leaves early in the morning. We sold many microphones last year. Please bring the green folder to the meeting. " +
		"The weather will be cold and dry. My brother works in a small hotel. Nobody knew the answer to that question. " +
		"The children played in the garden after school. Our new office is close to the river. Thank you for listening."
	folder := t.TempDir()
	runIn(t, folder, testenv.Program(t, "flite"), "-voice", "slt", "--setf", "duration_stretch=1.85", "-t", speech, "-o", "speech.wav")
	runIn(t, folder, python, "-c", sampleText(t, "write_transformers.py"))
	for name, timed := range map[string]bool{"segments.json": false, "words.json": true} {
		data, err := os.ReadFile(filepath.Join(folder, name))
		if err != nil {
			t.Fatal(err)
		}
		var result struct{ Text string }
		if err := json.Unmarshal(data, &result); err != nil {
			t.Fatal(err)
		}
		got := parse(t, name, string(data))
		checkInvariants(t, got)
		want := strings.Join(strings.Fields(result.Text), " ") + "\n"
		if text := write(t, got, "text"); text != want || !strings.Contains(text, "listening") || got.Recordings[0].Timed != timed {
			t.Errorf("%s is read as %s, want %s", name, show(got), want)
		}
		words := got.Recordings[0].WithTimes().Words
		last := words[len(words)-1]
		if orderOf(words).back > 0 || last.Start+last.Duration < 30*time.Second {
			t.Errorf("the times of %s do not rise past 30 seconds: %s", name, show(got))
		}
	}
}

package lattice_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rovertune/rovertune/internal/testkit/testenv"
	"github.com/rovertune/rovertune/lattice"
)

// This runs the command that the manual gives for exporting lattices.
func TestWhatPocketSphinxExportsIsRead(t *testing.T) {
	const model, sentence = "/usr/share/pocketsphinx/model/en-us", "open the window"
	flite, decoder := testenv.Program(t, "flite"), testenv.Program(t, "pocketsphinx_batch")
	if _, err := os.Stat(model); err != nil {
		t.Skip("needs PocketSphinx's model en-us")
	}
	dir := testenv.Folder(t, map[string]string{"ids": "u1\n"})
	for _, args := range [][]string{
		{flite, "-voice", "rms", "-t", sentence, "-o", "u1.wav"},
		{
			decoder, "-hmm", model + "/en-us", "-lm", model + "/en-us.lm.bin", "-dict", model + "/cmudict-en-us.dict",
			"-adcin", "yes", "-adchdr", "44", "-cepdir", ".", "-cepext", ".wav", "-ctl", "ids",
			"-outlatdir", "lattices", "-outlatfmt", "htk", "-nbest", "5", "-nbestdir", "lists",
		},
	} {
		command := exec.Command(args[0], args[1:]...)
		command.Dir = dir
		if output, err := command.CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, output)
		}
	}
	for _, name := range []string{"lattices", "lists"} {
		lattices, _, err := lattice.Read(filepath.Join(dir, name), lattice.ReadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		l := lattices[0]
		if l.ID != "u1" || !slices.ContainsFunc(l.NBest(l.Scores(nil, l.LMScale, 0), 20), func(path lattice.Path) bool {
			return strings.HasSuffix(spoken(l, path.Arcs), "the window")
		}) {
			t.Errorf("%s: no likely path of %s ends as %q does", name, l.ID, sentence)
		}
	}
}

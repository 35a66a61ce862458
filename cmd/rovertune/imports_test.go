package main

import (
	"os/exec"
	"path"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/rovertune/rovertune/"

// layers is the order of docs/architecture.md, from the bottom. A package may
// import only lower layers, and what lies in its own folder. One that is not
// listed belongs to the nearest listed folder above it.
var layers = [][]string{
	{"internal/base", "grid"},
	{"internal/words/vocab"},
	{"transcript", "lattice"},
	{"internal/words"},
	{"internal/lm"},
	{"internal/score"},
	{"wer"},
	{"internal/method", "internal/search"},
	{"internal/vote"},
	{"internal/methods", "internal/blame"},
	{"internal/runfolder"},
	{"internal/config"},
	{"internal/dataset"},
	{"internal/gate", "rover", "crover", "learned", "tfe"},
	{"results"},
	{"combine", "internal/describe"},
	{"jobs"},
	{"cmd/rovertune"},
	{"internal/testkit", "scripts"},
}

// layerOf returns the listed folder that a package belongs to, and its layer; -1 if there is none.
func layerOf(name string) (folder string, layer int) {
	for folder = name; folder != "."; folder = path.Dir(folder) {
		layer = slices.IndexFunc(layers, func(folders []string) bool { return slices.Contains(folders, folder) })
		if layer >= 0 {
			return folder, layer
		}
	}
	return "", -1
}

// allowed tells whether one package may import another. Within a listed folder,
// a package does not import those above it, except where that is the folder's
// core, which the others extend.
func allowed(importer, imported string) bool {
	folder, layer := layerOf(importer)
	theirFolder, theirLayer := layerOf(imported)
	if folder != theirFolder {
		return theirLayer < layer
	}
	if folder == "internal/methods" && importer != folder {
		// A method knows nothing of the others.
		return strings.HasPrefix(imported, strings.Join(strings.Split(importer, "/")[:3], "/")+"/")
	}
	return !strings.HasPrefix(importer, imported+"/") || slices.Contains(cores, imported)
}

var cores = []string{"internal/score", "internal/vote"}

func TestImportsPointDown(t *testing.T) {
	listing, err := exec.Command("go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, module+"...").Output()
	if err != nil {
		t.Fatal(err)
	}
	found := map[string]bool{}
	for line := range strings.Lines(string(listing)) {
		fields := strings.Fields(line)
		name := strings.TrimPrefix(fields[0], module)
		folder, layer := layerOf(name)
		if layer < 0 {
			t.Errorf("%s is in no layer", name)
		}
		found[folder] = true
		for _, field := range fields[1:] {
			if imported, ours := strings.CutPrefix(field, module); ours && !allowed(name, imported) {
				t.Errorf("%s imports %s, which is not below it", name, imported)
			}
		}
	}
	for _, folder := range slices.Concat(layers...) {
		if !found[folder] {
			t.Errorf("%s is listed, but holds no package", folder)
		}
	}
}

func TestUpwardImportsAreRefused(t *testing.T) {
	for _, pair := range [][2]string{
		{"internal/base/textio", "transcript"},
		{"internal/words/pairing", "internal/score/align"},
		{"internal/runfolder", "internal/config"},
		{"internal/search", "internal/method"},
		{"internal/methods/crover", "internal/methods/rover"},
		{"internal/methods/learned/internal/choice", "internal/methods/learned"},
		{"internal/gate/scorecard", "internal/gate"},
		{"jobs/internal/report", "jobs"},
		{"wer", "internal/testkit/testenv"},
	} {
		if allowed(pair[0], pair[1]) {
			t.Errorf("%s may import %s", pair[0], pair[1])
		}
	}
}

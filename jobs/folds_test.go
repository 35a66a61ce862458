package jobs_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rovertune/rovertune/internal/testkit/testenv"
	"github.com/rovertune/rovertune/jobs"
	"github.com/rovertune/rovertune/results"
)

const singleSearch = "\n[[search]]\nname = \"single\"\nmethod = \"rover\"\nchoose = 1\n"

// onTexts returns the options for a run on recordings without times. A system
// is wrong, in its own way, at the words for which wrong says so.
func onTexts(t *testing.T, recordings, words int, systems string, wrong func(system string, word int) bool, rest string) jobs.Options {
	files := map[string]string{}
	config := ""
	for _, name := range strings.Fields("ref " + systems) {
		var text strings.Builder
		for r := range recordings {
			fmt.Fprint(&text, "r", r)
			for word := r * words; word < (r+1)*words; word++ {
				if name != "ref" && wrong(name, word) {
					fmt.Fprint(&text, " ", name, word)
				} else {
					fmt.Fprint(&text, " w", word)
				}
			}
			text.WriteString("\n")
		}
		files[name+".txt"] = text.String()
		if name != "ref" {
			config += fmt.Sprintf("[[system]]\nname = %q\nhyp = \"%[1]s.txt\"\nformat = \"kaldi\"\n", name)
		}
	}
	files["config.toml"] = config + "[data]\nref = \"ref.txt\"\nref_format = \"kaldi\"\n" + rest
	dir := testenv.Folder(t, files)
	return jobs.Options{Config: filepath.Join(dir, "config.toml"), Out: filepath.Join(dir, "run")}
}

func trained(t *testing.T, o jobs.Options) *results.Summary {
	t.Helper()
	summary, err := jobs.Train(t.Context(), o)
	check(t, err)
	return summary
}

// System a has 12 errors in the first fifth, and b 2 in each fifth. Without the
// first fifth a looks best and then makes 12; without any other, b makes its 2.
func TestEachFoldIsCountedWithTheBestPointOfTheOthers(t *testing.T) {
	wrong := func(system string, word int) bool {
		if system == "a" {
			return word < 60 && word%5 == 2
		}
		return word%50 == 24
	}
	searches := map[string]string{
		"choose": "choose = 1",
		"grid":   "weights = { b = [0.5, 2] }",
		"refine": "weights = { b = [0.2, 0.4, 0.6, 0.8, 2, 3, 4, 5, 6] }\nstrategy = \"refine\"\nbudget = 8",
	}
	for name, search := range searches {
		for _, recordings := range []int{1, 5} {
			o := onTexts(t, recordings, 500/recordings, "a b", wrong, "folds = 5\n[[search]]\nmethod = \"rover\"\n"+search)
			found := trained(t, o).Searches["rover"]
			if own := found.Splits["train"].Errors(); own != 10 || found.Validation.Errors != 12+4*2 {
				t.Errorf("%s on %d recordings: %d errors, and %d cross-validated; want 10 and 20", name, recordings, own, found.Validation.Errors)
			}
		}
	}
}

func TestAGridThatFitsNoiseWinsOnlyWithoutFolds(t *testing.T) {
	// Each of the systems is wrong by chance. The grid picks one, as does "fixed".
	random := rand.New(rand.NewPCG(3, 4))
	errs := map[string][]bool{}
	for _, name := range strings.Fields("a b c d e f g h") {
		for range 1000 {
			errs[name] = append(errs[name], random.IntN(10) == 0)
		}
	}
	o := onTexts(t, 10, 100, "a b c d e f g h", func(system string, word int) bool { return errs[system][word] },
		singleSearch+"[[search]]\nname = \"fixed\"\nmethod = \"rover\"\nsystems = [\"a\"]\n")
	old := trained(t, o)
	if old.Winner != "single" || old.Selection != nil || old.Searches["single"].Validation != nil {
		t.Errorf("without folds, %s wins, by %v", old.Winner, old.Selection)
	}
	o.Set, o.Restart = []string{"data.folds=5"}, true
	now := trained(t, o)
	if now.Winner != "fixed" || now.Selection.System != "a" {
		t.Errorf("with folds: %+v", now.Selection)
	}
	if diff := cmp.Diff(old.Searches["single"].Splits, now.Searches["single"].Splits); diff != "" {
		t.Errorf("folds changed the search's own result: %s", diff)
	}
}

func TestOnlyAGainBeyondTheNoiseBeatsTheSingleSystem(t *testing.T) {
	// The vote repairs a's errors, and breaks 20 words on which b and c share an error.
	// The noise is about 6.5 errors, which only a vote that is tuned must exceed.
	const tuned = "weights = { a = [1, 1.5] }\n"
	for _, c := range []struct {
		repaired   int
		axes, want string
	}{{20, "", "single"}, {22, "", "rover"}, {25, tuned, "single"}, {40, tuned, "rover"}} {
		repaired, want := c.repaired, c.want
		wrong := func(system string, word int) bool {
			if system == "a" {
				return word%50 == 10 && word/50 < repaired
			}
			return word%50 == 30 && word >= 2000 || word%50 == 35+int(system[0]-'b')*5
		}
		o := onTexts(t, 1, 3000, "a b c", wrong, "folds = 5\n[[search]]\nmethod = \"rover\"\n"+c.axes+singleSearch)
		dir := filepath.Dir(o.Config)
		text, err := os.ReadFile(filepath.Join(dir, "c.txt"))
		check(t, err)
		for word := 2030; word < 3000; word += 50 {
			text = []byte(strings.Replace(string(text), fmt.Sprint(" c", word), fmt.Sprint(" b", word), 1))
		}
		check(t, os.WriteFile(filepath.Join(dir, "c.txt"), text, 0o644))
		summary := trained(t, o)
		if summary.Winner != want || (summary.Selection.Fewest == "rover") != (repaired > 20) {
			t.Errorf("%d words repaired and 20 broken: %s", repaired, summary.Selection.Reason)
		}
		combined, err := jobs.Combine(t.Context(), o.Out, dir+"/a.txt", dir+"/b.txt", dir+"/c.txt")
		check(t, err)
		if kept := combined.Recordings[0].Words[10].Text == "a10"; kept != (want == "single") {
			t.Errorf("%s wins, and best.toml writes %s", want, combined.Recordings[0].Words[10].Text)
		}
	}
}

func TestFoldsGiveTheSameSummaryHoweverTheWorkIsCut(t *testing.T) {
	const axes = "method = \"rover\"\nalpha = { from = 0, to = 1, step = 0.1 }\nnull_conf = { from = 0, to = 1, step = 0.2 }\n"
	searches := axes + "choose = [2, 3]\nrequire = [\"a\"]\n" +
		"[[search]]\nname = \"grid\"\n" + axes + "weights = { a = [0, 1, 2] }\n" +
		"[[search]]\nname = \"refine\"\n" + axes + "strategy = \"refine\"\nbudget = 30\n" + singleSearch
	// The pool's eight recordings fill five folds whole, and are cut for twenty.
	for _, folds := range []string{"folds = 5", "folds = 20"} {
		o := onPool(t, folds, searches)
		o.Workers = 1
		alone := trained(t, o)
		if cut := alone.Searches["grid"].ScoredOnPieces; cut != (folds == "folds = 20") {
			t.Errorf("%s: scored on pieces is %v", folds, cut)
		}
		o.Out, o.Workers = o.Out+"-shards", 3
		check(t, jobs.Prepare(t.Context(), o))
		// The shards overlap, and leave the rest to a run that resumes.
		for _, shard := range [][2]int{{0, 3}, {1, 7}, {4, 5}} {
			check(t, jobs.Shard(t.Context(), jobs.Options{Out: o.Out}, shard[0], shard[1]))
		}
		if diff := cmp.Diff(alone, trained(t, o)); diff != "" {
			t.Errorf("%s: %s", folds, diff)
		}
	}
}

func TestAWinnerThatLosesComesWithAdvice(t *testing.T) {
	wrong := func(system string, word int) bool { return system == "b" && word%10 == 0 }
	summary := trained(t, onTexts(t, 4, 100, "b a", wrong, "[[search]]\nmethod = \"rover\"\n"))
	if !strings.Contains(summary.Advice, "Use the output of a alone instead") {
		t.Errorf("the advice is %q", summary.Advice)
	}
	summary = trained(t, onTexts(t, 4, 100, "b a", wrong, "folds = 5\n[[search]]\nmethod = \"rover\"\n"+singleSearch))
	if summary.Advice != "" || summary.Selection.System != "a" {
		t.Errorf("with folds: %q after %+v", summary.Advice, summary.Selection)
	}
}

func TestATestSplitChoosesNothingButIsHeard(t *testing.T) {
	// Each system is right in one of the two recordings, so the choice fails on the other.
	wrong := func(system string, word int) bool { return word%10 == 0 && (system == "a") == (word < 200) }
	summary := trained(t, onTexts(t, 2, 200, "a b", wrong, "folds = 5\ntrain_fraction = 0.5\n"+singleSearch))
	chosen, other := summary.BestSystem("train"), summary.BestSystem("test")
	want := fmt.Sprintf("On test, %s alone loses to the single system %s (10.00%% against 0.00%%)", chosen, other)
	if summary.Selection.System != chosen || !strings.HasPrefix(summary.Advice, want) || !strings.Contains(summary.Advice, other+" alone instead") {
		t.Errorf("%+v, with the advice %q", summary.Selection, summary.Advice)
	}
}

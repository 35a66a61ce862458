package report_test

import (
	"fmt"
	"html"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rovertune/rovertune/internal/gate/history"
	"github.com/rovertune/rovertune/internal/gate/scorecard"
	"github.com/rovertune/rovertune/internal/testkit/testenv"
	"github.com/rovertune/rovertune/jobs"
	"github.com/rovertune/rovertune/results"
)

// A run is a finished training.
type run struct {
	*results.Summary
	dir      string
	warnings []string
}

func train(t *testing.T, o jobs.Options) *run {
	t.Helper()
	r := &run{dir: t.TempDir()}
	o.Out, o.Warn = r.dir, func(message string) { r.warnings = append(r.warnings, message) }
	var err error
	r.Summary, err = jobs.Train(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func (r *run) report() string { return filepath.Join(r.dir, "report.html") }

func read(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

var (
	code   = regexp.MustCompile(`(?s)<(style|script).*?</(style|script)>`)
	markup = regexp.MustCompile(`<[^>]*>`)
)

// says checks the report's text, in which each tag and run of blanks is one blank.
func (r *run) says(t *testing.T, phrases ...string) {
	t.Helper()
	text := markup.ReplaceAllString(code.ReplaceAllString(read(t, r.report()), ""), " ")
	text = strings.Join(strings.Fields(html.UnescapeString(text)), " ")
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			t.Errorf("the report does not say %q:\n%s", phrase, text)
		}
	}
}

// roverConfig is one search of the demo's corpus, whatever the demo itself tries.
func roverConfig(t *testing.T) string {
	return writeFiles(t, map[string]string{"config.toml": fmt.Sprintf(`
data = { root = %q, ref = "{split}/ref.stm", test = ["test"] }
system = [{ name = "warp", hyp = "{split}/warp.ctm" }, { name = "pitch", hyp = "{split}/pitch.ctm" }, { name = "noise", hyp = "{split}/noise.ctm" }]
[[search]]
method = "rover"
vote = ["average", "maximum", "share"]
alpha = { from = 0, to = 1, step = 0.01 }
null_conf = { from = 0, to = 1, step = 0.01 }`, filepath.Join(testenv.Demo(t), "data"))})
}

// writeFiles returns the path of the one named config.toml.
func writeFiles(t *testing.T, files map[string]string) string {
	return filepath.Join(testenv.Folder(t, files), "config.toml")
}

// voteOf returns the config of a plain vote of systems a, b and so on. Each text
// has an utterance a line.
func voteOf(t *testing.T, ref string, hyps ...string) string {
	numbered := func(text string) (trn string) {
		for i, line := range strings.Split(text, "\n") {
			trn += fmt.Sprintf("%s (u%d)\n", line, i+1)
		}
		return trn
	}
	files := map[string]string{"ref.trn": numbered(ref), "config.toml": "data.ref = 'ref.trn'\n[[search]]\nmethod = 'rover'\nvote = 'frequency'\n"}
	for i, hyp := range hyps {
		name := string(rune('a' + i))
		files[name+".trn"] = numbered(hyp)
		files["config.toml"] += fmt.Sprintf("[[system]]\nname = '%s'\nhyp = '%[1]s.trn'\n", name)
	}
	return writeFiles(t, files)
}

func TestAWorkedExample(t *testing.T) {
	// An utterance for each of the five classes, from better to worse.
	r := train(t, jobs.Options{Config: voteOf(t,
		"1 2 3\n1 2\n1 2 3\n1 2\n1 2 3 4",
		"x 2 3\n1 2\nx y 3\n1 2\nx 2 z 4",
		"1 y 3\n1 2\nx 2 3\n1 x\nx y 3 4",
		"1 2 z\nx 2\n1 2 3\n1 x\n1 y z 4")})
	got := r.Searches["rover"].Statistics["train"]
	if want := (results.UtteranceClasses{Better: 1, AsBest: 1, Between: 1, AsWorst: 1, Worse: 1}); *got.Utterances != want {
		t.Errorf("utterances: %+v", *got.Utterances)
	}
	if want := (results.SlotOutcomes{System: "a", Repaired: 2, Broken: 2, Missed: 3}); *got.Slots != want {
		t.Errorf("slots: %+v", *got.Slots)
	}
	// Of two systems the first wins every dispute.
	if got.Oracle.Errors() != 0 || got.Without["a"] != r.Systems["b"]["train"] || got.Without["c"] != r.Systems["a"]["train"] {
		t.Errorf("oracle %+v, without %+v", got.Oracle, got.Without)
	}
	if got.Gain.P != nil || got.Gain.Interval != nil || got.Interval != nil || got.Gain.Significant || !strings.Contains(got.Gain.Note, "too few segments") {
		t.Errorf("five segments were tested: %+v", got)
	}
	r.says(t, "Combining 3 systems leaves WER at 35.71% on train", "too few segments to tell", "chosen on this same data",
		"rovertune combine --params best.toml a=HYP b=HYP c=HYP",
		"better on 2 recordings, the same on 1 and worse on 2", "Repaired an error 2 28.6%", "Worse than the worst 1 20.0%", "1 → x 2",
		"Where the combination won u1 reference 1 2 3 a x 2 3 b 1 y 3 c 1 2 z rover 1 2 3")
}

func TestALossIsCalledALoss(t *testing.T) {
	lines := func(a, b string) string { return strings.Repeat(a+"\n"+b+"\n", 10) + a }
	r := train(t, jobs.Options{Config: voteOf(t, lines("1 2 3", "4 5"), lines("1 x 3", "y z"), lines("1 2 3", "4 5"), lines("1 x 3", "y z"))})
	gain := r.Searches["rover"].Statistics["train"].Gain
	if gain.Over != "b" || gain.Points != -58.4906 || !gain.Significant || gain.Interval[1] >= 0 {
		t.Errorf("got %+v", gain)
	}
	r.says(t, "raises WER from 0.00% to 58.49%", "The loss is significant (p ≤ 0.001", "31 errors more")
}

func TestInsertionsAndDeletionsLineUpInExamples(t *testing.T) {
	r := train(t, jobs.Options{Config: voteOf(t, "1 2 3", "i j k l 1 3", "1 2 3 m n o p q r", "1 2 3 m n o p q r")})
	page := read(t, r.report())
	for _, row := range []string{
		`<th>reference</th><td></td><td>1</td><td>2</td><td>3</td>`,
		`<th>a</th><td><span class="ins">i j k …</span></td><td>1</td><td><span class="del"></span></td><td>3</td>`,
	} {
		if !strings.Contains(page, row) {
			t.Errorf("no row %s in\n%s", row, page[strings.Index(page, "<figure"):strings.LastIndex(page, "</figure>")])
		}
	}
}

func TestCharactersAreNotPassedOffAsWords(t *testing.T) {
	r := train(t, jobs.Options{Config: voteOf(t, "你好世界", "你好世间", "你好世界", "您好世界"), Set: []string{"score.unit=char"}})
	r.says(t, "leaves CER at 0.00%", "CER in percent", "4 characters", "Each character counts as a word.", "Repaired an error 0")
}

func TestOddInputStillGivesAReport(t *testing.T) {
	for name, texts := range map[string][]string{
		"one system":             {"1 2\n3", "1 x\n3"},
		"no errors":              {"1 2", "1 2", "1 2"},
		"empty utterances":       {"\n1", "x y\n", "x\n"},
		"alternations":           {"{ 1 / 2 3 } 4 { 5 / @ }", "1 x 5", "2 3 4", "2 3 y"},
		"more errors than words": {"1", "a b c d e f g h i j k l m", "a b c d e f g h i j k l"},
	} {
		page := code.ReplaceAllString(read(t, train(t, jobs.Options{Config: voteOf(t, texts[0], texts[1:]...)}).report()), "")
		if bad := regexp.MustCompile(`NaN|Inf\b|%!|ZgotmplZ|0x[0-9a-f]{6}`).FindString(page); bad != "" {
			t.Errorf("%s: the report holds %q", name, bad)
		}
	}
}

func TestWorkersAndShardsChangeNoByte(t *testing.T) {
	one := train(t, jobs.Options{Config: roverConfig(t), Workers: 1})
	sharded := jobs.Options{Config: roverConfig(t), Out: t.TempDir(), Workers: 5}
	for i := range 3 {
		if err := jobs.Shard(t.Context(), sharded, i, 3); err != nil {
			t.Fatal(err)
		}
	}
	if _, err := jobs.Merge(t.Context(), sharded, jobs.MergeOptions{}); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"summary.json", "report.html"} {
		if read(t, filepath.Join(one.dir, name)) != read(t, filepath.Join(sharded.Out, name)) {
			t.Errorf("%s differs", name)
		}
	}
}

func TestAMillionPointsMakeASmallReport(t *testing.T) {
	r := train(t, jobs.Options{Config: roverConfig(t), Set: []string{"search.vote=average", "search.missing_conf={from=0, to=1, step=0.01}"}})
	if points, size := r.Searches["rover"].Points, len(read(t, r.report())); points < 1e6 || size > 3e6 {
		t.Errorf("%d points make %d bytes", points, size)
	}
}

// latticeConfig has three searches, lattices and a lexicon.
func latticeConfig(t *testing.T) jobs.Options {
	return jobs.Options{
		Config: filepath.Join(testenv.Root(t), "configs", "tfe.toml"),
		Set:    []string{"search.tfe.posterior_scale=10", "search.other-rules.posterior_scale=10", `search.other-rules.rule=["map", "cons"]`},
	}
}

func TestLatticesAreDescribedAndBlamed(t *testing.T) {
	r := train(t, latticeConfig(t))
	for _, name := range r.SystemNames {
		l, union := r.SystemStatistics[name]["test"].Lattices, r.Searches["tfe"].Statistics["test"].Oracle
		if l.Density <= 1 || l.Oracle.Errors() >= r.Systems[name]["test"].Errors() || l.Oracle.Errors() < union.Errors() {
			t.Errorf("%s: %+v; the union's oracle is %+v", name, l, union)
		}
	}
	r.says(t, "Density Oracle", "when the search rover ignores the system", "Where the errors of pitch come from test", "the right words are not in the lattice")
	if page := read(t, r.report()); strings.Contains(page, testenv.Root(t)) {
		t.Error("the report holds a path")
	}
	for _, axis := range []string{"tfe_alpha", "nbest", "epa_beta"} {
		if _, shown := r.Searches["other-rules"].Best[axis]; shown || strings.Contains(read(t, filepath.Join(r.dir, "other-rules", "best.toml")), axis) {
			t.Errorf("%s is shown for a rule that does not use it", axis)
		}
	}

	// Lattices that no search reads are described all the same.
	alone := train(t, jobs.Options{Config: roverConfig(t), Set: []string{
		"search.alpha=1", "system.warp.lattices=" + filepath.Join(testenv.Demo(t), "data/{split}/warp.lat.gz")}})
	if got, want := alone.SystemStatistics["warp"]["test"].Lattices, r.SystemStatistics["warp"]["test"].Lattices; *got != *want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestALexiconAloneBlamesTheWinner(t *testing.T) {
	dir := filepath.Dir(writeFiles(t, map[string]string{"lexicon": "two T UW\ntoo T UW\ngo G OW\n", "cut.arpa": "\\data\\\nngram 1=3\n"}))
	r := train(t, jobs.Options{
		Config: voteOf(t, "go two go", "go too go", "go too go"),
		Set:    []string{"context.lexicon=" + filepath.Join(dir, "lexicon"), "context.lm=" + filepath.Join(dir, "cut.arpa")},
	})
	r.says(t, "Where the errors of rover come from", "homophone the wrong words sound the same 1 100.0% go two → too go (u1)")
	if !slices.ContainsFunc(r.warnings, func(w string) bool { return strings.Contains(w, "cut.arpa") }) {
		t.Errorf("no warning names the damaged model: %q", r.warnings)
	}
}

// record adds a run to a history, as check does.
func record(t *testing.T, path, name string, r *run, passed bool) {
	card, err := scorecard.Read(filepath.Join(r.dir, "scores.json"), nil)
	if err != nil {
		t.Fatal(err)
	}
	if err := history.Add(path, history.Release{Name: name, Date: "2025-01-31", Passed: &passed, Rows: card.History()}); err != nil {
		t.Fatal(err)
	}
}

func TestHistoryEndsWithThisRunAndBreaksWhereReferencesChange(t *testing.T) {
	path := filepath.Join(t.TempDir(), "history.jsonl")
	release := func(ref, hyp string) *run {
		return train(t, jobs.Options{Config: voteOf(t, ref, hyp), Set: []string{"report.history=" + path}})
	}
	first := release("1 2", "1 x")
	if strings.Contains(read(t, first.report()), `id="history"`) {
		t.Error("there is a history before any release")
	}
	record(t, path, "v1", first, true)
	record(t, path, "v2", release("1 2 3 4", "x y z 4"), false)
	last := release("1 2 3 4", "1 2 3 x")
	last.says(t, "v1 2025-01-31 50.00 50.00 other references or scoring from here on v2 2025-01-31 failed 75.00 75.00 this run 25.00 25.00")
	if line := `class="line" d="M0 90M150 15L300 165"`; !strings.Contains(read(t, last.report()), line) {
		t.Errorf("the plot has no %s", line)
	}
	if last.ConfigDigest != train(t, jobs.Options{Config: voteOf(t, "1", "1")}).ConfigDigest {
		t.Error("the history is part of the config's digest")
	}

	if err := os.WriteFile(path, []byte("{"), 0o666); err != nil {
		t.Fatal(err)
	}
	if got := release("1", "1").warnings; len(got) != 1 || !strings.Contains(got[0], "history.jsonl:1") {
		t.Errorf("warnings of a damaged history: %q", got)
	}
}

package jobs_test

import (
	"encoding/csv"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rovertune/rovertune/combine"
	"github.com/rovertune/rovertune/internal/testkit/testenv"
	"github.com/rovertune/rovertune/jobs"
	"github.com/rovertune/rovertune/results"
	"github.com/rovertune/rovertune/transcript"
	"github.com/rovertune/rovertune/wer"
)

var poolCosts = map[string]float64{"a": 0.9, "b": 0.1, "c": 0.5, "d": 0.2, "e": 0.04, "f": 0.3}

// onPool returns the options for a run on six systems of unequal quality. System
// b has a late clock, c loops, d lacks a recording, and e stops early.
func onPool(t *testing.T, data, search string) jobs.Options {
	random := rand.New(rand.NewPCG(1, 2))
	word := func() string { return fmt.Sprint("w", random.IntN(300)) }
	files := map[string]string{}
	for recording := range 8 {
		said := make([]string, 160)
		for i := range said {
			said[i] = word()
		}
		for from := 0; from < len(said); from += 20 {
			files["ref.stm"] += fmt.Sprintf("r%d 1 s %d %d %s\n", recording, from, from+20, strings.Join(said[from:from+20], " "))
		}
		for k, name := range strings.Split("abcdef", "") {
			var lines strings.Builder
			for i, heard := range said {
				start := float64(i) + 0.1
				switch {
				case name == "d" && recording == 2, name == "e" && recording == 3 && i > 40, random.IntN(40) == 0:
					continue
				case name == "c" && recording == 1 && i > 100:
					heard = "thanks"
				case random.IntN(100) < 8+(k*5)%12:
					heard = word()
				}
				if name == "b" {
					start += 2
				}
				fmt.Fprintf(&lines, "r%d 1 %.1f 0.8 %s 0.%d\n", recording, start, heard, 1+random.IntN(9))
			}
			files[name+".ctm"] += lines.String()
		}
	}
	config := "[data]\nref = \"ref.stm\"\n" + data + "\n"
	for _, name := range strings.Split("abcdef", "") {
		config += fmt.Sprintf("[[system]]\nname = %q\nhyp = \"%[1]s.ctm\"\ncost = %v\n", name, poolCosts[name])
	}
	files["config.toml"] = config + "[[search]]\nname = \"sets\"\n" + search
	dir := testenv.Folder(t, files)
	return jobs.Options{Config: filepath.Join(dir, "config.toml"), Out: filepath.Join(dir, "run")}
}

// gridRows returns the rows of grid.csv, by column.
func gridRows(t *testing.T, o jobs.Options) (rows []map[string]string) {
	text, err := os.ReadFile(filepath.Join(o.Out, "sets", "grid.csv"))
	check(t, err)
	records, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	check(t, err)
	for _, record := range records[1:] {
		row := map[string]string{}
		for i, column := range records[0] {
			row[column] = record[i]
		}
		rows = append(rows, row)
	}
	return rows
}

func rowCounts(row map[string]string) wer.Counts {
	number := func(column string) int {
		n, _ := strconv.Atoi(row[column])
		return n
	}
	return wer.Counts{Words: number("words"), Sub: number("sub"), Del: number("del"), Ins: number("ins")}
}

// combineAndScore applies settings to the pool's files, the way a user would.
func combineAndScore(t *testing.T, o jobs.Options, params string, options combine.Options) wer.Counts {
	model, err := combine.Load(params, options)
	check(t, err)
	read := func(name string) *transcript.Transcript {
		file, err := transcript.Read(filepath.Join(filepath.Dir(o.Config), name), transcript.ReadOptions{})
		check(t, err)
		return file
	}
	var hyps []*transcript.Transcript
	for _, name := range model.Systems() {
		hyps = append(hyps, read(name+".ctm"))
	}
	combined, err := model.Combine(t.Context(), hyps...)
	check(t, err)
	scored, err := wer.Score(read("ref.stm"), combined, wer.Options{})
	check(t, err)
	return scored.Counts
}

func TestEveryRowOfAChoiceEqualsCombineThenScore(t *testing.T) {
	for name, c := range map[string]struct {
		search string
		rows   int
	}{
		"plain votes":  {"choose = [1, 2, 3, 4]\nalign = [\"profile\", \"nist\", \"time\"]", 56 * 3},
		"best first":   {"choose = 3\norder = \"best-first\"\nalpha = [0.4, 1]", 20 * 2},
		"a sweep":      {"choose = 3\nrequire = [\"c\", \"b\"]\nalpha = { from = 0, to = 1, step = 0.05 }", 4 * 21},
		"weights":      {"choose = [2, 3]\nrequire = \"e\"\nweights = { a = [0, 1, 3] }", 10 + 5*3},
		"refined":      {"choose = [2, 3]\nstrategy = \"refine\"\nbudget = 60\nalpha = { from = 0, to = 1, step = 0.05 }", 60},
		"screened":     {"choose = [1, 3]\nscreen = 5\nalpha = [0.4, 1]", 5 * 2},
		"under a cost": {"choose = [2, 3]\nmax_cost = 0.34", 5},
	} {
		t.Run(name, func(t *testing.T) {
			o := onPool(t, "", "method = \"rover\"\n"+c.search)
			_, err := jobs.Train(t.Context(), o)
			check(t, err)
			rows := gridRows(t, o)
			if len(rows) != c.rows {
				t.Errorf("%d rows, want %d", len(rows), c.rows)
			}
			for _, row := range rows {
				options := combine.Options{Systems: strings.Split(row["systems"], "+"), Set: []string{"align=" + row["align"], "alpha=" + row["alpha"]}}
				if weight := row["weights.a"]; weight != "" && options.Systems[0] == "a" {
					options.Set = append(options.Set, "weights.a="+weight)
				}
				if want := combineAndScore(t, o, "", options); rowCounts(row) != want {
					t.Errorf("%v, want %+v", row, want)
				}
			}
		})
	}
}

func TestTheFrontierHasTheFewestErrorsAtEachPrice(t *testing.T) {
	for _, method := range []string{"rover", "learned"} {
		o := onPool(t, "", fmt.Sprintf("method = %q\nchoose = [1, 2, 3]\norder = \"best-first\"", method))
		summary, err := jobs.Train(t.Context(), o)
		check(t, err)
		found := summary.Searches["sets"]
		steps := found.Frontier.Steps
		if want := map[string]int{"rover": 41, "learned": 8}[method]; found.Frontier.Sets != want || len(steps) < 3 {
			t.Fatalf("%s: %d sets and %d steps, want %d sets", method, found.Frontier.Sets, len(steps), want)
		}
		for _, row := range gridRows(t, o) {
			price := 1e-9
			for name := range strings.SplitSeq(row["systems"], "+") {
				price += poolCosts[name]
			}
			if !slices.ContainsFunc(steps, func(s results.FrontierStep) bool {
				return s.Price <= price && s.Splits["train"].Errors() <= rowCounts(row).Errors()
			}) {
				t.Errorf("%s: no step is as cheap and as good as %v", method, row)
			}
		}
		for i, step := range steps {
			if i > 0 && (step.Price <= steps[i-1].Price || step.Splits["train"].Errors() >= steps[i-1].Splits["train"].Errors()) {
				t.Errorf("%s: step %d is not both dearer and better than the one before", method, i)
			}
			model, err := combine.Load(filepath.Join(o.Out, step.Params), combine.Options{})
			check(t, err)
			if !slices.Equal(model.Systems(), step.Chosen) {
				t.Errorf("%s: %s asks for %v, want %v", method, step.Params, model.Systems(), step.Chosen)
			}
			if got := combineAndScore(t, o, filepath.Join(o.Out, step.Params), combine.Options{}); !found.CrossValidated && got != step.Splits["train"].Counts {
				t.Errorf("%s gives %+v, want %+v", step.Params, got, step.Splits["train"])
			}
		}
		if last := steps[len(steps)-1]; !slices.Equal(found.Chosen, last.Chosen) || found.Splits["train"] != last.Splits["train"] {
			t.Errorf("%s chose %v, but the best step is %+v", method, found.Chosen, last)
		}
	}
}

func TestTheCheapestSetThatIsAsGoodIsNotSignificantlyWorse(t *testing.T) {
	summary, err := jobs.Train(t.Context(), onPool(t, "train_fraction = 0.5", "method = \"rover\"\nchoose = [1, 3, 5]"))
	check(t, err)
	f := summary.Searches["sets"].Frontier
	if f.Split != "test" || f.CheapestAsGood == 0 {
		t.Fatalf("the cheapest single system passes for the best vote on %s", f.Split)
	}
	for i, step := range f.Steps[:f.CheapestAsGood+1] {
		if step.AsGood != (i == f.CheapestAsGood) || step.AsGood && step.Gain.Significant && step.Gain.Points < 0 || step.Interval == nil {
			t.Errorf("step %d is %+v, and step %d is called as good as the best", i, step, f.CheapestAsGood)
		}
	}
}

func TestShardsOfAChoiceGiveTheSameResult(t *testing.T) {
	for _, search := range []string{"method = \"rover\"\nchoose = [1, 2, 3, 4]", "method = \"learned\"\nchoose = 3\nscreen = 3"} {
		o := onPool(t, "train_fraction = 0.5", search)
		want, err := jobs.Train(t.Context(), o)
		check(t, err)
		rows := gridRows(t, o)
		o.Out += "-in-shards"
		for shard := range 3 {
			check(t, jobs.Shard(t.Context(), o, shard, 4))
		}
		got, err := jobs.Train(t.Context(), o)
		check(t, err)
		if diff := cmp.Diff(want, got) + cmp.Diff(rows, gridRows(t, o)); diff != "" {
			t.Errorf("%s:\n%s", search, diff)
		}
	}
}

func TestNewPricesNeedNoNewCounts(t *testing.T) {
	o := onPool(t, "", "method = \"rover\"\nchoose = [1, 3]")
	_, err := jobs.Train(t.Context(), o)
	check(t, err)
	for name := range poolCosts {
		o.Set = append(o.Set, "system."+name+".cost=0")
	}
	summary, err := jobs.Train(t.Context(), o)
	check(t, err)
	stored, _ := filepath.Glob(filepath.Join(o.Out, "sets", "frontier", "*"))
	if steps := summary.Searches["sets"].Frontier.Steps; len(steps) != 1 || len(stored) != 1 {
		t.Errorf("at no cost the frontier has %d steps, and the folders %v", len(steps), stored)
	}
}

func TestMistakesInAChoiceAreExplained(t *testing.T) {
	for search, want := range map[string]string{
		"choose = 7":                                    "from 1 to 6",
		"choose = 2.5":                                  "whole number",
		"require = \"a\"":                               "is for a search with choose",
		"choose = 2\nrequire = \"z\"":                   `no system is named "z"`,
		"choose = 1\nrequire = [\"a\", \"b\"]":          "has no set to try",
		"choose = 2\nmax_cost = 0.1":                    "has no set to try",
		"choose = 2\norder = \"all\"":                   `order is "given" or "best-first"`,
		"choose = 2\nscreen = 3\nweights = {a = [1,2]}": "second run",
	} {
		if _, err := jobs.Train(t.Context(), onPool(t, "", "method = \"rover\"\n"+search)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", search, err, want)
		}
	}
}

// BenchmarkAllTriples tries the 4,495 triples of 31 systems on 50,000 words.
func BenchmarkAllTriples(b *testing.B) {
	pool := testenv.Shared(b, "data/pools/primock")
	config := fmt.Sprintf("[data]\nroot = %q\nref = \"ref.txt.gz\"\n[normalize]\npreset = \"english\"\n[[search]]\nmethod = \"rover\"\nchoose = 3\n", pool)
	files, _ := filepath.Glob(filepath.Join(pool, "*.txt.gz"))
	for _, file := range files {
		if name := filepath.Base(file); name != "ref.txt.gz" {
			config += fmt.Sprintf("[[system]]\nname = %q\nhyp = %[1]q\n", name)
		}
	}
	o := jobs.Options{Config: testenv.File(b, "config.toml", config), Out: filepath.Join(b.TempDir(), "run"), Restart: true}
	for b.Loop() {
		if _, err := jobs.Train(b.Context(), o); err != nil {
			b.Fatal(err)
		}
	}
}

func TestAShardOfAPreparedRunLoadsOnlyItsOwnSystems(t *testing.T) {
	o := onPool(t, "", "method = \"rover\"\nchoose = [1, 3]")
	want, err := jobs.Train(t.Context(), o)
	check(t, err)
	o.Out += "-in-shards"
	check(t, jobs.Prepare(t.Context(), o))
	// The last sets have no a, which is now neither in the folder nor among the inputs.
	input := filepath.Join(filepath.Dir(o.Config), "a.ctm")
	check(t, os.Rename(input, input+".away"))
	stored, _ := filepath.Glob(filepath.Join(o.Out, "shards", "prepared", "input-system0*"))
	check(t, os.Remove(stored[0]))
	check(t, jobs.Shard(t.Context(), jobs.Options{Out: o.Out}, 3, 4))
	if err := jobs.Shard(t.Context(), jobs.Options{Out: o.Out}, 0, 4); err == nil {
		t.Error("a shard went on without one of its own systems")
	}
	check(t, os.Rename(input+".away", input))
	got, err := jobs.Train(t.Context(), o)
	check(t, err)
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

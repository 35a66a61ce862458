package report_test

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/go-rod/rod"
	"github.com/go-rod/rod/lib/input"
	"github.com/go-rod/rod/lib/proto"

	"github.com/rovertune/rovertune/internal/testkit/browsertest"
	"github.com/rovertune/rovertune/internal/testkit/testenv"
	"github.com/rovertune/rovertune/jobs"
)

var screenshot = flag.Bool("screenshot", false, "write the demo's report to docs/report.png")

func TestInChromium(t *testing.T) {
	browser := browsertest.Start(t)
	r := train(t, jobs.Options{Config: roverConfig(t)})
	t.Run("the heat map switches axes", func(t *testing.T) { testAxes(t, browser, r) })
	t.Run("the details switch splits", func(t *testing.T) { testSplits(t, browser, r) })
	t.Run("the heat map switches searches", func(t *testing.T) { testSearches(t, browser) })
	t.Run("the tables have every recording and slice", func(t *testing.T) { testTables(t, browser) })
	t.Run("markup stays text", func(t *testing.T) { testMarkup(t, browser) })
	t.Run("the policy refuses a script that got in", func(t *testing.T) { testPolicy(t, browser, r) })
	if *screenshot {
		writeScreenshot(t, browser)
	}
}

func testAxes(t *testing.T, browser *rod.Browser, r *run) {
	b := browsertest.Open(t, browser, r.report(), 1100)
	search := r.Searches["rover"]
	best := fmt.Sprintf("WER %.2f%%, the best point", search.Splits["train"].WER())
	b.Shows(t, "#heat-readout", fmt.Sprintf("alpha = %v, null_conf = %v: %s", search.Best["alpha"], search.Best["null_conf"], best))
	cells := func() string {
		return b.MustEval(`() => [...document.querySelectorAll(".cells")].map(p => p.getAttribute("d")).join()`).Str()
	}
	before := cells()

	b.Choose("#heat-x", "vote")
	b.Shows(t, "#heat-x-title", "vote")
	b.Shows(t, "#heat-readout", fmt.Sprintf("vote = %v, null_conf = %v: %s", search.Best["vote"], search.Best["null_conf"], best))
	if cells() == before {
		t.Error("the cells did not change")
	}
	b.Choose("#heat-y", "vote") // swaps the two
	b.Shows(t, "#heat-x-title", "null_conf")

	// A cell off the plateau, reached by mouse and keys, agrees with grid.csv.
	b.Choose("#heat-x", "alpha")
	box := b.MustElement("#heat-map").MustScrollIntoView().MustShape().Box()
	b.Mouse.MustMoveTo(box.X+2, box.Y+box.Height-2).MustClick(proto.InputMouseButtonLeft)
	b.Keyboard.MustType(input.ArrowRight, input.ArrowUp)
	b.Shows(t, "#heat-readout", fmt.Sprintf("alpha = 0.01, vote = maximum: WER %.2f%%", leastWER(t, r, "maximum", "0.01")))
	b.EndsClean(t)
}

func leastWER(t *testing.T, r *run, vote, alpha string) float64 {
	least := 100.0
	for line := range strings.Lines(read(t, filepath.Join(r.dir, "rover", "grid.csv"))) {
		if f := strings.Split(line, ","); f[2] == vote && f[5] == alpha {
			var wer float64
			if _, err := fmt.Sscan(f[len(f)-1], &wer); err != nil {
				t.Fatal(err)
			}
			least = min(least, wer)
		}
	}
	return least
}

func testSplits(t *testing.T, browser *rod.Browser, r *run) {
	b := browsertest.Open(t, browser, r.report(), 1100)
	for _, split := range []string{"test", "train"} {
		if split == "train" {
			b.MustElementR("#splits button", split).MustClick()
		}
		b.Shows(t, "#details", fmt.Sprintf("Repaired an error\t%d\t", r.Searches["rover"].Statistics[split].Slots.Repaired))
		if n := strings.Count(b.Text("#details"), "What the vote did"); n != 1 {
			t.Errorf("%d splits are in sight", n)
		}
	}
	b.EndsClean(t)
}

func testSearches(t *testing.T, browser *rod.Browser) {
	o := latticeConfig(t)
	o.Set = append(o.Set, "search.rover.strategy=refine")
	b := browsertest.Open(t, browser, train(t, o).report(), 1100)
	b.Choose("#heat-search", "other-rules")
	b.Choose("#heat-x", "rule")
	b.Choose("#heat-y", "nbest")
	b.Shows(t, "#heat-readout", "nbest = unused")
	b.Choose("#heat-search", "rover")
	b.Shows(t, "#heat-legend", "not tried")
	b.Choose("#heat-search", "tfe")
	b.Shows(t, "#heat-x-title", "tfe_alpha")
	if b.MustElement("#heat-y").MustVisible() {
		t.Error("a search along one axis offers a second")
	}
	b.EndsClean(t)
}

func testTables(t *testing.T, browser *rod.Browser) {
	const recordings = 500
	files := map[string]string{"meta.csv": "id,accent\n", "config.toml": `
data = { ref = "ref.txt", by = "accent", meta = "meta.csv" }
system = [{ name = "a", hyp = "a.txt" }, { name = "b", hyp = "b.txt" }, { name = "c", hyp = "b.txt" }]
search = [{ name = "learned", method = "rover", vote = "frequency" }]`}
	for i := range recordings {
		id := fmt.Sprintf("a-recording-with-a-name-that-is-far-too-long-for-its-column-%03d", i)
		accent, a, b := "north", "one two x four", "one two three four"
		if i%5 < 2 {
			accent, a, b = "south", "one two three four", "one y z four"
		}
		files["meta.csv"] += id + "," + accent + "\n"
		files["ref.txt"] += id + " one two three four\n"
		files["a.txt"] += id + " " + a + "\n"
		files["b.txt"] += id + " " + b + "\n"
	}
	b := browsertest.Open(t, browser, train(t, jobs.Options{Config: writeFiles(t, files)}).report(), 1100)
	b.Shows(t, "#details", "gains on 1 slice and loses on 1")
	b.Shows(t, ".slices tr:has(.good)", "+25.00")
	b.Shows(t, ".slices tr:has(td.bad)", "south")
	b.Shows(t, ".slices tr:has(td.bad)", "−50.00")
	b.MustWait(`n => { const box = document.querySelector(".recordings"); box.scrollTop = 1e9; return box.querySelectorAll("tbody tr").length === n }`, recordings)
	for _, width := range []int{1100, 360} {
		b.MustSetViewport(width, 900, 1, false)
		lines := `s => { const e = document.querySelector(s); return Math.round(e.offsetHeight / parseFloat(getComputedStyle(e).lineHeight)) }`
		for _, selector := range []string{".recordings tbody th > *", ".recordings thead th:nth-child(4) button"} {
			if n := b.MustEval(lines, selector).Int(); n != 1 {
				t.Errorf("at %d pixels, %q takes %d lines", width, b.Text(selector), n)
			}
		}
	}
	b.EndsClean(t)
}

func testMarkup(t *testing.T, browser *rod.Browser) {
	const (
		word      = `<img/src=x/onerror=alert(1)>`
		wrong     = `</td></table><u>&amp;`
		recording = `<u>call"one`
		system    = `</script><u>sys</u><!--`
		search    = `</title><u>"search"</u>`
		split     = `<u>train`
		release   = `<u>v1</u>`
	)
	config := writeFiles(t, map[string]string{
		"ref.txt": recording + " say " + word + " now\n",
		"hyp.txt": recording + " say " + wrong + " now\n",
		"lexicon": "say S EY\nnow N AW\n",
		"config.toml": fmt.Sprintf(`
data = { ref = "ref.txt", ref_format = "kaldi", train = %q }
context.lexicon = "lexicon"
report.history = "history.jsonl"
system = [{ name = %q, hyp = "hyp.txt", format = "kaldi" }, { name = "b", hyp = "hyp.txt", format = "kaldi" }]
search = [{ name = %q, method = "rover", weights = [[1, 2], 1], alpha = [0.5, 1] }]`, split, system, search),
	})
	record(t, filepath.Join(filepath.Dir(config), "history.jsonl"), release, train(t, jobs.Options{Config: config}), true)
	b := browsertest.Open(t, browser, train(t, jobs.Options{Config: config}).report(), 1100)
	for _, shown := range [][2]string{
		{"h1", split}, {"#command", "'" + system + "'=HYP"}, {".comparison", system}, {".comparison", search},
		{"#heat-readout", "weights." + system}, {"#heat-map", "weights." + system},
		{".recordings", recording}, {".scatter", search}, {".mistakes", word + " → " + wrong}, {".causes", word},
		{".example", word}, {".example", wrong}, {"#history", release},
	} {
		b.Shows(t, shown[0], shown[1])
	}
	if made := b.MustElements("u, img"); !made.Empty() {
		t.Errorf("text became markup: %s", made.First().MustHTML())
	}
	b.EndsClean(t)
}

// This also shows that a tab's watch sees what the other tests deny.
func testPolicy(t *testing.T, browser *rod.Browser, r *run) {
	page := strings.Replace(read(t, r.report()), "<main>", `<main><script>document.title = "ran"</script><img src="absent.png">`, 1)
	b := browsertest.Open(t, browser, filepath.Join(filepath.Dir(writeFiles(t, map[string]string{"page.html": page})), "page.html"), 1100)
	faults := strings.Join(b.SettledFaults(), "\n")
	if b.Text("title") == "ran" || !strings.Contains(faults, "script-src") || !strings.Contains(faults, "img-src") {
		t.Errorf("title %q, faults %q", b.Text("title"), faults)
	}
}

// writeScreenshot shows the top of the demo's report, without its longest lists.
func writeScreenshot(t *testing.T, browser *rod.Browser) {
	config := filepath.Join(testenv.Demo(t), "demo.toml")
	b := browsertest.Open(t, browser, train(t, jobs.Options{Config: config, Set: []string{"data.root=" + filepath.Join(testenv.Demo(t), "data")}}).report(), 960)
	b.MustEval(`() => document.querySelectorAll("#side-by-side .block ~ *").forEach(e => e.remove())`)
	height := b.MustEval(`() => document.querySelector("#details").offsetTop - 16`).Num()
	png, err := b.Screenshot(false, &proto.PageCaptureScreenshot{CaptureBeyondViewport: true, Clip: &proto.PageViewport{Width: 960, Height: height, Scale: 1}})
	if err == nil {
		err = os.WriteFile(filepath.Join(testenv.Root(t), "docs", "report.png"), png, 0o666)
	}
	if err != nil || len(png) > 200_000 {
		t.Errorf("the screenshot has %d bytes; %v", len(png), err)
	}
}

package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/go-rod/rod"
	"github.com/go-rod/rod/lib/proto"

	"github.com/rovertune/rovertune/internal/testkit/browsertest"
	"github.com/rovertune/rovertune/internal/testkit/testenv"
)

// writePage runs a command line, in which @ stands for the folder of the files.
func writePage(t *testing.T, files map[string]string, status int, args ...string) string {
	t.Helper()
	dir := testenv.Folder(t, files)
	line := []string{"rovertune"}
	for _, arg := range append(args, "-o", "@page.html") {
		line = append(line, strings.Replace(arg, "@", dir+"/", 1))
	}
	var output strings.Builder
	if got := run(context.Background(), line, strings.NewReader(""), &output, &output); got != status {
		t.Fatalf("exit status %d: %s", got, &output)
	}
	return filepath.Join(dir, "page.html")
}

func TestThePageInChromium(t *testing.T) {
	testenv.Slow(t)
	browser := browsertest.Start(t)
	t.Run("a reader clicks through it", func(t *testing.T) { testClicks(t, browser) })
	t.Run("a long recording is shown in parts", func(t *testing.T) { testLongRecording(t, browser) })
	t.Run("markup stays text", func(t *testing.T) { testPageMarkup(t, browser) })
	t.Run("Hebrew runs from the right", func(t *testing.T) { testRightToLeft(t, browser) })
	t.Run("check shows its verdict", func(t *testing.T) { testCheckPage(t, browser) })
	t.Run("10,000 utterances stay small", func(t *testing.T) { testLargePage(t, browser) })
}

var clinic = map[string]string{
	"ref.csv":   "id,text,accent\nu1,take two aspirin now,north\nu2,my chest pain is worse,south\nu3,no more aspirin today,south\nu4,thank you,north\n",
	"a.txt":     "u1 take two aspirin now\nu2 my test pain is worse\nu3 no more aspirin today\nu4 thank you\n",
	"b.txt":     "u1 take two asprin now\nu2 my chest pain is worse\nu3 no asprin today\nu4 thank you so so so so so\n",
	"terms.txt": "aspirin\tdrug\nchest pain\tsymptom\n",
}

func shownSegments(b *browsertest.Tab) string {
	return b.MustEval(`() => [...document.querySelectorAll("#segments figcaption b")].map(e => e.textContent).join(" ")`).Str()
}

func testClicks(t *testing.T, browser *rod.Browser) {
	b := browsertest.Open(t, browser, writePage(t, clinic, 0, "score", "--ref", "@ref.csv", "beta=@b.txt", "alpha=@a.txt", "--by", "accent", "--terms", "@terms.txt"), 1100)
	lists := func(want string) {
		t.Helper()
		if got := shownSegments(b); got != want {
			t.Errorf("the page lists %q, not %q", got, want)
		}
	}
	b.Shows(t, "h1", "alpha has the lowest WER, 6.67%")
	b.MustElementR("#board button", "Ins").MustClick()
	b.Shows(t, "#board tbody th", "beta")
	lists("u4 u3 u1 u2")
	b.Choose("#order", "recording")
	lists("u1 u2 u3 u4")

	b.MustElementR("#confusions button", "asprin").MustClick()
	lists("u1 u3")
	b.Shows(t, "#segments .found .sub", "asprin")
	b.Choose("select.slice", "south")
	lists("u3")
	b.MustElementR("#status button", "asprin").MustClick()
	lists("u2 u3")
	b.Choose("#system", "alpha")
	b.Choose("#only", "with errors")
	lists("u2")
	b.MustElementR("#status button", "alpha").MustClick()

	b.MustElementR("#slices button", "north").MustClick()
	lists("u1 u4")
	b.Choose("#only", "hallucinations")
	lists("u4")
	b.Choose("#term-class", "symptom")
	b.MustElementR("#worst-terms button", "chest pain").MustClick()
	lists("u2")
	for query, want := range map[string]string{"ASPIRIN": "u1 u3", "test pain": "u2", "than": "u4", "u3": "u3", "pain aspirin": ""} {
		b.MustElement("#find").MustSelectAllText().MustInput(query)
		lists(want)
	}
	b.EndsClean(t)
}

func testCheckPage(t *testing.T, browser *rod.Browser) {
	b := browsertest.Open(t, browser, writePage(t, clinic, exitRegression, "check", "--ref", "@ref.csv", "@a.txt", "@b.txt", "--by", "accent", "--terms", "@terms.txt"), 1100)
	b.Shows(t, "h1", "The check failed")
	b.Shows(t, "#systems", "accent=north")
	b.Shows(t, "#systems", "FAIL\tdrug\trecall")
	b.Shows(t, "#slices tbody tr", "+100.00")
	b.Shows(t, "#insertions", "+5")
	b.Shows(t, "#segments figcaption", "0 → 5 errors")
	if got := shownSegments(b); got != "u4 u3 u1 u2" {
		t.Errorf("the page lists %q", got)
	}
	b.EndsClean(t)
}

func testLongRecording(t *testing.T, browser *rod.Browser) {
	var words []string
	for i := range 2500 {
		words = append(words, fmt.Sprint("w", i))
	}
	ref := strings.Join(words, " ")
	hyp := strings.Replace(ref, "w2000", "wrong", 1) + " end"
	files := map[string]string{"ref.txt": "call " + ref, "hyp.txt": "call " + hyp}
	b := browsertest.Open(t, browser, writePage(t, files, 0, "score", "--ref", "@ref.txt", "--ref-format", "kaldi", "--format", "kaldi", "@hyp.txt"), 1100)
	b.MustElementR("#confusions button", "wrong").MustClick()
	b.Shows(t, "#segments", "from word 1,995")
	for more := b.MustElement("#segments .link"); more.MustVisible(); {
		more.MustClick()
	}
	row := `n => [...document.querySelectorAll("#segments tr:nth-child(" + n + ") td")].map(e => e.textContent).filter(Boolean).join(" ")`
	if b.MustEval(row, 1).Str() != ref || b.MustEval(row, 2).Str() != hyp {
		t.Error("the parts do not make the whole texts")
	}
	if b.MustEval(`() => [...document.querySelectorAll(".lines")].some(e => e.scrollWidth > e.clientWidth)`).Bool() {
		t.Error("a line is wider than the page")
	}
	b.EndsClean(t)
}

func testPageMarkup(t *testing.T, browser *rod.Browser) {
	const word, wrong, name = `<img/src/onerror=alert(1)>`, `</script><u>&amp;`, `<u>name<!--`
	files := map[string]string{
		"ref.tsv":   "id\ttext\t<u>by\n" + name + "\tsay " + word + " now\t" + wrong + "\n",
		"hyp.tsv":   "id\ttext\n" + name + "\tsay " + wrong + " now\n",
		"terms.txt": word + "\t" + name + "\n",
	}
	b := browsertest.Open(t, browser, writePage(t, files, 0, "score", "--ref", "@ref.tsv", name+"=@hyp.tsv", "--by", "<u>by", "--terms", "@terms.txt"), 1100)
	for _, shown := range [][2]string{
		{"h1", name}, {"#board", name}, {"#slices", "<u>by"}, {"#slices", wrong}, {"#classes", name}, {"#worst-terms", word},
		{"#confusions", wrong}, {"#segments", word}, {"#segments", wrong}, {"#segments b", name},
	} {
		b.Shows(t, shown[0], shown[1])
	}
	if made := b.MustElements("u, img"); !made.Empty() {
		t.Errorf("text became markup: %s", made.First().MustHTML())
	}
	b.EndsClean(t)
}

func testRightToLeft(t *testing.T, browser *rod.Browser) {
	files := map[string]string{"ref.txt": "u1 New York היא עיר גדולה מאוד בעולם\n", "hyp.txt": "u1 New York היא עור גדולה מאוד בעולם\n"}
	b := browsertest.Open(t, browser, writePage(t, files, 0, "score", "--ref", "@ref.txt", "--ref-format", "kaldi", "--format", "kaldi", "@hyp.txt"), 1100)
	place := func(selector, word string) float64 {
		return b.MustEval(`(selector, word) => {
			const texts = document.createTreeWalker(document.querySelector(selector), NodeFilter.SHOW_TEXT), range = document.createRange();
			while (!texts.nextNode().data.includes(word));
			range.setStart(texts.currentNode, texts.currentNode.data.indexOf(word));
			range.setEnd(texts.currentNode, range.startOffset + word.length);
			return range.getBoundingClientRect().left;
		}`, selector, word).Num()
	}
	// From the left: the Hebrew words backwards, and the English name forwards.
	order := strings.Fields("בעולם מאוד גדולה עיר היא New York")
	for i := range order[1:] {
		if place(".lines", order[i]) >= place(".lines", order[i+1]) {
			t.Errorf("%s is not left of %s", order[i], order[i+1])
		}
	}
	if place("#confusions", "עיר") >= place("#confusions", "עור") {
		t.Error("the arrow of a confusion points to the reference")
	}
	b.EndsClean(t)
}

// largeCorpus has utterances of about 20 words out of 20,000, and five systems with WERs of 6 to 22.
func largeCorpus(utterances int) map[string]string {
	random := rand.New(rand.NewPCG(3, 4))
	zipf := rand.NewZipf(random, 1.1, 3, 20_000)
	var ref strings.Builder
	var hyps [5]strings.Builder
	ref.WriteString("id,accent,text\n")
	for u := range utterances {
		fmt.Fprintf(&ref, "utterance-%d,accent%d,", u, u%100)
		for i := range hyps {
			fmt.Fprintf(&hyps[i], "\nutterance-%d", u)
		}
		for range 5 + random.IntN(31) {
			word := zipf.Uint64()
			fmt.Fprintf(&ref, " word%d", word)
			for i := range hyps {
				own := word
				if random.IntN(100) < 6+4*i {
					own = zipf.Uint64()
				}
				fmt.Fprintf(&hyps[i], " word%d", own)
			}
		}
		ref.WriteString("\n")
	}
	files := map[string]string{"ref.csv": ref.String()}
	for i := range hyps {
		files[fmt.Sprint(i, ".txt")] = hyps[i].String()
	}
	return files
}

func testLargePage(t *testing.T, browser *rod.Browser) {
	path := writePage(t, largeCorpus(10_000), 0, "score", "--ref", "@ref.csv", "@0.txt", "@1.txt", "@2.txt", "@3.txt", "@4.txt", "--by", "accent,recording")
	info, err := os.Stat(path)
	if err != nil || info.Size() > 10e6 {
		t.Fatalf("the page is too large: %+v, %v", info, err)
	}
	b := browsertest.Open(t, browser, path, 1100)
	// The page's own CPU time says more than a clock on a busy machine.
	var before float64
	spent := func() float64 {
		metrics, err := proto.PerformanceGetMetrics{}.Call(b)
		if err != nil {
			t.Fatal(err)
		}
		now := metrics.Metrics[slices.IndexFunc(metrics.Metrics, func(m *proto.PerformanceMetric) bool { return m.Name == "ThreadTime" })].Value
		defer func() { before = now }()
		return now - before
	}
	defer b.EnableDomain(proto.PerformanceEnable{})()
	spent()
	b.MustReload().MustWaitLoad()
	t.Logf("%d bytes, loaded in %.2f s of CPU time", info.Size(), spent())
	b.Shows(t, "#status", "10,000 of 10,000 segments")
	if n := b.MustEval(`() => document.querySelectorAll("*").length`).Int(); n > 20_000 {
		t.Errorf("the page starts with %d elements", n)
	}
	for _, filter := range [][2]string{{"#find", "word1"}, {"#find", ""}, {"#system", "2"}, {"#system", ""}, {"select.slice", "7"}} {
		spent()
		b.MustEval(`(selector, value) => {
			const control = document.querySelector(selector);
			control.value = value;
			(control.oninput ?? control.onchange)();
			return document.body.offsetHeight;
		}`, filter[0], filter[1])
		t.Logf("%s = %q took %.2f s", filter[0], filter[1], spent())
	}
	b.Shows(t, "#status", "100 of 10,000 segments")
	b.MustElement("#more").MustClick()
	if n := len(strings.Fields(shownSegments(b))); n != 20 {
		t.Errorf("%d segments are shown", n)
	}
	b.EndsClean(t)
}

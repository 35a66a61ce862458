package significance

import (
	"flag"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/testkit/sctktest"
	"github.com/rovertune/rovertune/internal/testkit/testenv"
	"github.com/rovertune/rovertune/transcript"
)

var whole = flag.Bool("whole", false, "compare with sc_stats on all of Earnings-21's dev, which takes a minute")

// A system is one hypothesis, as aligned by us and by sclite.
type system struct {
	name     string
	segments []score.Segment
	sgml     string
}

// alignBoth scores a split's systems on the part of each file that keep leaves.
func alignBoth(t *testing.T, folder, extension string, keep func(*transcript.Transcript), names ...string) []system {
	load := func(name, format string) (*transcript.Transcript, sctktest.File) {
		read, err := transcript.Read(testenv.Shared(t, "data/"+folder+"/"+name+"."+format+extension), transcript.ReadOptions{Reference: format == "stm"})
		if err != nil {
			t.Fatal(err)
		}
		keep(read)
		var text strings.Builder
		if err := transcript.Write(&text, read, format); err != nil {
			t.Fatal(err)
		}
		return read, sctktest.Save(t, format, text.String())
	}
	ref, refFile := load("ref", "stm")
	var systems []system
	for _, name := range names {
		hyp, hypFile := load(name, "ctm")
		segments, _, err := score.Transcripts(ref, hyp, score.Options{}, score.WithPairs)
		if err != nil {
			t.Fatal(err)
		}
		systems = append(systems, system{name, segments, sctktest.Sclite(t, refFile, hypFile, name, "sgml")})
	}
	return systems
}

func firstRecordings(n int) func(*transcript.Transcript) {
	return func(t *transcript.Transcript) { t.Recordings = t.Recordings[:min(n, len(t.Recordings))] }
}

func TestTheFourTestsAgreeWithScStats(t *testing.T) {
	// One call has so few speakers that sc_stats computes the sign test exactly.
	calls := 1
	if *whole {
		calls = 11
	}
	for _, systems := range [][]system{
		alignBoth(t, "earnings21/dev", ".gz", firstRecordings(calls), "microsoft", "google", "rev-espnet", "rev-kaldi"),
		alignBoth(t, "arctic/dev", "", firstRecordings(1000), "plain", "pitch", "warp"),
		// So few that sc_stats computes McNemar's test exactly.
		alignBoth(t, "arctic/dev", "", firstRecordings(90), "warp", "plain", "pitch"),
	} {
		for i, a := range systems {
			for _, b := range systems[i+1:] {
				t.Run(fmt.Sprintf("%s/%s/%d", a.name, b.name, len(a.segments)), func(t *testing.T) { agreeWithScStats(t, a, b) })
			}
		}
	}
}

func agreeWithScStats(t *testing.T, a, b system) {
	tests := All(a.segments, b.segments)
	var report string
	run := func(test string) {
		report = sctktest.Run(t, "sc_stats", a.sgml+b.sgml, "-p", "-t", test, "-v", "-n", "-")
	}
	check := func(test Test, pattern string, got, tolerance float64) {
		t.Helper()
		cell := regexp.MustCompile(strings.ReplaceAll(pattern, "NUMBER", ` *(-?[0-9.]+)`)).FindStringSubmatch(report)
		if cell == nil {
			t.Fatalf("no %s in\n%s", pattern, report)
		}
		if want, err := strconv.ParseFloat(cell[1], 64); err != nil || math.Abs(got-want) > tolerance {
			t.Errorf("%s: got %v, but sc_stats has %q", test.Name, got, cell[0])
		}
	}
	// Past 20 coins the p of sc_stats is wrong, and only its counts can be compared.
	checkBinomial := func(test Test, coins int) {
		if coins <= 20 && test.Enough() && test.FavourA != test.FavourB {
			check(test, `it occurring isNUMBER`, test.P, 0.0006)
		}
	}
	matched := tests[0]
	sign := tests[1]
	wilcoxon := tests[2]
	mcNemar := tests[3]

	run("mapsswe")
	check(matched, `# segs:NUMBER`, float64(matched.Units), 0)
	check(matched, `Z Stat:NUMBER`, matched.Z, 0.0006+math.Abs(matched.Z)/2000)

	run("mcn")
	check(mcNemar, ` corr +\d+ NUMBER`, float64(mcNemar.FavourA), 0)
	check(mcNemar, `\t +incorrNUMBER`, float64(mcNemar.FavourB), 0)
	checkBinomial(mcNemar, mcNemar.FavourA+mcNemar.FavourB)

	if !wilcoxon.Enough() {
		return
	}
	// sc_stats counts the system that is the better on average as positive.
	run("sign")
	better, worse := sign.FavourA, sign.FavourB
	if direction(speakerGains(a.segments, b.segments)) > 0 {
		better, worse = worse, better
	}
	check(sign, `N\(\+\) =NUMBER`, float64(better), 0)
	check(sign, `N\(-\) =NUMBER`, float64(worse), 0)
	checkBinomial(sign, sign.Units)

	run("wilc")
	check(wilcoxon, `Z statistic =NUMBER`, -math.Abs(wilcoxon.Z), 0.0056)
}

func TestBinomialPIsExact(t *testing.T) {
	for _, c := range [][2]int64{{0, 6}, {9, 11}, {10, 11}, {15, 25}, {267, 203}, {1643, 1725}} {
		n, ways := c[0]+c[1], new(big.Int)
		for k, choose := int64(0), big.NewInt(1); k <= min(c[0], c[1]); k++ {
			ways.Add(ways, choose)
			choose.Mul(choose, big.NewInt(n-k)).Div(choose, big.NewInt(k+1))
		}
		want, _ := new(big.Rat).SetFrac(ways, new(big.Int).Lsh(big.NewInt(1), uint(n-1))).Float64()
		if got := binomialP(int(c[0]), int(c[1])); math.Abs(got-want) > 1e-9 {
			t.Errorf("%v: got %v, want %v", c, got, want)
		}
	}
}

// utterances scores a hypothesis of n speakers who each say "a b c".
func utterances(t *testing.T, n int, hyp func(speaker int) string) []score.Segment {
	parse := func(text func(int) string) *transcript.Transcript {
		var lines strings.Builder
		for i := range n {
			fmt.Fprintf(&lines, "%s (s%d-1)\n", text(i), i)
		}
		read, err := transcript.Parse("text", strings.NewReader(lines.String()), transcript.ReadOptions{Format: "trn"})
		if err != nil {
			t.Fatal(err)
		}
		return read
	}
	segments, _, err := score.Transcripts(parse(always("a b c")), parse(hyp), score.Options{}, score.WithPairs)
	if err != nil {
		t.Fatal(err)
	}
	return segments
}

func always(text string) func(int) string { return func(int) string { return text } }

func TestSwappingTheSystemsKeepsP(t *testing.T) {
	a := utterances(t, 60, func(i int) string { return []string{"a b c", "a b c d", "x b c"}[i%3] })
	b := utterances(t, 60, func(i int) string { return []string{"a b c", "a c", "", "a b c d d", "a b c"}[i%5] })
	swapped := All(b, a)
	for i, want := range All(a, b) {
		want.FavourA, want.FavourB = want.FavourB, want.FavourA
		want.Z = -want.Z
		if swapped[i] != want || !want.Enough() {
			t.Errorf("got %+v, want %+v", swapped[i], want)
		}
	}
}

func TestEqualOutputIsNoDifferenceAndAConstantOneIs(t *testing.T) {
	right, wrong := utterances(t, 40, always("a b c")), utterances(t, 40, always("a b"))
	for _, test := range All(wrong, wrong) {
		if !test.Enough() || test.P != 1 {
			t.Errorf("equal: %+v", test)
		}
	}
	for _, test := range All(wrong, right) {
		if !test.Enough() || test.P > 0.001 || test.FavourB != 40 {
			t.Errorf("always better: %+v", test)
		}
	}
}

func TestFiveUtterancesAreTooFew(t *testing.T) {
	for _, test := range All(utterances(t, 5, always("a")), utterances(t, 5, always("a b c"))) {
		if test.Enough() {
			t.Errorf("%+v", test)
		}
	}
}

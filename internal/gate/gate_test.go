package gate

import (
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rovertune/rovertune/internal/gate/scorecard"
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/testkit/testenv"
	"github.com/rovertune/rovertune/internal/testkit/transcripttest"
	"github.com/rovertune/rovertune/transcript"
)

var defaultRule = Rule{Tolerance: 0.1}

func TestRiseOfExactlyTheTolerancePasses(t *testing.T) {
	floatsErr := false
	for errors := range 1000 {
		old := score.Counts{Words: 1000, Sub: errors}
		for added, tolerance := range []float64{0, 0.1, 0.2, 0.3} {
			now := old.Add(score.Counts{Ins: added})
			if exceeds(old, now, tolerance) || !exceeds(old, now.Add(score.Counts{Del: 1}), tolerance) {
				t.Fatalf("%d errors and %d more, at %v", errors, added, tolerance)
			}
			floatsErr = floatsErr || now.WER()-old.WER() > tolerance
		}
	}
	if !floatsErr {
		t.Error("floats would have passed this test too")
	}
}

func TestChangeShowsItsSideOfTheTolerance(t *testing.T) {
	for change, want := range map[float64]string{0: "0.00", 0.1: "+0.10", 0.10086: "+0.101", 0.0999: "+0.10", 0.0012: "+0.001", -0.0012: "-0.001", -0.104: "-0.10", 2.346: "+2.35"} {
		if got := signed(change, 0.1); got != want {
			t.Errorf("%v is shown as %s, want %s", change, got, want)
		}
	}
}

func TestRules(t *testing.T) {
	even := slices.Repeat([]int{5}, 20)
	worse := slices.Repeat([]int{7, 8, 7, 6}, 5)
	noisy := slices.Repeat([]int{9, 1, 2, 9}, 5)
	annWorse := slices.Repeat([]int{7, 2, 6, 3}, 5)
	speakers := func(level, tolerance float64, minWords int) Rule {
		return Rule{Tolerance: 0.1, Level: level, Speakers: &SpeakerRule{tolerance, minWords}}
	}
	for name, c := range map[string]struct {
		old, now []int
		rule     Rule
		passes   bool
		reason   string
	}{
		"equal":                 {even, even, Rule{Level: 0.05}, true, "stayed at 5.00"},
		"better":                {worse, even, Rule{}, true, "fell by 2.00 points"},
		"worse":                 {even, worse, defaultRule, false, "rose by 2.00 points, from 5.00 to 7.00 (sub +40, del +0, ins +0)"},
		"tolerated":             {even, worse, Rule{Tolerance: 2}, true, "rose by 2.00"},
		"noise fails":           {even, noisy, defaultRule, false, "rose by 0.25"},
		"noise is excused":      {even, noisy, Rule{Tolerance: 0.1, Level: 0.05}, true, "could be chance"},
		"significant":           {even, worse, Rule{Tolerance: 0.1, Level: 0.05}, false, "is significant"},
		"significant but small": {even, worse, Rule{Tolerance: 2, Level: 0.05}, true, "rose by 2.00"},
		"too small to test":     {even[:3], worse[:3], Rule{Level: 0.05}, false, "too few segments for a test (3 of 8)"},
		"speaker ungated":       {even, annWorse, defaultRule, true, "fell"},
		"speaker gated":         {even, annWorse, speakers(0, 0.1, 1000), false, "for 1 speaker it rose"},
		"speaker tolerated":     {even, annWorse, speakers(0, 1.5, 0), true, "fell"},
		"speaker says little":   {even, annWorse, speakers(0, 0.1, 1001), true, "fell"},
		"speaker significant":   {even, annWorse, speakers(0.05, 0.1, 0), false, "for 1 speaker"},
		"speaker's noise":       {even, noisy, speakers(0.05, 0.1, 0), true, "could be chance"},
	} {
		old, now := sideWith(t, c.old...), sideWith(t, c.now...)
		for _, old := range []Side{old, saved(t, old)} {
			if r := mustCheck(t, old, now, c.rule); r.Passed != c.passes || !strings.Contains(r.Rows[0].Reason, c.reason) {
				t.Errorf("%s: passed = %t: %s", name, r.Passed, r.Rows[0].Reason)
			}
		}
	}
}

func TestSpeakersCannotBeGatedBetweenTwoBaselines(t *testing.T) {
	s := saved(t, sideWith(t, 1, 2))
	if _, err := Check(s, s, Rule{Speakers: new(SpeakerRule)}, 0); err == nil || !strings.Contains(err.Error(), "name no speakers") {
		t.Errorf("got %v", err)
	}
}

func TestExamples(t *testing.T) {
	long := strings.Repeat("and so on ", 30)
	for name, c := range map[string]struct {
		ref, old, now string
		saved         bool
		want          []string
	}{
		"insertions line up": {"a b c d", "a uh b c", "a b x um er d", false, []string{
			"REF: a ** b * ** c  d", "OLD: a uh b * ** c  *", "NEW: a ** b x um er d", "            ^ ^^ ^^"}},
		"old words unknown": {"a b c", "x b c", "x b y", true, []string{"REF: a b c", "NEW: x b y", "     ^   ^"}},
		"old was right":     {"a b c", "a b c", "a b", true, []string{"REF: a b c", "OLD: a b c", "NEW: a b *", "         ^"}},
		"other branches":    {"{ a / b } c d", "a c x", "b y x", false, []string{"REF: b c d", "NEW: b y x", "       ^ ^"}},
		"wide characters":   {"你好 a", "你好 a", "你 a", false, []string{"REF: 你好 a", "OLD: 你好 a", "NEW: 你   a", "     ^^^^"}},
		"only what is new": {"p q " + long + "cat " + long, "x y " + long + "cat " + long, "x y " + long + "hat " + long, false, []string{
			"REF: ... and so on and so on and so on and so on cat and so on and so on and so on and so on ...",
			"OLD: ... and so on and so on and so on and so on cat and so on and so on and so on and so on ...",
			"NEW: ... and so on and so on and so on and so on hat and so on and so on and so on and so on ...",
			"                                                 ^^^"}},
	} {
		side := func(hyp string) Side {
			return sideOf(t, "dev", transcripttest.Parse(t, "trn", c.ref+" (u)"), transcripttest.Parse(t, "trn", hyp+" (u)"))
		}
		old := side(c.old)
		if c.saved {
			old = saved(t, old)
		}
		got := mustCheck(t, old, side(c.now), defaultRule).Rows[0].Recordings[0].Example.lines()
		if diff := cmp.Diff(c.want, got); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
}

func TestOneDamagedWordIn200Fails(t *testing.T) {
	for name, paths := range map[string]func(*testing.T) (ref, hyp string){
		"demo": func(*testing.T) (string, string) {
			return "../../cmd/rovertune/internal/demo/data/train/ref.stm", "../../cmd/rovertune/internal/demo/data/train/warp.ctm"
		},
		"Earnings-21 dev": func(t *testing.T) (string, string) {
			dev := testenv.Shared(t, "data/earnings21/dev")
			return dev + "/ref.stm.gz", dev + "/rev-kaldi.ctm.gz"
		},
	} {
		t.Run(name, func(t *testing.T) {
			refPath, hypPath := paths(t)
			read, err := transcript.ReadAll([]transcript.Source{{Path: refPath}, {Path: hypPath}})
			if err != nil {
				t.Fatal(err)
			}
			ref, hyp := read[0], read[1]
			old, equal := sideOf(t, "dev", ref, hyp), sideOf(t, "dev", ref, hyp)
			words := 0
			for _, r := range hyp.Recordings {
				for i := range r.Words {
					words++
					if words%200 == 0 {
						r.Words[i].Text = "damaged"
					}
				}
			}
			damaged := sideOf(t, "dev", ref, hyp)
			for _, old := range []Side{old, saved(t, old)} {
				if r := mustCheck(t, old, equal, Rule{Speakers: new(SpeakerRule)}); !r.Passed || len(r.Rows[0].Recordings) > 0 {
					t.Errorf("an equal run fails:\n%s", r.text())
				}
				for _, rule := range []Rule{defaultRule, {Tolerance: defaultRule.Tolerance, Level: 0.05}} {
					r := mustCheck(t, old, damaged, rule)
					t.Log(r.Rows[0].Reason)
					if row := r.Rows[0]; r.Passed || row.Change < 0.35 || row.Change > 0.55 {
						t.Errorf("the damaged run gives:\n%s", r.text())
					}
				}
			}
			for _, worst := range mustCheck(t, old, damaged, defaultRule).Rows[0].Recordings[:5] {
				if !slices.Contains(worst.Example.New, "damaged") {
					t.Errorf("the example of %s misses the damage: %q", worst.Name, worst.Example.New)
				}
			}
		})
	}
}

// FuzzCheck holds that whatever parses as a card can be checked and reported.
func FuzzCheck(f *testing.F) {
	ref := transcripttest.Parse(f, "trn", "a { b / c d } e (s-1)\nf (s-2)\n")
	good := sideOf(f, "dev", ref, transcripttest.Parse(f, "trn", "a b x (s-1)\nf (s-2)\n"))
	worse := sideOf(f, "dev", ref, transcripttest.Parse(f, "trn", "c d y z (s-1)\n(s-2)\n"))
	var card, baseline strings.Builder
	if err := worse.Write(&card); err != nil || worse.WriteBaseline(&baseline) != nil {
		f.Fatal(err)
	}
	// A checksum would stop every change at the door.
	f.Add(withoutChecksum(card.String()))
	f.Add(withoutChecksum(baseline.String()))
	f.Fuzz(func(t *testing.T, text string) {
		card, err := scorecard.Parse("fuzz", text)
		if err != nil {
			return
		}
		side := Side{Name: "fuzz", Card: card}
		if r, err := Check(side, side, Rule{Systems: true}, 5); err == nil && !r.Passed {
			t.Fatalf("fails against itself: %s", r.text())
		}
		for _, sides := range [][2]Side{{good, side}, {side, good}} {
			r, err := Check(sides[0], sides[1], Rule{Level: 0.05, Systems: true, Speakers: new(SpeakerRule)}, 3)
			for i := 0; err == nil && i < len(Formats); i++ {
				written(t, r, Formats[i])
			}
		}
	})
}

package config_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rovertune/rovertune/internal/config"
	"github.com/rovertune/rovertune/internal/runfolder"
	"github.com/rovertune/rovertune/internal/testkit/testenv"
)

// base ends inside its search, so that an added key is on line 13.
const base = `[data]
ref  = "{split}/ref.stm"
test = ["dev"]
[[system]]
name = "v1"
hyp  = "{split}/a.ctm"
[[system]]
name = "v1.5"
hyp  = "{split}/b.ctm"
[[search]]   # the only one
method = "rover"

`

func parse(text string, sets ...string) (*config.Config, error) {
	return config.Parse(runfolder.Source{Path: "exp/x.toml", Text: text, Sets: sets})
}

func mustParse(t *testing.T, text string, sets ...string) *config.Config {
	t.Helper()
	c, err := parse(text, sets...)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func with(old, now string) string { return strings.Replace(base, old, now, 1) }

func valuesOf(c *config.Config, axis string) string {
	axes := c.Searches[0].Axes
	return fmt.Sprint(axes[slices.IndexFunc(axes, func(a config.Axis) bool { return a.Name == axis })].Values)
}

// wantError holds that err is a config's, and has each part of want between "...".
func wantError(t *testing.T, err error, want string) {
	t.Helper()
	_, ok := errors.AsType[*config.Error](err)
	for part := range strings.SplitSeq(want, "...") {
		ok = ok && strings.Contains(err.Error(), part)
	}
	if !ok {
		t.Errorf("got  %v\nwant %s", err, want)
	}
}

func TestMistakeIsNamedWithItsLine(t *testing.T) {
	const fine = " = { from = 0, to = 1, step = 0.0001 }\n"
	for text, want := range map[string]string{
		base + "alpah = 0.5":                                        `x.toml:13: unknown key "alpah"; the nearest known key is "alpha"`,
		base + "[normalise]":                                        `:13: unknown key "normalise"..."normalize"`,
		base + "[score]\nunits = 'x'":                               `:14: unknown key "units"..."unit"`,
		with("test", "tests"):                                       `:3: unknown key "tests"..."test"`,
		with(`hyp  = "{split}/b`, `hpy = "`):                        `:9: unknown key "hpy"..."hyp"`,
		with("method", "mthod"):                                     `:11: unknown key "mthod"..."method"`,
		base + "weights = { v2 = 1 }":                               `:13: unknown key "v2"..."v1"`,
		base + "vote = [\n'share', # ] [[search]]\n]\nnul_conf = 1": `:16: unknown key "nul_conf"`,
		base + "[[search]]\nmethod = 'rover'\nname = 'b'\nalfa = 1": `:16: unknown key "alfa"`,
		base + "[search.alpha]\nfrom = 0\nto = 1\nstpe = 1":         `:16: unknown key "stpe"..."step"`,

		base + "alpha = { from = 0, to = 1, step = 0 }":    ":13: the step of alpha must be above zero",
		base + "alpha = { from = 0, to = 1, step = -0.1 }": ":13: the step of alpha must be above zero",
		base + "alpha = { from = 0, to = 1, step = 1e-9 }": ":13: the step of alpha is too fine...1000000001 points",
		base + "alpha = { from = 1, to = 0, step = 0.1 }":  ":13: the range of alpha is empty",
		base + "alpha = { from = 0, to = 2, step = 0.1 }":  ":13: alpha = 2 is out of range: it goes from 0 to 1",
		base + "alpha = { from = 0, to = 1 }":              `:13: the range of alpha lacks "step"`,
		base + "alpha = []":                                ":13: alpha is an empty list",
		base + "alpha = [0.5, -0.1]":                       ":13: alpha = -0.1 is out of range",
		base + "alpha = nan":                               ":13: alpha must be a number",
		base + "vote = 'avrage'":                           `:13: unknown vote "avrage"; the nearest is "average"`,
		base + "weights = [1, 2, 3]":                       ":13: weights has 3 entries for 2 systems",
		base + "systems = ['v3']":                          `:13: no system is named "v3"`,
		base + "name = 'shards'":                           `:13: a search cannot be named "shards"`,
		base + "alpha = 1\nAlpha = 0":                      `key "alpha" is given twice`,

		base + "alpha" + fine + "null_conf" + fine + "missing_conf" + fine:                    `:10: search "rover" has 1000300030001 points, too many to finish`,
		base + "alpha" + fine + "null_conf" + fine + "missing_conf" + fine + "weights" + fine: `has about 1.0e+20 points`,

		with(`"v1.5"`, `"V1"`):                         `:8: two systems are named "V1"`,
		with("{split}/ref", "ref"):                     ":3: test splits need {split}",
		with(`["dev"]`, `["train"]`):                   `:3: split "train" needs a name of its own`,
		with(`test = ["dev"]`, "train_fraction = 20"):  ":3: train_fraction = 20 is out of range",
		with(`"rover"`, `"lattice"`):                   `:11: search "lattice" needs lattices, and system "v1" has none`,
		with(`"v1"`, "“v1”"):                           ":5: ...not curly ones",
		with("{split}/a.ctm", `C:\data\a.ctm`):         ":6: ...'single quotes'",
		with("{split}/a.ctm", `new\train.ctm`):         ":6: hyp = ...'single quotes'",
		base + "alpha = 0,5":                           ":13: ...with a point, not a comma",
		base + "alpha = " + strings.Repeat("[", 1<<20): ":13: brackets nest deeper",
		"": "[data] needs ref",
	} {
		_, err := parse(text)
		wantError(t, err, want)
	}
}

func TestAxisValues(t *testing.T) {
	for _, c := range []struct{ line, axis, want string }{
		{"", "alpha", "[1]"},
		{"alpha = { from = 0.1, to = 0.4, step = 0.1 }", "alpha", "[0.1 0.2 0.3 0.4]"},
		{"alpha = { from = 0, to = 1, step = 0.4 }", "alpha", "[0 0.4 0.8 1]"},
		{"alpha = { from = 0.5, to = 0.5, step = 1 }", "alpha", "[0.5]"},
		{"alpha = [1, 0.5, { from = 0, to = 0.5, step = 0.25 }]", "alpha", "[0 0.25 0.5 1]"},
		{"Vote\u00a0= ['Share', 'average', 'share']", "vote", "[share average]"},
		{"weights = [1, [2, 3]]", "weights.v1.5", "[2 3]"},
		{"weights = { 'v1.5' = 2 }", "weights.v1", "[1]"},
		{"weights = { from = 1, to = 2, step = 1 }", "weights.v1", "[1 2]"},
	} {
		if got := valuesOf(mustParse(t, base+c.line), c.axis); got != c.want {
			t.Errorf("%s: %s is %s, want %s", c.line, c.axis, got, c.want)
		}
	}
}

func TestSet(t *testing.T) {
	ref := func(c *config.Config) string { return c.Data.Ref }
	hyps := func(c *config.Config) string { return c.Systems[0].Hyp + " " + c.Systems[1].Hyp }
	splits := func(c *config.Config) string { return fmt.Sprint(c.Data.Splits) }
	axis := func(name string) func(*config.Config) string {
		return func(c *config.Config) string { return valuesOf(c, name) }
	}
	for _, c := range []struct {
		set  string
		got  func(*config.Config) string
		want string
	}{
		{"data.seed=2", ref, "exp/{split}/ref.stm"},
		{"data.ref={split}.stm", ref, "{split}.stm"},
		{"data.root = corpus", ref, "corpus/{split}/ref.stm"},
		{"data.root=2024-01-05", ref, "2024-01-05/{split}/ref.stm"},
		{"data.train=1.10", splits, "[1.10 dev]"},
		{"data.test=2021_01", splits, "[train 2021_01]"},
		{`data.test=["a", 7]`, splits, "[train a 7]"},
		{"system.v1.hyp=x", hyps, "x exp/{split}/b.ctm"},
		{"system.v1.5.hyp=x", hyps, "exp/{split}/a.ctm x"},
		{"system.1.hyp=x", hyps, "exp/{split}/a.ctm x"},
		{"search.alpha=[0.2, 0.1]", axis("alpha"), "[0.1 0.2]"},
		{"search.rover.alpha.step=0.5", axis("alpha"), "[0 0.5 1]"},
		{"search.weights.v1.5=2", axis("weights.v1.5"), "[2]"},
	} {
		if got := c.got(mustParse(t, base+"alpha = { from = 0, to = 1, step = 0.1 }", c.set)); got != c.want {
			t.Errorf("--set %s gives %s, want %s", c.set, got, c.want)
		}
	}
	for set, want := range map[string]string{
		"alpha":                 "write KEY=VALUE",
		"data.rot=x":            `unknown key "rot"..."root"`,
		"data.ref.path=x":       "ref must be text",
		"search.alpha=2":        "alpha = 2 is out of range",
		"search.rovr.alpha=1":   `no search is named "rovr"`,
		"data.test=[dev, eval]": "names in a list need quotes",
		"search.weights.v1=3":   "set them all",
	} {
		_, err := parse(base+"weights = [1, 2]", set)
		wantError(t, err, "--set "+set+": ..."+want)
	}
}

func shippedConfigs(t testing.TB) map[string]string {
	paths, _ := filepath.Glob(filepath.Join(testenv.Root(t), "configs", "*.toml"))
	if len(paths) == 0 {
		t.Fatal("no configs")
	}
	texts := map[string]string{}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		texts[path] = string(text)
	}
	return texts
}

func TestShippedConfigsParse(t *testing.T) {
	for path, text := range shippedConfigs(t) {
		if _, err := parse(text); err != nil {
			t.Errorf("%s: %v", path, err)
		}
	}
}

func TestIdentityIsSettingsAndContent(t *testing.T) {
	dir := t.TempDir()
	identify := func(ref, content, rest string) runfolder.Identity {
		if err := os.WriteFile(filepath.Join(dir, ref), []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
		text := fmt.Sprintf("data.ref = %q\n[[system]]\nname = 'a'\nhyp = %[1]q\n[[search]]\nmethod = 'rover'\n%s", ref, rest)
		id, err := mustParse(t, text, "data.root="+dir).Identify(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		return id
	}
	old := identify("one", "words", "alpha = [0, 0.5, 1]")
	if same := identify("two", "words", "# moved\nalpha = { from = 0, to = 1, step = 0.5 }"); same.Digest() != old.Digest() {
		t.Errorf("the same experiment differs: %q", same.ChangesFrom(old))
	}
	changes := strings.Join(identify("one", "others", "alpha = 1").ChangesFrom(old), "\n")
	if !strings.Contains(changes, "search.rover.alpha was 0, 0.5, 1, and is now 1") || !strings.Contains(changes, "the input train/ref changed") {
		t.Errorf("got %s", changes)
	}
}

func FuzzConfig(f *testing.F) {
	f.Add(base+"weights = { v1 = [1, 2] }\norder = 'all'", "search.rover.weights.v1.5=2")
	f.Add(base+"strategy = 'refine'\n[normalize]\npreset = 'basic'\n[score]\nunit = 'char'", "system.0.format=ctm")
	for _, text := range shippedConfigs(f) {
		f.Add(text, "data.seed=1")
	}
	f.Fuzz(func(t *testing.T, text, set string) {
		c, err := parse(text, set)
		if err != nil {
			wantError(t, err, "")
			return
		}
		for _, s := range c.Searches {
			if s.Grid.Size() < 1 || len(s.Systems) == 0 {
				t.Errorf("search %q is empty", s.Name)
			}
		}
	})
}

func TestNamesMatchWhateverTheFormOfTheirAccents(t *testing.T) {
	const composed, decomposed = "zo\u00e9", "zoe\u0301"
	for _, forms := range [][2]string{{composed, decomposed}, {decomposed, composed}} {
		name, typed := forms[0], forms[1]
		text := with(`"v1"`, `"`+name+`"`) + fmt.Sprintf("systems = ['v1.5', '%s']\norder = '%[1]s>v1.5'\nweights = { '%[1]s' = 2 }", typed)
		c := mustParse(t, text, "system."+typed+".hyp="+decomposed)
		if s := c.Systems[0]; s.Name != composed || s.Hyp != decomposed || valuesOf(c, "weights."+composed) != "[2]" {
			t.Errorf("%+q as %+q: got %+q with %+q", name, typed, s.Name, s.Hyp)
		}
	}
}

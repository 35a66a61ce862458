package config_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rovertune/rovertune/internal/config"
)

const settings = `# Apply these settings with: rovertune combine --params best.toml HYP...
format = 1
method = "rover"
systems = ["b \"2\"", "v1.5"]
config_systems = ["v1.5", "c", "b \"2\""]
ranking = ["v1.5", "b \"2\""]
encoding = "latin1"

order = "best-first"
align = "time"
weights = { "b \"2\"" = 0.5, "v1.5" = 1.0 }
alpha = 0.000001

[input."v1.5"]
format = "trn"

[normalize]
preset = "english"
numbers = false

[score]
unit = "char"
fragments = true
optional = false
`

func readParams(text string, sets ...string) (*config.Params, error) {
	return config.ReadParams("-", sets, []string{"a"}, strings.NewReader(text))
}

// checkRoundTrip holds that settings mean the same once they are written and read.
func checkRoundTrip(t *testing.T, p *config.Params) {
	t.Helper()
	text := string(p.Marshal())
	again, err := readParams(text)
	if err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	if again.Method != p.Method {
		t.Errorf("the method changed in\n%s", text)
	}
	want := *p
	want.Method, again.Method = nil, nil
	if diff := cmp.Diff(&want, again); diff != "" {
		t.Error(diff)
	}
}

func TestSettingsSurviveWritingAndReading(t *testing.T) {
	p, err := readParams(settings)
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(settings) {
		if !strings.Contains(string(p.Marshal()), line) {
			t.Errorf("lost: %s", line)
		}
	}
	checkRoundTrip(t, p)
}

func TestBadSettingsAreRefused(t *testing.T) {
	with := func(old, now string) string { return strings.Replace(settings, old, now, 1) }
	for text, want := range map[string]string{
		with("format = 1", "format = 2\nnew_key = 1"): ":2: this file has format 2",
		with("0.000001", "[0, 1]"):                    ":12: alpha has 2 values; settings take one",
		with("alpha", "alhpa"):                        `:12: unknown key "alhpa"..."alpha"`,
		with(`ranking = ["v1.5", `, "ranking = ["):    ":6: ranking must list every system",
		with(`input."v1.5"`, "input.v2"):              `:14: unknown key "v2"`,
		settings + "[files]\n'../model' = 'ab'":       "not the name of a file beside the settings",
		settings[:strings.Index(settings, "time")]:    ":10: ",
		"method = 'rover'\nsystems = ['']":            ":2: a system needs a name",
		base:                                          "is an experiment's config",
		"":                                            "method is missing",
	} {
		_, err := readParams(text)
		wantError(t, err, want)
	}
}

func TestFilesBesideSettingsAreChecked(t *testing.T) {
	const sha256OfABC = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"
	dir := t.TempDir()
	write := func(name, text string) {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	read := func() string {
		p, err := config.ReadParams(dir, nil, nil, nil)
		if err != nil {
			return err.Error()
		}
		return "read " + string(p.Settings.Models[0].Data)
	}
	write("best.toml", settings+"[files]\nmodel = '"+sha256OfABC+"'")
	for _, c := range [][2]string{{"", "model is missing"}, {"abd", "model is damaged"}, {"abc", "read abc"}} {
		if c[0] != "" {
			write("model", c[0])
		}
		if got := read(); !strings.Contains(got, c[1]) {
			t.Errorf("got %s, want %s", got, c[1])
		}
	}
}

func FuzzSettings(f *testing.F) {
	f.Add(settings)
	f.Add("method = 'rover'\nid_pattern = '(.*)_out'\ncolumns = { id = 'clip, name', hyp = 'asr' }")
	f.Add("method = 'lattice'\nrule = 'map'\nlm_scale = 9.5\n[input.a]\nframe_shift = 0.03")
	f.Add("method = 'crover'\nsystems = ['a', 'b']\norder = 'b>a'\nweights = 2")
	f.Fuzz(func(t *testing.T, text string) {
		if p, err := readParams(text); err == nil {
			checkRoundTrip(t, p)
		}
	})
}

package normalize

import (
	"strings"
	"testing"

	"github.com/rovertune/rovertune/internal/base/textio"
)

func TestMapReplacesWordsAndPhrases(t *testing.T) {
	for _, c := range []struct{ steps, rules, text, want string }{
		{"", "# British\ncolour => color\n\ngrey\tgray\nkerb curb\nlorry -> truck", "Colour grey kerb lorry Red", "color gray curb truck Red"},
		{"", "new => old\nnew york => NYC\nyou know =>", "new you know york new jersey", "old york old jersey"},
		{"", "a => b\nb => c", "a b", "c c"},
		{"", "york => new york", "york new york", "new york new york"},
		{"", "e mail\temail", "e mail", "email"},
		{"english", "Q3 => 3rd quarter\num =>", "q three, Q-3.", "third quarter third quarter"},
		{"", "\ufeffcafe\u0301\u00a0=>\u00a0bar\r\nx y\r", "CAFÉ x", "bar y"},
	} {
		if got := applied(normalizer(t, c.steps+",map="+save(t, c.rules)), c.text); got != c.want {
			t.Errorf("%q on %q gives %q, want %q", c.rules, c.text, got, c.want)
		}
	}
}

func TestBadMapIsRefusedWithItsLine(t *testing.T) {
	for rules, want := range map[string]string{
		"a => b\nc d e":          `:2: expected "words => other words"`,
		"\n=> b":                 ":2: expected",
		"a => b\nA => c":         `:2: line 1 already maps "a" to "b"`,
		"x => y\na => b\nb => a": ":2: the rules never finish",
		"a => b b\nb => a a":     ":1: the rules never finish",
		"<unk> => unknown":       `:1: the other steps remove "<unk>"`,
	} {
		if _, err := New(Config{Preset: "basic", Map: save(t, rules)}, ""); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", rules, err, want)
		}
	}
}

// fuzzRules applies whatever rules a reader accepts to their own text.
func fuzzRules(f *testing.F, read func(*Normalizer, string, *textio.File) error) {
	f.Fuzz(func(t *testing.T, rules string) {
		file, err := textio.New("rules", strings.NewReader(rules), textio.Options{})
		if err != nil {
			return
		}
		n := &Normalizer{keepWritten: true}
		if err := read(n, "rules", file); err != nil {
			if !strings.HasPrefix(err.Error(), "rules:") {
				t.Errorf("%q does not name the file", err)
			}
			return
		}
		r := recording(rules)
		r.Timed = len(rules)%2 == 0
		n.Apply(r)
		if len(r.Written) != len(r.Words) {
			t.Errorf("%d words have %d spellings", len(r.Words), len(r.Written))
		}
		n.Restore(r)
	})
}

func FuzzMap(f *testing.F) {
	f.Add("# note\na b => c\nc\td e\nf g\nh =>\ni => i j\n")
	fuzzRules(f, (*Normalizer).readMap)
}

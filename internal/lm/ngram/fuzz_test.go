package ngram

import (
	"bytes"
	"math"
	"testing"

	"github.com/rovertune/rovertune/internal/base/wire"
	"github.com/rovertune/rovertune/internal/testkit/testenv"
)

// exercise looks words up, and checks that the model survives being stored.
func exercise(t *testing.T, m *Model) {
	step := Step{Next: m.Start()}
	for i := range 200 {
		step = m.Capped(step.Next, Word((i+i*i/7)%len(m.spellings)), 0.5)
		if math.IsNaN(step.LogP) || math.Abs(step.LogP) > 1e7 {
			t.Fatalf("a lookup gave %g", step.LogP)
		}
	}
	stored := m.Encode()
	if again, err := Decode(stored); err != nil || !bytes.Equal(again.Encode(), stored) {
		t.Fatalf("the stored model changed: %v", err)
	}
}

func FuzzARPA(f *testing.F) {
	f.Add(trigram, "a b 3\n<s> 2\nc c c 1\n")
	f.Fuzz(func(t *testing.T, text, counts string) {
		m, _, err := parseText(text)
		if err != nil {
			return
		}
		exercise(t, m)
		if _, err := m.ReadCounts(t.Context(), "", testenv.File(t, "counts", counts)); err == nil {
			exercise(t, m)
		}
	})
}

func FuzzDecode(f *testing.F) {
	m := mustParse(f, trigram)
	f.Add(wire.Content(m.Encode()))
	if _, err := m.ReadCounts(f.Context(), "", testenv.File(f, "counts", "c c 2")); err != nil {
		f.Fatal(err)
	}
	f.Add(wire.Content(m.Encode()))
	f.Fuzz(func(t *testing.T, content []byte) {
		if m, err := Decode(wire.Seal(fileKind, content)); err == nil {
			exercise(t, m)
		}
	})
}

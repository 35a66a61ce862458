package jsonlines

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/rovertune/rovertune/internal/testkit/testenv"
)

func TestListsOfTextsAreReadAsEncodingJSONReadsThem(t *testing.T) {
	piece := rapid.SampledFrom([]string{"a", "é", " ", ",", "]", `\"`, `\\`, `\n`, `\u00e9`, `","`, `"`, `\`, "\t", `",null,"`})
	list := rapid.Map(rapid.SliceOfN(piece, 0, 4), func(pieces []string) string { return `["` + strings.Join(pieces, "") + `"]` })
	testenv.Property(t, func(t *rapid.T) {
		line := []byte(`{"refs":` + list.Draw(t, "refs") + `,"hyps":` + list.Draw(t, "hyps") + "}")
		var want Request
		err := json.Unmarshal(line, &want)
		got, ok := decodeTexts(line)
		if ok && (err != nil || !slices.Equal(got.Refs, want.Refs) || !slices.Equal(got.Hyps, want.Hyps)) {
			t.Errorf("%s gives %q and %q, want %q and %q (%v)", line, got.Refs, got.Hyps, want.Refs, want.Hyps, err)
		}
		if !ok && err == nil && !strings.ContainsAny(string(line), " \t") {
			t.Errorf("%s was left to encoding/json", line)
		}
	})
}

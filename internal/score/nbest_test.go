package score

import (
	"slices"
	"testing"

	"github.com/rovertune/rovertune/transcript"
)

func TestNBestListsAreSplitIntoUnits(t *testing.T) {
	words := []transcript.Word{{Text: "ab"}}
	r := transcript.Recording{Words: words, NBest: []transcript.Hypothesis{{Words: words}, {Words: []transcript.Word{{Text: "xy"}}}}}
	got := Split(r, "char", false).NBest[1].Words
	if !slices.Equal(got, []transcript.Word{{Text: "x"}, {Text: "y"}}) || len(r.NBest[1].Words) != 1 {
		t.Errorf("the copy has %+v, and the original %+v", got, r.NBest[1].Words)
	}
}

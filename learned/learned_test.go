package learned

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rovertune/rovertune/internal/testkit/methodtest"
	"github.com/rovertune/rovertune/transcript"
)

func TestAStoredModelCombinesAsTheTrainedOneDoes(t *testing.T) {
	ref, systems := new(transcript.Transcript), []*transcript.Transcript{{}, {}, {}}
	for _, r := range methodtest.Random(1, methodtest.Options{Recordings: 6}).Recordings {
		ref.Recordings = append(ref.Recordings, *r.Ref)
		for i, hyp := range r.Hyps {
			if hyp == nil {
				hyp = &transcript.Recording{ID: r.ID, Channel: r.Channel}
			}
			systems[i].Recordings = append(systems[i].Recordings, *hyp)
		}
	}
	trained, warnings, err := Train(t.Context(), ref, systems, "")
	if err != nil || len(warnings) > 0 {
		t.Fatal(warnings, err)
	}
	var loaded Model
	if _, err := loaded.Combine(t.Context(), systems); err == nil {
		t.Error("an empty model combines")
	}
	file, err := trained.MarshalBinary()
	if err != nil || loaded.UnmarshalBinary(file[1:]) == nil || loaded.UnmarshalBinary(file) != nil {
		t.Fatal("the file is not told from a damaged one", err)
	}
	want, err := trained.Combine(t.Context(), systems)
	if err != nil || len(want.Recordings) != 6 {
		t.Fatal(want, err)
	}
	if got, err := loaded.Combine(t.Context(), systems); err != nil || !cmp.Equal(got, want) {
		t.Error(cmp.Diff(want, got), err)
	}
	if _, err := loaded.Combine(t.Context(), systems[:2]); err == nil || !strings.Contains(err.Error(), "trained on 3 systems, but 2") {
		t.Error(err)
	}
}

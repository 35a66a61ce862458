package learned

import (
	"bytes"
	"flag"
	"fmt"
	"os"
	"testing"

	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/transcript"
)

var store = flag.Bool("store", false, "write the stored model of the present format, which must not have been released")

// storedInput has three systems, of which the first has N-best lists.
func storedInput(seed uint64, recordings int) *method.Data {
	data := talk(seed, 3, recordings, 25, houseStyle)
	for _, r := range data.Recordings {
		r.Hyps[0].NBest = []transcript.Hypothesis{{Words: r.Hyps[0].Words}, {Words: r.Hyps[2].Words}}
	}
	return data
}

// The model holds a copy of the built-in trees, but not the code of package
// agreement. If this fails after a change there, see agreementFeatures.
func TestAModelOfFormat3GivesTheWordsThatItGave(t *testing.T) {
	const modelPath, outputPath = "testdata/format3.model", "testdata/format3.txt"
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	if *store {
		trained, err := Train(t.Context(), &method.Task{Train: storedInput(1, 16), Warn: func(string) {}})
		check(err)
		check(os.WriteFile(modelPath, trained.Encode(), 0o666))
	}
	file, err := os.ReadFile(modelPath)
	check(err)
	trained, err := Decode(file)
	check(err)
	var got bytes.Buffer
	for _, recordings := range []int{3, 20} { // by the profile of training, and by the input's own
		out, err := trained.Combiner().Combine(t.Context(), storedInput(2, recordings))
		check(err)
		for _, r := range out.Recordings {
			for _, word := range r.Words {
				fmt.Fprintf(&got, "%s:%d ", word.Text, word.Confidence/1000)
			}
			got.WriteByte('\n')
		}
	}
	if *store {
		check(os.WriteFile(outputPath, got.Bytes(), 0o666))
	}
	want, err := os.ReadFile(outputPath)
	check(err)
	if !bytes.Equal(got.Bytes(), want) {
		t.Errorf("the words or confidences differ from the stored ones:\n%.500s", &got)
	}
}

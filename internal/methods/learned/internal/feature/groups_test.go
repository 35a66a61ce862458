package feature_test

import (
	"bytes"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/rovertune/rovertune/combine"
	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/internal/methods/learned"
	"github.com/rovertune/rovertune/internal/methods/learned/internal/feature"
	"github.com/rovertune/rovertune/internal/testkit/methodtest"
	"github.com/rovertune/rovertune/transcript"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestAModelOfFormat1GivesItsOutputAfterGroupsAreAdded(t *testing.T) {
	const fixture = "../../../../../cmd/rovertune/testdata/format1/"
	defer feature.AddGroups()()
	model, err := combine.Load(fixture+"finished/learned/best.toml", combine.Options{})
	must(t, err)
	var paths []string
	for _, system := range model.Systems() {
		paths = append(paths, fixture+"input/test/"+system+".ctm.gz")
	}
	in, err := model.Read(t.Context(), paths, combine.ReadOptions{})
	must(t, err)
	out, err := model.Apply(t.Context(), in)
	must(t, err)
	var got bytes.Buffer
	must(t, transcript.Write(&got, out, "ctm"))
	want, err := os.ReadFile(fixture + "finished/learned/test.ctm")
	must(t, err)
	if !bytes.Equal(got.Bytes(), want) {
		t.Errorf("the words or confidences differ from the stored ones:\n%.500s", &got)
	}
}

func randomData() *method.Data {
	return methodtest.Random(1, methodtest.Options{Systems: 3, Recordings: 6, Words: 60})
}

func train(t *testing.T) []byte {
	trained, err := learned.Train(t.Context(), &method.Task{Train: randomData(), Warn: func(string) {}})
	must(t, err)
	return trained.Encode()
}

func apply(t *testing.T, file []byte) *transcript.Transcript {
	trained, err := learned.Decode(file)
	must(t, err)
	out, err := trained.Combiner().Combine(t.Context(), randomData())
	must(t, err)
	return out
}

func TestAModelKeepsTheGroupsThatItWasTrainedWith(t *testing.T) {
	file := train(t)
	want := apply(t, file)
	defer feature.AddGroups()()
	if !reflect.DeepEqual(apply(t, file), want) {
		t.Error("new groups change a stored model's output")
	}
	if reflect.DeepEqual(apply(t, train(t)), want) {
		t.Error("new groups do not change a new model's output")
	}
}

func TestAnUnknownGroupAsksForANewerRovertune(t *testing.T) {
	undo := feature.AddGroups()
	defer undo()
	file := train(t)
	undo()
	_, err := learned.Decode(file)
	if err == nil || !strings.Contains(err.Error(), `group "new-sparse-`) || !strings.Contains(err.Error(), "newer rovertune") {
		t.Errorf("got %v", err)
	}
}

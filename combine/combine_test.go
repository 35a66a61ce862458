package combine_test

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rovertune/rovertune/combine"
	"github.com/rovertune/rovertune/internal/testkit/testenv"
	"github.com/rovertune/rovertune/transcript"
)

func load(t *testing.T, o combine.Options) *combine.Model {
	t.Helper()
	o.Systems = []string{"a", "b", "c"}
	model, err := combine.Load("", o)
	if err != nil {
		t.Fatal(err)
	}
	return model
}

func parse(t *testing.T, format string, texts ...string) (systems []*transcript.Transcript) {
	t.Helper()
	for _, text := range texts {
		system, err := transcript.Parse("talk", strings.NewReader(text), transcript.ReadOptions{Format: format})
		if err != nil {
			t.Fatal(err)
		}
		systems = append(systems, system)
	}
	return systems
}

func text(r *transcript.Recording) string {
	var words []string
	for _, word := range r.Words {
		words = append(words, word.Text)
	}
	return strings.Join(words, " ")
}

func TestCombineLeavesTheCallersTranscriptsAlone(t *testing.T) {
	texts := []string{"u Pay $5, Dr. Lee.", "u pay five dollars doctor lee", "u Pay $9, Dr. Lee."}
	for _, o := range []combine.Options{{}, {Normalize: "english", AsWritten: true}, {Normalize: "basic", Unit: "char"}} {
		systems := parse(t, "kaldi", texts...)
		if _, err := load(t, o).Combine(t.Context(), systems...); err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(parse(t, "kaldi", texts...), systems); diff != "" {
			t.Errorf("%+v: %s", o, diff)
		}
	}
}

// Each stored method gives, a recording at a time and from many goroutines, what it gives for whole files.
func TestRecordingsCombineOneByOneAsTheyDoTogether(t *testing.T) {
	stored := filepath.Join(testenv.Root(t), "cmd", "rovertune", "testdata", "format1")
	for _, search := range []string{"rover", "crover", "learned"} {
		model, err := combine.Load(filepath.Join(stored, "finished", search), combine.Options{})
		if err != nil {
			t.Fatal(err)
		}
		var systems []*transcript.Transcript
		for _, name := range model.Systems() {
			system, err := transcript.Read(filepath.Join(stored, "input", "test", name+".ctm.gz"), transcript.ReadOptions{})
			if err != nil {
				t.Fatal(err)
			}
			systems = append(systems, system)
		}
		whole, err := model.Combine(t.Context(), systems...)
		if err != nil || len(whole.Recordings) < 2 {
			t.Fatal(whole, err)
		}
		var group sync.WaitGroup
		for _, want := range whole.Recordings {
			group.Go(func() {
				recordings := make([]*transcript.Recording, len(systems))
				for i, system := range systems {
					if at := slices.IndexFunc(system.Recordings, func(r transcript.Recording) bool { return r.ID == want.ID }); at >= 0 {
						recordings[i] = &system.Recordings[at]
					}
				}
				got, _, err := model.CombineRecording(t.Context(), recordings...)
				if diff := cmp.Diff(&want, got); err != nil || diff != "" {
					t.Errorf("%s, %s: %v %s", search, want.ID, err, diff)
				}
			})
		}
		group.Wait()
	}
}

func TestAWordKeepsItsSourceItsSpeakerAndItsWrittenForm(t *testing.T) {
	systems := parse(t, "stm",
		"u 1 ann 0 2 Pay $5 { now / today }\nu 1 bob 2 4 Fine.\n",
		"u 1 x 0 4 Play $5 now. Mine.\n",
		"u 1 y 0 4 pay five dollars now mine\n")
	combined, err := load(t, combine.Options{Normalize: "english", AsWritten: true}).Combine(t.Context(), systems...)
	if err != nil {
		t.Fatal(err)
	}
	got := &combined.Recordings[0]
	ann := transcript.Origin{System: 0, Speaker: "ann"}
	if diff := cmp.Diff([]transcript.Origin{ann, ann, ann, {System: 1, Speaker: "x"}}, got.Origins); diff != "" || text(got) != "Pay $5 now. Mine." {
		t.Errorf("%q: %s", text(got), diff)
	}
}

func TestBadInputIsAnInputErrorWithFileAndLine(t *testing.T) {
	dir := testenv.Folder(t, map[string]string{
		"good.ctm":  "u 1 0 1 a\n",
		"bad.ctm":   "u 1 0 1 a\nu 1 1 1 b\nu 1 soon 1 c\n",
		"best.toml": "format = 1\nmethod = 'rover'\n\nalpha = 7\n",
	})
	good := filepath.Join(dir, "good.ctm")
	_, settings := combine.Load(dir, combine.Options{Systems: []string{"a"}})
	model := load(t, combine.Options{})
	_, file := model.Read(t.Context(), []string{good, filepath.Join(dir, "bad.ctm"), good}, combine.ReadOptions{Format: "ctm"})
	systems := parse(t, "kaldi", "u a", "u a", "u a")
	systems[1] = &transcript.Transcript{Recordings: []transcript.Recording{{ID: "u", Segments: []transcript.Segment{{To: 3}}}}}
	_, memory := model.Combine(t.Context(), systems...)
	for want, err := range map[string]error{"best.toml:4": settings, "bad.ctm:3": file, "b:0": memory} {
		fault, ok := errors.AsType[*combine.InputError](err)
		if !ok || fmt.Sprintf("%s:%d", filepath.Base(fault.File), fault.Line) != want {
			t.Errorf("want a fault at %s, got %v", want, err)
		}
	}
}

func TestMisuseIsAnErrorAndNoPanic(t *testing.T) {
	model := load(t, combine.Options{})
	systems := parse(t, "kaldi", "u a", "u a")
	_, unnamed := combine.Load("", combine.Options{})
	_, few := model.Combine(t.Context(), systems...)
	_, absent := model.Combine(t.Context(), systems[0], nil, systems[1])
	_, _, none := model.CombineRecording(t.Context(), nil, nil, nil)
	_, foreign := model.Apply(t.Context(), new(combine.Input))
	for want, err := range map[string]error{
		"name no systems": unnamed, "but 2 are given": few, "a transcript of the system b": absent,
		"no system has": none, "not made by this model": foreign,
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

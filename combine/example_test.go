package combine_test

import (
	"context"
	"log"
	"os"
	"strings"

	"github.com/rovertune/rovertune/combine"
	"github.com/rovertune/rovertune/transcript"
)

func ExampleModel_Combine() {
	// The path of a best.toml takes the place of "", which is the plain vote.
	model, err := combine.Load("", combine.Options{Systems: []string{"a", "b", "c"}, Normalize: "english"})
	if err != nil {
		log.Fatal(err)
	}
	var systems []*transcript.Transcript
	for _, text := range []string{"The hat sat 2 times.", "the cat sat two times", "A cat sat 2 times!"} {
		t, err := transcript.Parse("talk.txt", strings.NewReader(text), transcript.ReadOptions{Format: "text"})
		if err != nil {
			log.Fatal(err)
		}
		systems = append(systems, t)
	}
	combined, err := model.Combine(context.Background(), systems...)
	if err != nil {
		log.Fatal(err)
	}
	if err := transcript.Write(os.Stdout, combined, "text"); err != nil {
		log.Fatal(err)
	}
	// Output: the cat sat two times
}

package dataset

import (
	"errors"
	"runtime"
	"slices"
	"strconv"

	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/internal/words/pairing"
	"github.com/rovertune/rovertune/transcript"
)

// Gather pairs a library caller's transcripts by recording, as a vote takes them.
// The systems are named by their numbers, from 0. ref may be nil.
func Gather(ref *transcript.Transcript, systems []*transcript.Transcript) (data *method.Data, warnings []string, err error) {
	if len(systems) == 0 || slices.Contains(systems, nil) {
		return nil, nil, errors.New("a transcript is needed for each system, and at least one")
	}
	parsed := &Parsed{Ref: ref}
	var all []int
	for i, t := range systems {
		parsed.Systems = append(parsed.Systems, ParsedSystem{strconv.Itoa(i), pairing.Output{Hyp: t}})
		all = append(all, i)
	}
	split, err := parsed.Pair("", Options{Workers: runtime.GOMAXPROCS(0)})
	if err != nil {
		return nil, nil, err
	}
	return split.Data(all), split.Warnings(), nil
}

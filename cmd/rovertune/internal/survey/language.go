package survey

import "github.com/rovertune/rovertune/transcript"

func wrongLanguages(systems []*transcript.Transcript) [][]string {
	return make([][]string, len(systems))
}

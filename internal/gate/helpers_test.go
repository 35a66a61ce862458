package gate

import (
	"fmt"
	"strings"
	"testing"

	"github.com/rovertune/rovertune/internal/gate/scorecard"
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/testkit/transcripttest"
	"github.com/rovertune/rovertune/transcript"
)

// sideOf is a run with one search, which has the split's name too.
func sideOf(t testing.TB, name string, ref, hyp *transcript.Transcript) Side {
	t.Helper()
	segments, _, err := score.Transcripts(ref, hyp, score.Options{}, score.WithPairs)
	if err != nil {
		t.Fatal(err)
	}
	split := scorecard.NewSplit(name, ref, []scorecard.Scored{{Kind: scorecard.Search, Name: name, Segments: segments}})
	return Side{Name: name, Card: &scorecard.Card{Splits: []*scorecard.Split{split}}}
}

// sideWith has an utterance of 100 words for each count of errors. Two speakers take turns.
func sideWith(t testing.TB, errors ...int) Side {
	var ref, hyp strings.Builder
	for i, n := range errors {
		id := fmt.Sprintf("(%s-%02d)\n", []string{"ann", "bob"}[i%2], i)
		ref.WriteString(strings.Repeat("a ", 100) + id)
		hyp.WriteString(strings.Repeat("b ", n) + strings.Repeat("a ", 100-n) + id)
	}
	return sideOf(t, "dev", transcripttest.Parse(t, "trn", ref.String()), transcripttest.Parse(t, "trn", hyp.String()))
}

func saved(t testing.TB, s Side) Side {
	var text strings.Builder
	err := s.WriteBaseline(&text)
	if err == nil {
		s.Card, err = scorecard.Parse("saved", text.String())
	}
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func mustCheck(t testing.TB, old, now Side, rule Rule) *Report {
	t.Helper()
	report, err := Check(old, now, rule, 5)
	if err != nil {
		t.Fatal(err)
	}
	return report
}

func written(t testing.TB, r *Report, format string) string {
	t.Helper()
	var text strings.Builder
	if err := r.Write(&text, format); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

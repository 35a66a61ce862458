package outcome

import (
	"testing"

	"github.com/rovertune/rovertune/internal/config"
	"github.com/rovertune/rovertune/internal/method"
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/results"
	"github.com/rovertune/rovertune/wer"
)

func searchWith(whole score.Counts) *Search {
	output := &Output{Counts: whole}
	return &Search{
		Search: &config.Search{Systems: []int{0, 1}}, Fitted: new(method.Fitted), Outputs: []*Output{output, output},
		Params: &config.Params{Settings: method.Settings{Systems: []string{"idle", "useful"}}},
	}
}

func TestCuttingIntoPiecesDoesNotPassForWorth(t *testing.T) {
	whole, pieces := score.Counts{Words: 100, Sub: 5, Del: 2}, score.Counts{Words: 100, Sub: 4, Del: 3, Ins: 1}
	var got results.SearchStatistics
	searchWith(whole).addInsight(&got, &method.Insight{With: pieces, Without: []score.Counts{pieces, pieces.Add(score.Counts{Sub: 3})}}, 1)
	if got.Without["idle"].Counts != wer.Counts(whole) || got.Without["useful"].Errors() != whole.Errors()+3 {
		t.Errorf("got %+v", got.Without)
	}
}

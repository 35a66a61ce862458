package outcome

import "github.com/rovertune/rovertune/internal/gate/scorecard"

// scorecard takes down what the regression gate needs.
func (r *Run) scorecard() *scorecard.Card {
	card := &scorecard.Card{Settings: scorecard.NewSettings(r.Splits[0].Normalizer().Describe(), r.Config.Score)}
	// Background text is normalized too, but not by every process.
	card.Settings.NoteFirstRules(!r.Departed && r.Config.Context.Corpus == "" && len(r.Config.Context.Counts) == 0)
	card.Winner = r.Winner().Name
	for i, split := range r.Splits {
		var outputs []scorecard.Scored
		for _, s := range r.Searches {
			outputs = append(outputs, scorecard.Scored{Kind: scorecard.Search, Name: s.Name, Segments: s.Outputs[i].Segments})
		}
		for k, system := range r.Config.Systems {
			outputs = append(outputs, scorecard.Scored{Kind: scorecard.System, Name: system.Name, Segments: split.Systems[k].Segments})
		}
		outputs[0].CaseSensitive = r.Config.Score.CaseSensitive
		stored := scorecard.NewSplit(split.Name(), split.Ref, outputs)
		stored.SetSlicings(split.Slicings, outputs[0].Segments)
		card.Splits = append(card.Splits, stored)
	}
	return card
}

package dataset

import (
	"slices"

	"github.com/rovertune/rovertune/internal/words/pairing"
	"github.com/rovertune/rovertune/internal/words/vocab"
	"github.com/rovertune/rovertune/transcript"
)

// KeepUnlabelled gives methods the recordings that all systems have and the
// references lack, as method.Data.Unlabelled. The caller knows that no other
// split has them. It must come before Divide and Data.
func (s *Split) KeepUnlabelled() {
	outputs := make([]pairing.Output, len(s.parsed.Systems))
	for k, system := range s.parsed.Systems {
		if system.Hyp == nil {
			return
		}
		outputs[k].Hyp = system.Hyp
	}
	labelled := map[string]bool{}
	for _, r := range s.scored {
		labelled[vocab.Fold(r.ID)] = true
		for _, hyp := range r.Hyps {
			if hyp != nil {
				labelled[vocab.Fold(hyp.ID)] = true
			}
		}
	}
	isUnlabelled := func(r transcript.Recording) bool { return !labelled[vocab.Fold(r.ID)] }
	if !slices.ContainsFunc(outputs[0].Hyp.Recordings, isUnlabelled) {
		return
	}
	rows, _, err := pairing.MatchOutputs(nil, outputs)
	if err != nil {
		return // files that pair only by way of the references have nothing to add
	}
	for _, r := range rows {
		if slices.ContainsFunc(r.Hyps, func(hyp *transcript.Recording) bool { return hyp == nil || !isUnlabelled(*hyp) }) {
			continue
		}
		for k, hyp := range r.Hyps {
			r.Hyps[k], _ = forVoting(hyp, s.options)
		}
		s.unlabelled = append(s.unlabelled, r)
	}
}

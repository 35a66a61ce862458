package transcript

import (
	"slices"
	"strings"

	"github.com/rovertune/rovertune/internal/base/textio"
)

// RTTM, from the plan of NIST's Rich Transcription evaluations. Only LEXEME lines have words.
//
//	type recording channel start duration word subtype speaker confidence [lookahead]

var rttmTypes = strings.Fields("SPEAKER SPKR-INFO LEXEME NON-LEX NON-SPEECH SEGMENT NOSCORE NO_RT_METADATA FILLER EDIT IP SU CB A/P")

func claimsRTTM(s sample) bool {
	return s.most(s.count(func(f []string) bool {
		return len(f) >= 8 && slices.Contains(rttmTypes, f[0]) && (isNumber(f[3]) || f[3] == "<NA>") && (isNumber(f[4]) || f[4] == "<NA>")
	}))
}

func readRTTM(p *parser) error {
	for p.nextRecord() {
		if p.fields[0] != "LEXEME" {
			continue
		}
		if len(p.fields) < 9 {
			return p.errorf("an RTTM line has 9 or 10 fields, not %d", len(p.fields))
		}
		f := [9]string(p.fields)
		at, err := p.spanOfLength(strings.TrimSuffix(f[3], "*"), strings.TrimSuffix(f[4], "*"))
		if err != nil {
			return err
		}
		if f[5] == "<NA>" {
			continue
		}
		i, _ := p.recording(f[1], f[2])
		r := &p.recordings[i]
		r.Words, err = p.appendToken(r.Words, f[5], at, f[8])
		if err != nil {
			return err
		}
		r.endTurn(speakerName(f[7]))
	}
	if len(p.recordings) == 0 {
		return textio.Errorf(p.name, 0, "the file is RTTM without LEXEME lines: it tells who speaks when, and has no words")
	}
	p.settleStretches()
	return nil
}

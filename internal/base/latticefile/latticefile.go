// Package latticefile tells files of lattices by their first bytes, for the
// readers of lattices and for those who expect a transcript.
package latticefile

import (
	"bytes"
	"errors"
	"regexp"
	"strings"
)

const (
	// FSTMagic begins each of OpenFst's binary graphs.
	FSTMagic = "\xd6\xfd\xb2\x7e"
	// KaldiBinaryMark may stand between an archive's key and its binary value.
	KaldiBinaryMark = "\x00B"
)

// ErrNotTranscript is what a reader of transcripts says of a file of lattices.
var ErrNotTranscript = errors.New("the file holds lattices, where a transcript is needed; " +
	"their best paths come from: rovertune combine --set method=lattice --set rule=map LATTICES")

// IsTar needs the first 512 bytes.
func IsTar(head []byte) bool { return len(head) >= 512 && string(head[257:262]) == "ustar" }

// IsKaldiBinary looks for OpenFst's magic number, alone or after a key.
func IsKaldiBinary(head []byte) bool {
	key, rest, _ := bytes.Cut(head, []byte(" "))
	rest = bytes.TrimPrefix(rest, []byte(KaldiBinaryMark))
	return bytes.HasPrefix(head, []byte(FSTMagic)) || bytes.HasPrefix(rest, []byte(FSTMagic)) && bytes.IndexByte(key, 0) < 0
}

var (
	slfLine  = regexp.MustCompile(`^(?i:V|VERSION|U|UTTERANCE|SUBLAT|base|lmname|lmscale|wdpenalty|acscale|prscale|tscale|vocab|hmms|start|end|N|NODES|L|LINKS|I|J)=`)
	slfSize  = regexp.MustCompile(`(?i)(^|\s)(N|NODES)=\d+(\s+\w+=|$)`)
	kaldiArc = regexp.MustCompile(`^\d+\s+\d+\s+\S+\s+(\S+\s+)?[-+\d.e]+,[-+\d.e]+(,[\d_]*)?$`)
)

// IsSLFLine tells whether a line begins with a field of HTK's format.
func IsSLFLine(line string) bool { return slfLine.MatchString(line) }

// IsText tells whether text begins as SLF or a Kaldi archive does, and as no
// transcript would. It gives up at a transcript's first or second line.
func IsText(text string) bool {
	afterKey := false
	for line := range strings.Lines(text) {
		line = strings.TrimSpace(line)
		switch {
		case line == "" || line[0] == '#':
		case afterKey:
			return kaldiArc.MatchString(line)
		case IsSLFLine(line):
			if slfSize.MatchString(line) {
				return true
			}
		case len(strings.Fields(line[:min(len(line), 1000)])) > 2: // TheanoLM puts a word before the key
			return false
		default:
			afterKey = true
		}
	}
	return false
}

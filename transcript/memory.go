package transcript

import (
	"strings"

	"github.com/rovertune/rovertune/internal/base/memory"
	"github.com/rovertune/rovertune/internal/base/textio"
)

func (p *parser) readWithinMemory() error {
	if err := p.checkMemory(); err != nil {
		return err
	}
	return p.format.read(p)
}

// checkMemory refuses a file whose words do not fit under a cap on memory.
func (p *parser) checkMemory() error {
	err := memory.Check(func() int64 {
		lines := int64(strings.Count(p.text, "\n"))
		switch {
		case p.format == nil:
		case p.format.name == "ctm", p.format.name == "nlp":
			return memory.HeldWord * lines
		case p.format.name == "text":
			return memory.UnbrokenWord * memory.CountWords(p.text)
		case p.format.name == "kaldi", p.format.name == "trn", p.format.name == "lines":
			return memory.HeldWord*memory.CountWords(p.text) + memory.HeldRecording*lines
		}
		return memory.HeldWord * memory.CountWords(p.text)
	})
	if err != nil {
		return textio.Errorf(p.name, 0, "the file has too many words: %w", err)
	}
	return nil
}

package transcript

import (
	"slices"
	"time"
)

// The chunks of Transformers' pipeline are in the order of the speech, but their
// times may begin again with each window of audio, and the last may have no end.

func (p *parser) settleChunks(chunks []whisperSegment) {
	const overlap = 5 * time.Second // more than the chunks of two windows share
	var shift, previousEnd time.Duration
	for i := range chunks {
		c := &chunks[i]
		if !c.at.known {
			continue
		}
		start := c.at.start + shift
		isPhrase := len(timedUnits(c.text)) > 1
		if start < previousEnd-overlap || start < previousEnd && c.at.start == 0 && isPhrase {
			// Whisper begins a window at the end of the last whole chunk.
			shift = previousEnd
			p.at(c.source).note("the times begin again: they are counted on from the chunk before")
		}
		c.at = c.at.shifted(shift)
		previousEnd = c.at.end
	}
	for i := range chunks {
		c := &chunks[i]
		pair := slices.Collect(c.source.object().get("timestamp").items())
		if !c.at.known || len(pair) != 2 || pair[1].exists() {
			continue
		}
		if i+1 < len(chunks) && chunks[i+1].at.start > c.at.start {
			c.at.end = chunks[i+1].at.start
		} else {
			c.at.end = min(c.at.start+time.Duration(len(timedUnits(c.text)))*usualWord, maxTime-1)
		}
	}
}

// usualWord is how long a word lasts at 150 words a minute.
const usualWord = 400 * time.Millisecond

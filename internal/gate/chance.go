package gate

import (
	"fmt"

	"github.com/rovertune/rovertune/internal/base/phrase"
	"github.com/rovertune/rovertune/internal/score"
)

// The bootstrap asks whether a rise would recur on other recordings. Damage that
// hits a few of them hard has a large spread, and so passes that test however bad
// it is. This file says which rises the test may not excuse.

const (
	// smallestLevel is the least p that the bootstrap's 1,999 draws can give.
	smallestLevel = 0.0005
	// mostByChance is how far past the tolerance chance can reach, in points.
	mostByChance = 5
	// manyErrors are too many to come from one unlucky sentence.
	manyErrors = 30
	// wreckedRise is the rise, in points, that wrecks a recording.
	wreckedRise = 10
	// fewestLost keeps a misheard "yes" from counting as a lost recording.
	fewestLost = 5
)

// isLost tells whether a recording that was mostly right is now no better than silence.
func isLost(old, now score.Counts) bool {
	return now.Words >= fewestLost && now.Errors() >= now.Words && 2*old.Errors() <= old.Words
}

func isWrecked(old, now score.Counts) bool {
	return isLost(old, now) || now.Errors()-old.Errors() >= manyErrors && exceeds(old, now, wreckedRise)
}

// beyondChance says why a rise past the tolerance fails whatever its p, or returns "".
func beyondChance(segments []pairedSegment, tolerance float64) string {
	if cause := damage(segments, tolerance); cause != "" {
		return cause
	}
	if old, now := sum(segments); exceeds(old, now, tolerance+mostByChance) {
		return fmt.Sprintf("that is over %d points past the tolerance, which is never chance", mostByChance)
	}
	return ""
}

// damage is the part of beyondChance that also holds for a speaker of few words.
func damage(segments []pairedSegment, tolerance float64) string {
	// Two equally good recognizers each lose some short utterances. So those that
	// came back are set against those that went, and the balance must stand out.
	wrecked, added := 0, 0
	// variance is that of a change by chance. For each recording that came back, one is expected to go.
	variance := 0
	for _, r := range byRecording(segments) {
		change := r.now.Errors() - r.old.Errors()
		switch {
		case isWrecked(r.old, r.now):
			wrecked++
			added += change
		case isWrecked(r.now, r.old):
			added += change
			variance += 2 * change * change
		default:
			variance += change * change
		}
	}
	old, now := sum(segments)
	if added > 0 && added*added > 9*variance && exceeds(old, old.Add(score.Counts{Sub: added}), tolerance) {
		return phrase.Plural(wrecked, "recording") + " lost or wrecked, which is never chance"
	}
	if 2*now.Errors() > 3*old.Errors() && now.Errors()-old.Errors() >= manyErrors {
		return "the errors grew by more than half, which is never chance"
	}
	return ""
}

func sum(segments []pairedSegment) (old, now score.Counts) {
	for _, s := range segments {
		old = old.Add(s.old)
		now = now.Add(s.now)
	}
	return old, now
}

// byRecording adds up each recording's segments.
func byRecording(segments []pairedSegment) []pairedSegment {
	var recordings []pairedSegment
	for i, s := range segments {
		if i == 0 || s.recording != segments[i-1].recording {
			recordings = append(recordings, pairedSegment{recording: s.recording})
		}
		r := &recordings[len(recordings)-1]
		r.old = r.old.Add(s.old)
		r.now = r.now.Add(s.now)
	}
	return recordings
}

// warnOfLost names lost recordings, also where the row passes or is not gated.
func (r *Report) warnOfLost(row *Row, segments []pairedSegment) {
	var lost []string
	for _, recording := range byRecording(segments) {
		if isLost(recording.old, recording.now) {
			lost = append(lost, recording.recording)
		}
	}
	if len(lost) > 0 {
		r.warnf(row, "the new release is no better than silence in %s that the baseline had mostly right, such as %q", phrase.Plural(len(lost), "recording"), lost[0])
	}
}

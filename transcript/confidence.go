package transcript

import (
	"fmt"
	"iter"
	"math"
	"strings"

	"github.com/rovertune/rovertune/internal/base/exact"
)

// confidence gives w the number in field, on whatever scale the file has.
// settleConfidences makes it a probability once all are known.
func (p *parser) confidence(w *Word, field string) error {
	nanos, ok := parseDecimal(field)
	if !ok {
		if isMissing(field) {
			return nil
		}
		if percent, found := strings.CutSuffix(field, "%"); found {
			nanos, ok = parseDecimal(strings.TrimSpace(percent))
			nanos /= 100
		} else if strings.EqualFold(field, "-inf") || field == "-Infinity" {
			nanos, ok = -int64(maxTime), true
		}
	}
	if !ok {
		return p.errorf("the confidence %s is not a number", quote(field))
	}
	millionths := (nanos + 500) / 1000
	if nanos < 0 {
		millionths = (nanos - 500) / 1000
	}
	w.Confidence, w.HasConfidence = Confidence(min(max(millionths, math.MinInt32), math.MaxInt32)), true
	return nil
}

func spokenWords(recordings []Recording) iter.Seq[*Word] {
	return func(yield func(*Word) bool) {
		for r := range recordings {
			words := recordings[r].Words
			for i := range words {
				if words[i].Kind == Spoken && !yield(&words[i]) {
					return
				}
			}
		}
	}
}

// settleConfidences tells the scale of a transcript's confidences from all of
// them together, and turns them into probabilities.
func settleConfidences(recordings []Recording) (warnings []string) {
	const slack = Certain / 10
	var given, missing, negative, minusOne, above, far int
	lowest, highest := Confidence(math.MaxInt32), Confidence(math.MinInt32)
	for w := range spokenWords(recordings) {
		if !w.HasConfidence {
			missing++
			continue
		}
		given++
		c := w.Confidence
		lowest, highest = min(lowest, c), max(highest, c)
		if c < 0 {
			negative++
			if c == -Certain {
				minusOne++
			}
		} else if c > Certain {
			above++
		}
		if c < -slack || c > Certain+slack {
			far++
		}
	}
	convert := func(how string, probability func(x float64) float64) {
		warnings = append(warnings, how)
		for w := range spokenWords(recordings) {
			if probability == nil {
				w.Confidence, w.HasConfidence = 0, false
			} else if w.HasConfidence {
				x := probability(float64(w.Confidence) / float64(Certain))
				w.Confidence = Confidence(math.Round(min(max(x, 0), 1) * float64(Certain)))
			}
		}
	}
	all := fmt.Sprintf("%s from %s to %s", count(given, "confidence"), appendConfidence(nil, lowest), appendConfidence(nil, highest))
	switch {
	case given == 0:
		return nil
	case lowest == 0 && highest == 0:
		convert(fmt.Sprintf("all confidences are 0 (%s): read as none", count(given, "word")), nil)
		return warnings
	case negative+above == 0:
	case minusOne == negative && negative > 0:
		// Many decoders write -1 where they have no confidence.
		for w := range spokenWords(recordings) {
			if w.Confidence == -Certain {
				w.Confidence, w.HasConfidence = 0, false
			}
		}
		return append([]string{"a confidence of -1 is read as none (" + count(minusOne, "word") + ")"}, settleConfidences(recordings)...)
	case negative > 0 && highest <= Certain/100:
		convert(all+": read as natural logarithms of probabilities", func(x float64) float64 { return exact.Exp(min(x, 0)) })
	case 2*far > given && lowest >= -Certain && highest <= 110*Certain:
		convert(all+": read as percent", func(x float64) float64 { return x / 100 })
	case far <= max(given/10, 1):
		convert(count(negative+above, "confidence")+" outside 0 to 1: clamped", func(x float64) float64 { return x })
	case negative > 0:
		convert(all+": read as log odds", func(x float64) float64 { return 1 / (1 + exact.Exp(min(max(-x, -50), 50))) })
	default:
		convert(all+": on no known scale, so read as none", nil)
		return warnings
	}
	if missing > 0 {
		warnings = append(warnings, fmt.Sprintf("no confidence on %d of %s", missing, count(given+missing, "word")))
	}
	return warnings
}

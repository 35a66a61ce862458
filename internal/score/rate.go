package score

import "strings"

// RateName is what people call the error rate in one of Units.
func RateName(unit string) string {
	if unit == "" || unit == "word" {
		return "WER"
	}
	return "CER"
}

// Rate is RateName under one of Metrics: "WER", "CER", "cpWER", "tcpCER" and so on.
func Rate(unit, metric string) string {
	return strings.TrimSuffix(MetricName(metric), "WER") + RateName(unit)
}

// CountName heads the column of the reference's length in one of Units.
func CountName(unit string) string {
	if RateName(unit) == "WER" {
		return "words"
	}
	return "chars"
}

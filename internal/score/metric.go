package score

import (
	"errors"
	"fmt"
	"time"
)

// The metrics that count a word as right only if its speaker is. TCPWER also asks for its time.
const (
	CPWER  = "cpwer"
	TCPWER = "tcpwer"
)

// Metrics are the values of Options.Metric. The first is the default.
var Metrics = []string{"wer", CPWER, TCPWER}

const (
	// DefaultCollar is the one that MeetEval advises.
	DefaultCollar = 5 * time.Second
	// longestCollar keeps sums of times far from overflow.
	longestCollar = 1000 * time.Hour
)

// BySpeaker tells whether the metric is one that counts speakers.
func (o Options) BySpeaker() bool { return o.Metric == CPWER || o.Metric == TCPWER }

// MetricName spells a metric for people.
func MetricName(metric string) string {
	switch metric {
	case CPWER:
		return "cpWER"
	case TCPWER:
		return "tcpWER"
	}
	return "WER"
}

// Collar converts a collar that is given in seconds.
func Collar(seconds float64) (time.Duration, error) {
	if seconds >= 0 && seconds <= longestCollar.Seconds() {
		return time.Duration(seconds * float64(time.Second)).Round(time.Microsecond), nil
	}
	return 0, fmt.Errorf("a collar of %v is out of range: it is in seconds, such as 5", seconds)
}

// CheckMetric returns an error unless the metric is known and suits the other options.
func (o Options) CheckMetric() error {
	switch {
	case o.Metric != "" && o.Metric != Metrics[0] && !o.BySpeaker():
		return fmt.Errorf("unknown metric %q: use wer, cpwer or tcpwer", o.Metric)
	case o.Collar < 0 || o.Collar > longestCollar:
		return fmt.Errorf("a collar of %v is out of range", o.Collar)
	case o.Collar != 0 && o.Metric != TCPWER:
		return errors.New("only the metric tcpwer has a collar")
	case o.BySpeaker() && o.Unit == Spaced:
		return fmt.Errorf("the metric %s does not count spaces", o.Metric)
	case o.BySpeaker() && (o.Fragments || o.Optional):
		return fmt.Errorf("the metric %s knows neither fragments nor optional words", o.Metric)
	}
	return nil
}

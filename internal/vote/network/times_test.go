package network

import (
	"fmt"
	"strings"
	"testing"

	"github.com/rovertune/rovertune/transcript"
)

func TestSlotTimes(t *testing.T) {
	for _, test := range []struct {
		name string
		hyps []string
		want string
	}{
		{"one system keeps its own", []string{"a:0:300 b:200:301 c:900:0 d:900:5"}, "0+300 200+301 900+0 900+5"},
		{"the median word decides", []string{"a:9000:100", "a:120:200", "a:100:200"}, "120+200"},
		{"a late outlier drags nothing", []string{"a:0:100 b:90000:100 c:200:100 d:300:100"}, "0+100 200+100 200+100 300+100"},
		{"an early outlier drags nothing", []string{"a:500:100 b:600:100 c:0:100 d:800:100"}, "500+100 600+100 600+100 800+100"},
		{"a start moves up about its midpoint", []string{"a:500:100 b:400:1000"}, "500+100 500+800"},
		{"untimed words share the pause", []string{"a b c d", "a:0:100 d:500:100"}, "0+100 100+200 300+200 500+100"},
		{"an untimed word does not fill a long pause", []string{"a b c", "a:0:100 c:10100:100"}, "0+100 4950+300 10100+100"},
		{"untimed words at both ends", []string{"b:100:100", "a b c"}, "0+100 100+100 200+300"},
		{"no times", []string{"a b", "a"}, ""},
	} {
		var hyps []*transcript.Recording
		for _, text := range test.hyps {
			hyps = append(hyps, said(text))
		}
		n := newCall(hyps...).build(Profile)
		var times []string
		for i, start := range n.Start {
			times = append(times, fmt.Sprintf("%d+%d", start.Milliseconds(), n.Duration[i].Milliseconds()))
		}
		if got := strings.Join(times, " "); got != test.want {
			t.Errorf("%s: got %s, want %s", test.name, got, test.want)
		}
	}
}

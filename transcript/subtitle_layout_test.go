package transcript

import (
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/rovertune/rovertune/internal/testkit/testenv"
)

// spokenEvenly gives each word 300 ms.
func spokenEvenly(text string) *Recording {
	r := &Recording{ID: "u", Timed: true}
	for i, field := range strings.Fields(text) {
		r.Words = append(r.Words, Word{Text: field, Start: time.Duration(i) * 300 * time.Millisecond, Duration: 300 * time.Millisecond})
	}
	return r
}

func TestSubtitlesBreakAtClauses(t *testing.T) {
	r := spokenEvenly("Sales of the new line rose in the quarter, although the market was weak. We expect more of the same next year.")
	var out strings.Builder
	if err := (Subtitles{}).Write(&out, &Transcript{Recordings: []Recording{*r}}, "srt"); err != nil {
		t.Fatal(err)
	}
	want := "1\n00:00:00,000 --> 00:00:04,200\nSales of the new line rose in the quarter,\nalthough the market was weak.\n\n" +
		"2\n00:00:04,200 --> 00:00:06,600\nWe expect more of the same next year.\n\n"
	if out.String() != want {
		t.Errorf("got\n%s", out.String())
	}
}

func TestASubtitleStaysUntilItIsRead(t *testing.T) {
	r := spokenEvenly("Incomprehensibly disproportionate.")
	cues := Subtitles{42, 2, 17}.layOut(r, false)
	if len(cues) != 1 || (cues[0].end-cues[0].start).Round(10*time.Millisecond) != 2*time.Second {
		t.Errorf("34 characters at 17 a second: %+v", cues)
	}
}

func TestSubtitlesKeepTheirLimitsAndEveryWord(t *testing.T) {
	words := strings.Fields("a the and revenue, quarter. 2020 unbelievable Why? - 这并不是告别，这是一个篇章的结束。 コーヒーを飲みます مرحبا")
	testenv.Property(t, func(t *rapid.T) {
		s := Subtitles{rapid.IntRange(14, 60).Draw(t, "length"), rapid.IntRange(1, 3).Draw(t, "lines"), 20}
		text := strings.Join(rapid.SliceOfN(rapid.SampledFrom(words), 1, 50).Draw(t, "words"), " ")
		r := spokenEvenly(text)
		if rapid.Bool().Draw(t, "one segment") {
			r.Timed = false
			r.Segments = []Segment{{End: 20 * time.Second, To: len(r.Words)}}
		}
		var all string
		var end time.Duration
		for _, c := range s.layOut(r, false) {
			lines := strings.Split(c.text, "\n")
			for _, line := range lines {
				if displayWidth(line) > s.LineLength || line == "" {
					t.Fatalf("the line %q", line)
				}
			}
			if len(lines) > s.Lines || c.start < end || c.end < c.start {
				t.Fatalf("the cue %+v after %v", c, end)
			}
			all += c.text
			end = c.end
		}
		if strings.Join(strings.Fields(all), "") != strings.ReplaceAll(text, " ", "") {
			t.Fatalf("got %q", all)
		}
	})
}

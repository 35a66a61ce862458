// Package review writes the page that shows where to listen: a combined
// transcript with its doubtful words marked, and what each system wrote there.
package review

import (
	_ "embed"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/rovertune/rovertune/internal/describe/page"
	"github.com/rovertune/rovertune/transcript"
)

var (
	//go:embed page.html
	pageHTML string
	//go:embed page.css
	pageCSS string
	//go:embed page.js
	pageJS string
)

// A word that the systems dispute is doubtful below the first confidence, and very doubtful below the second.
const doubtful, veryDoubtful = 800_000, 550_000

// paragraphWords is the length from which a paragraph ends with its sentence.
const paragraphWords = 70

type content struct {
	Title           string
	Systems         []string
	Recordings      []recording
	Words, Doubtful int
	// Details has an entry for each word, in the page's order.
	Details []detail
	Texts   page.Words
}

type recording struct {
	Name, Direction string
	Paragraphs      []paragraph
}

type paragraph struct {
	Speaker, Time string
	Words         []word
}

type word struct {
	Text, Class string
	Joined      bool
}

// A detail holds the confidence in percent and the start in milliseconds; then for
// each system its index, the number of its text, whether it agrees, and its own start.
// A start that is not known is -1.
type detail []int64

// Write writes t, which a vote of these systems made with its Readings.
func Write(w io.Writer, t *transcript.Transcript, systems []string) error {
	c := &content{Title: fmt.Sprintf("%d recordings", len(t.Recordings)), Systems: systems, Details: []detail{}}
	for i := range t.Recordings {
		r := &t.Recordings[i]
		name := r.ID
		if slices.ContainsFunc(t.Recordings[max(i-1, 0):min(i+2, len(t.Recordings))], func(o transcript.Recording) bool { return o.ID == r.ID && o.Channel != r.Channel }) {
			name += ", channel " + r.Channel
		}
		c.add(r, name)
	}
	if len(t.Recordings) == 1 {
		c.Title = t.Recordings[0].ID
	}
	return page.Write(w, page.Kind{HTML: pageHTML, CSS: pageCSS, JS: pageJS}, c)
}

func (c *content) add(r *transcript.Recording, name string) {
	out := recording{Name: name}
	var texts []string
	named, ended := r.HasSpeakers(), false
	for i, w := range r.Words {
		start := startOf(r, i)
		last := len(out.Paragraphs) - 1
		if last < 0 || named && r.SpeakerOf(i) != r.SpeakerOf(i-1) || len(out.Paragraphs[last].Words) >= paragraphWords*(3-2*count(ended)) {
			p := paragraph{Time: clock(start)}
			if named {
				p.Speaker = speakerName(r.SpeakerOf(i))
			}
			out.Paragraphs = append(out.Paragraphs, p)
			last++
		}
		var readings []transcript.Reading
		if r.Origins != nil && r.Origins[i].Readings != nil {
			readings = *r.Origins[i].Readings
		}
		shown := word{Text: w.Text, Class: classOf(w, readings), Joined: r.Written != nil && !strings.HasPrefix(r.Written[i], " ")}
		out.Paragraphs[last].Words = append(out.Paragraphs[last].Words, shown)
		c.Details = append(c.Details, c.detailOf(w, start, readings))
		c.Words++
		c.Doubtful += count(shown.Class != "")
		end, _ := utf8.DecodeLastRuneInString(w.Text)
		ended = unicode.Is(unicode.Sentence_Terminal, end)
		texts = append(texts, w.Text)
	}
	out.Direction = page.Direction(texts)
	c.Recordings = append(c.Recordings, out)
}

func count(is bool) int {
	if is {
		return 1
	}
	return 0
}

func speakerName(label string) string {
	if strings.Trim(label, "0123456789") == "" {
		return strings.TrimSpace("Speaker " + label)
	}
	return label
}

func classOf(w transcript.Word, readings []transcript.Reading) string {
	disputed := readings == nil || slices.ContainsFunc(readings, func(r transcript.Reading) bool { return !r.Agrees })
	switch {
	case !w.HasConfidence || !disputed || w.Confidence >= doubtful:
		return ""
	case w.Confidence < veryDoubtful:
		return "doubt much"
	}
	return "doubt"
}

// startOf returns the start of word i, or else that of its segment, or -1.
func startOf(r *transcript.Recording, i int) time.Duration {
	if r.Timed {
		return max(r.Words[i].Start, 0)
	}
	at, _ := slices.BinarySearchFunc(r.Segments, i+1, func(s transcript.Segment, to int) int { return s.To - to })
	if at < len(r.Segments) && r.Segments[at].End > 0 {
		return r.Segments[at].Start
	}
	return -time.Millisecond
}

func (c *content) detailOf(w transcript.Word, start time.Duration, readings []transcript.Reading) detail {
	d := detail{int64(w.Confidence+5000) / 10_000, start.Milliseconds()}
	for _, r := range readings {
		own := int64(-1)
		if r.Timed {
			own = max(r.Start, 0).Milliseconds()
		}
		d = append(d, int64(r.System), int64(c.Texts.Number(r.Text)), int64(count(r.Agrees)), own)
	}
	return d
}

func clock(t time.Duration) string {
	s := int(t / time.Second)
	switch {
	case t < 0:
		return ""
	case s >= 3600:
		return fmt.Sprintf("%d:%02d:%02d", s/3600, s/60%60, s%60)
	}
	return fmt.Sprintf("%d:%02d", s/60, s%60)
}

package main

import (
	"fmt"
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/rovertune/rovertune/internal/base/phrase"
	"github.com/rovertune/rovertune/jobs"
)

// A progressDisplay is a bar on a terminal, and a few plain lines in a log.
type progressDisplay struct {
	out io.Writer
	bar *progressbar.ProgressBar

	logged     jobs.Progress
	start, due time.Time
}

const barSteps = 1000

func newProgressDisplay(out io.Writer) *progressDisplay {
	d := &progressDisplay{out: out, start: time.Now(), due: time.Now().Add(2 * time.Second)}
	if isTerminal(out) && os.Getenv("TERM") != "dumb" {
		d.bar = progressbar.NewOptions(barSteps,
			progressbar.OptionSetWriter(out), progressbar.OptionSetWidth(16), progressbar.OptionShowDescriptionAtLineEnd(),
			progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false), progressbar.OptionSetRenderBlankState(true))
	}
	return d
}

func (d *progressDisplay) show(p jobs.Progress) {
	text := p.Doing
	if p.Total > 0 && p.Fraction < 1 {
		text += fmt.Sprintf(": %s of all %s points", phrase.Grouped(p.Done), phrase.Grouped(p.Total))
		if p.Left > 0 {
			text += ", " + roughly(p.Left) + " left"
		}
	}
	if d.bar != nil {
		d.bar.Describe(text)
		d.bar.Set(min(int(p.Fraction*barSteps), barSteps-1)) // a full bar would take no more text
		return
	}
	// A log gets the size of the work, and then lines ever further apart.
	switch now := time.Now(); {
	case p.Total > 0 && d.logged.Total == 0 && p.Done == p.Total:
		fmt.Fprintf(d.out, "all %s were counted before\n", phrase.Plural(p.Total, "point"))
	case p.Total > 0 && d.logged.Total == 0:
		fmt.Fprintf(d.out, "counting %s", phrase.Plural(p.Total-p.Done, "point"))
		if p.Done > 0 {
			fmt.Fprintf(d.out, "; %s more were done before", phrase.Grouped(p.Done))
		}
		fmt.Fprintln(d.out)
	case now.After(d.due) && p != d.logged:
		fmt.Fprintf(d.out, "%3.0f%% of the work; %s\n", 100*p.Fraction, text)
		d.due = now.Add(min(now.Sub(d.start), 15*time.Minute))
	default:
		return
	}
	d.logged = p
}

// clear makes room for other text.
func (d *progressDisplay) clear() {
	if d.bar != nil {
		d.bar.Clear()
	}
}

// roughly gives a duration in no more detail than an estimate has.
func roughly(d time.Duration) string {
	switch minutes := int(d.Round(time.Minute).Minutes()); {
	case d < 100*time.Second:
		return fmt.Sprintf("%.0f s", max(d.Seconds(), 1))
	case minutes < 100:
		return fmt.Sprintf("%d min", minutes)
	default:
		return fmt.Sprintf("%d h %d min", minutes/60, minutes%60)
	}
}

func isTerminal(out io.Writer) bool {
	file, ok := out.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

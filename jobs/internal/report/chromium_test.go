package report_test

import (
	"fmt"
	"os"
	"sync"
	"testing"
	"time"

	"github.com/go-rod/rod"
	"github.com/go-rod/rod/lib/launcher"
	"github.com/go-rod/rod/lib/proto"

	"github.com/rovertune/rovertune/internal/testkit/testenv"
)

// startChromium starts the installed Chromium, and keeps it off the network.
func startChromium(t *testing.T) *rod.Browser {
	l := launcher.New().Bin(testenv.Program(t, "chromium")).Leakless(false).NoSandbox(os.Geteuid() == 0).
		Set("disable-gpu").Set("disable-quic").Set("no-first-run").Set("disable-lcd-text").
		Set("disable-background-networking").Set("disable-component-update").Set("disable-sync")
	address, err := l.Launch()
	if err != nil {
		t.Fatal(err)
	}
	browser := rod.New().ControlURL(address).NoDefaultDevice()
	t.Cleanup(func() {
		l.Kill()
		l.Cleanup()
	})
	if err := browser.Connect(); err != nil {
		t.Fatal(err)
	}
	return browser
}

// A tab is an open page, and what it has done that a report must not.
type tab struct {
	*rod.Page
	mutex   sync.Mutex
	faults  []string
	settled chan bool
}

func openTab(t *testing.T, browser *rod.Browser, path string, width int) *tab {
	page := browser.MustPage().Timeout(3 * time.Minute)
	b := &tab{Page: page.WithPanic(func(v any) { t.Helper(); t.Fatal(v) }), settled: make(chan bool, 1)}
	fault := func(format string, args ...any) {
		b.mutex.Lock()
		defer b.mutex.Unlock()
		b.faults = append(b.faults, fmt.Sprintf(format, args...))
	}
	address := "file://" + path
	go page.EachEvent(
		func(e *proto.NetworkRequestWillBeSent) {
			if e.Request.URL != address && e.Request.URL != "data:," {
				fault("request for %s", e.Request.URL)
			}
		},
		func(e *proto.RuntimeExceptionThrown) {
			fault("exception: %s", e.ExceptionDetails.Exception.Description)
		},
		func(e *proto.RuntimeConsoleAPICalled) {
			if e.Type == proto.RuntimeConsoleAPICalledTypeTimeEnd {
				b.settled <- true
			} else {
				fault("console.%s", e.Type)
			}
		},
		func(e *proto.LogEntryAdded) { fault("log: %s", e.Entry.Text) }, // what the policy blocks shows here
	)()
	b.MustSetViewport(width, 900, 1, false).MustNavigate(address).MustWaitLoad()
	t.Cleanup(func() { page.Close() })
	return b
}

// settledFaults waits for the events that are on their way. They come in order,
// so all have arrived when a last one has.
func (b *tab) settledFaults() []string {
	b.MustEval(`() => { console.time(); console.timeEnd() }`)
	select {
	case <-b.settled:
	case <-b.GetContext().Done():
		return []string{"the page did not answer"}
	}
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return b.faults
}

// text returns what a reader sees of the first element that matches.
func (b *tab) text(selector string) string {
	return b.MustEval(`s => { const e = document.querySelector(s); return e.innerText ?? e.textContent }`, selector).Str()
}

func (b *tab) choose(menu, option string) { b.MustElement(menu).MustSelect(option) }

func (b *tab) overflows() bool {
	return b.MustEval(`() => document.documentElement.scrollWidth > document.documentElement.clientWidth`).Bool()
}

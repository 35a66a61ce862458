// Package browsertest opens pages in Chromium, and watches what they do.
package browsertest

import (
	"fmt"
	"os"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/go-rod/rod"
	"github.com/go-rod/rod/lib/launcher"
	"github.com/go-rod/rod/lib/proto"

	"github.com/rovertune/rovertune/internal/testkit/testenv"
)

// Start starts the installed Chromium, and keeps it off the network.
func Start(t *testing.T) *rod.Browser {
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

// A Tab is an open page, and what it has done that a page must not.
type Tab struct {
	*rod.Page
	mutex   sync.Mutex
	faults  []string
	settled chan bool
}

// Open shows a file in a window of some width.
func Open(t *testing.T, browser *rod.Browser, path string, width int) *Tab {
	page := browser.MustPage().Timeout(3 * time.Minute)
	b := &Tab{Page: page.WithPanic(func(v any) { t.Helper(); t.Fatal(v) }), settled: make(chan bool, 1)}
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

// SettledFaults waits for the events that are on their way. They come in order,
// so all have arrived when a last one has.
func (b *Tab) SettledFaults() []string {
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

// Text returns what a reader sees of the first element that matches.
func (b *Tab) Text(selector string) string {
	return b.MustEval(`s => { const e = document.querySelector(s); return e.innerText ?? e.textContent }`, selector).Str()
}

// Choose picks an option by its text.
func (b *Tab) Choose(menu, option string) { b.MustElement(menu).MustSelect(option) }

func (b *Tab) overflows() bool {
	return b.MustEval(`() => document.documentElement.scrollWidth > document.documentElement.clientWidth`).Bool()
}

// Shows fails the test unless the first element that matches has the text.
func (b *Tab) Shows(t *testing.T, selector, want string) {
	t.Helper()
	if got := b.Text(selector); !strings.Contains(got, want) {
		t.Errorf("%s shows %q, not %q", selector, got, want)
	}
}

// EndsClean also checks that the page fits the narrowest phone.
func (b *Tab) EndsClean(t *testing.T) {
	t.Helper()
	b.MustSetViewport(320, 640, 1, false)
	if b.overflows() {
		t.Error("the page is wider than a phone")
	}
	if faults := b.SettledFaults(); faults != nil {
		t.Errorf("faults: %q", faults)
	}
}

package jobs

import (
	"errors"
	"os"
	"sync"
	"syscall"
	"time"

	"github.com/rovertune/rovertune/internal/runfolder"
)

const (
	longestBeat = 20 * time.Second
	// A shard that has been silent this long is taken for dead.
	longestSilence = 6 * longestBeat
)

// A pulse tells status that a shard lives, and how it ended.
type pulse struct {
	*experiment
	mutex   sync.Mutex
	state   runfolder.Pulse
	timer   *time.Timer
	pause   time.Duration
	written bool
}

// startPulse beats first after delay. A shard that ends before that leaves no pulse.
func (e *experiment) startPulse(i, n int, delay time.Duration) *pulse {
	host, _ := os.Hostname()
	p := &pulse{experiment: e, pause: time.Second / 2, written: delay == 0}
	p.state = runfolder.Pulse{Shard: i, Of: n, Host: host, PID: os.Getpid(), Started: time.Now()}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.timer = time.AfterFunc(delay, p.beat)
	return p
}

func (p *pulse) beat() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if !p.state.Ended {
		p.write()
		p.pause = min(2*p.pause, longestBeat)
		p.timer.Reset(p.pause)
	}
}

// write lets errors pass: a checkpoint will meet the same one, and report it.
func (p *pulse) write() {
	p.state.Updated = time.Now()
	p.state.Left = p.meter.left()
	p.written = true
	_ = p.folder.WritePulse(p.state)
}

func (p *pulse) take(shares []*share) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	for _, s := range shares {
		p.state.Duties = append(p.state.Duties, runfolder.Duty{StageKey: s.key, Range: s.own})
	}
}

func (p *pulse) stop(err error) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.timer.Stop()
	p.state.Ended = true
	if err != nil {
		p.state.Error = err.Error()
	}
	if p.written {
		p.write()
	}
}

// alive tells whether the process that wrote p still runs, as far as can be known from here.
func alive(p runfolder.Pulse) bool {
	if p.Ended || time.Since(p.Updated) > longestSilence {
		return false
	}
	host, _ := os.Hostname()
	return host != p.Host || p.PID <= 0 || !errors.Is(syscall.Kill(p.PID, 0), syscall.ESRCH)
}

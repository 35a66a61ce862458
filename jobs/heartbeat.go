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
	longestInterval = 20 * time.Second
	// A shard that has been silent this long is taken for dead.
	longestSilence = 6 * longestInterval
)

// A heartbeat tells status that a shard lives, and how it ended.
type heartbeat struct {
	*experiment
	mutex   sync.Mutex
	state   runfolder.Heartbeat
	timer   *time.Timer
	pause   time.Duration
	written bool
}

// startHeartbeat writes first after delay. A shard that ends before that leaves no heartbeat.
func (e *experiment) startHeartbeat(i, n int, delay time.Duration) *heartbeat {
	host, _ := os.Hostname()
	p := &heartbeat{experiment: e, pause: time.Second / 2, written: delay == 0}
	p.state = runfolder.Heartbeat{Shard: i, Of: n, Host: host, PID: os.Getpid(), Started: time.Now()}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.timer = time.AfterFunc(delay, p.tick)
	return p
}

func (p *heartbeat) tick() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if !p.state.Ended {
		p.write()
		p.pause = min(2*p.pause, longestInterval)
		p.timer.Reset(p.pause)
	}
}

// write lets errors pass: a checkpoint will meet the same one, and report it.
func (p *heartbeat) write() {
	p.state.Updated = time.Now()
	p.state.Left = p.tracker.left()
	p.written = true
	_ = p.folder.WriteHeartbeat(p.state)
}

func (p *heartbeat) setAssignments(assignments []*assignment) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	for _, s := range assignments {
		p.state.Assignments = append(p.state.Assignments, runfolder.Assignment{StageKey: s.key, Range: s.own})
	}
}

func (p *heartbeat) stop(err error) {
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
func alive(p runfolder.Heartbeat) bool {
	if p.Ended || time.Since(p.Updated) > longestSilence {
		return false
	}
	host, _ := os.Hostname()
	return host != p.Host || p.PID <= 0 || !errors.Is(syscall.Kill(p.PID, 0), syscall.ESRCH)
}

package jobs

import (
	"sync"
	"time"
)

// A progressTracker turns finished work into Progress.
type progressTracker struct {
	mutex  *sync.Mutex // shared with the warnings, which go to the same screen
	report func(Progress)

	progress     Progress
	start        time.Time
	spent, total float64 // estimated seconds
}

func (m *progressTracker) doing(what string) {
	m.update(func() { m.progress.Doing = what })
}

// expect announces the work ahead; see assignment.ahead.
func (m *progressTracker) expect(assignments []*assignment, later bool) {
	m.update(func() {
		m.start = time.Now()
		for _, s := range assignments {
			points, cost := s.ahead(later)
			done := s.own.Len() - pointsIn(s.todo)
			m.progress.Done += done
			m.progress.Total += done + points
			m.total += cost
		}
	})
}

func (m *progressTracker) begin(s *assignment) { m.doing("search " + s.search.Name) }

func (m *progressTracker) advance(points int64, cost float64) {
	m.update(func() {
		m.progress.Done += points
		m.spent += cost
		if m.spent > 0 {
			m.progress.Fraction = min(m.spent/m.total, 1)
			m.progress.Left = time.Duration(float64(time.Since(m.start)) * (1/m.progress.Fraction - 1))
		}
	})
}

func (m *progressTracker) left() time.Duration {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	return m.progress.Left
}

func (m *progressTracker) update(change func()) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	change()
	if m.report != nil {
		m.report(m.progress)
	}
}

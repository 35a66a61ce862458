package jobs

import (
	"sync"
	"time"
)

// A meter turns finished work into Progress.
type meter struct {
	mutex  *sync.Mutex // shared with the warnings, which go to the same screen
	report func(Progress)

	progress     Progress
	start        time.Time
	spent, total float64 // estimated seconds
}

func (m *meter) doing(what string) {
	m.update(func() { m.progress.Doing = what })
}

// expect announces the work ahead; see share.ahead.
func (m *meter) expect(shares []*share, later bool) {
	m.update(func() {
		m.start = time.Now()
		for _, s := range shares {
			points, cost := s.ahead(later)
			done := s.own.Len() - pointsIn(s.todo)
			m.progress.Done += done
			m.progress.Total += done + points
			m.total += cost
		}
	})
}

func (m *meter) begin(s *share) { m.doing("search " + s.search.Name) }

func (m *meter) advance(points int64, cost float64) {
	m.update(func() {
		m.progress.Done += points
		m.spent += cost
		if m.spent > 0 {
			m.progress.Fraction = min(m.spent/m.total, 1)
			m.progress.Left = time.Duration(float64(time.Since(m.start)) * (1/m.progress.Fraction - 1))
		}
	})
}

func (m *meter) left() time.Duration {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	return m.progress.Left
}

func (m *meter) update(change func()) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	change()
	if m.report != nil {
		m.report(m.progress)
	}
}

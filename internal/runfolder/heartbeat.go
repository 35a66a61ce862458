package runfolder

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/rovertune/rovertune/grid"
)

// HeartbeatDir holds a file for each shard, which job scripts also know by its name.
const (
	HeartbeatDir  = WorkDir + "/pulses"
	heartbeatName = "%d-of-%d"
)

// A Heartbeat is what a shard last said about itself. It is for people and for the
// choice of shards to submit again; no result depends on it.
type Heartbeat struct {
	Shard   int       `json:"shard"`
	Of      int       `json:"of"`
	Host    string    `json:"host"`
	PID     int       `json:"pid"`
	Started time.Time `json:"started"`
	Updated time.Time `json:"updated"`
	Ended   bool      `json:"ended,omitempty"`
	Error   string    `json:"error,omitempty"`
	// Left is the shard's own estimate, or 0 if it has none.
	Left time.Duration `json:"left,omitempty"`
	// Assignments is empty until the shard has cut the grid.
	Assignments []Assignment `json:"duties,omitempty"`
}

// An Assignment is the points of a stage that fall to a shard.
type Assignment struct {
	StageKey
	grid.Range
}

// WriteHeartbeat replaces the shard's heartbeat.
func (f *Folder) WriteHeartbeat(p Heartbeat) error {
	data, err := json.Marshal(p)
	if err != nil {
		return err
	}
	return f.writeSealed(filepath.Join(HeartbeatDir, fmt.Sprintf(heartbeatName, p.Shard, p.Of)), data)
}

// ReadHeartbeats returns the heartbeats that are there and whole.
func (f *Folder) ReadHeartbeats() []Heartbeat {
	entries, _ := os.ReadDir(f.Path(HeartbeatDir))
	var heartbeats []Heartbeat
	for _, entry := range entries {
		var p Heartbeat
		data, err := f.readSealed(filepath.Join(HeartbeatDir, entry.Name()))
		if err == nil && json.Unmarshal(data, &p) == nil && p.Shard >= 0 && p.Shard < p.Of && p.Of <= MaxShards {
			heartbeats = append(heartbeats, p)
		}
	}
	return heartbeats
}

// MaxShards is the most shards that a stage can be cut into.
const MaxShards = 100_000

package jobs

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/rovertune/rovertune/internal/runfolder"
	"github.com/rovertune/rovertune/jobs/internal/cluster"
	"github.com/rovertune/rovertune/jobs/internal/scheduler"
)

// ShardStatus is where a shard stands.
type ShardStatus struct {
	Shard int `json:"shard"`
	// State is "done", "running", "queued", "failed" or "missing".
	State string `json:"state"`
	Host  string `json:"host,omitempty"`
	// Cause and Log, the last lines of the shard's log, are set for a failed shard.
	Cause string   `json:"cause,omitempty"`
	Log   []string `json:"log,omitempty"`
}

// shardRecords holds all that is known of the shards, besides their counts.
type shardRecords struct {
	folder     *runfolder.Folder
	shards     int
	heartbeats map[int]runfolder.Heartbeat
	// submitted is when the shards were handed over, if they were; queued marks those whose job has not ended.
	submitted time.Time
	queued    map[int]bool
}

func newShardRecords(folder *runfolder.Folder, heartbeats []runfolder.Heartbeat, last *cluster.Submission, pending []cluster.Job) *shardRecords {
	r := &shardRecords{folder: folder, heartbeats: map[int]runfolder.Heartbeat{}, queued: map[int]bool{}}
	var latest time.Time
	if last != nil {
		r.shards, latest = last.Shards, last.Time
	}
	for _, p := range heartbeats {
		if p.Started.After(latest) {
			r.shards, latest = p.Of, p.Started
		}
	}
	for _, p := range heartbeats {
		if p.Of == r.shards {
			r.heartbeats[p.Shard] = p
		}
	}
	if last != nil && last.Shards == r.shards {
		r.submitted = last.Time
		for _, job := range pending {
			for _, shard := range job.Shards {
				r.queued[shard] = true
			}
		}
	}
	return r
}

func (r *shardRecords) statuses(gaps unfinished) []ShardStatus {
	shards := make([]ShardStatus, r.shards)
	for i := range shards {
		p, begun := r.heartbeats[i]
		s := ShardStatus{Shard: i, Host: p.Host}
		log := scheduler.ShardLog(strconv.Itoa(i), r.shards)
		endedWell := p.Ended && p.Error == ""
		switch {
		case gaps.shardIsDone(p):
			s.State = "done"
		case alive(p):
			s.State = "running"
		case r.queued[i] && (endedWell || p.Started.Before(r.submitted)):
			s.State, s.Host = "queued", ""
		case endedWell:
			s.State, s.Host = "missing", "" // it has a further stage to do, or a file was damaged
		case begun:
			s.State = "failed"
			s.Cause = cmp.Or(p.Error, "it was killed, or its machine went down")
			s.Log = logTail(r.folder, log)
		default:
			s.State, s.Log = "missing", logTail(r.folder, log)
			if s.Log != nil {
				s.State, s.Cause = "failed", "it ended before it had begun to count"
			}
		}
		shards[i] = s
	}
	return shards
}

// timeLeft takes the shards to be equally long, and as many to run at once as do now.
func (r *shardRecords) timeLeft(shards []ShardStatus) time.Duration {
	var longest, work, lengths time.Duration
	var running, timed, waiting int
	for _, s := range shards {
		switch p := r.heartbeats[s.Shard]; {
		case s.State == "queued":
			waiting++
		case s.State == "running" && p.Left == 0:
			running, waiting = running+1, waiting+1
		case s.State == "running":
			left := max(p.Left-time.Since(p.Updated), time.Second)
			running, timed = running+1, timed+1
			longest = max(longest, left)
			work += left
			lengths += p.Updated.Sub(p.Started) + p.Left
		}
	}
	if timed == 0 {
		return 0
	}
	work += lengths / time.Duration(timed) * time.Duration(waiting)
	return max(longest, work/time.Duration(running))
}

// fractionDone is how much of the shards' work is done, from 0 to 1.
func (r *shardRecords) fractionDone(shards []ShardStatus) float64 {
	done := 0.0
	for _, s := range shards {
		if p := r.heartbeats[s.Shard]; s.State == "done" {
			done++
		} else if spent := p.Updated.Sub(p.Started); s.State == "running" && p.Left > 0 {
			done += float64(spent) / float64(spent+p.Left)
		}
	}
	return done / float64(max(len(shards), 1))
}

// logTail returns the last lines of a job's log.
func logTail(folder *runfolder.Folder, name string) []string {
	const mostLines, mostBytes = 8, 4096
	file, err := os.Open(folder.Path(runfolder.LogDir, name+".log"))
	if err != nil {
		return nil
	}
	defer file.Close()
	if _, err := file.Seek(-mostBytes, io.SeekEnd); err != nil {
		file.Seek(0, io.SeekStart) // the log is shorter
	}
	end, _ := io.ReadAll(io.LimitReader(file, mostBytes))
	lines := strings.FieldsFunc(strings.ToValidUTF8(string(end), ""), func(c rune) bool { return c == '\n' || c == '\r' })
	if len(lines) == 0 {
		return nil
	}
	return lines[max(len(lines)-mostLines, 0):]
}

// shardSummary counts the shards in each state, as in "shards (20 done, 12 running)".
func (s *Status) shardSummary() string {
	counts := map[string]int{}
	for _, shard := range s.Shards {
		counts[shard.State]++
	}
	var parts []string
	for _, state := range []string{"done", "running", "queued", "failed", "missing"} {
		if n := counts[state]; n > 0 {
			parts = append(parts, fmt.Sprint(n, " ", state))
		}
	}
	return "shards (" + strings.Join(parts, ", ") + ")"
}

// firstFailure says in a few lines why a run whose jobs have ended is not finished.
func (s *Status) firstFailure() string {
	if i := slices.IndexFunc(s.Shards, func(shard ShardStatus) bool { return shard.State == "failed" }); i >= 0 {
		return strings.Join(append([]string{fmt.Sprintf("%s; shard %d: %s", s.shardSummary(), i, s.Shards[i].Cause)}, s.Shards[i].Log...), "\n  ")
	}
	if s.State == "counted" {
		return strings.Join(append([]string{"the merge left no result"}, s.MergeLog...), "\n  ")
	}
	return s.shardSummary()
}

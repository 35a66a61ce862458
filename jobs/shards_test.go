package jobs

import (
	"testing"
	"time"

	"github.com/rovertune/rovertune/internal/runfolder"
)

func TestARunningShardCountsByItsOwnEstimate(t *testing.T) {
	start := time.Now()
	r := &shardRecords{heartbeats: map[int]runfolder.Heartbeat{1: {Started: start, Updated: start.Add(time.Minute), Left: 3 * time.Minute}}}
	shards := []ShardStatus{{Shard: 0, State: "done"}, {Shard: 1, State: "running"}, {Shard: 2, State: "running"}, {Shard: 3, State: "queued"}}
	if got := r.fractionDone(shards); got != 1.25/4 {
		t.Errorf("the fraction done is %v", got)
	}
}

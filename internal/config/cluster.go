package config

import (
	"regexp"
	"strconv"
	"strings"
	"time"
)

// Resources are what each job asks for. A zero field leaves the choice to the site.
type Resources struct {
	Queue, Account string
	Time           time.Duration
	MemoryMB       int64
	CPUs           int
	// MaxRunning bounds the tasks of an array that run at once.
	MaxRunning int
	// ParallelEnvironment is what Grid Engine grants several CPUs of one host through.
	ParallelEnvironment string
	// Flags are further arguments of the submit command.
	Flags []string
}

// Cluster is the [cluster] table. It has no bearing on results.
type Cluster struct {
	Resources
	// Setup holds shell lines that each job runs first.
	Setup []string
	// Retries is how often train --wait submits failed shards again.
	Retries int
	// MaxArraySize is 0 to ask the scheduler.
	MaxArraySize int
	// Program is rovertune's path on the nodes; if empty, jobs run a copy in the run folder.
	Program string
	// Patience is how long files may take to show on another machine; negative if not given.
	Patience time.Duration
}

func readCluster(t *table) Cluster {
	t.allow("queue", "account", "time", "memory", "cpus", "max_running", "parallel_environment", "flags",
		"setup", "retries", "max_array_size", "program", "patience")
	c := Cluster{
		Resources: Resources{
			Queue: t.word("queue"), Account: t.word("account"), ParallelEnvironment: t.word("parallel_environment"),
			Time: t.duration("time"), MemoryMB: t.megabytes("memory"),
			CPUs: int(t.whole("cpus", 1, 0)), MaxRunning: int(t.whole("max_running", 1, 0)),
			Flags: t.texts("flags"),
		},
		Setup: t.texts("setup"), Retries: int(t.whole("retries", 0, 2)), MaxArraySize: int(t.whole("max_array_size", 1, 0)),
		Program: t.text("program"), Patience: -1,
	}
	if t.has("patience") {
		c.Patience = t.duration("patience")
	}
	return c
}

// word reads a name that goes to the scheduler.
func (t *table) word(key string) string {
	text := t.text(key)
	if strings.ContainsAny(text, "\n\r\x00") || strings.HasPrefix(text, "-") {
		t.failf(key, "%s = %q: no scheduler can carry a name with a line break, or one that begins with a hyphen", key, text)
	}
	return text
}

var clockTime = regexp.MustCompile(`^(?:(\d{1,4})-)?(\d{1,5}):(\d\d):(\d\d)$`)

// duration reads "90m", "2h" or "[D-]HH:MM:SS". Shorter forms with colons, and
// bare numbers, mean different things to different schedulers.
func (t *table) duration(key string) time.Duration {
	if !t.has(key) {
		return 0
	}
	text, _ := t.get(key).(string)
	if typed, unquoted := t.get(key).(time.Time); unquoted {
		text = typed.Format(time.TimeOnly)
	}
	if match := clockTime.FindStringSubmatch(text); match != nil {
		var total time.Duration
		for i, unit := range []time.Duration{24 * time.Hour, time.Hour, time.Minute, time.Second} {
			n, _ := strconv.Atoi(match[i+1])
			total += time.Duration(n) * unit
		}
		return total
	}
	d, err := time.ParseDuration(text)
	if err != nil || d < 0 {
		t.failf(key, `%s must be a duration such as "90m", "8h" or "08:00:00"`, key)
	}
	return d
}

var memorySize = regexp.MustCompile(`(?i)^(\d{1,9}(?:\.\d+)?) ?([MGT])i?B?$`)

func (t *table) megabytes(key string) int64 {
	if !t.has(key) {
		return 0
	}
	text, _ := t.get(key).(string)
	match := memorySize.FindStringSubmatch(text)
	if match == nil {
		t.failf(key, `%s must be a size such as "500M" or "4G"`, key)
		return 0
	}
	n, _ := strconv.ParseFloat(match[1], 64)
	return int64(n * float64(int(1)<<(10*strings.Index("MGT", strings.ToUpper(match[2])))))
}

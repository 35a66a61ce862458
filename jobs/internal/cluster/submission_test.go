package cluster

import (
	"strings"
	"testing"
)

const sound = `{"format":1,"scheduler":"pbs","shards":2,"jobs":[{"job":"7[].head","shards":[0,1]},{"job":"8.head","log":"merge"}]}`

func TestADamagedRecordNamesNoJob(t *testing.T) {
	if s, err := parseSubmission([]byte(sound)); err != nil || len(s.Jobs) != 2 {
		t.Fatalf("got %+v, %v", s, err)
	}
	for _, c := range [][3]string{
		{`"format":1`, `"format":2`, "newer rovertune"},
		{`"pbs"`, `"cron"`, "damaged"},
		{`"8.head"`, `"--all"`, "damaged"},
		{`[0,1]`, `[0,2]`, "damaged"},
		{`]}`, ``, "damaged"},
	} {
		if _, err := parseSubmission([]byte(strings.Replace(sound, c[0], c[1], 1))); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%s in place of %s gave %v", c[1], c[0], err)
		}
	}
}

func FuzzSubmission(f *testing.F) {
	f.Add([]byte(sound))
	f.Fuzz(func(t *testing.T, data []byte) {
		if s, err := parseSubmission(data); err == nil {
			for _, job := range s.Jobs {
				if job.Job == "" || job.Job[0] == '-' {
					t.Fatalf("job %q would be an option", job.Job)
				}
			}
		}
	})
}

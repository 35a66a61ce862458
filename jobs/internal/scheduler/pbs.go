package scheduler

import (
	"fmt"
	"regexp"
)

// OpenPBS and PBS Professional, after their qsub(1B) and qselect(1B).
var pbs = &Scheduler{
	Name:          "pbs",
	indexVariable: "PBS_ARRAY_INDEX",
	maxArray:      10_000,
	submit:        pbsSubmit,
	idPattern:     regexp.MustCompile(`(?m)^(\d+(?:\[\])?(?:\.\S+)?)\s*$`), // "123[].server" for an array
	list:          func(user string, _ ID) []string { return []string{"qselect", "-u", user} },
	cancel:        func(id ID) []string { return []string{"qdel", id.Job} },
}

func pbsSubmit(job Job) []string {
	array := fmt.Sprintf("0-%d", job.Tasks-1)
	if job.MaxRunning > 0 {
		array += fmt.Sprintf("%%%d", job.MaxRunning)
	}
	chunk := fmt.Sprintf("select=1:ncpus=%d", max(job.CPUs, 1))
	if job.MemoryMB > 0 {
		chunk += fmt.Sprintf(":mem=%dmb", job.MemoryMB)
	}
	a := args{"qsub", "-N", job.Name, "-S", "/bin/bash", "-r", "y", "-j", "oe", "-o", plainLog(job.LogDir+"/", job.LogDir)}
	a.add(job.Tasks > 1, "-J", array)
	a.add(len(job.After) > 0, "-W", "depend=afterany:"+joinIDs(job.After, "%s", ":"))
	a.add(job.Queue != "", "-q", job.Queue)
	a.add(job.Account != "", "-A", job.Account)
	a.add(job.Time > 0, "-l", "walltime="+clock(job.Time))
	a.add(job.CPUs > 0 || job.MemoryMB > 0, "-l", chunk)
	return a
}

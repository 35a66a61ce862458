package main

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
)

func TestRealSlurmRunsTheManualsArrayOfShards(t *testing.T) {
	manual, err := os.ReadFile("../../docs/large.md")
	if err != nil {
		t.Fatal(err)
	}
	_, script, _ := strings.Cut(string(manual), "```sh\n#!/bin/sh\n")
	script, _, _ = strings.Cut(script, "```")
	conf := startSlurm(t)
	u := newUser(t, "")
	u.env = append(u.env, conf)
	u.check(os.WriteFile(u.path("label.sh"), []byte("#!/bin/sh\n"+script), 0o666))
	systems := []string{"data/train/warp.ctm", "data/train/pitch.ctm", "data/train/noise.ctm"}
	u.ask("sbatch", append([]string{"--wait", "label.sh"}, systems...)...)
	u.run(append([]string{"combine", "--auto", "--min-confidence", "0.8", "-o", "whole.jsonl"}, systems...)...)
	var parts []string
	for shard := range 4 {
		parts = slices.AppendSeq(parts, strings.Lines(u.read(fmt.Sprintf("part-%d.jsonl", shard))))
	}
	whole := slices.Sorted(strings.Lines(u.read("whole.jsonl")))
	slices.Sort(parts)
	if len(whole) == 0 || !slices.Equal(parts, whole) {
		t.Errorf("the parts have %d lines and the whole %d, or they differ", len(parts), len(whole))
	}
}

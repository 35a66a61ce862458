package jobs_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/rovertune/rovertune/jobs"
)

func Example() {
	out, err := os.MkdirTemp("", "run")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(out)

	ctx := context.Background()
	summary, err := jobs.Train(ctx, jobs.Options{Config: "../configs/rover.toml", Out: out})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: %.2f%% on test\n", summary.Winner, summary.Searches[summary.Winner].Splits["test"].WER())

	const data = "../cmd/rovertune/internal/demo/data/test/"
	combined, err := jobs.Combine(ctx, filepath.Join(out, "best.toml"), data+"warp.ctm", data+"pitch.ctm", data+"noise.ctm")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(combined.Recordings), "recordings combined")
	// Output:
	// rover: 9.34% on test
	// 120 recordings combined
}

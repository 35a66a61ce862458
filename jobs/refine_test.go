package jobs_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/rovertune/rovertune/internal/testkit/testenv"
	"github.com/rovertune/rovertune/jobs"
)

func TestRefineComesCloseToTheGridWithAFiftiethOfItsPoints(t *testing.T) {
	config := fmt.Sprintf("[data]\nroot = %q\nref = \"ref.stm.gz\"\n", testenv.Shared(t, "data/earnings21/dev"))
	for _, name := range []string{"rev-kaldi", "rev-espnet", "speechmatics"} {
		config += fmt.Sprintf("[[system]]\nname = %q\nhyp = \"%[1]s.ctm.gz\"\n", name)
	}
	const search = `[[search]]
method       = "rover"
vote         = ["average", "maximum"]
missing_conf = { from = 0.5, to = 1, step = 0.1 }
weights      = { rev-espnet = { from = 0.5, to = 1.5, step = 0.25 }, speechmatics = { from = 0.5, to = 1.5, step = 0.25 } }
alpha        = { from = 0, to = 1, step = 0.1 }
null_conf    = { from = 0, to = 1, step = 0.1 }
`
	config += search + search + "name = \"refined\"\nstrategy = \"refine\"\n"
	summary, err := jobs.Train(t.Context(), jobs.Options{Config: "-", Stdin: strings.NewReader(config), Out: t.TempDir()})
	if err != nil {
		t.Fatal(err)
	}
	listed, refined := summary.Searches["rover"], summary.Searches["refined"]
	behind := refined.Splits["train"].WER() - listed.Splits["train"].WER()
	t.Logf("%.3f points behind, with %d of %d points", behind, refined.Points, listed.Points)
	if behind < 0 || behind > 0.02 || 50*refined.Points > listed.Points {
		t.Error("want at most 0.02 points, with at most 2% of the points")
	}
}

// Package sctktest runs NIST's SCTK, for tests that compare with it.
package sctktest

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/rovertune/rovertune/internal/testkit/testenv"
)

// A File is a transcript in one of sclite's formats: trn, stm or ctm.
type File struct {
	Path, Format string
}

// Save writes a transcript to a temporary file.
func Save(t testing.TB, format, text string) File {
	t.Helper()
	f := File{filepath.Join(t.TempDir(), "text."+format), format}
	if err := os.WriteFile(f.Path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return f
}

// Run returns what one of SCTK's programs prints. It caps memory and time, as
// they can use up a machine on input of modest size.
func Run(t testing.TB, program, stdin string, args ...string) string {
	t.Helper()
	path := testenv.Program(t, program)
	cmd := exec.Command("sh", append([]string{"-c", `ulimit -v 2000000; ulimit -t 60; exec "$@"`, "sh", path}, args...)...)
	cmd.Stdin = strings.NewReader(stdin)
	// The scripts call their neighbours by name.
	cmd.Env = append(os.Environ(), "PATH="+filepath.Dir(path)+":"+os.Getenv("PATH"))
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s %s: %v", program, strings.Join(args, " "), err)
	}
	return string(out)
}

// Sclite returns one of sclite's reports, such as "sgml", on a system with the given title.
func Sclite(t testing.TB, ref, hyp File, title, report string, flags ...string) string {
	t.Helper()
	args := []string{"-r", ref.Path, ref.Format, "-h", hyp.Path, hyp.Format, title, "-f", "0", "-o", report, "stdout"}
	if ref.Format == "trn" {
		args = append(args, "-i", "spu_id")
	}
	return Run(t, "sclite", "", append(args, flags...)...)
}

var sumRow = regexp.MustCompile(`\| *Sum *\| *\d+ +(\d+) *\| *\d+ +(\d+) +(\d+) +(\d+)`)

// Score returns sclite's totals, which compare with score.Counts.
func Score(t testing.TB, ref, hyp File, flags ...string) (counts struct{ Words, Sub, Del, Ins int }) {
	t.Helper()
	report := Sclite(t, ref, hyp, "system", "rsum", flags...)
	cells := sumRow.FindStringSubmatch(report)
	if cells == nil {
		t.Fatalf("no totals in sclite's report:\n%s", report)
	}
	for i, count := range []*int{&counts.Words, &counts.Sub, &counts.Del, &counts.Ins} {
		*count, _ = strconv.Atoi(cells[i+1])
	}
	return counts
}

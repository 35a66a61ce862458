package main

import (
	"bufio"
	"encoding/json"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/rovertune/rovertune/internal/testkit/testenv"
)

// A user runs rovertune as a process, in a folder of their own that holds config.toml.
type user struct {
	*testing.T
	dir string
	env []string
}

// twoSearches has a plain grid and a refining search, and so several stages.
const twoSearches = `
[[search]]
method    = "rover"
order     = "all"
vote      = ["average", "share"]
alpha     = { from = 0, to = 1, step = 0.05 }
null_conf = { from = 0, to = 1, step = 0.05 }

[[search]]
name      = "refined"
method    = "rover"
strategy  = "refine"
budget    = 120
vote      = "maximum"
alpha     = { from = 0, to = 1, step = 0.01 }
null_conf = { from = 0, to = 1, step = 0.01 }
`

// newUser writes a config with the demo's systems and the given tables.
func newUser(t *testing.T, tables string) *user {
	u := &user{T: t, dir: t.TempDir(), env: append(os.Environ(), "GORACE=atexit_sleep_ms=0")}
	u.check(os.Symlink(filepath.Join(testenv.Demo(t), "data"), u.path("data")))
	config := "[data]\nroot = \"data\"\nref = \"{split}/ref.stm\"\ntrain = \"train\"\ntest = [\"test\"]\n"
	for _, name := range []string{"warp", "pitch", "noise"} {
		config += "[[system]]\nname = \"" + name + "\"\nhyp = \"{split}/" + name + ".ctm\"\n"
	}
	u.check(os.WriteFile(u.path("config.toml"), []byte(config+tables), 0o666))
	return u
}

func (u *user) check(err error) {
	u.Helper()
	if err != nil {
		u.Fatal(err)
	}
}

func (u *user) path(name ...string) string { return filepath.Join(u.dir, filepath.Join(name...)) }

func (u *user) read(name ...string) string {
	data, _ := os.ReadFile(u.path(name...))
	return string(data)
}

func (u *user) command(program string, args ...string) *exec.Cmd {
	cmd := exec.Command(program, args...)
	cmd.Dir, cmd.Env = u.dir, u.env
	return cmd
}

// ask runs one of a scheduler's programs, from the user's PATH, and returns what it printed.
func (u *user) ask(program string, args ...string) string {
	u.Helper()
	out, err := u.command("env", append([]string{program}, args...)...).CombinedOutput()
	if err != nil {
		u.Fatalf("%s %q: %v: %s", program, args, err, out)
	}
	return strings.TrimSpace(string(out))
}

// startScheduler starts a script that prints a line once its scheduler is up, and stops
// that at the end of its input. It returns the line.
func startScheduler(t *testing.T, script *exec.Cmd) string {
	var complaints strings.Builder
	script.Stderr = &complaints
	keepAlive, _ := script.StdinPipe()
	out, _ := script.StdoutPipe()
	if err := script.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		keepAlive.Close()
		script.Wait()
	})
	line, err := bufio.NewReader(out).ReadString('\n')
	if err != nil {
		script.Wait()
		t.Fatalf("the scheduler did not start: %s", &complaints)
	}
	return strings.TrimSpace(line)
}

// A process is a rovertune that runs beside the test.
type process struct {
	*exec.Cmd
	output strings.Builder
}

func (u *user) start(args ...string) *process {
	u.Helper()
	p := &process{Cmd: u.command("rovertune", args...)}
	p.Stdout, p.Stderr = &p.output, &p.output
	u.check(p.Start())
	u.Cleanup(func() { p.Process.Kill() })
	return p
}

// ends waits for the exit status, and returns all that was printed.
func (u *user) ends(p *process, status int) string {
	u.Helper()
	p.Wait()
	if p.ProcessState.ExitCode() != status {
		u.Fatalf("%q ended with %v, want status %d:\n%s", p.Args, p.ProcessState, status, &p.output)
	}
	return p.output.String()
}

func (u *user) run(args ...string) string {
	u.Helper()
	return u.ends(u.start(args...), 0)
}

func (u *user) fails(args ...string) string {
	u.Helper()
	return u.ends(u.start(args...), exitFailed)
}

func (u *user) sees(output string, phrases ...string) {
	u.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(output, phrase) {
			u.Errorf("no %q in:\n%s", phrase, output)
		}
	}
}

type printedStatus struct {
	State    string
	Jobs     []string
	Searches []struct{ Done, Points int64 }
	Shards   []struct{ State string }
}

// status is empty until the run has begun.
func (u *user) status(run string) (status printedStatus) {
	if text, err := u.command("rovertune", "status", "--json", run).Output(); err == nil {
		u.check(json.Unmarshal(text, &status))
	}
	return status
}

func (u *user) waitFor(what string, done func() bool) {
	u.Helper()
	for deadline := time.Now().Add(5 * time.Minute); !done(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			u.Fatalf("gave up waiting for %s", what)
		}
	}
}

// results returns every file of a run but the working ones.
func (u *user) results(run string) map[string]string {
	u.Helper()
	files := map[string]string{}
	u.check(fs.WalkDir(os.DirFS(u.path(run)), ".", func(name string, entry fs.DirEntry, err error) error {
		if name == "shards" || name == "logs" {
			return fs.SkipDir
		}
		if err == nil && !entry.IsDir() {
			files[name] = u.read(run, name)
		}
		return err
	}))
	if files["summary.json"] == "" || files["best.toml"] == "" {
		u.Fatalf("%s holds no result", run)
	}
	return files
}

// undisturbed returns the results of one process that nothing happens to.
func (u *user) undisturbed() map[string]string {
	u.Helper()
	u.run("train", "config.toml", "--out", "undisturbed", "--jobs", "1")
	return u.results("undisturbed")
}

func (u *user) sameBytes(want map[string]string, run string) {
	u.Helper()
	if diff := cmp.Diff(want, u.results(run)); diff != "" {
		u.Fatalf("%s differs from the undisturbed run:\n%.3000s", run, diff)
	}
}

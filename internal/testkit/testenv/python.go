package testenv

import (
	"os/exec"
	"testing"
)

// Python returns the path of a Python that has the modules. .ci/requirements.txt
// lists the packages that tests use.
func Python(t testing.TB, modules ...string) string {
	t.Helper()
	Slow(t)
	python := Program(t, "python3")
	const find = "import importlib.util, sys; sys.exit(importlib.util.find_spec(sys.argv[1]) is None)"
	for _, module := range modules {
		if exec.Command(python, "-c", find, module).Run() != nil {
			t.Skipf("needs the Python module %s", module)
		}
	}
	return python
}

package combine

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/rovertune/rovertune/internal/dataset"
)

// Assign tells which of a caller's outputs belongs to each of m.Systems, by the
// rules of Read. An output has its system's name, or "" to go by the order of the
// config that was trained. The index is -1 for a system that Options.AllowMissing lets be absent.
func (m *Model) Assign(names []string) (indices []int, err error) {
	args := make(dataset.Arguments, len(names))
	for i, name := range names {
		args[i] = dataset.Argument{Name: name, Path: "output " + cmp.Or(name, strconv.Itoa(i+1))}
	}
	assigned, err := assign(args, m.params, new([]string), m.options.AllowMissing)
	if err != nil {
		return nil, err
	}
	for _, arg := range assigned {
		indices = append(indices, slices.Index(args, arg))
	}
	return indices, nil
}

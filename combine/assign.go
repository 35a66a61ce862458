package combine

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rovertune/rovertune/internal/base/textio"
	"github.com/rovertune/rovertune/internal/config"
	"github.com/rovertune/rovertune/internal/dataset"
)

// assign returns the argument of each of the settings' systems. Named arguments go
// to their systems, and the others fill the rest in the config's order.
func assign(args dataset.Arguments, params *config.Params, warnings *[]string, allowMissing bool) (dataset.Arguments, error) {
	wanted, order := params.Settings.Systems, params.Settings.Systems
	if slices.Equal(wanted, args.Names()) {
		order = nil
	} else if all := params.ConfigSystems; len(args) == len(all) {
		order = all
	} else if all != nil {
		order = slices.DeleteFunc(slices.Clone(all), func(name string) bool { return !slices.Contains(wanted, name) })
	}
	if order == nil {
		return args, nil
	}
	trained := fmt.Sprintf("the settings were trained on %d systems (%s)", len(wanted), strings.Join(wanted, ", "))
	byName := map[string]dataset.Argument{}
	for _, arg := range args {
		switch {
		case arg.Name == "":
		case !slices.Contains(wanted, arg.Name) && !slices.Contains(params.ConfigSystems, arg.Name):
			return nil, config.Errorf("%s, and none is named %q", trained, arg.Name)
		default:
			byName[arg.Name] = arg
		}
	}
	for _, arg := range args {
		if arg.Name == "" {
			free := slices.IndexFunc(order, func(name string) bool { return byName[name].Path == "" })
			if free < 0 {
				return nil, config.Errorf("%s, but %d are given", trained, len(args))
			}
			byName[order[free]] = arg
			if stem, _ := textio.Stem(arg.Path); stem != order[free] && slices.Contains(order, stem) && !shareStem(args, stem) {
				*warnings = append(*warnings, fmt.Sprintf("%s is taken for the system %s, by its place; if it is %s's, write %[3]s=%[1]s", arg.Path, order[free], stem))
			}
		}
	}
	assigned := make(dataset.Arguments, len(wanted))
	for i, name := range wanted {
		assigned[i] = byName[name]
		if assigned[i].Path == "" && !allowMissing {
			return nil, config.Errorf("%s, and %s is missing; --allow-missing goes on without it", trained, name)
		}
	}
	for _, name := range params.ConfigSystems {
		if byName[name].Path != "" && !slices.Contains(wanted, name) {
			*warnings = append(*warnings, fmt.Sprintf("%s is not read: the settings do not use the system %s", byName[name].Path, name))
		}
	}
	return assigned, nil
}

// shareStem tells whether several files have this name, which then tells nothing.
func shareStem(args dataset.Arguments, stem string) bool {
	count := 0
	for _, arg := range args {
		if own, _ := textio.Stem(arg.Path); own == stem {
			count++
		}
	}
	return count > 1
}

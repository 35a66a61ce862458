package tfe

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rovertune/rovertune/grid"
	"github.com/rovertune/rovertune/internal/method"
)

// The named values of numeric axes.
const (
	ownValue    = "lattice"  // lm_scale, word_penalty: as each lattice states it
	followsLM   = "lm_scale" // posterior_scale, bolw
	maxSystems  = 64         // a slot's backers are the bits of a word
	maxNBest    = 1000
	defaultRule = TFE
)

func axes(systems []string) []method.Axis {
	usedBy := func(rules ...Rule) func(grid.Point) bool {
		return func(p grid.Point) bool { return slices.Contains(rules, Rule(p.Get("rule").Name)) }
	}
	rescores := func(p grid.Point) bool { return p.Get("rescore").Name != ownScores }
	names := make([]string, len(rules))
	for i, rule := range rules {
		names[i] = string(rule)
	}
	list := []method.Axis{{
		Name: "rule", Help: "how the words are chosen from the lattices",
		Default: []grid.Value{grid.Name(string(defaultRule))}, Names: names,
		Costly: true, Selector: true,
	}, {
		Name: "rescore", Help: `whose LM scores arcs get: the model "lm" of [context], one estimated from its "corpus", "none" but their own, or "auto": a model's only where needed`,
		Default: []grid.Value{grid.Name(whereNeeded)}, Names: []string{whereNeeded, ownScores, fromARPA, fromCorpus},
		Costly: true, Selector: true, Quiet: true,
	}, {
		Name: "lm_scale", Help: `weight of the language model's scores; "lattice" is what each lattice states`,
		Default: []grid.Value{grid.Name(ownValue)}, Names: []string{ownValue},
		Numeric: true, Max: 1000, Costly: true,
	}, {
		Name: "word_penalty", Help: `added to a path's score for each word, so below 0 for fewer words; "lattice" is what each lattice states`,
		Default: []grid.Value{grid.Name(ownValue)}, Names: []string{ownValue},
		Numeric: true, Min: -10000, Max: 10000, Costly: true, Quiet: true,
	}, {
		Name: "bolw", Help: "takes the place of lm_scale where the language model backs off",
		Default: []grid.Value{grid.Name(followsLM)}, Names: []string{followsLM},
		Numeric: true, Max: 1000, Costly: true, Quiet: true, Used: rescores,
	}, {
		Name: "cbc_q", Help: "caps a backed-off probability at 1 - cbc_q^(1/count of the history); 0 is no cap",
		Default: []grid.Value{grid.Number(0)},
		Numeric: true, Max: 0.999, Costly: true, Quiet: true, Used: rescores,
	}, {
		Name: "posterior_scale", Help: "divides path scores before they become posteriors; higher is flatter",
		Default: []grid.Value{grid.Name(followsLM)}, Names: []string{followsLM},
		Numeric: true, Min: 0.001, Max: 100000, Costly: true, Quiet: true,
		Used: usedBy(TFE, Cons, EPA, ConsEPA, CN, NBestROVER),
	}}
	list = append(list, method.WeightAxes(systems)...)
	return append(list, method.Axis{
		Name: "nbest", Help: "how many word sequences of each system vote in nbest-rover",
		Default: []grid.Value{grid.Number(20)},
		Numeric: true, Integer: true, Min: 1, Max: maxNBest, Used: usedBy(NBestROVER),
	}, method.Axis{
		Name: "epa_beta", Help: "exponent of the phone accuracy score in cons-epa",
		Default: []grid.Value{grid.Number(1)},
		Numeric: true, Max: 100, Used: usedBy(ConsEPA),
	}, method.Axis{
		Name: "tfe_alpha", Help: "how far tfe divides a word's frame errors by its length: 0 not at all, 1 fully",
		Default: []grid.Value{grid.Number(0.05)},
		Numeric: true, Max: 1, Used: usedBy(TFE),
	})
}

// scoreAxes are the axes that an arc's total score depends on.
type scoreAxes struct {
	lmScale, wordPenalty, bolw, q grid.Value
}

// A point is a grid.Point, parsed. Its fields are in order of falling cost: a
// change of one makes a decoder redo the work that hangs on those after it.
type point struct {
	rescoring rescoring
	scoreAxes
	posteriorScale grid.Value
	weights        []float64
	rule           Rule
	nbest          int
	beta, alpha    float64
}

// parsePoint gives the axes that p leaves out their defaults.
func parsePoint(p grid.Point, axes []method.Axis, systems []string) (point, error) {
	get := func(name string) grid.Value {
		if i := slices.IndexFunc(p, func(s grid.Setting) bool { return s.Axis == name }); i >= 0 {
			return p[i].Value
		}
		return axes[slices.IndexFunc(axes, func(a method.Axis) bool { return a.Name == name })].Default[0]
	}
	parsed := point{
		rescoring:      newRescoring(get("rescore"), get("bolw"), get("cbc_q")),
		scoreAxes:      scoreAxes{get("lm_scale"), get("word_penalty"), get("bolw"), get("cbc_q")},
		posteriorScale: get("posterior_scale"),
		weights:        make([]float64, len(systems)),
		rule:           Rule(get("rule").Name),
		nbest:          get("nbest").Int(),
		beta:           get("epa_beta").Float(),
		alpha:          get("tfe_alpha").Float(),
	}
	for s, system := range systems {
		parsed.weights[s] = get(method.WeightAxis(system)).Float()
	}
	switch {
	case !slices.Contains(rules, parsed.rule):
		return parsed, fmt.Errorf("unknown rule %q", parsed.rule)
	case len(systems) > maxSystems:
		return parsed, fmt.Errorf("at most %d systems' lattices can be combined, not %d", maxSystems, len(systems))
	}
	return parsed, nil
}

func compareValues(a, b grid.Value) int {
	return cmp.Or(cmp.Compare(a.Fixed, b.Fixed), cmp.Compare(a.Name, b.Name))
}

// comparePoints brings together the points that share costly work.
func comparePoints(a, b *point) int {
	return cmp.Or(
		a.rescoring.compare(b.rescoring),
		compareValues(a.q, b.q),
		compareValues(a.lmScale, b.lmScale),
		compareValues(a.wordPenalty, b.wordPenalty),
		compareValues(a.bolw, b.bolw),
		compareValues(a.posteriorScale, b.posteriorScale),
		slices.Compare(a.weights, b.weights),
	)
}

package config

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"

	"github.com/BurntSushi/toml"

	"github.com/rovertune/rovertune/grid"
	"github.com/rovertune/rovertune/internal/base/phrase"
	"github.com/rovertune/rovertune/internal/base/version"
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/words/normalize"
)

// Marshal returns the text of best.toml, with the axes in the method's order.
func (p *Params) Marshal() []byte {
	var out bytes.Buffer
	line := func(key, value string) { fmt.Fprintf(&out, "%s = %s\n", key, value) }
	text := func(key, value string) {
		if value != "" {
			line(key, phrase.TOML(value))
		}
	}
	list := func(key string, names []string) {
		if len(names) > 0 {
			line(key, phrase.TOML(names))
		}
	}
	systems := p.Settings.Systems
	out.WriteString("# Apply these settings with: rovertune combine --params best.toml HYP...\n")
	out.WriteString(startMark + "\n")
	line("format", fmt.Sprint(version.Format))
	text("method", p.Method.Name)
	list("systems", systems)
	list("config_systems", p.ConfigSystems)
	var ranking []string
	for _, i := range p.Settings.Ranking {
		ranking = append(ranking, systems[i])
	}
	list("ranking", ranking)
	if p.BySpeaker || p.Score.BySpeaker() {
		line("by_speaker", fmt.Sprint(p.BySpeaker))
	}
	text("encoding", p.Encoding)
	text("columns", p.Columns.String())
	text("id_pattern", p.IDPattern)

	out.WriteString("\n")
	var weights []string
	for _, s := range p.Shown {
		if system, ok := strings.CutPrefix(s.Axis, weightsKey+"."); ok {
			weights = append(weights, quoteKey(system)+" = "+p.literal(s))
		} else {
			line(s.Axis, p.literal(s))
		}
	}
	if len(weights) > 0 {
		line(weightsKey, "{ "+strings.Join(weights, ", ")+" }")
	}

	for _, input := range p.Inputs {
		if input != (System{Name: input.Name}) {
			fmt.Fprintf(&out, "\n[input.%s]\n", quoteKey(input.Name))
			text("format", input.Format)
			text("lattice_format", input.LatticeFormat)
			text("words", input.Words)
			if input.FrameShift > 0 {
				line("frame_shift", grid.Number(input.FrameShift.Seconds()).String())
			}
		}
	}
	if p.Normalize != (normalize.Config{}) {
		steps, _ := toml.Marshal(p.Normalize.Pinned()) // plain values cannot fail
		fmt.Fprintf(&out, "\n[normalize]\n%s", steps)
	}
	unit := p.Score.Unit
	if unit == "" && p.Normalize.Unit() != "" {
		unit = "word" // or the language's own would apply
	}
	if p.Score != (score.Options{}) || unit != "" {
		out.WriteString("\n[score]\n")
		text("unit", unit)
		line("fragments", fmt.Sprint(p.Score.Fragments))
		line("optional", fmt.Sprint(p.Score.Optional))
		if p.Score.CaseSensitive {
			line("case_sensitive", "true")
		}
		text("metric", p.Score.Metric)
		if p.Score.Metric == score.TCPWER {
			line("collar", fmt.Sprint(p.Score.Collar.Seconds()))
		}
	}
	if len(p.Files) > 0 {
		out.WriteString("\n# These lie beside this file. Each is listed with its SHA-256.\n[files]\n")
		for _, file := range p.Files {
			text(quoteKey(file.Name), digestBytes(file.Data))
		}
	}
	out.WriteString("\n" + endMark + "\n")
	return out.Bytes()
}

func (p *Params) literal(s grid.Setting) string {
	switch text := s.Value.String(); {
	case s.Value.Name == "true", s.Value.Name == "false":
		return text
	case s.Value.Name != "":
		return phrase.TOML(text)
	case strings.Contains(text, ".") || p.isInteger(s.Axis):
		return text
	default:
		return text + ".0"
	}
}

func (p *Params) isInteger(axis string) bool {
	for _, spec := range p.Method.Axes(p.Settings.Systems) {
		if spec.Name == axis {
			return spec.Integer
		}
	}
	return false
}

var bareKey = regexp.MustCompile(`^[A-Za-z0-9_-]+$`)

func quoteKey(key string) string {
	if bareKey.MatchString(key) {
		return key
	}
	return phrase.TOML(key)
}

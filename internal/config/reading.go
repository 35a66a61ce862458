package config

import (
	"reflect"
	"strings"
	"time"

	"github.com/rovertune/rovertune/internal/base/textio"
	"github.com/rovertune/rovertune/internal/score"
	"github.com/rovertune/rovertune/internal/words/normalize"
	"github.com/rovertune/rovertune/transcript"
)

// The keys that say how files are read, which a config and best.toml share.

func (t *table) format(key string) string {
	if !t.has(key) {
		return ""
	}
	return t.choice(key, transcript.Formats()...)
}

func (t *table) encoding() string {
	name := t.text("encoding")
	if err := textio.CheckEncoding(name); err != nil {
		t.failf("encoding", "%v", err)
	}
	return name
}

// Naming says what the columns and ids are in all files alike.
type Naming struct {
	Columns   transcript.ColumnNames
	IDPattern string
}

// naming takes columns as a table of roles, or written as after --columns.
func (t *table) naming() (n Naming) {
	n.IDPattern = t.text("id_pattern")
	if _, err := textio.CompileIDPattern(n.IDPattern); err != nil {
		t.failf("id_pattern", "id_pattern: %v", err)
	}
	if _, isTable := t.get("columns").(map[string]any); !isTable {
		if err := n.Columns.Set(strings.Join(t.texts("columns"), ",")); err != nil {
			t.failf("columns", "columns: %v", err)
		}
		return n
	}
	columns := t.table("columns")
	for _, role := range columns.keys() {
		if err := n.Columns.Set(role + "=" + columns.text(role)); err != nil {
			columns.failf(role, "columns: %v", err)
		}
	}
	return n
}

// readSystem reads how a system's files are to be read.
func readSystem(t *table, paths paths) System {
	shift := t.number("frame_shift")
	if t.has("frame_shift") && (shift < 0.0001 || shift > 1) {
		t.failf("frame_shift", "frame_shift = %v is out of range: it is in seconds, such as 0.01 or 0.03", shift)
	}
	return System{
		Format: t.format("format"), LatticeFormat: t.text("lattice_format"), Words: paths.read(t, "words"),
		FrameShift: time.Duration(shift * float64(time.Second)).Round(time.Microsecond),
	}
}

// readScore takes the unit from the language of rules, unless t gives one.
func readScore(t *table, rules normalize.Config) score.Options {
	t.allow("unit", "fragments", "optional", "case_sensitive", "metric", "collar")
	options := score.Options{Fragments: t.flag("fragments"), Optional: t.flag("optional"), CaseSensitive: t.flag("case_sensitive")}
	if unit := t.choice("unit", score.Units...); unit != "word" {
		options.Unit = unit
	}
	if err := score.CheckVotingUnit(options.Unit); err != nil {
		t.failf("unit", "%v", err)
	}
	if !t.has("unit") {
		options.Unit = rules.Unit()
	}
	if metric := t.choice("metric", score.Metrics...); metric != "wer" {
		options.Metric = metric
	}
	switch {
	case t.has("collar") && options.Metric != score.TCPWER:
		t.failf("collar", `collar is for metric = "tcpwer"`)
	case t.has("collar"):
		var err error
		options.Collar, err = score.Collar(t.number("collar"))
		if err != nil {
			t.failf("collar", "%v", err)
		}
	case options.Metric == score.TCPWER:
		options.Collar = score.DefaultCollar
	}
	if err := options.CheckMetric(); err != nil {
		t.failf("metric", "%v", err)
	}
	return options
}

// readNormalize takes its keys from the tags of normalize.Config, so that a new
// step needs no line here.
func readNormalize(t *table, paths paths) normalize.Config {
	var c normalize.Config
	var keys []string
	for field, value := range reflect.ValueOf(&c).Elem().Fields() {
		key, _, _ := strings.Cut(field.Tag.Get("toml"), ",")
		keys = append(keys, key)
		switch {
		case !t.has(key):
		case value.Kind() == reflect.String:
			value.SetString(t.text(key))
		case value.Kind() == reflect.Int:
			value.SetInt(t.whole(key, 1, 0))
		default:
			value.Set(reflect.ValueOf(new(t.flag(key))))
		}
	}
	t.allow(keys...)
	c.Map, c.GLM = paths.read(t, "map"), paths.read(t, "glm")
	c.Preset = strings.ToLower(c.Preset)
	if err := c.Check(); err != nil {
		key := "preset"
		if (&normalize.Config{Preset: c.Preset}).Check() == nil {
			key = "rules"
		}
		t.failf(key, "%v", err)
	}
	return c
}

package normalize

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/rovertune/rovertune/internal/base/phrase"
)

// Config is the [normalize] table. A step that is nil follows the preset.
type Config struct {
	Preset        string `toml:"preset,omitempty" json:"preset,omitempty"`
	Unicode       *bool  `toml:"unicode,omitempty" json:"unicode,omitempty"`
	Accents       *bool  `toml:"accents,omitempty" json:"accents,omitempty"`
	Case          *bool  `toml:"case,omitempty" json:"case,omitempty"`
	Tags          *bool  `toml:"tags,omitempty" json:"tags,omitempty"`
	Punctuation   *bool  `toml:"punctuation,omitempty" json:"punctuation,omitempty"`
	Hyphens       *bool  `toml:"hyphens,omitempty" json:"hyphens,omitempty"`
	Fillers       *bool  `toml:"fillers,omitempty" json:"fillers,omitempty"`
	Contractions  *bool  `toml:"contractions,omitempty" json:"contractions,omitempty"`
	Abbreviations *bool  `toml:"abbreviations,omitempty" json:"abbreviations,omitempty"`
	Numbers       *bool  `toml:"numbers,omitempty" json:"numbers,omitempty"`
	Spelling      *bool  `toml:"spelling,omitempty" json:"spelling,omitempty"`
	Compounds     *bool  `toml:"compounds,omitempty" json:"compounds,omitempty"`
	// Map and GLM are paths of rule files.
	Map string `toml:"map,omitempty" json:"map,omitempty"`
	GLM string `toml:"glm,omitempty" json:"glm,omitempty"`
	// Rules is the version of the steps' rules, or 0 for the latest.
	Rules int `toml:"rules,omitzero" json:"rules,omitempty"`
}

// steps is a set of the steps that need no file.
type steps uint16

const (
	stepUnicode steps = 1 << iota
	stepAccents
	stepCase
	stepTags
	stepPunctuation
	stepHyphens
	stepFillers
	stepContractions
	stepAbbreviations
	stepNumbers
	stepSpelling
	stepCompounds
)

func (s steps) has(step steps) bool { return s&step != 0 }

// presets holds those that are no language.
var presets = map[string]steps{
	"basic":   stepUnicode | stepCase | stepTags | stepPunctuation | stepHyphens,
	"english": stepSpelling - 1, // all before it
}

// A stepKey ties a step to its name and to its field of a Config.
type stepKey struct {
	name  string
	step  steps
	field **bool
}

func (c *Config) stepKeys() []stepKey {
	return []stepKey{
		{"unicode", stepUnicode, &c.Unicode},
		{"accents", stepAccents, &c.Accents},
		{"case", stepCase, &c.Case},
		{"tags", stepTags, &c.Tags},
		{"punctuation", stepPunctuation, &c.Punctuation},
		{"hyphens", stepHyphens, &c.Hyphens},
		{"fillers", stepFillers, &c.Fillers},
		{"contractions", stepContractions, &c.Contractions},
		{"abbreviations", stepAbbreviations, &c.Abbreviations},
		{"numbers", stepNumbers, &c.Numbers},
		{"spelling", stepSpelling, &c.Spelling},
		{"compounds", stepCompounds, &c.Compounds},
	}
}

func (c *Config) steps() steps {
	s := presets[c.Preset]
	if l := c.language(); l != nil {
		s = l.presetSteps()
	}
	for _, key := range c.stepKeys() {
		switch on := *key.field; {
		case on == nil:
		case *on:
			s |= key.step
		default:
			s &^= key.step
		}
	}
	return s
}

// language returns the preset's language, or nil.
func (c *Config) language() *language {
	tag := languageOf(c.Preset)
	if tag == "" {
		return nil
	}
	return loadLanguage(tag)
}

// Unit returns the unit that the preset's language is counted in, or "" for words.
func (c *Config) Unit() string { return unitOf(languageOf(c.Preset)) }

// KeepingCase returns c for scoring in which case counts. The preset then leaves case alone.
func (c Config) KeepingCase() Config {
	if c.Case == nil && c.Preset != "" {
		c.Case = new(false)
	}
	return c
}

func isPreset(name string) bool { return presets[name] != 0 || languageOf(name) != "" }

// presetNames lists the presets for a message about a mistake.
func presetNames() []string {
	return append(slices.Sorted(maps.Keys(presets)), "en", "de", "es", "fr", "it", "pt", "ja", "zh")
}

// Paths returns the keys that name a file and are set.
func (c *Config) Paths() []*string {
	return slices.DeleteFunc([]*string{&c.Map, &c.GLM}, func(path *string) bool { return *path == "" })
}

// Check reports an unknown preset or version, the mistakes that show without opening a file.
func (c *Config) Check() error {
	if c.Preset != "" && !isPreset(c.Preset) {
		return phrase.Unknown("preset", c.Preset, presetNames())
	}
	return c.checkRules()
}

// Set adds the items of a --normalize flag, which are joined by commas: a
// preset, a step, step=false, map=FILE, glm=FILE or rules=VERSION.
func (c *Config) Set(list string) error {
	var path *string // the file that the item before named
	for raw := range strings.SplitSeq(list, ",") {
		name, value, hasValue := strings.Cut(raw, "=")
		name, value = strings.ToLower(strings.TrimSpace(name)), strings.TrimSpace(value)
		if path != nil && !hasValue && strings.ContainsAny(name, `./\`) {
			*path += "," + raw // the comma was part of the file's name
			continue
		}
		path = nil
		var err error
		switch {
		case raw == "":
		case name == "map":
			path, err = &c.Map, setPath(&c.Map, name, value)
		case name == "glm":
			path, err = &c.GLM, setPath(&c.GLM, name, value)
		case name == "rules":
			c.Rules, err = strconv.Atoi(value)
			if err != nil || c.Rules < FirstRules {
				err = fmt.Errorf("rules takes a version from %d to %d, not %q", FirstRules, LatestRules, value)
			}
		case name == "preset" && hasValue:
			c.Preset = strings.ToLower(value)
			err = c.Check()
		case isPreset(name) && hasValue:
			err = fmt.Errorf("%s is a preset and takes no value", name)
		case isPreset(name):
			c.Preset = name
		default:
			err = c.setStep(name, value, hasValue)
		}
		if err != nil {
			return err
		}
	}
	return c.checkRules()
}

func setPath(field *string, name, value string) error {
	if value == "" {
		return fmt.Errorf("%s needs a file: %[1]s=FILE", name)
	}
	if *field != "" && *field != value {
		return fmt.Errorf("%s is given twice, and takes one file", name)
	}
	*field = value
	return nil
}

func (c *Config) setStep(name, value string, hasValue bool) error {
	known := presetNames()
	for _, key := range c.stepKeys() {
		if key.name != name {
			known = append(known, key.name)
			continue
		}
		value = strings.ToLower(value)
		if hasValue && value != "true" && value != "false" {
			return fmt.Errorf("%s is true or false, not %q", name, value)
		}
		*key.field = new(value != "false")
		return nil
	}
	return phrase.Unknown("step or preset", name, append(known, "map", "glm", "rules"))
}

// String returns c as the value of a --normalize flag.
func (c *Config) String() string {
	var items []string
	if c.Preset != "" {
		items = append(items, c.Preset)
	}
	for _, key := range c.stepKeys() {
		switch on := *key.field; {
		case on == nil:
		case *on:
			items = append(items, key.name)
		default:
			items = append(items, key.name+"=false")
		}
	}
	if c.Rules != 0 {
		items = append(items, "rules="+strconv.Itoa(c.Rules))
	}
	if c.Map != "" {
		items = append(items, "map="+c.Map)
	}
	if c.GLM != "" {
		items = append(items, "glm="+c.GLM)
	}
	return strings.Join(items, ",")
}

// Type names the flag's value in help pages.
func (c *Config) Type() string { return "STEPS" }

package transcript

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rovertune/rovertune/internal/base/phrase"
	"github.com/rovertune/rovertune/internal/base/textio"
)

// ColumnNames say which column of a table, or key of JSON records, has each role.
// A role that is left empty is guessed. *ColumnNames is a flag.Value.
type ColumnNames struct {
	ID, Ref, Hyp, System, Speaker, Start, End, Confidence string
}

// A role is a field of ColumnNames, under the name that users write.
type role struct {
	name   string
	column *string
}

func (c *ColumnNames) roles() []role {
	return []role{
		{"id", &c.ID}, {"ref", &c.Ref}, {"hyp", &c.Hyp}, {"system", &c.System},
		{"speaker", &c.Speaker}, {"start", &c.Start}, {"end", &c.End}, {"confidence", &c.Confidence},
	}
}

// Set takes names as in "id=clip,hyp=asr output". A name may hold commas.
func (c *ColumnNames) Set(text string) error {
	roles := c.roles()
	var names []string
	for _, r := range roles {
		names = append(names, r.name)
	}
	var last *string
	for item := range strings.SplitSeq(text, ",") {
		name, column, found := strings.Cut(item, "=")
		name = strings.ToLower(textio.Trim(name))
		i := slices.Index(names, name)
		switch {
		case name == "" && !found:
		case !found && last != nil:
			*last += "," + item
		case !found:
			return fmt.Errorf("%q is not ROLE=NAME; the roles are %s", item, strings.Join(names, ", "))
		case i < 0:
			return phrase.Unknown("role", name, names)
		case textio.Trim(column) == "":
			return fmt.Errorf("%s= names no column", name)
		case *roles[i].column != "":
			return fmt.Errorf("the role %s is given twice", name)
		default:
			last = roles[i].column
			*last = textio.Trim(column)
		}
	}
	return nil
}

// String returns the names as Set takes them.
func (c ColumnNames) String() string {
	var items []string
	for _, r := range c.roles() {
		if *r.column != "" {
			items = append(items, r.name+"="+*r.column)
		}
	}
	return strings.Join(items, ",")
}

// findColumn returns the index of a column that the user named, or -1.
func findColumn(header []string, name string) int {
	if name == "" {
		return -1
	}
	if i := slices.IndexFunc(header, func(h string) bool { return textio.Trim(h) == name }); i >= 0 {
		return i
	}
	name = columnName(name)
	return slices.IndexFunc(header, func(h string) bool { return name != "" && columnName(h) == name })
}

// checkColumns refuses a name that no file has, which is likely mistyped. The
// names serve all files alike, so any one file may lack some.
func checkColumns(files []*parser) error {
	has := func(name string) bool {
		return slices.ContainsFunc(files, func(p *parser) bool { return findColumn(p.header, name) >= 0 })
	}
	checked := map[string]bool{"": true}
	for _, p := range files {
		if p.options.OptionalColumns {
			continue
		}
		names := p.options.Columns
		if p.options.Reference {
			names.Hyp = ""
		} else {
			names.Ref = ""
		}
		for _, r := range names.roles() {
			if !checked[*r.column] && !has(*r.column) {
				return missingColumn(files, p, r)
			}
			checked[*r.column] = true
		}
	}
	return nil
}

func missingColumn(files []*parser, p *parser, r role) error {
	table := slices.IndexFunc(files, func(other *parser) bool { return other.header != nil })
	if table < 0 {
		return textio.Errorf(p.name, 0, "the column %q is named for the role %s, but no file is a table with a header", *r.column, r.name)
	}
	if p.header == nil {
		p = files[table]
	}
	return textio.Errorf(p.name, 0, "no column is named %q, for the role %s; the nearest is %s", *r.column, r.name, quote(phrase.Nearest(*r.column, p.header)))
}

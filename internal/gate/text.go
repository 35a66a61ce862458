package gate

import (
	"fmt"
	"io"
	"strings"

	"github.com/rovertune/rovertune/internal/base/phrase"
)

// Formats are the names that Write takes.
var Formats = []string{"text", "json", "markdown", "junit"}

// Write writes the report in one of the Formats.
func (r *Report) Write(w io.Writer, format string) error {
	var text string
	switch format {
	case "json":
		return phrase.JSON(w, r)
	case "junit":
		return r.writeJUnit(w)
	case "markdown":
		text = r.markdown()
	case "text":
		text = r.text()
	default:
		return fmt.Errorf("unknown format %q", format)
	}
	_, err := io.WriteString(w, text)
	return err
}

// text ends with the conclusion, which is what a log's last lines should show.
func (r *Report) text() string {
	var paragraphs []string
	for _, row := range r.Rows {
		if row.needsDetails() {
			paragraphs = append(paragraphs, r.details(row))
		}
	}
	if len(r.Warnings) > 0 {
		paragraphs = append(paragraphs, r.warningLines())
	}
	return strings.Join(append(paragraphs, r.overview(phrase.Printable).text(""), r.Conclusion+"\n"), "\n")
}

func (r *Report) warningLines() string {
	var lines strings.Builder
	for _, warning := range r.Warnings {
		lines.WriteString("warning: " + phrase.Printable(warning) + "\n")
	}
	return lines.String()
}

func (r *Report) details(row *Row) string {
	const indent = "  "
	paragraphs := []string{row.Describe() + "\n"}
	for _, t := range r.partTables(row, phrase.Printable) {
		paragraphs = append(paragraphs, t.text(indent))
	}
	for _, lines := range row.examples() {
		paragraphs = append(paragraphs, indent+strings.Join(lines, "\n"+indent)+"\n")
	}
	return strings.Join(paragraphs, "\n")
}

func (t table) text(indent string) string {
	var aligned, text strings.Builder
	phrase.Table(&aligned, t.rows, t.textColumns)
	if t.more != "" {
		aligned.WriteString(t.more + "\n")
	}
	for line := range strings.Lines(aligned.String()) {
		text.WriteString(indent + line)
	}
	return text.String()
}

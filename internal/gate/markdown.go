package gate

import (
	"fmt"
	"strings"

	"github.com/rovertune/rovertune/internal/base/phrase"
)

// markdownBudget keeps a report inside the 65,536 characters of a GitHub comment.
const markdownBudget = 60_000

func (r *Report) markdown() string {
	var out strings.Builder
	verdict := "passed"
	if !r.Passed {
		verdict = "failed"
	}
	fmt.Fprintf(&out, "## %s check %s\n\n%s against the baseline %s. %s\n\n%s", r.rate(), verdict, code(r.New), code(r.Baseline), r.Conclusion, r.overview(codeCell).markdown())
	out.WriteString(r.markdownWarnings())
	left := 0
	for _, row := range r.Rows {
		if !row.needsDetails() {
			continue
		}
		if details := r.markdownDetails(row); out.Len()+len(details) <= markdownBudget {
			out.WriteString(details)
		} else {
			left++
		}
	}
	if left > 0 {
		fmt.Fprintf(&out, "\nThe details of %s do not fit in a comment; the text report has them.\n", phrase.Plural(left, "more row"))
	}
	return out.String()
}

// markdownWarnings takes at most a quarter of the budget.
func (r *Report) markdownWarnings() string {
	if len(r.Warnings) == 0 {
		return ""
	}
	text := "\n### Warnings\n\n"
	for i, warning := range r.Warnings {
		item := "- " + code(warning) + "\n"
		if len(text)+len(item) > markdownBudget/4 {
			return text + fmt.Sprintf("- The text report has %s.\n", phrase.Plural(len(r.Warnings)-i, "more warning"))
		}
		text += item
	}
	return text
}

func (r *Report) markdownDetails(row *Row) string {
	text := fmt.Sprintf("\n### %s\n\n%s%s.\n", row.title(code), strings.ToUpper(row.Reason[:1]), row.Reason[1:])
	for _, t := range r.partTables(row, codeCell) {
		text += "\n" + t.markdown()
	}
	var blocks []string
	for _, lines := range row.examples() {
		blocks = append(blocks, strings.Join(lines, "\n")+"\n")
	}
	if examples := strings.Join(blocks, "\n"); examples != "" {
		text += fmt.Sprintf("\n<details><summary>Examples</summary>\n\n%stext\n%s%[1]s\n\n</details>\n", fence(examples, 3), examples)
	}
	return text
}

func (t table) markdown() string {
	var text strings.Builder
	for i, row := range t.rows {
		text.WriteString("| " + strings.Join(row, " | ") + " |\n")
		if i == 0 {
			text.WriteString("|" + strings.Repeat(" --- |", t.textColumns) + strings.Repeat(" ---: |", len(row)-t.textColumns) + "\n")
		}
	}
	if t.more != "" {
		text.WriteString("\n" + t.more + "\n")
	}
	return text.String()
}

// code puts a user's text in a code span. Backslashes would not do: forges still
// make links and mentions of escaped text.
func code(text string) string {
	text = printable(text)
	if text == "" {
		return ""
	}
	if strings.Trim(text, "` ") != text {
		text = " " + text + " "
	}
	return fence(text, 1) + text + fence(text, 1)
}

// codeCell is code for a table, where a bar ends the cell even inside a span.
func codeCell(text string) string { return strings.ReplaceAll(code(text), "|", `\|`) }

// fence returns a run of backticks that text does not hold.
func fence(text string, least int) string {
	run := 0
	for _, c := range []byte(text) {
		run++
		if c != '`' {
			run = 0
		}
		least = max(least, run+1)
	}
	return strings.Repeat("`", least)
}

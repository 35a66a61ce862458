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
	fmt.Fprintf(&out, "## %s check %s\n\n%s against the baseline %s. %s\n\n%s", r.rate(), verdict, phrase.Code(r.New), phrase.Code(r.Baseline), r.Conclusion, r.overview(phrase.CodeCell).markdown())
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
		item := "- " + phrase.Code(warning) + "\n"
		if len(text)+len(item) > markdownBudget/4 {
			return text + fmt.Sprintf("- The text report has %s.\n", phrase.Plural(len(r.Warnings)-i, "more warning"))
		}
		text += item
	}
	return text
}

func (r *Report) markdownDetails(row *Row) string {
	text := fmt.Sprintf("\n### %s\n\n%s%s.\n", row.title(phrase.Code), strings.ToUpper(row.Reason[:1]), row.Reason[1:])
	for _, t := range r.partTables(row, phrase.CodeCell) {
		text += "\n" + t.markdown()
	}
	var blocks []string
	for _, lines := range row.examples() {
		blocks = append(blocks, strings.Join(lines, "\n")+"\n")
	}
	if examples := strings.Join(blocks, "\n"); examples != "" {
		text += fmt.Sprintf("\n<details><summary>Examples</summary>\n\n%stext\n%s%[1]s\n\n</details>\n", phrase.Fence(examples, 3), examples)
	}
	return text
}

func (t table) markdown() string {
	text := phrase.MarkdownTable(t.rows, t.textColumns)
	if t.more != "" {
		text += "\n" + t.more + "\n"
	}
	return text
}

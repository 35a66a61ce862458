package transcript

import (
	"strings"

	"github.com/rovertune/rovertune/internal/base/textio"
)

// What is pasted from a chat or a README keeps some Markdown.

// removeFence takes a file out of the block of code that all of it stands in. Its
// lines keep their numbers.
func (p *parser) removeFence() {
	text := strings.TrimRight(p.text, " \t\n")
	first, rest, _ := strings.Cut(strings.TrimLeft(text, " \t\n"), "\n")
	end := strings.LastIndexByte(rest, '\n') + 1
	if !isFence(first) || !isFence(rest[end:]) {
		return
	}
	above := strings.Count(text[:len(text)-len(rest)], "\n")
	if strings.EqualFold(p.options.Format, "lines") {
		above = 0 // there a blank line is a recording
	}
	p.text = strings.Repeat("\n", above) + rest[:end]
	p.noteFile("a Markdown fence is left out", 1)
}

// isFence tells the line that opens or closes a block of code in Markdown.
func isFence(line string) bool {
	line = textio.Trim(line)
	return (strings.HasPrefix(line, "```") || strings.HasPrefix(line, "~~~")) && !strings.ContainsAny(line, ",;|\t")
}

// atClosingFence tells whether the next line ends the block that a table was pasted in.
func (p *parser) atClosingFence() bool {
	line, _, _ := strings.Cut(p.text[p.offset:], "\n")
	if !isFence(line) {
		return false
	}
	p.position = p.offset + 1
	p.note("a Markdown fence ends the table: what follows it is left out")
	return true
}

// isRule tells the row of dashes under the header of a Markdown table.
func isRule(cells []string) bool {
	text := strings.Join(cells, "")
	return strings.Contains(text, "--") && strings.Trim(text, "-: ") == ""
}

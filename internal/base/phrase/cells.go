package phrase

import (
	"strconv"
	"strings"
	"unicode"
)

// CSVCell quotes text, and keeps a spreadsheet from taking it for a formula.
func CSVCell(text string) string {
	if strings.IndexAny(strings.TrimLeft(text, " "), "=+-@\t\r") == 0 {
		text = "'" + text
	}
	if strings.ContainsAny(text, "\",;\t\r\n") {
		return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return text
}

// Printable escapes what would break a line, or turn the text around it.
func Printable(text string) string {
	var safe strings.Builder
	for _, r := range text {
		if unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp, unicode.Bidi_Control) {
			safe.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			safe.WriteRune(r)
		}
	}
	return safe.String()
}

// Code puts a user's text in a Markdown code span. Backslashes would not do:
// forges still make links and mentions of escaped text.
func Code(text string) string {
	text = Printable(text)
	if text == "" {
		return ""
	}
	if strings.Trim(text, "` ") != text {
		text = " " + text + " "
	}
	return Fence(text, 1) + text + Fence(text, 1)
}

// CodeCell is Code for a table, where a bar ends the cell even inside a span.
func CodeCell(text string) string { return strings.ReplaceAll(Code(text), "|", `\|`) }

// Fence returns a run of backticks that text does not hold.
func Fence(text string, least int) string {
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

// MarkdownTable is Table in Markdown. Users' text must have gone through CodeCell.
func MarkdownTable(table [][]string, textColumns int) string {
	var text strings.Builder
	for i, row := range table {
		text.WriteString("| " + strings.Join(row, " | ") + " |\n")
		if i == 0 {
			text.WriteString("|" + strings.Repeat(" --- |", textColumns) + strings.Repeat(" ---: |", len(row)-textColumns) + "\n")
		}
	}
	return text.String()
}

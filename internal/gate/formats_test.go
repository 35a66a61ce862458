package gate

import (
	"encoding/json"
	"encoding/xml"
	"fmt"
	"strings"
	"testing"
	"unicode"

	"github.com/rovertune/rovertune/internal/testkit/transcripttest"
)

const (
	markupName = "`<b>a|b</b> @me & ]]>\n# \x1b[2J"
	shownName  = "`<b>a|b</b> @me & ]]>" + `\n# \x1b[2J`
)

func markupReport(t *testing.T) *Report {
	ref := transcripttest.Parse(t, "kaldi", "<i>*u*|1 a b\n")
	return mustCheck(t, sideOf(t, markupName, ref, ref), sideOf(t, markupName, ref, transcripttest.Parse(t, "kaldi", "<i>*u*|1 </details> ````\n")), defaultRule)
}

func TestNoFormatHoldsAControlCharacter(t *testing.T) {
	for _, format := range Formats {
		if text := written(t, markupReport(t), format); strings.ContainsFunc(text, func(r rune) bool { return r != '\n' && unicode.IsControl(r) }) {
			t.Errorf("%s: %q", format, text)
		}
	}
}

func TestJSONKeepsNamesExactly(t *testing.T) {
	var read Report
	err := json.Unmarshal([]byte(written(t, markupReport(t), "json")), &read)
	if err != nil || read.Rows[0].Name != markupName || read.Rows[0].Recordings[0].Example.New[0] != "</details>" {
		t.Errorf("%+v, %v", read, err)
	}
}

func TestJUnitKeepsMarkupAsText(t *testing.T) {
	var read junitSuites
	if err := xml.Unmarshal([]byte(written(t, markupReport(t), "junit")), &read); err != nil {
		t.Fatal(err)
	}
	test := read.Suites[0].Cases[0]
	if read.Tests != 1 || read.Failures != 1 || test.Name != "search "+shownName || !strings.Contains(test.Failure.Text, "NEW: </details> ````") {
		t.Errorf("%+v\n%+v", read, test)
	}
}

func TestMarkdownKeepsMarkupInCode(t *testing.T) {
	text := written(t, markupReport(t), "markdown")
	for _, want := range []string{
		"\n### search `` " + shownName + " `` on `` ",
		"\n| FAIL | `` " + strings.Replace(shownName, "|", `\|`, 1) + " `` | ",
		"\n| `<i>*u*\\|1` | 2 | 0 | 2 |",
		"\n`````text\nIn <i>*u*|1: 2 errors, was 0\n",
		"\nNEW: </details> ````\n     ^^^^^^^^^^ ^^^^\n`````\n",
	} {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in\n%s", want, text)
		}
	}
}

func TestMarkdownFitsInAComment(t *testing.T) {
	r := mustCheck(t, sideWith(t, 0, 0, 0, 0, 0), sideWith(t, 9, 9, 9, 9, 9), defaultRule)
	for i := range 60 {
		row := *r.Rows[0]
		row.Name = fmt.Sprint("search", i)
		r.Rows = append(r.Rows, &row)
	}
	text := written(t, r, "markdown")
	if len(text) > 65536 || !strings.Contains(text, "| search `search59` |") || !strings.Contains(text, "more rows do not fit") {
		t.Errorf("%d bytes, ending in %s", len(text), text[len(text)-200:])
	}
}

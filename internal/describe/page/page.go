// Package page has what rovertune's HTML pages share: the layout, the style sheet,
// and scripts for tables and alignments. A page is one file that asks for nothing
// else, and has the same bytes for the same input.
package page

import (
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"io"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/bidi"

	"github.com/rovertune/rovertune/internal/base/phrase"
)

var (
	//go:embed page.html
	layoutHTML string
	//go:embed page.css
	sharedCSS string
	//go:embed page.js
	sharedJS string
	//go:embed alignment.js
	alignmentJS string
)

// A Kind is one kind of page. Its style sheet and script follow the shared ones.
type Kind struct {
	// HTML defines the templates "title", "nav", "main" and "footer". Besides its
	// own Functions it has count, plural, fixed, signed and change, and the
	// template "interval".
	HTML, CSS, JS string
	Functions     template.FuncMap
}

type frame[T any] struct {
	Policy  string
	Style   template.CSS
	Script  template.JS
	Content T
}

// Write writes a page whose templates get content. Its policy admits no script,
// style or request but the page's own, in case some text should ever become markup.
func Write[T any](w io.Writer, kind Kind, content T) error {
	shared := template.FuncMap{"count": phrase.Grouped[int], "plural": phrase.Plural[int], "fixed": Fixed, "signed": Signed, "change": Change}
	layout, err := template.New("page").Funcs(shared).Funcs(kind.Functions).Parse(layoutHTML + kind.HTML)
	if err != nil {
		return err
	}
	style := sharedCSS + kind.CSS
	script := sharedJS + alignmentJS + kind.JS
	policy := fmt.Sprintf("default-src 'none'; base-uri 'none'; form-action 'none'; img-src data:; style-src %s; script-src %s", hashSource(style), hashSource(script))
	return layout.Execute(w, frame[T]{policy, template.CSS(style), template.JS(script), content})
}

// hashSource lets a Content-Security-Policy admit one inline text and no other.
func hashSource(text string) string {
	sum := sha256.Sum256([]byte(text))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}

// Fixed writes two decimals, with a true minus sign and never -0.00.
func Fixed(x float64) string {
	text := fmt.Sprintf("%.2f", x)
	if text == "-0.00" {
		return "0.00"
	}
	return strings.Replace(text, "-", "−", 1)
}

// Signed is Fixed with a plus sign.
func Signed(x float64) string {
	if x >= 0.005 {
		return "+" + Fixed(x)
	}
	return Fixed(x)
}

// Change writes a count with its sign.
func Change(n int) string {
	switch {
	case n > 0:
		return "+" + phrase.Grouped(n)
	case n < 0:
		return "−" + phrase.Grouped(-n)
	}
	return "0"
}

// Direction is "rtl" if most of the words are written from right to left, and else "ltr".
func Direction(words []string) string {
	lead := 0
	for _, word := range words {
		switch {
		case strings.ContainsFunc(word, isRightToLeft):
			lead++
		case strings.ContainsFunc(word, unicode.IsLetter):
			lead--
		}
	}
	if lead > 0 {
		return "rtl"
	}
	return "ltr"
}

func isRightToLeft(r rune) bool {
	properties, _ := bidi.LookupRune(r)
	return properties.Class() == bidi.R || properties.Class() == bidi.AL
}

// Words numbers words from 0, so that a page's data spells each only once. The
// zero value is ready to use.
type Words struct {
	List    []string
	numbers map[string]int
}

// Number returns a word's index in List.
func (w *Words) Number(word string) int {
	n, known := w.numbers[word]
	if !known {
		if w.numbers == nil {
			w.numbers = map[string]int{}
		}
		n = len(w.List)
		w.numbers[word] = n
		w.List = append(w.List, word)
	}
	return n
}

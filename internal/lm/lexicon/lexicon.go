// Package lexicon reads pronunciation dictionaries as CMU, Kaldi and HTK write
// them: on each line a word and its phones.
package lexicon

import (
	"bufio"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/rovertune/rovertune/internal/base/textio"
	"github.com/rovertune/rovertune/internal/words/vocab"
)

// A Lexicon gives words their pronunciations. Case does not matter. It is safe
// for concurrent use.
type Lexicon struct {
	// words holds each folded word's pronunciations in the file's order, their
	// phones joined by blanks.
	words map[string][]string
}

// Read reads a dictionary file.
func Read(path string, o textio.Options) (*Lexicon, []string, error) {
	file, err := textio.Open(path, o)
	if err != nil {
		return nil, nil, err
	}
	return parse(textio.Name(path), file)
}

// Parse reads a dictionary. The name is for messages.
func Parse(name string, r io.Reader) (*Lexicon, []string, error) {
	file, err := textio.New(name, r, textio.Options{})
	if err != nil {
		return nil, nil, err
	}
	return parse(name, file)
}

func parse(name string, file *textio.File) (*Lexicon, []string, error) {
	defer file.Close()
	l := &Lexicon{words: map[string][]string{}}
	var fields []string
	var bare, firstBare int
	for file.Scan() {
		fields = textio.Fields(fields, file.Line())
		if comment := slices.Index(fields, "#"); comment >= 0 {
			fields = fields[:comment]
		}
		if len(fields) == 0 || strings.HasPrefix(fields[0], ";;") || strings.HasPrefix(fields[0], "##") {
			continue
		}
		phones := phonesOf(fields[1:])
		if len(phones) == 0 {
			bare++
			if bare == 1 {
				firstBare = file.LineNumber()
			}
			continue
		}
		word := vocab.Fold(headword(fields[0]))
		l.words[word] = append(l.words[word], strings.Join(phones, " "))
	}
	if err := file.Err(); err != nil {
		return nil, nil, err
	}
	if len(l.words) == 0 {
		return nil, nil, textio.Errorf(name, 0, "no pronunciations: a lexicon has a word and its phones on each line")
	}
	warnings := file.Warnings()
	if bare > 0 {
		warnings = append(warnings, fmt.Sprintf("%s:%d: words without phones were left out: %d", name, firstBare, bare))
	}
	return l, warnings, nil
}

// headword removes CMU's number of the pronunciation, and HTK's escape of a quote.
func headword(field string) string {
	if open := strings.LastIndexByte(field, '('); open > 0 && strings.HasSuffix(field, ")") {
		if _, err := strconv.ParseUint(field[open+1:len(field)-1], 10, 16); err == nil {
			field = field[:open]
		}
	}
	if strings.HasPrefix(field, `\'`) || strings.HasPrefix(field, `\"`) {
		return field[1:]
	}
	return field
}

// phonesOf removes what may stand around the phones: HTK's output symbol,
// probabilities, and HTK's pause after the word.
func phonesOf(fields []string) []string {
	if len(fields) > 1 && strings.HasPrefix(fields[0], "[") && strings.HasSuffix(fields[0], "]") {
		fields = fields[1:]
	}
	// A lone digit may be a phone (SAMPA has some), but not 1 or one with a point.
	for len(fields) > 1 && (fields[0] == "1" || strings.ContainsAny(fields[0], ".-")) {
		if _, err := strconv.ParseFloat(fields[0], 64); err != nil {
			break
		}
		fields = fields[1:]
	}
	for len(fields) > 1 && (fields[len(fields)-1] == "sp" || fields[len(fields)-1] == "sil") {
		fields = fields[:len(fields)-1]
	}
	return fields
}

// Pronunciations returns a word's pronunciations in the file's order, each as its
// phones joined by blanks; nil for an unknown word. Homophones share one.
func (l *Lexicon) Pronunciations(word string) []string { return l.words[vocab.Fold(word)] }

// Write writes the dictionary sorted, so that Parse gives it back.
func (l *Lexicon) Write(w io.Writer) error {
	out := bufio.NewWriter(w)
	for _, word := range slices.Sorted(maps.Keys(l.words)) {
		for i, phones := range l.words[word] {
			out.WriteString(word + "(" + strconv.Itoa(min(i+1, 9999)) + ") [] " + phones + "\n")
		}
	}
	return out.Flush()
}

// Package vocab turns words into small integers. Each recording has its own
// vocabulary, so recordings are prepared in parallel without locks.
package vocab

import (
	"hash/maphash"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

// An ID stands for all the spellings that Fold makes equal.
type ID int32

// Null is no word.
const Null ID = 0

// A Vocabulary numbers words from 1 in order of first appearance. The zero
// value is ready to use. Add is not safe for concurrent use.
type Vocabulary struct {
	// KeepCase makes words that differ in case different. Set it before the first Add.
	KeepCase bool

	words []string
	// table finds a folded spelling by linear probing. A corpus of utterances
	// makes thousands of small vocabularies, and a map takes twice as long to grow.
	// It is nil while there are so few words that a search through them is quicker.
	table []cell
	// variants are the spellings seen so far that Fold changes.
	variants map[string]ID
}

type cell struct {
	hash uint32
	id   ID
}

const (
	fewWords   = 12
	firstTable = 64
)

var seed = maphash.MakeSeed()

// Add returns the word's ID, giving it one if it is new.
func (v *Vocabulary) Add(word string) ID {
	if v.table == nil && len(v.words) < fewWords {
		return v.addToFew(word)
	}
	if 2*len(v.words) >= len(v.table) {
		v.grow()
	}
	c, hash := v.probe(word)
	if c.id != Null {
		return c.id
	}
	if id, ok := v.variants[word]; ok {
		return id
	}
	folded := v.fold(word)
	if folded != word {
		c, hash = v.probe(folded)
	}
	if c.id == Null {
		v.words = append(v.words, folded)
		*c = cell{hash, ID(len(v.words))}
	}
	if folded != word {
		if v.variants == nil {
			v.variants = make(map[string]ID)
		}
		v.variants[word] = c.id
	}
	return c.id
}

func (v *Vocabulary) addToFew(word string) ID {
	id, folded := v.findInFew(word)
	if id != Null {
		return id
	}
	if v.words == nil {
		v.words = make([]string, 0, fewWords)
	}
	v.words = append(v.words, folded)
	return ID(len(v.words))
}

func (v *Vocabulary) findInFew(word string) (id ID, folded string) {
	if i := slices.Index(v.words, word); i >= 0 {
		return ID(i + 1), word
	}
	folded = v.fold(word)
	if folded == word {
		return Null, word
	}
	return ID(slices.Index(v.words, folded) + 1), folded
}

// probe returns the cell that holds a spelling, or else the empty one that would.
func (v *Vocabulary) probe(word string) (*cell, uint32) {
	hash, mask := uint32(maphash.String(seed, word)), uint32(len(v.table)-1)
	for i := hash; ; i++ {
		if c := &v.table[i&mask]; c.id == Null || c.hash == hash && v.words[c.id-1] == word {
			return c, hash
		}
	}
}

// grow keeps the table at most half full.
func (v *Vocabulary) grow() {
	old := v.table
	v.table = make([]cell, max(2*len(old), firstTable))
	v.words = slices.Grow(v.words, len(v.table)/2-len(v.words))
	if old == nil {
		for i, word := range v.words {
			c, hash := v.probe(word)
			*c = cell{hash, ID(i + 1)}
		}
	}
	mask := uint32(len(v.table) - 1)
	for _, c := range old {
		if c.id == Null {
			continue
		}
		i := c.hash
		for v.table[i&mask].id != Null {
			i++
		}
		v.table[i&mask] = c
	}
}

// Find returns the word's ID, or Null if it has none.
func (v *Vocabulary) Find(word string) ID {
	if v.table == nil {
		id, _ := v.findInFew(word)
		return id
	}
	c, _ := v.probe(word)
	if c.id == Null {
		c, _ = v.probe(v.fold(word))
	}
	return c.id
}

// Word returns the folded spelling of id; "" for Null.
func (v *Vocabulary) Word(id ID) string {
	if id == Null {
		return ""
	}
	return v.words[id-1]
}

// Len is one more than the highest ID.
func (v *Vocabulary) Len() int { return len(v.words) + 1 }

func (v *Vocabulary) fold(word string) string {
	if v.KeepCase {
		return norm.NFC.String(word)
	}
	return Fold(word)
}

// Fold removes differences of case and Unicode form.
func Fold(word string) string {
	upper := false
	for i := range len(word) {
		c := word[i]
		if c >= utf8.RuneSelf {
			return norm.NFC.String(strings.Map(upperCherokee, cases.Fold().String(norm.NFD.String(word))))
		}
		upper = upper || 'A' <= c && c <= 'Z'
	}
	if !upper {
		return word
	}
	lower := []byte(word)
	for i, c := range lower {
		if 'A' <= c && c <= 'Z' {
			lower[i] = c + 'a' - 'A'
		}
	}
	return string(lower)
}

// upperCherokee completes the fold: Unicode folds that script to upper case, and
// cases.Fold swaps its two cases.
func upperCherokee(r rune) rune {
	if unicode.Is(unicode.Cherokee, r) {
		return unicode.ToUpper(r)
	}
	return r
}

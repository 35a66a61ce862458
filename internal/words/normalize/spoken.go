package normalize

import "strings"

// A numberWord is a word's part in a spoken number.
type numberWord struct {
	class wordClass
	value int64
}

type wordClass uint8

const (
	otherWord    wordClass = iota
	digitWord              // zero to nine
	teenWord               // ten to nineteen
	tensWord               // twenty to ninety
	ordinalWord            // first to ninetieth
	hundredWord            // hundred
	scaleWord              // thousand and up
	currencyWord           // dollar, dollars and so on
	helperWord             // another word that a rule begins with
)

var numberWords = func() map[string]numberWord {
	words := map[string]numberWord{"hundred": {class: hundredWord}}
	add := func(name string, class wordClass, value int) {
		words[name] = numberWord{class, int64(value)}
		words[ordinal(name)] = numberWord{ordinalWord, int64(value)}
	}
	for n, name := range smallNames {
		add(name, digitWord+wordClass(n/10), n)
	}
	for n, name := range tensNames[2:] {
		add(name, tensWord, 10*(n+2))
	}
	for _, name := range scaleNames {
		words[name] = numberWord{class: scaleWord}
	}
	for _, c := range currencies {
		words[c.one], words[c.many] = numberWord{class: currencyWord}, numberWord{class: currencyWord}
	}
	for _, name := range []string{"a", "per", "point", "o'clock"} {
		words[name] = numberWord{class: helperWord}
	}
	return words
}()

var noTerm term

// at returns the i-th word, or an empty one.
func at(items []item, i int) *term {
	if i < 0 || i >= len(items) {
		return &noTerm
	}
	return items[i].term
}

// belowHundred reads a number from 1 to 99 at items[i], and returns its value and end.
func belowHundred(items []item, i int) (value int64, end int) {
	first, second := at(items, i).number, at(items, i+1).number
	switch {
	case first.class == tensWord && second.class == digitWord && second.value > 0:
		return first.value + second.value, i + 2
	case first.class == tensWord || first.class == teenWord || first.class == digitWord && first.value > 0:
		return first.value, i + 1
	}
	return 0, i
}

func keys(items []item) []string {
	words := make([]string, len(items))
	for i := range items {
		words[i] = items[i].key
	}
	return words
}

func isOh(t *term) bool { return t.key == "oh" || t.key == "o" }

// spokenNumber is the rule that gives the ways of saying one number the same
// words. Each match takes in the words that it depends on, so that Restore finds
// the same result in the match alone.
func spokenNumber(done, rest []item) (int, []string) {
	first := rest[0].term
	second := at(rest, 1)
	before := at(done, len(done)-1)
	switch first.number.class {
	case hundredWord, scaleWord, currencyWord:
		if second.key == "and" && continuesNumber(rest) {
			end := 3
			if first.number.class == currencyWord {
				_, end = belowHundred(rest, 2)
				end++
			}
			return end, append(keys(rest[:1]), keys(rest[2:end])...)
		}
	case digitWord, teenWord, tensWord:
		if n := zerosBeforePoint(done, rest); n > 0 {
			return n + 2, keys(rest[n : n+2])
		}
		if isOh(second) && at(rest, 2).number.class == digitWord { // nineteen oh five
			return 3, []string{first.key, "zero", rest[2].key}
		}
		if c := before.number.class; c != tensWord && c != hundredWord && c != scaleWord && before.key != "point" {
			return inPairs(rest)
		}
	case helperWord:
		switch class := second.number.class; {
		case first.key == "a" && before.key != "half" && (class == hundredWord || class == scaleWord || second.key == "dollar"):
			return 2, []string{"one", second.key}
		case first.key == "a" && second.key == "m" && (isCardinal(before) || before.key == "o'clock"):
			return 2, []string{"am"}
		case first.key == "per" && second.key == "cent":
			return 2, []string{"percent"}
		case first.key == "o'clock" && (second.key == "am" || second.key == "pm"):
			return 2, []string{second.key}
		case first.key == "point":
			end := 1
			for at(rest, end).number.class == digitWord {
				end++
			}
			if isOh(at(rest, end)) && (end > 1 || at(rest, 2).number.class == digitWord || isOh(at(rest, 2)) || isCardinal(before)) {
				return end + 1, append(keys(rest[:end]), "zero")
			}
		}
	}
	return 0, nil
}

// zerosBeforePoint counts the zeros of "zero point five". It takes a run at
// once and only from its start, which leaves out a zero right after a "point".
func zerosBeforePoint(done, rest []item) (n int) {
	if before := at(done, len(done)-1).key; before == "point" || before == "zero" && at(done, len(done)-2).key != "point" {
		return 0
	}
	for at(rest, n).key == "zero" {
		n++
	}
	if decimal := at(rest, n+1); at(rest, n).key != "point" || decimal.number.class != digitWord && !isOh(decimal) {
		return 0
	}
	return n
}

func isCardinal(t *term) bool {
	return t.number.class == digitWord || t.number.class == teenWord || t.number.class == tensWord
}

// continuesNumber tells whether the "and" at items[1] lies inside a number, as
// in "hundred and five" or "dollars and ten cents" but not "hundred and two hundred".
func continuesNumber(items []item) bool {
	value, end := belowHundred(items, 2)
	next := at(items, end)
	switch items[0].number.class {
	case currencyWord:
		return value > 0 && (next.key == "cents" || next.key == "cent" || next.key == "pence")
	case scaleWord:
		if items[0].key != "thousand" || next.number.class == scaleWord {
			return false
		}
	}
	if value == 0 {
		return next.number.class == ordinalWord
	}
	return next.number.class != hundredWord
}

// inPairs reads numbers of four digits as years are read, since "2019" may stand for either.
func inPairs(items []item) (int, []string) {
	first, second := items[0].number, at(items, 1)
	value, end := belowHundred(items, 2)
	next := at(items, end).number.class
	switch {
	case value == 0:
	case first.class == digitWord && first.value > 0 && second.key == "thousand" && value < 10 && next == hundredWord:
		return 4, strings.Fields(cardinal(10*first.value+value) + " hundred")
	case next == hundredWord || next == scaleWord:
	case first.value == 2 && second.key == "thousand" && value >= 10:
		return 3, []string{"twenty", items[2].key}
	case first.class == teenWord && first.value > 10 && second.key == "hundred" && value >= 10:
		return 3, []string{items[0].key, items[2].key}
	case first.class == teenWord && first.value > 10 && second.key == "hundred":
		return 3, []string{items[0].key, "zero", items[2].key}
	}
	return 0, nil
}

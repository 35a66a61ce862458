// Package rewrite learns the references' conventions, as rules that replace a
// few words of a vote's output, and applies them.
package rewrite

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/rovertune/rovertune/internal/base/wire"
	"github.com/rovertune/rovertune/internal/words/vocab"
	"github.com/rovertune/rovertune/transcript"
)

// longest is the most words on either side of a rule.
const longest = 3

// A Rule replaces one to three words by up to three.
type Rule struct {
	From, To []string
	// Seen counts the places in training that it was tried on. It made fewer
	// errors in Helped of them, and more in Hurt.
	Seen, Helped, Hurt int
}

// A Set is rules, ready to be applied.
type Set struct {
	byFirstWord map[string][]*Rule
	keepCase    bool
}

// NewSet takes rules in their order of precedence.
func NewSet(rules []Rule, keepCase bool) *Set {
	s := &Set{map[string][]*Rule{}, keepCase}
	for i := range rules {
		first := rules[i].From[0]
		s.byFirstWord[first] = append(s.byFirstWord[first], &rules[i])
	}
	return s
}

func (s *Set) key(word string) string {
	if s.keepCase {
		return word
	}
	return vocab.Fold(word)
}

// match returns the first rule that words begin with, or nil.
func (s *Set) match(words []transcript.Word) *Rule {
	same := func(from string, word transcript.Word) bool { return from == s.key(word.Text) }
	for _, rule := range s.byFirstWord[s.key(words[0].Text)] {
		if len(rule.From) <= len(words) && slices.EqualFunc(rule.From, words[:len(rule.From)], same) {
			return rule
		}
	}
	return nil
}

// Apply rewrites a vote's output from left to right, each word at most once.
// setAt returns the rules for a phrase that begins at a word.
// It returns, for each new word, the old one that it stands for.
func Apply(r *transcript.Recording, setAt func(word int) *Set) (sources []int) {
	old := *r
	r.Words = make([]transcript.Word, 0, len(old.Words))
	r.Origins = slices.Clip(old.Origins[:0])
	add := func(word transcript.Word, source int) {
		r.Words = append(r.Words, word)
		sources = append(sources, source)
		if old.Origins != nil {
			r.Origins = append(r.Origins, old.Origins[source])
		}
	}
	keep := func(from, to int) {
		for i := from; i < to; i++ {
			add(old.Words[i], i)
		}
	}
	var previous *Rule // if it ends right before at
	for at := 0; at < len(old.Words); {
		set := setAt(at)
		rule := set.match(old.Words[at:])
		if rule == nil || rule.repeats(previous) {
			previous = nil
			keep(at, at+1)
			at++
			continue
		}
		before, after := rule.context()
		end := at + len(rule.From)
		from, to := at+before, end-after
		texts := rule.To[before : len(rule.To)-after]
		keep(at, from)
		for k, text := range texts {
			word, source := place(old.Words[from:to], k, len(texts))
			word.Text, word.Confidence = text, rule.confidence()
			if !set.keepCase {
				word.Text = capitalizedLike(text, old.Words[from+source].Text)
			}
			add(word, from+source)
		}
		keep(to, end)
		at, previous = end, rule
	}
	r.Segments = nil
	for _, segment := range old.Segments {
		segment.From, _ = slices.BinarySearch(sources, segment.From)
		segment.To, _ = slices.BinarySearch(sources, segment.To)
		if segment.From < segment.To {
			r.Segments = append(r.Segments, segment)
		}
	}
	return sources
}

// repeats tells whether r would begin by adding the word that the rule before it ended by adding.
func (r *Rule) repeats(previous *Rule) bool {
	if previous == nil || len(previous.To) <= len(previous.From) || len(r.To) <= len(r.From) {
		return false
	}
	return r.To[0] != r.From[0] && r.To[0] == previous.To[len(previous.To)-1]
}

// context counts the words at either end that the rule leaves as they are. One
// word of From always remains, so that an added word has a time to share.
func (r *Rule) context() (before, after int) {
	most := min(len(r.From)-1, len(r.To))
	for before < most && r.From[before] == r.To[before] {
		before++
	}
	for before+after < most && r.From[len(r.From)-1-after] == r.To[len(r.To)-1-after] {
		after++
	}
	return before, after
}

// confidence is about the share of places in which the rule helped, in whole thousandths.
func (r *Rule) confidence() transcript.Confidence {
	thousandths := min(max(1000*(r.Helped+1)/(r.Seen+2), 1), 999)
	return transcript.Confidence(thousandths) * (transcript.Certain / 1000)
}

// place returns the k-th of n words that share the time of old, and the old word in which it begins.
func place(old []transcript.Word, k, n int) (word transcript.Word, source int) {
	// An old word has n parts, and a new one takes len(old) of them.
	timeAt := func(word transcript.Word, parts int) time.Duration {
		offset := word.Duration * time.Duration(parts) / time.Duration(n)
		if parts < n {
			offset = offset.Truncate(time.Millisecond)
		}
		return word.Start + offset
	}
	first, last := k*len(old), (k+1)*len(old)-1
	source = first / n
	word = old[source]
	word.Start = timeAt(old[source], first%n)
	word.Duration = max(timeAt(old[last/n], last%n+1)-word.Start, 0)
	return word, source
}

// capitalizedLike gives a folded word the capitals of the one that it replaces.
func capitalizedLike(word, old string) string {
	first, size := utf8.DecodeRuneInString(old)
	switch {
	case !unicode.IsUpper(first) || old == "I":
		return word
	case len(old) > size && old == strings.ToUpper(old):
		return strings.ToUpper(word)
	}
	first, size = utf8.DecodeRuneInString(word)
	return string(unicode.ToTitle(first)) + word[size:]
}

// Text lists rules for people, one a line.
func Text(rules []Rule) []byte {
	var text bytes.Buffer
	for _, r := range rules {
		fmt.Fprintf(&text, "%q -> %q: helped %d, hurt %d, of %d\n", strings.Join(r.From, " "), strings.Join(r.To, " "), r.Helped, r.Hurt, r.Seen)
	}
	return text.Bytes()
}

// Write adds rules to a file.
func Write(out *wire.Writer, rules []Rule) {
	out.Uint(uint64(len(rules)))
	for _, r := range rules {
		for _, words := range [][]string{r.From, r.To} {
			out.Uint(uint64(len(words)))
			for _, word := range words {
				out.Text(word)
			}
		}
		for _, n := range []int{r.Seen, r.Helped, r.Hurt} {
			out.Uint(uint64(n))
		}
	}
}

// Read reads what Write wrote.
func Read(in *wire.Reader) []Rule {
	rules := make([]Rule, in.Len(5))
	for i := range rules {
		r := &rules[i]
		for _, words := range []*[]string{&r.From, &r.To} {
			for range in.Uint(longest) {
				*words = append(*words, in.Text())
			}
		}
		for _, n := range []*int{&r.Seen, &r.Helped, &r.Hurt} {
			*n = int(in.Uint(math.MaxInt32))
		}
		if len(r.From) == 0 || slices.Contains(r.To, "") {
			in.Fail("a rewrite lacks a word")
			return nil
		}
	}
	return rules
}

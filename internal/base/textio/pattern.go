package textio

import (
	"errors"
	"regexp"
)

// CompileIDPattern compiles a regular expression whose first group is an id. It
// returns nil for the empty text.
func CompileIDPattern(text string) (*regexp.Regexp, error) {
	if text == "" {
		return nil, nil
	}
	pattern, err := regexp.Compile(text)
	if err == nil && pattern.NumSubexp() == 0 {
		return nil, errors.New("the pattern needs parentheses around the id, as in '(.*)_transcript'")
	}
	return pattern, err
}

// FirstGroup returns the first group that has any text where pattern matches s.
// Without one, or without a pattern, it returns s.
func FirstGroup(pattern *regexp.Regexp, s string) (group string, found bool) {
	if pattern == nil {
		return s, false
	}
	for i, group := range pattern.FindStringSubmatch(s) {
		if i > 0 && group != "" {
			return group, true
		}
	}
	return s, false
}

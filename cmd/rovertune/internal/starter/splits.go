package starter

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

const splitMark = "{split}"

// splits are sets of files that differ in one part of their paths. The zero value is a single set.
type splits struct {
	train string
	tests []string
}

func (s splits) inTraining(path string) string {
	if s.train == "" {
		return path
	}
	return strings.ReplaceAll(path, splitMark, s.train)
}

// splitPattern matches names such as "train", "dev93" and "test_clean".
var splitPattern = regexp.MustCompile(`(?i)(?:^|[^\pL])(train(?:ing)?|tune|dev(?:el)?|val(?:id(?:ation)?)?|test|eval)(?:[^\pL]|$)`)

// findSplits looks for another set beside the given one, whose first path is the
// reference. If there is one, it puts {split} into the paths.
func findSplits(paths []*string) splits {
	parts := strings.Split(*paths[0], string(filepath.Separator))
	for _, part := range slices.Backward(parts) {
		m := splitPattern.FindStringSubmatch(part)
		if m == nil {
			continue
		}
		stem, _, _ := strings.Cut(part, ".")
		for _, name := range []string{part, stem, m[1]} {
			templates := templatesOf(paths, name)
			if names := completeSplits(templates); len(names) > 1 && slices.Contains(names, name) {
				for i, path := range paths {
					*path = templates[i]
				}
				return chooseTraining(names, name)
			}
		}
	}
	return splits{}
}

// templatesOf puts {split} for the last occurrence of name in each path; nil if a path has none.
func templatesOf(paths []*string, name string) (templates []string) {
	pattern := regexp.MustCompile(`^(.*[^\pL\pN])` + regexp.QuoteMeta(name) + `($|[^\pL\pN].*)`)
	for _, path := range paths {
		m := pattern.FindStringSubmatch(*path)
		if m == nil {
			return nil
		}
		templates = append(templates, m[1]+splitMark+m[2])
	}
	return templates
}

// completeSplits returns the names for which all the files exist, sorted.
func completeSplits(templates []string) (names []string) {
	if templates == nil {
		return nil
	}
	before, after, _ := strings.Cut(templates[0], splitMark)
	folder, prefix := filepath.Split(before)
	suffix, _, _ := strings.Cut(after, string(filepath.Separator))
	entries, _ := os.ReadDir(folder) // a folder that cannot be listed shows no other split
	for _, entry := range entries {
		name, hasPrefix := strings.CutPrefix(entry.Name(), prefix)
		name, hasSuffix := strings.CutSuffix(name, suffix)
		lacking := func(template string) bool { return !exists(strings.ReplaceAll(template, splitMark, name)) }
		if hasPrefix && hasSuffix && splitPattern.MatchString(name) && !slices.ContainsFunc(templates, lacking) {
			names = append(names, name)
		}
	}
	return names
}

// chooseTraining trains on "train" before "dev", and on "dev" before "test".
// Among equals it takes the set that the user gave.
func chooseTraining(names []string, given string) splits {
	rank := func(name string) int {
		switch word := strings.ToLower(splitPattern.FindStringSubmatch(name)[1]); {
		case strings.HasPrefix(word, "train") || word == "tune":
			return 0
		case word == "test" || word == "eval":
			return 2
		}
		return 1
	}
	train := slices.MinFunc(append([]string{given}, names...), func(a, b string) int { return rank(a) - rank(b) })
	// Another training set may well hold the same recordings.
	tests := slices.DeleteFunc(names, func(name string) bool { return name == train || rank(name) == 0 })
	return splits{train, tests}
}

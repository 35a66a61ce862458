package phrase

import (
	"fmt"
	"math"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Nearest returns the known name that takes the fewest edits to reach, in any
// case. A name that is cut short or added to counts as between one and two edits.
func Nearest(typed string, known []string) string {
	typed = strings.ToLower(typed[:min(len(typed), 100)])
	best, least := "", math.MaxInt
	for _, name := range known {
		lower := strings.ToLower(name)
		distance := 2 * levenshtein.ComputeDistance(typed, lower)
		if strings.Contains(typed, lower) || strings.HasPrefix(lower, typed) {
			distance = min(distance, 3)
		}
		if distance < least {
			best, least = name, distance
		}
	}
	return best
}

// Unknown returns the error for a name that is not known. what says its kind.
func Unknown(what, typed string, known []string) error {
	return fmt.Errorf("unknown %s %q; did you mean %q? (known: %s)", what, typed, Nearest(typed, known), strings.Join(known, ", "))
}

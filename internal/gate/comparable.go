package gate

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/rovertune/rovertune/internal/gate/scorecard"
)

// comparable says why two sides' errors cannot be set against each other.
func comparable(old, now Side) error {
	switch {
	case old.IsPlain() && !now.IsPlain():
		return errors.New("the baseline is of a plain output, and the other is a run")
	case now.IsPlain() && !old.IsPlain():
		return errors.New("the baseline is of a run, and the other is a plain output")
	}
	// These come first, as they also change the references.
	if err := scorecard.CheckNormalization(old.Settings, now.Settings); err != nil {
		return err
	}
	switch was, is := old.Settings, now.Settings; {
	case was.Metric != is.Metric:
		return fmt.Errorf("the scoring differs: metric was %s, and is now %s", cmp.Or(was.Metric, "wer"), cmp.Or(is.Metric, "wer"))
	case was.Collar != is.Collar:
		return fmt.Errorf("the scoring differs: collar was %v, and is now %v", was.Collar, is.Collar)
	case was.Unit != is.Unit:
		return fmt.Errorf("the scoring differs: unit was %s, and is now %s", was.Unit, is.Unit)
	case was.Fragments != is.Fragments:
		return fmt.Errorf("the scoring differs: fragments was %t, and is now %t", was.Fragments, is.Fragments)
	case was.CaseSensitive != is.CaseSensitive:
		return fmt.Errorf("the scoring differs: case_sensitive was %t, and is now %t", was.CaseSensitive, is.CaseSensitive)
	case was.Optional != is.Optional:
		return fmt.Errorf("the scoring differs: optional was %t, and is now %t", was.Optional, is.Optional)
	}
	for _, was := range old.Splits {
		is := now.Split(was.Name)
		if is == nil {
			continue
		}
		if causes := referenceChanges(was.Recordings, is.Recordings); len(causes) > 0 {
			of := ""
			if was.Name != "" {
				of = fmt.Sprintf(" of split %q", was.Name)
			}
			return fmt.Errorf("the references%s differ: %s; score the old release on the new references to get a baseline", of, strings.Join(causes, "; "))
		}
	}
	return old.CheckAsBaseline()
}

// referenceChanges names the recordings that are not the same in two sorted
// lists, and makes the segments of the others line up.
func referenceChanges(old, now []scorecard.Recording) []string {
	// A lone recording's ID may be no more than its file's name.
	lone := len(old) == 1 && len(now) == 1
	var changed, gone, added []string
	for len(old) > 0 || len(now) > 0 {
		switch {
		case lone || len(old) > 0 && len(now) > 0 && old[0].ID == now[0].ID:
			if old[0].Digest != now[0].Digest {
				changed = append(changed, now[0].ID)
			} else if len(old[0].Words[0]) != len(now[0].Words[0]) {
				// The same words, but only one side knows the speakers' turns.
				old[0].JoinSegments()
				now[0].JoinSegments()
			}
			old, now = old[1:], now[1:]
		case len(now) == 0 || len(old) > 0 && old[0].ID < now[0].ID:
			gone, old = append(gone, old[0].ID), old[1:]
		default:
			added, now = append(added, now[0].ID), now[1:]
		}
	}
	var causes []string
	add := func(ids []string, cause string) {
		switch {
		case len(ids) == 1:
			causes = append(causes, fmt.Sprintf("%s recording %q", cause, ids[0]))
		case len(ids) > 1:
			causes = append(causes, fmt.Sprintf("%s %d recordings, such as %q", cause, len(ids), ids[0]))
		}
	}
	add(changed, "words or segment times changed in")
	add(gone, "only the baseline has")
	add(added, "the baseline lacks")
	return causes
}

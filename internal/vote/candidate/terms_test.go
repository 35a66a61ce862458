package candidate

import (
	"cmp"
	"strings"
	"testing"
)

func TestOnlyWholeTermsAreMarked(t *testing.T) {
	table := tableOf("", "in new york we met zyrtec at new jersey", "in knew uh york we met sir tech at knew jersey", "in new work we met sir tech at new jersey")
	for terms, want := range map[string]string{
		"new york":               "new @ york",
		"zyrtec":                 "@ zyrtec",
		"new york, jersey":       "new @ york jersey",
		"new york city, we york": "",
	} {
		var list [][]string
		for term := range strings.SplitSeq(terms, ",") {
			list = append(list, strings.Fields(term))
		}
		var got []string
		for i, marked := range NewTerms(list).Spelled(table) {
			if marked {
				got = append(got, cmp.Or(table.Text(table.Candidates[i].Word), "@"))
			}
		}
		// Where the aligner puts a NULL is not the point.
		if strings.Count(want, "@") != strings.Count(strings.Join(got, ""), "@") || strings.ReplaceAll(strings.Join(got, ""), "@", "") != strings.NewReplacer("@", "", " ", "").Replace(want) {
			t.Errorf("%s: got %q, want %q", terms, got, want)
		}
	}
}
